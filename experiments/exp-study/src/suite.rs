//! The models for the large-scale IPM, and the timing of runs on them.

use std::fmt;
use std::time::{Duration, Instant};

use actipm_lp::{Limits, Model};
use actipm_solver::{Report, SolveOptions, solve_with};
use anyhow::Result;
use exp_common::{Options, Problem, Set, data_folder, is_held_out};
use serde::Serialize;

const TIME_LIMIT: Duration = Duration::from_secs(30);
/// A time is the least of so many runs, of those that start within this long.
const REPEATS: (usize, Duration) = (3, Duration::from_millis(50));

/// Where a model comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Netlib,
    Large,
    Modern,
    Infeasible,
    User,
}

impl Source {
    pub const ALL: [Self; 5] =
        [Self::Netlib, Self::Large, Self::Modern, Self::Infeasible, Self::User];
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Netlib => "Netlib",
            Self::Large => "large/",
            Self::Modern => "modern/",
            Self::Infeasible => "infeasible/",
            Self::User => "Given files",
        })
    }
}

/// Whether settings were, or may be, chosen on a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Tuning,
    HeldOut,
}

impl Role {
    pub const BOTH: [Self; 2] = [Self::Tuning, Self::HeldOut];
}

impl fmt::Display for Role {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(if *self == Self::Tuning { "tuning" } else { "held out" })
    }
}

pub struct Case {
    pub source: Source,
    pub role: Role,
    pub problem: Problem,
}

pub struct Suite {
    pub cases: Vec<Case>,
    /// The folders that were wanted and not found.
    pub missing: Vec<Source>,
    pub time_limit: Duration,
}

impl Suite {
    /// The folders of `ACTIPM_DATA_DIR`, unless a flag names the problems.
    pub fn of_folders(options: &Options) -> Result<Self> {
        let time_limit = options.time_limit.unwrap_or(TIME_LIMIT);
        let mut suite = Self { cases: Vec::new(), missing: Vec::new(), time_limit };
        if !options.chosen_sets(&[]).is_empty() {
            return Ok(suite);
        }
        for source in [Source::Large, Source::Modern, Source::Infeasible] {
            let Some(folder) = data_folder(&source.to_string()) else {
                suite.missing.push(source);
                continue;
            };
            let mut problems = Problem::files(Set::User, &[folder])?;
            problems.truncate(options.count.map_or(usize::MAX, |count| count.get() as usize));
            suite.cases.extend(problems.into_iter().enumerate().map(|(k, problem)| {
                let tuned =
                    source == Source::Large || (source == Source::Modern && !is_held_out(k));
                Case { source, role: if tuned { Role::Tuning } else { Role::HeldOut }, problem }
            }));
        }
        Ok(suite)
    }

    /// Puts in front those of `problems` that are files.
    pub fn add(&mut self, problems: Vec<Problem>) {
        let ts3 = exp_common::netlib::entries(Set::Ts3);
        let case = |problem: Problem| {
            let source = if problem.set == Set::User { Source::User } else { Source::Netlib };
            let tuned = source == Source::Netlib && ts3.iter().any(|it| it.name == problem.name);
            Case { source, role: if tuned { Role::Tuning } else { Role::HeldOut }, problem }
        };
        self.cases.splice(..0, problems.into_iter().filter(|it| !it.set.is_random()).map(case));
    }

    /// Limits that start now.
    pub fn limits(&self) -> Limits {
        Limits::new(Some(self.time_limit), None)
    }

    /// The default solve, and its seconds.
    pub fn solve(&self, model: &Model) -> Result<(Report, f64)> {
        let (report, seconds) = fastest(|| {
            let (options, start) =
                (SolveOptions::default().with_limits(self.limits()), Instant::now());
            (solve_with(model, &options, |_| {}), start.elapsed().as_secs_f64())
        });
        Ok((report?, seconds))
    }
}

/// The quickest of some calls of `run`, which gives a result and its seconds.
pub fn fastest<Found>(run: impl Fn() -> (Found, f64)) -> (Found, f64) {
    let (start, first) = (Instant::now(), run());
    let further = (1..REPEATS.0).take_while(|_| start.elapsed() < REPEATS.1).map(|_| run());
    further.fold(first, |best, next| if next.1 < best.1 { next } else { best })
}
