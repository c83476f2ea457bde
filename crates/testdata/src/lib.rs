//! The public test problems and their answers.
//!
//! `ACTIPM_DATA_DIR` names a folder with `netlib/`, `infeasible/`, `large/`, `modern/`, `wide/`, `hard/`,
//! `over-budget/`, and the QPs of `maros-meszaros/` and `modern-qp/`. Without it Netlib is downloaded, and a test of the others says what it skips
//! and passes. Under CI nothing is downloaded, and missing data fails the test.

mod catalogue;
pub mod netlib;

use std::env;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::catalogue::Listed;

/// What the prefix `""` selects. The other folders are slow to run, so a test names them.
const DEFAULT_FOLDERS: [&str; 3] = ["netlib", "infeasible", "large"];

/// A problem and its known answer.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Its path within the data folder, such as `netlib/afiro.mps.gz`.
    pub file: String,
    /// Its full path.
    pub path: PathBuf,
    /// Its optimal objective; `None` if it is infeasible.
    pub objective: Option<f64>,
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn is_ci() -> bool {
    env::var_os("CI").is_some()
}

/// Says that `test` is skipped for want of `what`.
///
/// # Panics
/// Under CI, where missing data is a failure.
pub fn skip(test: &str, what: &str) {
    assert!(!is_ci(), "{test} needs {what}, and CI must supply it");
    // Written to the stream itself, because the harness hides `eprintln!` in a passing test.
    let _ = writeln!(std::io::stderr(), "SKIPPED {test}: needs {what}");
}

/// The problems whose [`Problem::file`] starts with `folder`; for `""`, those of `netlib/`,
/// `infeasible/` and `large/`. A folder whose files are missing is skipped, and so are the three
/// problems of `wide/` whose objective is not known.
///
/// # Panics
/// If no listed problem starts so, and as [`skip`] does.
pub fn problems(test: &str, folder: &str) -> Vec<Problem> {
    let is_chosen = |listed: &Listed| match folder {
        "" => DEFAULT_FOLDERS.contains(&listed.folder()),
        _ => listed.file.starts_with(folder),
    };
    let is_known = |listed: &Listed| !listed.objective.is_some_and(f64::is_nan);
    let chosen: Vec<_> = catalogue::all().filter(is_chosen).filter(is_known).collect();
    assert!(!chosen.is_empty(), "no problem is listed under {folder}");
    let found = chosen.chunk_by(|a, b| a.folder() == b.folder()).filter_map(|group| {
        let missing = |cause: &_| skip(test, &format!("{}/ ({cause:#})", group[0].folder()));
        locate(group).inspect_err(missing).ok()
    });
    found.flatten().collect()
}

/// Finds the files of `group`, which are all of one folder.
fn locate(group: &[Listed]) -> Result<Vec<Problem>> {
    let entries: Vec<_> = group.iter().filter_map(netlib::Entry::of).collect();
    let name = group[0].folder();
    let folder = match entries.is_empty() {
        true => variable("ACTIPM_DATA_DIR").context("set ACTIPM_DATA_DIR")?.join(name),
        false => netlib::test_folder(&entries)?,
    };
    let problem = |listed: &Listed| {
        let path = folder.join(&listed.file[name.len() + 1..]);
        ensure!(path.is_file(), "there is no {}", path.display());
        Ok(Problem { file: listed.file.clone(), path, objective: listed.objective })
    };
    group.iter().map(problem).collect()
}
