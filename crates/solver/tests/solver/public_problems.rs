//! Every problem of the manifest gets its listed answer, with a valid basis or a proof.

use actipm_solver::{Options, Outcome, Route};

use crate::{is_close, optimum, pivots_left, solve};

fn check_folder(folder: &str) {
    let problems = actipm_testdata::problems(&format!("the solver on {folder}"), folder);
    let mut fallbacks = Vec::new();
    for problem in &problems {
        println!("{}", problem.file);
        let model = actipm_formats::read_path(&problem.path, &Default::default()).unwrap().model;
        let report = solve(&model, &Options::default());
        let Some(expected) = problem.objective else {
            assert!(matches!(&report.outcome, Outcome::Infeasible(proof) if proof.proves(&model)));
            continue;
        };
        let solution = optimum(&report);
        assert!(is_close(solution.objective, expected), "{} for {expected}", solution.objective);
        assert_eq!(pivots_left(&model, solution), 0);
        if report.route == Route::Fallback {
            fallbacks.push(&problem.file);
        }
    }
    assert!(20 * fallbacks.len() <= problems.len(), "over 5% fell back: {fallbacks:?}");
}

#[test]
fn netlib() {
    check_folder("netlib/");
}

#[test]
fn infeasible() {
    check_folder("infeasible/");
}

#[test]
fn large() {
    check_folder("large/");
}
