//! Every problem of the manifest gets its listed answer, with a valid basis or a proof.

use actipm_solver::{Outcome, Route, SolveOptions};

use crate::{is_close, optimum, pivots_left, read_problem, solve};

fn check_folder(folder: &str) {
    let problems = actipm_testdata::problems(&format!("the solver on {folder}"), folder);
    let mut fallbacks = Vec::new();
    for problem in &problems {
        println!("{}", problem.file);
        let model = read_problem(problem);
        let report = solve(&model, &SolveOptions::default());
        assert_eq!(report.statistics.last_resorts, 0);
        let Some(expected) = problem.objective else {
            assert!(matches!(&report.outcome, Outcome::Infeasible(proof) if proof.proves(&model)));
            continue;
        };
        let solution = optimum(&report);
        assert!(is_close(solution.objective, expected), "{} for {expected}", solution.objective);
        // Without scaling, HiGHS's own rounding can cost it a pivot on the big-M models.
        let allowed = if folder == "modern/" { model.row_count() / 10_000 } else { 0 };
        assert!(pivots_left(&model, solution) <= allowed);
        if report.route == Route::Fallback {
            fallbacks.push(&problem.file);
        }
    }
    assert!(fallbacks.is_empty(), "{fallbacks:?} fell back");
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

#[test]
fn modern() {
    check_folder("modern/");
}

/// It has no interior unless presolve follows a long chain of forcing rows.
#[test]
fn a_hard_model() {
    check_folder("hard/miplib-irish");
}
