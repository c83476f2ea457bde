//! The parts on the large-scale IPM.

use std::fs;

use exp_common::is_held_out;
use exp_common::testing::Sandbox;

use crate::BINARY;

#[derive(serde::Deserialize)]
struct Predicted {
    role: String,
    wrong: f64,
    undetermined: f64,
}

#[derive(serde::Deserialize)]
struct Scored {
    predictor: String,
    iteration: usize,
    wrong: f64,
}

#[derive(serde::Deserialize)]
struct Embedded {
    has_optimum: bool,
    iterations: usize,
    right_from: usize,
}

/// Runs `part` with a data folder that holds only `folder`, with these `files` of the test data.
fn run_on(part: &str, folder: &str, files: &[&str]) -> Option<(Sandbox, String)> {
    let sandbox = Sandbox::new(BINARY, None);
    fs::create_dir(sandbox.path(folder)).unwrap();
    for file in files {
        let path = actipm_testdata::problems(part, file).pop()?.path;
        fs::copy(&path, sandbox.path(folder).join(path.file_name()?)).unwrap();
    }
    let output = sandbox.command(&["--part", part]).env("ACTIPM_DATA_DIR", ".").output().unwrap();
    let warnings = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(output.status.success(), "{warnings}");
    Some((sandbox, warnings))
}

#[test]
fn predictions_are_scored_by_role_and_missing_folders_are_named() {
    let files = ["netlib/25fv47.", "netlib/bandm.", "netlib/ship04s."];
    let Some((sandbox, warnings)) = run_on("large-scale", "modern", &files) else { return };
    assert!(warnings.contains("large/ is left out"), "{warnings}");
    let page = sandbox.text("STUDY.md");
    assert!(page.contains("**This was a partial run**, without large/ and infeasible/."), "{page}");
    assert!(page.contains("| modern/ | 3 | 3 | 3 |") && !page.contains("NaN"), "{page}");
    assert!(page.contains("study_large_predictors.svg") && page.contains("study_calibration.svg"));

    let rows: Vec<Predicted> = sandbox.rows("study_large.csv");
    assert!(rows.iter().map(|row| &row.role).eq(["tuning", "held-out", "tuning"].iter()));
    assert!(rows.iter().all(|row| row.wrong < 0.02 && row.undetermined < 0.25));
    // The iterations follow the clock, so the scores are checked by iteration.
    let scores: Vec<Scored> = sandbox.rows("study_large_predictors.csv");
    assert_eq!(scores.len(), 3 * 8 * 7);
    for row in scores.iter().filter(|row| row.iteration >= 8) {
        assert!(row.predictor != "forecast" || row.wrong < 0.2, "{}", row.wrong);
        assert!(row.predictor != "all-active" || row.wrong > 0.15, "{}", row.wrong);
    }
}

#[test]
fn the_self_dual_forecast_ends_with_the_checked_verdict() {
    let files = ["netlib/afiro.", "infeasible/klein1."];
    let Some((sandbox, _)) = run_on("self-dual", "infeasible", &files) else { return };
    let rows: Vec<Embedded> = sandbox.rows("study_self_dual.csv");
    assert!(rows.iter().map(|row| row.has_optimum).eq([true, false]));
    assert!(rows.iter().all(|row| row.right_from <= row.iterations));
    assert!(sandbox.text("STUDY.md").contains("ends right on 1 of 1 models"));
}

#[test]
fn every_fourth_model_is_held_out_from_the_second() {
    assert!((0..12).filter(|&k| is_held_out(k)).eq([1, 5, 9]));
}
