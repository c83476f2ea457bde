//! Every predictor along one run of the large-scale IPM, and the choice among them.

use std::collections::{HashMap, HashSet};
use std::time::Instant;

use actipm_ipm::{InteriorMethod, PredictorCorrector};
use actipm_lp::{Limits, Model, Side, Units, Variable};
use actipm_metrics::{Bootstrap, Interval, mean};
use actipm_predict::{
    Activity, BoundKind, Driver, PaperProcedure, PredictorKind, Watcher, default_factoring,
};
use actipm_presolve::{Factors, Fate, Prepared, Presolved};
use anyhow::{Context, Result, ensure};
use exp_common::label::Label;
use exp_common::rounded;
use serde::Serialize;

use super::calibration::{self, BinRow, Moment};
use super::labels::Sides;
use crate::compare::BOOTSTRAP_SEED;
use crate::suite::{Case, Role, Source};

/// The shares of the solve's time at which the predictors are scored.
pub const SHARES: [f64; 7] = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8];
/// The name of the default, [`actipm_predict::Forecast`].
pub const FORECAST: &str = "forecast";
/// The IPM has converged below this relative gap and these relative residuals.
pub const CONVERGED: f64 = 1e-8;

pub fn predictors() -> impl Iterator<Item = &'static str> {
    [FORECAST].into_iter().chain(PredictorKind::ALL.iter().map(|kind| kind.name()))
}

/// What the timed runs found of one model.
pub struct Course {
    pub labels: Vec<Sides>,
    /// How many bounds have a label.
    pub bounds: usize,
    pub solve_seconds: f64,
    /// The seconds of `predict` to its starting point, and to each iterate.
    pub clock: Vec<f64>,
    /// Where `predict` stopped, and what it left undetermined.
    pub stop: Option<(usize, HashSet<(Variable, BoundKind)>)>,
}

#[derive(Serialize)]
pub struct RaceRow {
    pub set: Source,
    pub role: Role,
    problem: String,
    predictor: &'static str,
    time_share: f64,
    iteration: usize,
    /// The share of the kept bounds that is provably wrong.
    wrong: f64,
}

/// `model` as `predict` gives it to the IPM; `None` if presolve suspects that it has no optimum.
pub fn prepared(model: &Model) -> Result<Option<Prepared>> {
    let Ok(presolved) = Presolved::or_evidence(model, Units::Natural) else { return Ok(None) };
    Prepared::new(model, presolved, Factors::Exact).ok().context("scaling overflows").map(Some)
}

/// A bound of the user's model that the IPM sees.
struct Kept {
    bound: (Variable, BoundKind),
    /// Its place in the IPM's view.
    place: usize,
    label: Label,
}

fn kept(model: &Model, labels: &[Sides], from: &Presolved, ipm: &PredictorCorrector) -> Vec<Kept> {
    let places: HashMap<_, _> =
        ipm.origins().map(|(it, side)| (it, side as usize)).zip(0..).collect();
    let of_variable = |((variable, labels), fates): ((Variable, &Sides), [Fate; 2])| {
        [Side::Lower, Side::Upper].map(|side| {
            let Fate::Kept(reduced, its_side) = fates[side as usize] else { return None };
            let place = *places.get(&(reduced, its_side as usize))?;
            Some(Kept { bound: (variable, side.into()), place, label: labels[side as usize]? })
        })
    };
    model.variables().zip(labels).zip(from.fates()).flat_map(of_variable).flatten().collect()
}

fn verdict(is_active: bool) -> Activity {
    if is_active { Activity::Active } else { Activity::Inactive }
}

/// The share that each of [`predictors`] has wrong.
fn wrong_shares(kept: &[Kept], scores: &[f32], watchers: &[Watcher]) -> Vec<f64> {
    let forecast = scores.iter().map(|&score| score < 0.0).collect();
    let sets = [forecast].into_iter().chain(watchers.iter().map(|it| it.partition().active()));
    let share = |active: Vec<bool>| {
        let wrong = kept.iter().filter(|it| it.label.refutes(verdict(active[it.place])));
        rounded(wrong.count() as f64 / kept.len() as f64)
    };
    sets.map(share).collect()
}

/// Scores the predictors, and the forecast's likelier answers where `predict` gave no verdict.
pub fn run(case: &Case, course: &Course) -> Result<(Vec<RaceRow>, Vec<BinRow>)> {
    let model = &case.problem.model()?;
    let prepared = prepared(model)?.context("presolve suspects that there is no optimum")?;
    ensure!(prepared.model().column_count() > 0, "presolve leaves nothing");
    let relaxed = prepared.without_far_bounds();
    let scaled = relaxed.as_ref().unwrap_or(prepared.model());
    let ipm = PredictorCorrector::new(scaled, 0.0, &default_factoring())?;
    let kept = kept(model, &course.labels, prepared.presolved(), &ipm);
    ensure!(!kept.is_empty(), "presolve keeps no bound");
    let watcher = |kind: &PredictorKind| kind.watcher(&ipm.view(), None, PaperProcedure::CUTOFF);
    let mut watchers: Vec<_> = PredictorKind::ALL.iter().map(watcher).collect();
    let mut driver = Driver::new(ipm, &Limits::default());

    let (mut rows, mut bins, mut shares) = (Vec::new(), Vec::new(), SHARES.into_iter().peekable());
    let mut seconds = course.clock.first().copied().unwrap_or(0.0);
    loop {
        let (forecast, progress) = (driver.forecast(), driver.method().progress());
        let iteration = progress.iteration;
        if let Some((_, undetermined)) = course.stop.as_ref().filter(|stop| stop.0 == iteration) {
            let answers = kept.iter().filter(|it| undetermined.contains(&it.bound)).map(|it| {
                let probability = forecast.probability(it.place);
                (verdict(probability > 0.5), probability.max(1.0 - probability), it.label)
            });
            bins = calibration::count(case, course.bounds, Moment::Undetermined, answers);
        }
        // Only the next step shows whether this iterate is the last that a share of the time buys.
        let (scores, timed) = (forecast.scores().to_vec(), course.clock.get(iteration + 1));
        let is_wanted =
            timed.is_some() || (shares.peek().is_some() && progress.error() >= CONVERGED);
        let start = Instant::now();
        let has_stepped = is_wanted && driver.step().is_ok();
        seconds = timed.copied().unwrap_or(seconds + start.elapsed().as_secs_f64());
        while let Some(time_share) =
            shares.next_if(|it| !has_stepped || it * course.solve_seconds < seconds)
        {
            let wrong = predictors().zip(wrong_shares(&kept, &scores, &watchers));
            rows.extend(wrong.map(|(predictor, wrong)| {
                let (set, role, problem) = (case.source, case.role, case.problem.name.clone());
                RaceRow { set, role, problem, predictor, time_share, iteration, wrong }
            }));
        }
        if !has_stepped {
            return Ok((rows, bins));
        } else if shares.peek().is_some() {
            watchers.iter_mut().for_each(|watcher| watcher.watch(&driver.method().view()));
        }
    }
}

/// The rows of some problems.
pub struct Field<'a>(Vec<&'a RaceRow>);

impl<'a> Field<'a> {
    /// The problems of `role`, from one `source` or from all, unless there are none.
    pub fn of(rows: &'a [RaceRow], role: Role, source: Option<Source>) -> Option<Self> {
        let own = |row: &&RaceRow| row.role == role && source.is_none_or(|it| it == row.set);
        Some(Self(rows.iter().filter(own).collect())).filter(|field| !field.0.is_empty())
    }

    /// For each problem, the share that `predictor` has wrong at one `share` of the time, or in the
    /// mean over all.
    pub fn by_problem(&self, predictor: &str, share: Option<f64>) -> Vec<f64> {
        let of_problem = |rows: &[&RaceRow]| {
            let own = rows.iter().filter(|row| row.predictor == predictor);
            mean(own.filter(|row| share.is_none_or(|it| it == row.time_share)).map(|row| row.wrong))
        };
        let problems = self.0.chunk_by(|a, b| (a.set, &a.problem) == (b.set, &b.problem));
        problems.filter_map(of_problem).collect()
    }

    /// The mean of that.
    pub fn wrong(&self, predictor: &str, share: Option<f64>) -> f64 {
        mean(self.by_problem(predictor, share)).unwrap_or(f64::NAN)
    }

    /// The predictors, from the least wrong over all shares of the time.
    pub fn ranking(&self) -> Vec<&'static str> {
        let mut scored: Vec<_> = predictors().map(|name| (self.wrong(name, None), name)).collect();
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        scored.into_iter().map(|one| one.1).collect()
    }

    /// The percentage that `first` has wrong, less that of `second`.
    pub fn difference(&self, first: &str, second: &str) -> Option<Interval> {
        let pairs = self.by_problem(first, None).into_iter().zip(self.by_problem(second, None));
        let pairs: Vec<_> = pairs.map(|(a, b)| (100.0 * a, 100.0 * b)).collect();
        Bootstrap::new(BOOTSTRAP_SEED).paired_difference(&pairs)
    }
}
