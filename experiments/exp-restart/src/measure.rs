//! One problem: solved, changed, and solved again from each start.

use std::fmt;
use std::time::{Duration, Instant};

use actipm_lp::{Limits, Model, Start};
use actipm_reference::{Algorithm, Highs, RunStatus, Setting};
use actipm_solver::{
    Keep, Recipe, Report, Restart, Route, SimplexFirst, SolveOptions, Status, solve_from,
    solve_with,
};
use anyhow::{Context, Result};
use exp_common::simplex::OBJECTIVE_TOLERANCE;
use exp_common::{Problem, rounded};
use serde::Serialize;

use crate::change::{Data, SIZES};
use crate::suite::Group;

/// A problem gets every change and start only up to so many nonzeros, and flops of a factorisation.
pub const SMALL: (usize, f64) = (80_000, 1e7);
/// The changes that every model of `modern/` gets, with the cold start, the default and HiGHS.
pub const HEADLINES: [(Data, f64); 4] =
    [(Data::Costs, 0.001), (Data::Sides, 0.001), (Data::Costs, 0.05), (Data::Sides, 0.05)];
/// A start is stopped at so many times the cold solve's time, plus these seconds.
pub const CAP: (f64, f64) = (2.5, 0.02);
/// A cold solve is stopped at so many times that of the unchanged model, plus these seconds.
const COLD_CAP: (f64, f64) = (3.0, 0.5);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Cold,
    Uniform,
    Perfect,
    Mix,
    Iterate,
    Default,
    Highs,
}

impl Method {
    /// The starts of the IPM, among which one is chosen.
    pub const INTERIOR: [Self; 4] = [Self::Uniform, Self::Perfect, Self::Mix, Self::Iterate];
    pub const WARM: [Self; 6] =
        [Self::Uniform, Self::Perfect, Self::Mix, Self::Iterate, Self::Default, Self::Highs];
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Cold => "cold",
            Self::Uniform => "perturbed optimum",
            Self::Perfect => "perfect perturbations",
            Self::Mix => "mix",
            Self::Iterate => "perturbed iterate",
            Self::Default => "default",
            Self::Highs => "HiGHS",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ending {
    Optimal,
    NoOptimum,
    /// At its time limit.
    Stopped,
    Failed,
    /// With another verdict or objective than the cold solve's.
    Differs,
}

#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub method: Method,
    pub ending: Ending,
    objective: Option<f64>,
    pub ipm_iterations: usize,
    pub simplex_iterations: usize,
    pub seconds: f64,
}

/// One change of one problem.
pub struct Instance {
    pub group: Group,
    pub problem: String,
    pub data: Data,
    pub size: f64,
    pub cold: Run,
    pub warm: Vec<Run>,
}

#[derive(Serialize)]
pub struct Record<'a> {
    group: Group,
    problem: &'a str,
    changed: Data,
    size: f64,
    method: Method,
    ending: Ending,
    ipm_iterations: usize,
    simplex_iterations: usize,
    seconds: f64,
}

impl Instance {
    pub fn run(&self, method: Method) -> Option<&Run> {
        self.warm.iter().chain([&self.cold]).find(|run| run.method == method)
    }

    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        [&self.cold].into_iter().chain(&self.warm).map(|run| Record {
            group: self.group,
            problem: &self.problem,
            changed: self.data,
            size: self.size,
            method: run.method,
            ending: run.ending,
            ipm_iterations: run.ipm_iterations,
            simplex_iterations: run.simplex_iterations,
            seconds: rounded(run.seconds),
        })
    }
}

fn capped((factor, floor): (f64, f64), seconds: f64) -> Limits {
    Limits::new(Some(Duration::from_secs_f64(factor * seconds + floor)), None)
}

/// The clock starts once HiGHS holds the model and the basis.
fn by_highs(model: &Model, start: &Start, cold_seconds: f64) -> Result<Run> {
    let mut highs = Highs::new(model)?;
    highs.set_basis(start.basis.as_ref().context("the optimum has no basis")?)?;
    highs.configure(&[Setting::Algorithm(Algorithm::DualSimplex), Setting::CallersThread])?;
    highs.limit(&capped(CAP, cold_seconds))?;
    let started = Instant::now();
    let run = highs.run();
    let ending = match run.status {
        RunStatus::Optimal => Ending::Optimal,
        RunStatus::Halted(_) => Ending::Stopped,
        RunStatus::Failed | RunStatus::IterationLimit => Ending::Failed,
        _ => Ending::NoOptimum,
    };
    Ok(Run {
        method: Method::Highs,
        ending,
        objective: (ending == Ending::Optimal).then_some(run.objective),
        ipm_iterations: 0,
        simplex_iterations: run.simplex_iterations,
        seconds: started.elapsed().as_secs_f64(),
    })
}

fn timed(method: Method, solve: impl FnOnce() -> Result<Report>) -> Result<(Run, Report)> {
    let started = Instant::now();
    let report = solve()?;
    let (seconds, work) = (started.elapsed().as_secs_f64(), report.statistics);
    let ending = match report.status() {
        Status::Optimal => Ending::Optimal,
        Status::Infeasible | Status::Unbounded => Ending::NoOptimum,
        Status::TimeLimit => Ending::Stopped,
        _ => Ending::Failed,
    };
    let (ipm_iterations, simplex_iterations) = (work.ipm_iterations, work.simplex_iterations);
    let objective = report.objective();
    Ok((Run { method, ending, objective, ipm_iterations, simplex_iterations, seconds }, report))
}

fn warm(method: Method, model: &Model, start: &Start, cold: &Run) -> Result<Run> {
    let without_iterate = start.clone().with_iterate(None);
    let (start, restart) = match method {
        Method::Uniform => (&without_iterate, Restart::Interior(Recipe::Uniform)),
        Method::Perfect => (&without_iterate, Restart::Interior(Recipe::Perfect)),
        Method::Mix => (&without_iterate, Restart::Interior(Recipe::Mix)),
        Method::Iterate => (start, Restart::Interior(Recipe::Uniform)),
        _ => (start, Restart::Automatic),
    };
    let options =
        SolveOptions::default().with_restart(restart).with_limits(capped(CAP, cold.seconds));
    let mut run = match method {
        Method::Highs => by_highs(model, start, cold.seconds)?,
        _ => timed(method, || Ok(solve_from(model, start, &options, |_| {})?))?.0,
    };
    let differs = match (run.objective, cold.objective) {
        (Some(own), Some(cold)) => (own - cold).abs() > OBJECTIVE_TOLERANCE * (1.0 + cold.abs()),
        _ => run.ending != cold.ending && matches!(run.ending, Ending::Optimal | Ending::NoOptimum),
    };
    run.ending = if differs { Ending::Differs } else { run.ending };
    Ok(run)
}

pub fn problem(
    problem: &Problem,
    group: Group,
    seed: u64,
    limits: &Limits,
) -> Result<Vec<Instance>> {
    let model = problem.model()?;
    let options = SolveOptions::default().with_keep(Keep::Iterate).with_limits(limits.clone());
    // The starts that are compared need an iterate.
    let by_ipm = options.with_simplex_first(SimplexFirst::Never);
    let (first, report) = timed(Method::Cold, || Ok(solve_with(&model, &by_ipm, |_| {})?))?;
    let start = report.start(&model).context("the unchanged model has no optimum")?;
    let flops = report.statistics.factor.map_or(0.0, |factor| factor.flops);
    let is_small = group == Group::User || (model.matrix().nnz() <= SMALL.0 && flops <= SMALL.1);
    let mut instances = Vec::new();
    for (data, size) in Data::ALL.into_iter().flat_map(|data| SIZES.map(|size| (data, size))) {
        let is_headline = Group::MODERN.contains(&group) && HEADLINES.contains(&(data, size));
        if !is_small && !is_headline {
            continue;
        }
        let changed = data.changed(&model, size, seed)?;
        let options = SolveOptions::default().with_limits(capped(COLD_CAP, first.seconds));
        let (mut cold, report) =
            timed(Method::Cold, || Ok(solve_with(&changed, &options, |_| {})?))?;
        // The starts are set against the iterations of a cold IPM, also where the default needs none.
        if is_small && cold.ending == Ending::Optimal && report.route == Route::Simplex {
            cold.ipm_iterations = solve_with(&changed, &by_ipm, |_| {})?.statistics.ipm_iterations;
        }
        let methods: &[Method] = match cold.ending {
            Ending::Optimal if is_small => &Method::WARM,
            Ending::Optimal if size > SIZES[0] => &[Method::Default, Method::Highs],
            Ending::Optimal | Ending::NoOptimum => &[Method::Default],
            _ => &[],
        };
        let warm =
            methods.iter().map(|&it| warm(it, &changed, &start, &cold)).collect::<Result<_>>()?;
        instances.push(Instance { group, problem: problem.name.clone(), data, size, cold, warm });
    }
    Ok(instances)
}
