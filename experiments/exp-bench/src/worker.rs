//! One measurement, in a process of its own, so that its memory is its own.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use actipm_lp::{Halt, Limits, Model};
use actipm_reference::{Algorithm, Highs, RunStatus, Setting};
use actipm_solver::{Crossover, Exit, Method, Outcome, SolveOptions};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::expansion::Recipe;
use crate::record::{Record, Route, Solver, Status};
use crate::{grid, hipo, machine, noise};

/// No further repeat starts after this long. A longer solve is steady enough.
pub const REPEAT_WITHIN: Duration = Duration::from_millis(100);
const REPLAYED_ON: [usize; 3] = [2, 8, 32];
const PERTURBATION: f64 = 1e-4;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Source {
    File(PathBuf),
    /// The dual of the model in this file.
    Dual(PathBuf),
    Grid {
        nonzeros: usize,
    },
    Expansion(Recipe),
}

fn read(path: &Path) -> Option<Model> {
    let outcome = actipm_formats::read_path(path, &Default::default()).inspect_err(|error| {
        eprintln!("failed: {}", actipm_formats::escape::printable(&error.to_string()));
    });
    outcome.ok().map(|outcome| outcome.model)
}

impl Source {
    /// `None` if its file cannot be read.
    fn model(&self) -> Result<Option<Model>> {
        Ok(match self {
            Self::File(path) => read(path),
            Self::Dual(path) => read(path).as_ref().map(actipm_generators::dual).transpose()?,
            Self::Grid { nonzeros } => Some(grid::model(*nonzeros)?),
            Self::Expansion(recipe) => read(&recipe.written()?),
        })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    pub source: Source,
    pub solver: Solver,
    pub time_limit: Duration,
    pub repeats: u8,
}

/// To the microsecond, which keeps the CSV file short.
fn seconds(duration: Duration) -> Option<f64> {
    Some(exp_common::rounded(duration.as_secs_f64()))
}

impl Job {
    /// Has a child process measure this, by some build of this `program`.
    pub fn delegate(&self, program: &Path) -> Result<Record> {
        let mut command = Command::new(program);
        command.arg("--job").arg(serde_json::to_string(self)?).stderr(Stdio::inherit());
        let output = command.output().context("cannot start the measuring process")?;
        ensure!(output.status.success(), "the measuring process ended with {}", output.status);
        Ok(serde_json::from_slice(&output.stdout)?)
    }

    pub fn measure(&self) -> Result<Record> {
        let Some(mut model) = self.source.model()? else {
            return Ok(Record { status: Status::Unreadable, ..Record::default() });
        };
        match self.solver {
            Solver::ActipmNoisySides => noise::add_to_sides(&mut model)?,
            Solver::ActipmNoisyCosts => noise::add_to_costs(&mut model)?,
            _ => {}
        }
        let (started, loaded_bytes) = (Instant::now(), machine::restart_peak());
        let mut best = self.solve(&model)?;
        // HiPO runs, and is repeated, in another process.
        let is_here = self.solver != Solver::HighsHipo;
        let loaded_bytes = loaded_bytes.filter(|_| is_here);
        let peak_bytes = loaded_bytes.and(machine::peak());
        for _ in (1..self.repeats).take_while(|_| is_here && started.elapsed() < REPEAT_WITHIN) {
            let again = self.solve(&model)?;
            best = if again.status == best.status && again.seconds < best.seconds {
                again
            } else {
                best
            };
        }
        let (rows, nonzeros) = (Some(model.row_count()), Some(model.matrix().nnz()));
        Ok(Record { rows, nonzeros, loaded_bytes, peak_bytes, ..best })
    }

    fn limits(&self) -> Limits {
        Limits::new(Some(self.time_limit), None)
    }

    fn solve(&self, model: &Model) -> Result<Record> {
        let mut options = SolveOptions::default().with_limits(self.limits());
        match self.solver {
            Solver::HighsSimplex => return self.by_highs(model, Algorithm::DualSimplex),
            Solver::HighsIpx => return self.by_highs(model, Algorithm::IpxWithCrossover),
            Solver::HighsHipo => return hipo::solve(model, self.time_limit, self.repeats),
            Solver::ActipmReplayed => return replayed(model, options),
            Solver::Actipm
            | Solver::ActipmEarlier
            | Solver::ActipmNoisySides
            | Solver::ActipmNoisyCosts => {}
            Solver::ActipmSimplex => options.method = Method::Simplex,
            Solver::ActipmNoCrossover => options.crossover = Crossover::Off,
            Solver::ActipmNoPrediction => options = options.without_prediction(),
            Solver::ActipmConverged => options.exit = Exit::Converged,
            Solver::ActipmPerturbed => options.perturbation = PERTURBATION,
            Solver::ActipmTwoThreads => options.threads = 2,
        }
        by_actipm(model, &options)
    }

    /// Handing HiGHS the model counts as reading, and is not timed.
    fn by_highs(&self, model: &Model, algorithm: Algorithm) -> Result<Record> {
        let mut highs = Highs::new(model)?;
        highs
            .configure(&[Setting::Algorithm(algorithm), Setting::CallersThread])?
            .limit(&self.limits())?;
        let started = Instant::now();
        let run = highs.run();
        let seconds = seconds(started.elapsed());
        let status = match run.status {
            RunStatus::Optimal => Status::Optimal,
            RunStatus::Infeasible => Status::Infeasible,
            RunStatus::Unbounded => Status::Unbounded,
            RunStatus::Halted(Halt::TimeLimit) => Status::TimeLimit,
            _ => Status::Failed,
        };
        Ok(Record {
            status,
            objective: (status == Status::Optimal).then_some(run.objective),
            seconds,
            ipm_iterations: Some(run.ipm_iterations),
            simplex_iterations: Some(run.simplex_iterations),
            ..Record::default()
        })
    }
}

/// One solve, cut into the tasks for the most workers.
fn replayed(model: &Model, options: SolveOptions) -> Result<Record> {
    let options = options.with_threads(REPLAYED_ON[2]);
    let (record, saved) = actipm_linalg::replay::on(REPLAYED_ON, || by_actipm(model, &options));
    let record = record?;
    let [estimated_seconds_on_2, estimated_seconds_on_8, estimated_seconds_on_32] =
        saved.map(|saved| record.seconds.map(|all| exp_common::rounded(all - saved)));
    Ok(Record { estimated_seconds_on_2, estimated_seconds_on_8, estimated_seconds_on_32, ..record })
}

fn by_actipm(model: &Model, options: &SolveOptions) -> Result<Record> {
    let started = Instant::now();
    let report = actipm_solver::solve_with(model, options, |_| {})?;
    let (elapsed, work) = (started.elapsed(), report.statistics);
    let status = match &report.outcome {
        Outcome::Optimal(..) | Outcome::Interior(_) | Outcome::ActiveSet(_) => Status::Optimal,
        Outcome::Infeasible(_) => Status::Infeasible,
        Outcome::Unbounded(_) => Status::Unbounded,
        Outcome::Halted(Halt::TimeLimit) => Status::TimeLimit,
        _ => Status::Failed,
    };
    Ok(Record {
        status,
        objective: report.objective(),
        is_vertex: report.objective().map(|_| report.solution().is_some()),
        last_resorts: Some(work.last_resorts),
        seconds: seconds(elapsed),
        presolve_seconds: seconds(work.times.presolve),
        analysis_seconds: seconds(work.times.analysis),
        ipm_seconds: seconds(work.times.ipm),
        crossover_seconds: seconds(work.times.crossover),
        simplex_seconds: seconds(work.times.simplex),
        postsolve_seconds: seconds(work.times.postsolve),
        route: Some(match report.route {
            actipm_solver::Route::Ipm => Route::Ipm,
            actipm_solver::Route::Presolve => Route::Presolve,
            actipm_solver::Route::Simplex => Route::Simplex,
            actipm_solver::Route::WorkingSet => Route::WorkingSet,
            _ => Route::Fallback,
        }),
        ipm_iterations: Some(work.ipm_iterations),
        push_pivots: Some(work.pushes.pivots),
        simplex_iterations: Some(work.simplex_iterations),
        factor_entries: work.factor.map(|factor| factor.entries),
        factor_flops: work.factor.map(|factor| factor.flops),
        thinned_iterations: Some(work.thinned_iterations),
        parallelism: work.factor.and_then(|factor| factor.parallelism).map(exp_common::rounded),
        ..Record::default()
    })
}
