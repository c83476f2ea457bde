//! Prediction on the large-scale IPM: the default `predict` beside `solve`, every predictor against
//! the share of the solve's time, and the calibration of `confidence`.

pub mod calibration;
pub mod figures;
pub mod labels;
pub mod race;
pub mod timed;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressIterator};
use rayon::prelude::*;

use self::calibration::BinRow;
use self::race::RaceRow;
use self::timed::PredictRow;
use crate::suite::{Source, Suite};

#[derive(Default)]
pub struct Results {
    pub problems: Vec<PredictRow>,
    pub race: Vec<RaceRow>,
    pub bins: Vec<BinRow>,
}

/// Times one model at a time. Only then are the predictors scored, on so many `threads`.
pub fn measure(suite: &Suite, threads: usize) -> Result<Results> {
    let cases: Vec<_> = suite.cases.iter().filter(|it| it.source != Source::Infeasible).collect();
    let (mut results, mut courses) = (Results::default(), Vec::new());
    for case in cases.into_iter().progress() {
        let (row, bins, course) = timed::measure(suite, case);
        results.problems.push(row);
        results.bins.extend(bins);
        courses.extend(course.map(|course| (results.problems.len() - 1, case, course)));
    }
    // The slowest go first, so that no thread is left with one at the end.
    let seconds = |k: usize| results.problems[k].solve_seconds.unwrap_or(0.0);
    courses.sort_by(|a, b| seconds(b.0).total_cmp(&seconds(a.0)));
    let progress = ProgressBar::new(courses.len() as u64);
    let runs = courses.iter().par_bridge().map(|(k, case, course)| {
        let found = race::run(case, course);
        progress.inc(1);
        (*k, found)
    });
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let mut runs: Vec<_> = pool.install(|| runs.collect());
    runs.sort_by_key(|run| run.0);
    for (k, found) in runs {
        match found {
            Ok((rows, bins)) => {
                results.race.extend(rows);
                results.bins.extend(bins);
            }
            Err(error) => results.problems[k].race_failure = Some(format!("{error:#}")),
        }
    }
    Ok(results)
}
