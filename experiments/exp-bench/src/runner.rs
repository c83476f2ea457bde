//! The loop over the problems, and which of their solves are still to be made.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use indicatif::ProgressBar;

use crate::journal::Journal;
use crate::plan::HIPO_PATIENCE;
use crate::race::PEERS;
use crate::record::{Record, Solver, Status};
use crate::suite::Group;
use crate::worker::{Job, Source};

/// Who runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Cast {
    /// Those of the solvers that each set's plan needs.
    Planned,
    /// All of the solvers, each to the end.
    AsNamed,
}

pub struct Runner {
    pub solvers: Vec<Solver>,
    pub cast: Cast,
    pub time_limit: Duration,
    pub repeats: u8,
    /// Whether to make the solves again that the journal has.
    pub again: bool,
    /// Records of an earlier run, which stand in for HiGHS's solves.
    pub reused: Vec<Record>,
    /// Another build of this program.
    pub earlier: Option<PathBuf>,
}

impl Runner {
    fn time_limit_of(&self, group: &Group) -> Duration {
        self.time_limit.saturating_mul(group.plan.patience)
    }

    fn may_stop(&self, group: &Group, solver: Solver) -> bool {
        self.cast == Cast::Planned && group.plan.may_stop(solver)
    }

    /// Whether `old` is as good as a new solve by `solver`. Older files give no time limit.
    fn serves(&self, group: &Group, old: &Record, solver: Solver) -> bool {
        let limit = self.time_limit_of(group).as_secs_f64();
        old.solver == Some(solver)
            && old.time_limit.is_none_or(|old| old == limit)
            && (old.status != Status::Stopped || self.may_stop(group, solver))
    }

    fn is_wanted(&self, group: &Group, solver: Solver, so_far: &[Record]) -> bool {
        self.cast == Cast::AsNamed || group.plan.needs(solver, so_far)
    }

    /// Whether the journal has every solve that is wanted on `group`.
    pub fn has_finished(&self, group: &Group, journal: &Journal) -> bool {
        group.problems.iter().all(|(problem, _)| {
            let so_far = journal.of_problem(&group.name, problem);
            let mut wanted = self.solvers.iter().filter(|&&it| self.is_wanted(group, it, &so_far));
            so_far.iter().any(|old| old.status == Status::Unreadable)
                || wanted.all(|&solver| so_far.iter().any(|old| self.serves(group, old, solver)))
        })
    }

    /// The seconds after which `solver` has lost to another of HiGHS's, or has reached its cap.
    fn stop_after(&self, group: &Group, solver: Solver, so_far: &[Record]) -> Option<f64> {
        let is_peer =
            |it: &&Record| it.is_by(&PEERS) && !it.is_by(&[solver]) && it.status.is_answer();
        let to_beat = so_far.iter().filter(is_peer).filter_map(|it| it.seconds).map(with_margin);
        let cap = (solver == Solver::HighsHipo)
            .then(|| self.time_limit.saturating_mul(HIPO_PATIENCE).as_secs_f64());
        to_beat.chain(cap).reduce(f64::min).filter(|_| self.may_stop(group, solver))
    }

    /// One solve. With `stop`, it is stopped after that many seconds.
    fn solve(
        &self,
        group: &Group,
        source: &Source,
        solver: Solver,
        stop: Option<f64>,
    ) -> Result<Record> {
        let whole = self.time_limit_of(group);
        let time_limit = stop.and_then(|it| Duration::try_from_secs_f64(it).ok());
        let time_limit = time_limit.map_or(whole, |it| it.min(whole));
        let (program, solver) = match (solver, &self.earlier) {
            (Solver::ActipmEarlier, Some(program)) => (program.clone(), Solver::Actipm),
            _ => (std::env::current_exe()?, solver),
        };
        let job = Job { source: source.clone(), solver, time_limit, repeats: self.repeats };
        let mut record = job.delegate(&program)?;
        if record.status == Status::TimeLimit && time_limit < whole {
            record.status = Status::Stopped;
            record.seconds = Some(exp_common::rounded(time_limit.as_secs_f64()));
        }
        Ok(record)
    }

    /// The solvers take turns on each problem, so that a change in the machine's speed falls on all
    /// alike.
    pub fn measure(&self, groups: &[&Group], journal: &mut Journal) -> Result<()> {
        let progress = ProgressBar::new(groups.iter().map(|it| it.problems.len() as u64).sum());
        for group in groups {
            for (problem, source) in &group.problems {
                self.measure_problem(group, problem, source, journal, &progress);
                journal.save()?;
                progress.inc(1);
            }
        }
        progress.finish_and_clear();
        Ok(())
    }

    fn measure_problem(
        &self,
        group: &Group,
        problem: &str,
        source: &Source,
        journal: &mut Journal,
        progress: &ProgressBar,
    ) {
        let set = &group.name;
        if self.again {
            journal.forget(set, problem, &self.solvers);
        }
        let earlier = self.reused.iter().filter(|old| old.is_of(set, problem));
        for &solver in &self.solvers {
            let so_far = journal.of_problem(set, problem);
            let serves = |old: &&Record| self.serves(group, old, solver);
            if !self.is_wanted(group, solver, &so_far) || so_far.iter().any(|old| serves(&old)) {
                continue;
            }
            let stop = self.stop_after(group, solver, &so_far);
            let record = match earlier.clone().find(serves).filter(|_| solver.is_highs()) {
                Some(old) => Record { is_reused: Some(true), ..old.clone() },
                None => self.solve(group, source, solver, stop).unwrap_or_else(|error| {
                    progress
                        .suspend(|| eprintln!("failed: {problem}: {}: {error:#}", solver.label()));
                    Record::default()
                }),
            };
            let is_readable = record.status != Status::Unreadable;
            journal.put(Record {
                set: set.clone(),
                problem: problem.into(),
                solver: is_readable.then_some(solver),
                time_limit: Some(self.time_limit_of(group).as_secs_f64()),
                ..record
            });
            if !is_readable {
                return;
            }
        }
    }
}

/// A short solve is repeated, and its best time may be well below its first. So it is never stopped.
fn with_margin(seconds: f64) -> f64 {
    seconds.max(2.0 * crate::worker::REPEAT_WITHIN.as_secs_f64())
}
