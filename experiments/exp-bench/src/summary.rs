//! From single solves to means and lists.

use std::time::Duration;

use actipm_metrics::{geometric_mean, mean, shifted_geometric_mean};
use serde::Serialize;

use crate::record::{Record, Route, Solver, Status};

/// The shift of the geometric means, in seconds.
pub const SHIFT: f64 = 0.01;
/// Objectives further apart than this, relatively, disagree.
const AGREEMENT: f64 = 1e-6;

/// The records of one set.
pub struct SetResults<'a> {
    pub name: &'a str,
    records: &'a [Record],
    time_limit: f64,
}

/// One solver on one set: a row of `bench_summary.csv`.
#[derive(Serialize)]
pub struct Means {
    pub set: String,
    pub solver: Solver,
    pub problems: usize,
    pub solved: usize,
    pub fallbacks: usize,
    /// The shifted geometric mean, with each miss as the time limit.
    pub seconds: f64,
    /// actipm's mean time over this solver's.
    pub time_ratio: Option<f64>,
    pub ipm_iterations: Option<f64>,
    /// The geometric mean of the process's peak.
    pub peak_bytes: Option<f64>,
    /// actipm's mean peak over this solver's.
    pub peak_ratio: Option<f64>,
    /// The same for what the solve added to the loaded process.
    pub added_ratio: Option<f64>,
}

pub fn by_set(records: &[Record], time_limit: impl Fn(&str) -> Duration) -> Vec<SetResults<'_>> {
    let sets = records.chunk_by(|a, b| a.set == b.set);
    sets.map(|records| SetResults {
        name: &records[0].set,
        records,
        time_limit: time_limit(&records[0].set).as_secs_f64(),
    })
    .collect()
}

impl<'a> SetResults<'a> {
    pub fn of(&self, solver: Solver) -> impl Iterator<Item = &'a Record> + use<'a> {
        self.records.iter().filter(move |record| record.solver == Some(solver))
    }

    /// The time of an answer within the limit.
    pub fn solved_in(&self, record: &Record) -> Option<f64> {
        record.seconds.filter(|&seconds| record.status.is_answer() && seconds <= self.time_limit)
    }

    /// The solves of each problem.
    pub fn problems(&self) -> impl Iterator<Item = &'a [Record]> + use<'a> {
        self.records.chunk_by(|a, b| a.problem == b.problem)
    }

    pub fn charged(&self, record: &Record) -> f64 {
        self.solved_in(record).unwrap_or(self.time_limit)
    }

    fn mean_time(&self, solver: Solver) -> Option<f64> {
        shifted_geometric_mean(self.of(solver).map(|record| self.charged(record)), SHIFT)
    }

    fn mean_bytes(&self, solver: Solver, bytes: fn(&Record) -> Option<u64>) -> Option<f64> {
        // One page is the least that can be measured.
        geometric_mean(self.of(solver).filter_map(bytes).map(|bytes| bytes.max(4096) as f64))
    }

    pub fn means(&self) -> Vec<Means> {
        let ratio = |mean: &dyn Fn(Solver) -> Option<f64>, solver| {
            Some(exp_common::rounded(mean(Solver::Actipm)? / mean(solver)?))
        };
        let peak = |solver| self.mean_bytes(solver, |record| record.peak_bytes);
        let row = |&solver: &Solver| {
            Some(Means {
                set: self.name.into(),
                solver,
                problems: self.of(solver).count(),
                solved: self.of(solver).filter_map(|record| self.solved_in(record)).count(),
                fallbacks: self
                    .of(solver)
                    .filter(|record| record.route == Some(Route::Fallback))
                    .count(),
                seconds: exp_common::rounded(self.mean_time(solver)?),
                time_ratio: ratio(&|solver| self.mean_time(solver), solver),
                ipm_iterations: mean(
                    self.of(solver).filter_map(|r| Some(r.ipm_iterations? as f64)),
                )
                .map(exp_common::rounded),
                peak_bytes: peak(solver).map(f64::round),
                peak_ratio: ratio(&peak, solver),
                added_ratio: ratio(&|solver| self.mean_bytes(solver, Record::added_bytes), solver),
            })
        };
        <Solver as clap::ValueEnum>::value_variants().iter().filter_map(row).collect()
    }

    /// The solves without an answer in time, and the files that could not be read.
    pub fn misses(&self) -> impl Iterator<Item = &'a Record> {
        self.records.iter().filter(|record| self.solved_in(record).is_none())
    }

    /// The problems on which two solvers gave different answers.
    pub fn disagreements(&self) -> impl Iterator<Item = &'a str> {
        let differ = |a: &Record, b: &Record| match (a.objective, b.objective) {
            (Some(a), Some(b)) => (a - b).abs() > AGREEMENT * a.abs().max(1.0),
            _ => a.status != b.status && [a.status, b.status].into_iter().all(Status::is_answer),
        };
        self.problems()
            .filter(move |all| all.iter().any(|a| all.iter().any(|b| differ(a, b))))
            .map(|all| &*all[0].problem)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_miss_counts_as_the_time_limit_and_a_wrong_objective_is_named() {
        let record = |problem: &str, solver, status, seconds, objective| Record {
            problem: problem.into(),
            solver: Some(solver),
            status,
            seconds: Some(seconds),
            objective,
            ..Record::default()
        };
        let records = [
            record("a", Solver::Actipm, Status::Optimal, 0.03, Some(1.0)),
            record("a", Solver::HighsIpx, Status::Optimal, 0.15, Some(1.1)),
            record("b", Solver::Actipm, Status::Failed, 0.001, None),
            record("b", Solver::HighsIpx, Status::Optimal, 0.03, Some(1.0)),
        ];
        let set = &by_set(&records, |_| Duration::from_millis(990))[0];
        let means = set.means();
        // √(0.04 · 1) − 0.01 and √(0.16 · 0.04) − 0.01.
        assert_eq!((means[0].seconds, means[0].solved, means[1].seconds), (0.19, 1, 0.07));
        let race = crate::race::Race::new(set, &[Solver::HighsIpx], |_, _| true);
        assert_eq!(race.losses(0.0), [("b", 33.0)]);
        assert!((race.ratio().unwrap() - 0.19 / 0.07).abs() < 1e-9);
        assert_eq!(set.disagreements().collect::<Vec<_>>(), ["a"]);
    }
}
