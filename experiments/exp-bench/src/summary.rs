//! From single solves to means and lists.

use actipm_metrics::{geometric_mean, mean, shifted_geometric_mean};
use serde::Serialize;

use crate::plan::TIME_LIMIT;
use crate::record::{Record, Route, Solver, Status};

/// The shift of the geometric means, in seconds.
pub const SHIFT: f64 = 0.01;

/// The records of one set.
pub struct SetResults<'a> {
    pub name: &'a str,
    records: &'a [Record],
    /// In seconds.
    pub time_limit: f64,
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
    /// actipm's mean time over this solver's, on the problems that both ran on.
    pub time_ratio: Option<f64>,
    pub ipm_iterations: Option<f64>,
    /// The geometric mean of the process's peak.
    pub peak_bytes: Option<f64>,
    /// actipm's mean peak over this solver's.
    pub peak_ratio: Option<f64>,
    /// The same for what the solve added to the loaded process.
    pub added_ratio: Option<f64>,
    /// The solves in which actipm called on HiGHS as the last resort.
    pub last_resorts: usize,
}

pub fn by_set(records: &[Record]) -> Vec<SetResults<'_>> {
    let sets = records.chunk_by(|a, b| a.set == b.set);
    sets.map(|records| SetResults {
        name: &records[0].set,
        records,
        time_limit: records
            .iter()
            .filter_map(|it| it.time_limit)
            .reduce(f64::min)
            .unwrap_or(TIME_LIMIT.as_secs_f64()),
    })
    .collect()
}

impl<'a> SetResults<'a> {
    pub fn of(&self, solver: Solver) -> impl Iterator<Item = &'a Record> + use<'a> {
        self.records.iter().filter(move |record| record.solver == Some(solver))
    }

    /// The solves of `first` and of `second`, on the problems that both ran on and that `is_in`
    /// picks by their place.
    pub fn pairs(
        &self,
        first: Solver,
        second: Solver,
        is_in: fn(usize) -> bool,
    ) -> impl Iterator<Item = (&'a Record, &'a Record)> + use<'a> {
        self.problems().enumerate().filter(move |it| is_in(it.0)).filter_map(move |(_, solves)| {
            let by = |solver| solves.iter().find(|record| record.is_by(&[solver]));
            by(first).zip(by(second))
        })
    }

    /// Whether `solver` was stopped on some problem, so that its own mean time is unknown.
    pub fn has_stopped(&self, solver: Solver) -> bool {
        self.of(solver).any(|record| record.status == Status::Stopped)
    }

    pub fn has_reused(&self) -> bool {
        self.records.iter().any(|record| record.is_reused == Some(true))
    }

    /// The time of an answer within the limit.
    pub fn solved_in(&self, record: &Record) -> Option<f64> {
        record.seconds.filter(|&seconds| record.status.is_answer() && seconds <= self.time_limit)
    }

    /// The solves of each problem.
    pub fn problems(&self) -> impl Iterator<Item = &'a [Record]> + use<'a> {
        self.records.chunk_by(|a, b| a.problem == b.problem)
    }

    /// A miss counts as the time limit, and a solve that was stopped as the time that it had.
    pub fn charged(&self, record: &Record) -> f64 {
        let stopped = record.seconds.filter(|_| record.status == Status::Stopped);
        self.solved_in(record).or(stopped).unwrap_or(self.time_limit).min(self.time_limit)
    }

    /// One row for each solver that ran, and was never stopped.
    pub fn means(&self) -> Vec<Means> {
        let time =
            |all: &[&Record]| shifted_geometric_mean(all.iter().map(|it| self.charged(it)), SHIFT);
        let peak = |all: &[&Record]| mean_bytes(all, |record| record.peak_bytes);
        let row = |&solver: &Solver| {
            let all: Vec<_> = self.of(solver).collect();
            let count =
                |is_one: &dyn Fn(&Record) -> bool| all.iter().filter(|it| is_one(it)).count();
            let (ours, theirs): (Vec<_>, Vec<_>) =
                self.pairs(Solver::Actipm, solver, |_| true).unzip();
            let ratio = |mean: &dyn Fn(&[&Record]) -> Option<f64>| {
                Some(exp_common::rounded(mean(&ours)? / mean(&theirs)?))
            };
            Some(Means {
                set: self.name.into(),
                solver,
                problems: all.len(),
                solved: count(&|record| self.solved_in(record).is_some()),
                fallbacks: count(&|record| record.route == Some(Route::Fallback)),
                seconds: exp_common::rounded(time(&all).filter(|_| !self.has_stopped(solver))?),
                time_ratio: ratio(&time),
                ipm_iterations: mean(all.iter().filter_map(|r| Some(r.ipm_iterations? as f64)))
                    .map(exp_common::rounded),
                peak_bytes: peak(&all).map(f64::round),
                peak_ratio: ratio(&peak),
                added_ratio: ratio(&|all| mean_bytes(all, Record::added_bytes)),
                last_resorts: count(&|record| record.last_resorts > Some(0)),
            })
        };
        <Solver as clap::ValueEnum>::value_variants().iter().filter_map(row).collect()
    }

    /// The solves without an answer in time, and the files that could not be read.
    pub fn misses(&self) -> impl Iterator<Item = &'a Record> {
        let is_miss = |it: &&Record| it.status != Status::Stopped && self.solved_in(it).is_none();
        self.records.iter().filter(is_miss)
    }

    /// The problems on which two solvers gave different answers.
    pub fn disagreements(&self) -> impl Iterator<Item = &'a str> {
        self.problems()
            .filter(|all| all.iter().any(|a| all.iter().any(|b| a.contradicts(b))))
            .map(|all| &*all[0].problem)
    }
}

fn mean_bytes(records: &[&Record], bytes: fn(&Record) -> Option<u64>) -> Option<f64> {
    // One page is the least that can be measured.
    geometric_mean(records.iter().filter_map(|it| bytes(it)).map(|bytes| bytes.max(4096) as f64))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::race::{PEERS, Race};

    fn record(
        problem: &str,
        solver: Solver,
        status: Status,
        seconds: f64,
        objective: Option<f64>,
    ) -> Record {
        Record {
            problem: problem.into(),
            solver: Some(solver),
            status,
            seconds: Some(seconds),
            objective,
            time_limit: Some(0.99),
            ..Record::default()
        }
    }

    #[test]
    fn a_stopped_solver_counts_only_towards_the_peer() {
        let records = [
            record("a", Solver::Actipm, Status::Optimal, 0.1, Some(1.0)),
            record("a", Solver::HighsSimplex, Status::Optimal, 0.4, Some(1.0)),
            record("a", Solver::HighsIpx, Status::Stopped, 0.41, None),
        ];
        let set = &by_set(&records)[0];
        assert!((Race::new(set, &PEERS, |_, _| true).ratio().unwrap() - 0.25).abs() < 1e-9);
        assert_eq!(Race::new(set, &[Solver::HighsIpx], |_, _| true).ratio(), None);
        let with_means: Vec<_> = set.means().iter().map(|means| means.solver).collect();
        assert_eq!(with_means, [Solver::Actipm, Solver::HighsSimplex]);
        assert_eq!(set.misses().count(), 0);
    }

    #[test]
    fn the_peer_is_the_fastest_of_three_and_a_capped_one_counts_for_the_time_it_had() {
        let records = [
            record("a", Solver::Actipm, Status::Optimal, 0.5, Some(1.0)),
            record("a", Solver::HighsSimplex, Status::Optimal, 0.4, Some(1.0)),
            record("a", Solver::HighsHipo, Status::Optimal, 0.1, Some(1.0)),
            record("b", Solver::Actipm, Status::Optimal, 0.05, Some(1.0)),
            record("b", Solver::HighsIpx, Status::Optimal, 0.01, Some(1.0)),
            record("c", Solver::Actipm, Status::Optimal, 0.2, Some(1.0)),
            record("c", Solver::HighsIpx, Status::TimeLimit, 1.0, None),
            record("c", Solver::HighsHipo, Status::Stopped, 0.6, None),
        ];
        let race = Race::new(&by_set(&records)[0], &PEERS, |_, _| true);
        assert_eq!(race.0.iter().map(|heat| heat.theirs).collect::<Vec<_>>(), [0.1, 0.01, 0.6]);
        assert_eq!((race.heavy_losses(), race.worst_loss()), (Some(1), "5.0 (a)".into()));
    }

    #[test]
    fn a_miss_counts_as_the_time_limit_and_a_wrong_objective_is_named() {
        let records = [
            record("a", Solver::Actipm, Status::Optimal, 0.03, Some(1.0)),
            record("a", Solver::HighsIpx, Status::Optimal, 0.15, Some(1.1)),
            record("b", Solver::Actipm, Status::Failed, 0.001, None),
            record("b", Solver::HighsIpx, Status::Optimal, 0.03, Some(1.0)),
        ];
        let set = &by_set(&records)[0];
        let means = set.means();
        // √(0.04 · 1) − 0.01 and √(0.16 · 0.04) − 0.01.
        assert_eq!((means[0].seconds, means[0].solved, means[1].seconds), (0.19, 1, 0.07));
        let race = Race::new(set, &[Solver::HighsIpx], |_, _| true);
        assert_eq!(race.losses(0.0), [("b", 33.0)]);
        assert!((race.ratio().unwrap() - 0.19 / 0.07).abs() < 1e-9);
        assert_eq!(set.disagreements().collect::<Vec<_>>(), ["a"]);
    }
}
