//! The flags of every experiment.

use std::num::{NonZeroU16, NonZeroU32};
use std::path::{Path, PathBuf};
use std::time::Duration;

use actipm_generators::DEFAULT_SEED;

use crate::{Scope, Set};

/// The flags of every experiment.
#[derive(Clone, Debug, clap::Args)]
#[non_exhaustive]
pub struct Options {
    /// Write DIR/results and DIR/figures [default: the workspace]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// The seed of the random problems
    #[arg(long, default_value_t = DEFAULT_SEED)]
    pub seed: u64,
    /// Problems to take from each set [default: 100 random ones, and every Netlib one]
    #[arg(long, value_name = "N", value_parser = count)]
    pub count: Option<NonZeroU32>,
    /// Run only these sets
    #[arg(long = "set", value_name = "SET", value_delimiter = ',', num_args = 1.., ignore_case = true)]
    pub sets: Vec<Set>,
    /// Threads to use [default: one a core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroU16>,
    /// Your own MPS or LP files, or folders of them
    #[arg(long, value_name = "PATH", num_args = 1..)]
    pub problems: Vec<PathBuf>,
    /// Give a problem up after this long [default: 600]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
}

fn count(text: &str) -> Result<NonZeroU32, &'static str> {
    let count = text.parse().ok().filter(|count: &NonZeroU32| count.get() <= 100_000);
    count.ok_or("expected a whole number from 1 to 100000")
}

/// Parses a flag's positive number of seconds.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|value| Duration::try_from_secs_f64(value).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}

/// The workspace's folder, where results go by default.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap_or(Path::new("."))
}

impl Options {
    /// The folder that holds `results` and `figures`.
    pub fn out_dir(&self) -> &Path {
        self.out.as_deref().unwrap_or(workspace())
    }

    /// Partial if any flag chooses the problems.
    pub fn scope(&self) -> Scope {
        match self.count.is_none() && self.sets.is_empty() && self.problems.is_empty() {
            true => Scope::Full,
            false => Scope::Partial,
        }
    }

    /// The sets to run, in order and each once; `defaults` if no flag names any.
    pub fn chosen_sets(&self, defaults: &[Set]) -> Vec<Set> {
        let mut sets = self.sets.clone();
        sets.extend((!self.problems.is_empty()).then_some(Set::User));
        sets.sort();
        sets.dedup();
        if sets.is_empty() { defaults.to_vec() } else { sets }
    }
}
