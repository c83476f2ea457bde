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

const GRID_NONZEROS: [usize; 3] = [100_000, 1_000_000, 3_000_000];
/// The grid is measured for its growth, not against a limit.
const GRID_TIME_LIMIT: Duration = Duration::from_secs(600);

/// The hard models get this many times the limit.
const HARD_FACTOR: u32 = 6;

/// What a set is there to measure, and so who runs on it.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// Every solver.
    Everything,
    /// All but the two variants that only the older sets need.
    Speed,
    /// The time to a proof: actipm, and HiGHS's simplex method and IPX.
    Verdicts,
    /// As `Verdicts`, on the models' duals.
    DualVerdicts,
    /// actipm and IPX, with a longer limit.
    Hard,
}

impl Purpose {
    fn needs(self, solver: Solver) -> bool {
        match self {
            Self::Everything => true,
            Self::Speed => !matches!(solver, Solver::ActipmConverged | Solver::ActipmPerturbed),
            Self::Verdicts | Self::DualVerdicts => Solver::RIVALS.contains(&solver),
            Self::Hard => matches!(solver, Solver::Actipm | Solver::HighsIpx),
        }
    }
}

/// The name, the folder in `ACTIPM_DATA_DIR` and the purpose of each standard set but Netlib.
const STANDARD: [(&str, &str, Purpose); 7] = [
    ("large", "large", Purpose::Everything),
    ("modern", "modern", Purpose::Speed),
    ("infeasible", "infeasible", Purpose::Verdicts),
    ("infeasible-duals", "infeasible", Purpose::DualVerdicts),
    ("over-budget", "over-budget", Purpose::Verdicts),
    ("over-budget-duals", "over-budget", Purpose::DualVerdicts),
    ("hard", "hard", Purpose::Hard),
];

struct Group {
    name: String,
    problems: Vec<Problem>,
    purpose: Purpose,
}

#[derive(Default)]
pub struct Suite {
    sets: Vec<Group>,
    is_complete: bool,
    pub solvers: Vec<Solver>,
    pub time_limit: Duration,
    pub repeats: u8,
    /// Records of an earlier run, which stand in for HiGHS's solves.
    pub reused: Vec<Record>,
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
    /// Netlib, and the other standard sets where they are to be had.
    pub fn standard() -> Result<Self> {
        let files = netlib::files(&netlib::entries(Set::Netlib))
            .context("no Netlib data: set ACTIPM_NETLIB_DIR, or name a folder of your own")?;
        let problems = Problem::files(Set::Netlib, &files)?;
        let sets = vec![Group { name: "netlib".into(), problems, purpose: Purpose::Everything }];
        let mut suite = Self { sets, is_complete: true, ..Self::default() };
        let data = std::env::var_os("ACTIPM_DATA_DIR").map(PathBuf::from);
        for (name, folder, purpose) in STANDARD {
            match data.as_ref().map(|data| data.join(folder)).filter(|path| path.is_dir()) {
                Some(path) => {
                    let problems = Problem::files(Set::User, &[path])?;
                    suite.sets.push(Group { name: name.into(), problems, purpose });
                }
                None => {
                    suite.is_complete = false;
                    eprintln!(
                        "The set {name} is left out: ACTIPM_DATA_DIR names no folder that holds `{folder}`."
                    );
                }
            }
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
        let sets = groups.into_iter().map(|(name, paths)| {
            Ok(Group {
                name,
                problems: Problem::files(Set::User, &paths)?,
                purpose: Purpose::Everything,
            })
        });
        Ok(Self { sets: sets.collect::<Result<_>>()?, ..Self::default() })
    }

    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub fn time_limit_of(&self, set: &str) -> Duration {
        let is_hard = self.sets.iter().any(|it| it.name == set && it.purpose == Purpose::Hard);
        self.time_limit.saturating_mul(if is_hard { HARD_FACTOR } else { 1 })
    }

    /// Every solver on every problem. The solvers take turns, so that a change in the machine's
    /// speed falls on all alike.
    pub fn measure(&self) -> Vec<Record> {
        let progress =
            ProgressBar::new(self.sets.iter().map(|set| set.problems.len() as u64).sum());
        let mut records = Vec::new();
        for Group { name: set, problems, purpose } in &self.sets {
            for (problem, path) in problems.iter().filter_map(|p| Some((&p.name, p.path()?))) {
                for &solver in self.solvers.iter().filter(|&&solver| purpose.needs(solver)) {
                    let source = match purpose {
                        Purpose::DualVerdicts => Source::Dual(path.into()),
                        _ => Source::File(path.into()),
                    };
                    let job = Job {
                        source,
                        solver,
                        time_limit: self.time_limit_of(set),
                        repeats: self.repeats,
                    };
                    let is_same = |old: &&Record| {
                        (&old.set, &old.problem, old.solver) == (set, problem, Some(solver))
                    };
                    let reused = self.reused.iter().find(is_same).filter(|_| solver.is_highs());
                    let record = reused.cloned().map_or_else(|| job.delegate(), Ok).unwrap_or_else(
                        |error| {
                            progress.suspend(|| {
                                eprintln!("failed: {problem}: {}: {error:#}", solver.label())
                            });
                            Record::default()
                        },
                    );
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
