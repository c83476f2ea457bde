//! Sets of problems, and loading one.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use actipm_formats::{ReadOptions, escape, read_path};
use actipm_generators::{RandomSet, generate};
use actipm_lp::{Model, StandardForm};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

/// A set of problems.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Hash,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    clap::ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Set {
    /// Random problems
    Ts1,
    /// Random primal and dual degenerate problems
    Ts2,
    /// The paper's 37 Netlib problems
    Ts3,
    /// All 91 Netlib problems
    Netlib,
    /// The 54 Netlib problems outside TS3
    NetlibRest,
    /// The files of `--problems`
    #[value(skip)]
    User,
}

impl Set {
    /// The paper's three sets.
    pub const PAPER: &[Self] = &[Self::Ts1, Self::Ts2, Self::Ts3];

    /// The generator of a random set.
    pub fn generator(self) -> Option<RandomSet> {
        match self {
            Self::Ts1 => Some(RandomSet::Ts1),
            Self::Ts2 => Some(RandomSet::Ts2),
            _ => None,
        }
    }

    /// Whether its problems are generated, not read.
    pub fn is_random(self) -> bool {
        self.generator().is_some()
    }
}

impl fmt::Display for Set {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Ts1 => "TS1",
            Self::Ts2 => "TS2",
            Self::Ts3 => "TS3",
            Self::Netlib => "Netlib",
            Self::NetlibRest => "Netlib outside TS3",
            Self::User => "Given files",
        })
    }
}

/// The folder of this name within `ACTIPM_DATA_DIR`. If there is none, standard error says so.
pub fn data_folder(name: &str) -> Option<PathBuf> {
    let data = std::env::var_os("ACTIPM_DATA_DIR").filter(|path| !path.is_empty());
    let folder = data.map(|data| PathBuf::from(data).join(name)).filter(|folder| folder.is_dir());
    if folder.is_none() {
        eprintln!("{name} is left out: ACTIPM_DATA_DIR names no folder that holds it.");
    }
    folder
}

/// Whether the model at this place in `modern/`, by sorted name and counted from 0, had no part in
/// any tuning: every fourth, starting from the second.
pub fn is_held_out(index_in_sorted_order: usize) -> bool {
    index_in_sorted_order % 4 == 1
}

#[derive(Clone, Debug)]
enum Source {
    Random { generator: RandomSet, seed: u64, index: u32 },
    File(PathBuf),
}

/// A problem that is not loaded yet.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Its set.
    pub set: Set,
    /// Its name: unique in the set, printable, and no spreadsheet formula.
    pub name: String,
    source: Source,
}

impl Problem {
    /// The first `count` problems of a random set, named as in `ts1-s1-007`; none of another set.
    pub fn random(set: Set, seed: u64, count: u32) -> Vec<Self> {
        let problem = |generator, index| Self {
            set,
            name: format!("{set}-s{seed}-{index:03}").to_lowercase(),
            source: Source::Random { generator, seed, index },
        };
        (0..count).map_while(|index| Some(problem(set.generator()?, index))).collect()
    }

    /// One problem for each file of `paths`, and for each visible file in a folder among them.
    pub fn files(set: Set, paths: &[PathBuf]) -> Result<Vec<Self>> {
        let (mut problems, mut taken) = (Vec::new(), HashSet::new());
        for path in paths {
            for file in if path.is_dir() { files_in(path)? } else { vec![path.clone()] } {
                let stem = stem(&file);
                let mut name = stem.clone();
                for copy in 2.. {
                    if taken.insert(name.clone()) {
                        break;
                    }
                    name = format!("{stem} ({copy})");
                }
                problems.push(Self { set, name, source: Source::File(file) });
            }
        }
        Ok(problems)
    }

    /// Its file, unless it is generated.
    pub fn path(&self) -> Option<&Path> {
        match &self.source {
            Source::File(path) => Some(path),
            Source::Random { .. } => None,
        }
    }

    /// The model as written. The reader's warnings about a user's file go to standard error.
    pub fn model(&self) -> Result<Model> {
        let Some(path) = self.path() else { return Ok(self.form()?.to_model()?) };
        let outcome = read_path(path, &ReadOptions::default())?;
        for warning in outcome.warnings.iter().filter(|_| self.set == Set::User) {
            eprintln!("warning: {}: {}", self.name, escape::printable(&warning.to_string()));
        }
        ensure!(
            !outcome.model.is_quadratic(),
            "{} is a quadratic program, and this experiment is for linear ones",
            self.name
        );
        Ok(outcome.model)
    }

    /// The paper's standard form, of full row rank.
    pub fn form(&self) -> Result<StandardForm> {
        match self.source {
            Source::Random { generator, seed, index } => Ok(generate(generator, seed, index).form),
            Source::File(_) => Ok(actipm_ipm::standardize(&self.model()?)?.form().clone()),
        }
    }
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let entries = entries.with_context(|| format!("cannot list {}", folder.display()))?;
    let visible = entries.iter().filter(|e| !e.file_name().as_encoded_bytes().starts_with(b"."));
    let mut files: Vec<_> = visible.map(|entry| entry.path()).filter(|p| !p.is_dir()).collect();
    ensure!(!files.is_empty(), "the folder {} holds no file", folder.display());
    files.sort();
    Ok(files)
}

fn stem(file: &Path) -> String {
    let name = file.file_name().unwrap_or(file.as_os_str()).to_string_lossy();
    let stem = [".gz", ".bz2", ".mps", ".MPS", ".lp", ".LP"].iter().fold(&*name, |stem, ending| {
        stem.strip_suffix(ending).filter(|rest| !rest.is_empty()).unwrap_or(stem)
    });
    escape::csv(&escape::printable(stem)).into_owned()
}
