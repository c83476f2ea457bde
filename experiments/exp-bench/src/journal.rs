//! The solves so far. With a file behind it, a run can be cut short, or made in parts.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::record::{Record, Solver};
use crate::suite::Group;

#[derive(Default)]
pub struct Journal {
    /// In the order of measurement.
    records: Vec<Record>,
    path: Option<PathBuf>,
}

pub fn read(path: &Path) -> Result<Vec<Record>> {
    let read = || exp_common::read_rows(&std::fs::read(path)?);
    read().with_context(|| format!("cannot read {}", path.display()))
}

impl Journal {
    /// The journal in the file at `path`, which need not exist yet.
    pub fn open(path: &Path) -> Result<Self> {
        let records = if path.exists() { read(path)? } else { Vec::new() };
        let journal = Self { records, path: Some(path.into()) };
        // Better to fail now than after the first solve.
        journal.save().map(|()| journal)
    }

    pub fn of_problem(&self, set: &str, problem: &str) -> Vec<Record> {
        self.records.iter().filter(|it| it.is_of(set, problem)).cloned().collect()
    }

    pub fn forget(&mut self, set: &str, problem: &str, solvers: &[Solver]) {
        self.records.retain(|old| !(old.is_of(set, problem) && old.is_by(solvers)));
    }

    /// Adds a solve, in place of any earlier one by that solver, and of a failure to read its file.
    pub fn put(&mut self, new: Record) {
        let is_replaced = |old: &Record| {
            old.is_of(&new.set, &new.problem)
                && (old.solver == new.solver || old.solver.and(new.solver).is_none())
        };
        self.records.retain(|old| !is_replaced(old));
        self.records.push(new);
    }

    pub fn save(&self) -> Result<()> {
        let Some(path) = &self.path else { return Ok(()) };
        let written = actipm_formats::write_atomically(path, |out| {
            let mut writer = csv::Writer::from_writer(out);
            self.records.iter().try_for_each(|record| writer.serialize(record))?;
            writer.flush()
        });
        written.with_context(|| format!("cannot write {}", path.display()))
    }

    /// All the solves, by set, problem and solver. What `groups` do not have comes last, by name.
    pub fn into_records(mut self, groups: &[Group]) -> Vec<Record> {
        self.records.sort_by_cached_key(|record| {
            let set = groups.iter().position(|group| group.name == record.set);
            let problems = set.map_or(&[][..], |k| &groups[k].problems);
            let problem = problems.iter().position(|problem| problem.0 == record.problem);
            let [set, problem] = [set, problem].map(|place| place.unwrap_or(usize::MAX));
            (set, record.set.clone(), problem, record.problem.clone(), record.solver)
        });
        self.records
    }
}
