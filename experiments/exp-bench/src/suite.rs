//! The problems of a run, and the loop over them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use actipm_formats::escape;
use anyhow::{Context, Result, ensure};
use exp_common::{Problem, Set, netlib};
use indicatif::ProgressBar;
use serde::Serialize;

use crate::record::{Record, Solver, Status};
use crate::worker::{Job, Source};

const GRID_NONZEROS: [usize; 2] = [100_000, 1_000_000];
/// The grid is measured for its growth, not against a limit.
const GRID_TIME_LIMIT: Duration = Duration::from_secs(600);

#[derive(Default)]
pub struct Suite {
    /// Each set's name and problems.
    sets: Vec<(String, Vec<Problem>)>,
    is_complete: bool,
    pub solvers: Vec<Solver>,
    pub time_limit: Duration,
    pub repeats: u8,
}

/// One member of the grid family: a row of `bench_growth.csv`.
#[derive(Serialize)]
pub struct Growth {
    pub nonzeros: usize,
    pub factor_entries: usize,
    pub factor_flops: f64,
    pub ipm_iterations: usize,
    pub seconds_an_iteration: f64,
    pub seconds: f64,
    pub added_bytes: Option<u64>,
}

impl Growth {
    fn of(record: &Record) -> Option<Self> {
        Some(Self {
            nonzeros: record.nonzeros?,
            factor_entries: record.factor_entries?,
            factor_flops: record.factor_flops?,
            ipm_iterations: record.ipm_iterations?,
            seconds_an_iteration: exp_common::rounded(
                record.ipm_seconds? / record.ipm_iterations? as f64,
            ),
            seconds: record.seconds.filter(|_| record.status == Status::Optimal)?,
            added_bytes: record.added_bytes(),
        })
    }
}

fn folder_name(folder: &Path) -> Result<String> {
    let whole = folder.canonicalize()?;
    let name = whole.file_name().unwrap_or(whole.as_os_str()).to_string_lossy();
    Ok(escape::csv(&escape::printable(&name)).into_owned())
}

impl Suite {
    /// Netlib, and the large set where it is to be had.
    pub fn standard() -> Result<Self> {
        let data = std::env::var_os("ACTIPM_DATA_DIR").map(PathBuf::from);
        let large = data.map(|data| data.join("large")).filter(|folder| folder.is_dir());
        let mut suite = Self::of(large.as_slice())?;
        let files = netlib::files(&netlib::entries(Set::Netlib))
            .context("no Netlib data: set ACTIPM_NETLIB_DIR, or name a folder of your own")?;
        suite.sets.insert(0, ("netlib".into(), Problem::files(Set::Netlib, &files)?));
        suite.is_complete = large.is_some();
        if !suite.is_complete {
            eprintln!(
                "The large set is left out: ACTIPM_DATA_DIR names no folder that holds `large`."
            );
        }
        Ok(suite)
    }

    /// A set for each folder name among `paths`, and one for all single files.
    pub fn of(paths: &[PathBuf]) -> Result<Self> {
        let mut groups: Vec<(String, Vec<PathBuf>)> = Vec::new();
        for path in paths {
            ensure!(path.exists(), "{} does not exist", path.display());
            let name = if path.is_dir() { folder_name(path)? } else { "files".into() };
            match groups.iter_mut().find(|group| group.0 == name) {
                Some(group) => group.1.push(path.clone()),
                None => groups.push((name, vec![path.clone()])),
            }
        }
        let sets =
            groups.into_iter().map(|(name, paths)| Ok((name, Problem::files(Set::User, &paths)?)));
        Ok(Self { sets: sets.collect::<Result<_>>()?, ..Self::default() })
    }

    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Every solver on every problem. The solvers take turns, so that a change in the machine's
    /// speed falls on all alike.
    pub fn measure(&self) -> Vec<Record> {
        let progress = ProgressBar::new(self.sets.iter().map(|set| set.1.len() as u64).sum());
        let mut records = Vec::new();
        for (set, problems) in &self.sets {
            for (problem, path) in problems.iter().filter_map(|p| Some((&p.name, p.path()?))) {
                for &solver in &self.solvers {
                    let source = Source::File(path.into());
                    let job =
                        Job { source, solver, time_limit: self.time_limit, repeats: self.repeats };
                    let record = job.delegate().unwrap_or_else(|error| {
                        progress.suspend(|| {
                            eprintln!("failed: {problem}: {}: {error:#}", solver.label())
                        });
                        Record::default()
                    });
                    let readable = record.status != Status::Unreadable;
                    let (set, problem) = (set.clone(), problem.clone());
                    records.push(Record {
                        set,
                        problem,
                        solver: readable.then_some(solver),
                        ..record
                    });
                    if !readable {
                        break;
                    }
                }
                progress.inc(1);
            }
        }
        progress.finish_and_clear();
        records
    }

    pub fn measure_growth(&self) -> Result<Vec<Growth>> {
        let measure = |nonzeros| {
            let source = Source::Grid { nonzeros };
            let job = Job {
                source,
                solver: Solver::Actipm,
                time_limit: GRID_TIME_LIMIT,
                repeats: self.repeats,
            };
            Growth::of(&job.delegate()?)
                .with_context(|| format!("the grid of {nonzeros} nonzeros was not solved"))
        };
        GRID_NONZEROS.into_iter().map(measure).collect()
    }
}
