//! Whether the forecast for τ ≥ 0 and κ ≥ 0 on the self-dual model tells the verdict early.

mod embedding;

use std::time::Instant;

use actipm_ipm::PredictorCorrector;
use actipm_lp::{Limits, Model};
use actipm_predict::{Driver, default_factoring};
use actipm_solver::Status;
use anyhow::{Context, Result, bail};
use exp_common::rounded;
use indicatif::ProgressIterator;
use serde::Serialize;

use self::embedding::Embedding;
use crate::large::race::{CONVERGED, prepared};
use crate::suite::{Source, Suite, fastest};

/// The most nonzeros of a model that is run, unless it is of `infeasible/`.
pub const MAX_NONZEROS: usize = 5000;
pub const MAX_STEPS: usize = 100;
/// A forecast is sure from this confidence in both bounds.
pub const SURE: f64 = 0.975;

#[derive(Serialize)]
pub struct Row {
    pub set: Source,
    pub problem: String,
    /// By `solve`, checked.
    pub has_optimum: Option<bool>,
    pub solve_iterations: Option<usize>,
    pub solve_seconds: Option<f64>,
    /// The steps of the run on the self-dual model.
    pub iterations: Option<usize>,
    pub converged: Option<bool>,
    /// The iteration from which the forecast is right to the end, and the seconds to it.
    pub right_from: Option<usize>,
    pub seconds_to_right: Option<f64>,
    /// The first iteration at which it is sure and right, and the seconds to it.
    pub sure_at: Option<usize>,
    pub seconds_to_sure: Option<f64>,
    /// The iterations at which it gives the opposite verdict, and those of them at which it is sure.
    pub opposite: Option<usize>,
    pub surely_opposite: Option<usize>,
    /// Why there was no run.
    pub left_out: Option<String>,
}

/// The forecast after one step.
#[derive(Clone, Copy)]
struct Reading {
    /// The probabilities that κ ≥ 0 is active and that τ ≥ 0 is not. Each speaks for an optimum.
    optimum: [f64; 2],
    seconds: f64,
}

impl Reading {
    /// Whether both bounds give this verdict with more than this `confidence`.
    fn says(self, has_optimum: bool, confidence: f64) -> bool {
        self.optimum.iter().all(|&p| (if has_optimum { p } else { 1.0 - p }) > confidence)
    }
}

/// The readings of a run on the embedding of `model`, and whether it converged.
fn readings(model: &Model, limits: &Limits) -> Result<(Vec<Reading>, bool)> {
    let start = Instant::now();
    let prepared = prepared(model)?.filter(|prepared| prepared.model().column_count() > 0);
    let embedding = Embedding::new(prepared.context("presolve settles it")?.model())?;
    let ipm = PredictorCorrector::new(&embedding.model, 0.0, &default_factoring())?;
    let place = |wanted| ipm.origins().position(|it| it.0 == wanted).context("a bound is missing");
    let (tau, kappa) = (place(embedding.tau)?, place(embedding.kappa)?);
    let (mut driver, mut readings) = (Driver::new(ipm, limits), Vec::new());
    while readings.len() < MAX_STEPS && driver.step().is_ok() {
        let forecast = driver.forecast();
        let optimum = [forecast.probability(kappa), 1.0 - forecast.probability(tau)];
        readings.push(Reading { optimum, seconds: start.elapsed().as_secs_f64() });
        if driver.method().progress().error() < CONVERGED {
            return Ok((readings, true));
        }
    }
    Ok((readings, false))
}

impl Row {
    fn new(set: Source, problem: String) -> Self {
        Self {
            set,
            problem,
            has_optimum: None,
            solve_iterations: None,
            solve_seconds: None,
            iterations: None,
            converged: None,
            right_from: None,
            seconds_to_right: None,
            sure_at: None,
            seconds_to_sure: None,
            opposite: None,
            surely_opposite: None,
            left_out: None,
        }
    }

    fn score(&mut self, readings: &[Reading], has_optimum: bool) {
        let last_miss = readings.iter().rposition(|it| !it.says(has_optimum, 0.5));
        let first = last_miss.map_or(0, |k| k + 1);
        self.iterations = Some(readings.len());
        self.right_from = (first < readings.len()).then_some(first + 1);
        self.seconds_to_right = readings.get(first).map(|it| rounded(it.seconds));
        self.sure_at = readings.iter().position(|it| it.says(has_optimum, SURE)).map(|k| k + 1);
        self.seconds_to_sure = self.sure_at.map(|k| rounded(readings[k - 1].seconds));
        [self.opposite, self.surely_opposite] = [0.5, SURE]
            .map(|level| Some(readings.iter().filter(|it| it.says(!has_optimum, level)).count()));
    }

    fn fill(&mut self, suite: &Suite, model: &Model) -> Result<()> {
        let (report, seconds) = suite.solve(model)?;
        let has_optimum = match report.status() {
            Status::Optimal => true,
            Status::Infeasible | Status::Unbounded => false,
            status => bail!("solve gives no verdict: {status:?}"),
        };
        (self.has_optimum, self.solve_seconds) = (Some(has_optimum), Some(rounded(seconds)));
        self.solve_iterations = Some(report.statistics().ipm_iterations);
        let (run, _) = fastest(|| {
            let start = Instant::now();
            (readings(model, &suite.limits()), start.elapsed().as_secs_f64())
        });
        let (readings, converged) = run?;
        self.score(&readings, has_optimum);
        self.converged = Some(converged);
        Ok(())
    }
}

/// One row for each model of `infeasible/`, and for each small one of Netlib or the given files.
pub fn measure(suite: &Suite) -> Vec<Row> {
    let wanted =
        suite.cases.iter().filter(|it| !matches!(it.source, Source::Large | Source::Modern));
    let cases: Vec<_> = wanted.collect();
    let rows = cases.into_iter().progress().filter_map(|case| {
        let model = case.problem.model();
        let is_large = model.as_ref().is_ok_and(|model| model.matrix().nnz() > MAX_NONZEROS);
        if is_large && case.source != Source::Infeasible {
            return None;
        }
        let mut row = Row::new(case.source, case.problem.name.clone());
        let ended = model.and_then(|model| row.fill(suite, &model));
        Some(Row { left_out: ended.err().map(|error| format!("{error:#}")), ..row })
    });
    rows.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_forecast_is_right_from_its_last_miss_on() {
        let readings = [[0.99, 0.99], [0.01, 0.02], [0.1, 0.3], [0.9, 0.4], [0.6, 0.7], [0.9, 0.9]]
            .map(|optimum| Reading { optimum, seconds: optimum[1] });
        let mut row = Row::new(Source::User, String::new());
        row.score(&readings, true);
        assert_eq!(
            (row.right_from, row.seconds_to_right, row.sure_at),
            (Some(5), Some(0.7), Some(1))
        );
        assert_eq!((row.opposite, row.surely_opposite), (Some(2), Some(1)));
        row.score(&readings, false);
        assert_eq!((row.right_from, row.sure_at, row.opposite), (None, Some(2), Some(3)));
    }
}
