//! Finds the public test problems for the workspace's tests.
//!
//! `ACTIPM_DATA_DIR` names a folder with `manifest.csv`, `netlib/`, `infeasible/` and `large/`.
//! Without it a test says what it skips and passes, except under CI, where it fails.

use std::io::Write;
use std::path::PathBuf;

/// A problem and its known answer.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Its path within the data folder, as the manifest gives it.
    pub file: String,
    /// Its full path.
    pub path: PathBuf,
    /// Its optimal objective; `None` if it is infeasible.
    pub objective: Option<f64>,
}

#[derive(serde::Deserialize)]
struct ManifestRow {
    file: String,
    objective: Option<f64>,
}

/// Says that `test` is skipped for want of `what`.
///
/// # Panics
/// Under CI, where missing data is a failure.
pub fn skip(test: &str, what: &str) {
    assert!(std::env::var_os("CI").is_none(), "{test} needs {what}, and CI must supply it");
    // Written to the stream itself, because the harness hides `eprintln!` in a passing test.
    let _ = writeln!(std::io::stderr(), "SKIPPED {test}: needs {what}");
}

/// The manifest's problems under `folder` (`""` for all), or none if `test` is to be skipped.
///
/// # Panics
/// If the manifest cannot be read or lists nothing there, and as [`skip`] does.
pub fn problems(test: &str, folder: &str) -> Vec<Problem> {
    let Some(root) = std::env::var_os("ACTIPM_DATA_DIR").map(PathBuf::from) else {
        skip(test, "the test problems (set ACTIPM_DATA_DIR)");
        return Vec::new();
    };
    let mut manifest = csv::Reader::from_path(root.join("manifest.csv"))
        .expect("ACTIPM_DATA_DIR holds manifest.csv");
    let problems: Vec<_> = manifest
        .deserialize::<ManifestRow>()
        .map(|row| row.expect("a manifest row"))
        .filter(|row| row.file.starts_with(folder))
        .map(|row| Problem { path: root.join(&row.file), file: row.file, objective: row.objective })
        .collect();
    assert!(!problems.is_empty(), "the manifest lists nothing under {folder}");
    problems
}
