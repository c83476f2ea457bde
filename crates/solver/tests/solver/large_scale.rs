//! The paths that only larger models take.

mod model;

use actipm_solver::{Exit, Route, Status};
pub use model::many_rows;

use crate::{ipm_alone, is_close, optimum, pivots_left, read_problem, solve};

#[test]
fn the_prediction_thins_the_system_and_keeps_the_optimum() {
    let model = many_rows();
    // The early exit would leave too few iterations to thin.
    let mut to_the_end = ipm_alone();
    to_the_end.exit = Exit::Converged;
    let [predicted, whole] =
        [to_the_end, ipm_alone().without_prediction()].map(|it| solve(&model, &it));
    assert!(
        predicted.statistics.thinned_iterations > 0 && whole.statistics.thinned_iterations == 0
    );
    assert!(
        predicted.route == Route::Ipm
            && is_close(optimum(&predicted).objective, optimum(&whole).objective)
    );
    assert_eq!(pivots_left(&model, optimum(&predicted)), 0);
}

#[test]
fn one_thread_repeats_exactly_and_several_agree() {
    let model = many_rows();
    let [first, second, threaded] =
        [1, 1, 4].map(|threads| solve(&model, &ipm_alone().with_threads(threads)));
    assert_eq!(optimum(&first), optimum(&second));
    assert!(
        threaded.route == Route::Ipm
            && is_close(optimum(&threaded).objective, optimum(&first).objective)
    );
}

#[test]
fn the_ipm_proves_models_infeasible_and_their_duals_unbounded() {
    for folder in ["infeasible/", "over-budget/"] {
        for problem in actipm_testdata::problems("proofs by the IPM", folder) {
            let model = read_problem(&problem);
            let dual = actipm_generators::dual(&model).unwrap();
            for (model, is_dual) in [(model, false), (dual, true)] {
                let report = solve(&model, &ipm_alone());
                assert!(
                    report.certificate().is_some_and(|proof| proof.proves(&model)),
                    "{}",
                    problem.file
                );
                assert_ne!(report.route, Route::Fallback, "{}, dual: {is_dual}", problem.file);
                // The dual of an infeasible model may be infeasible too.
                assert!(is_dual || report.status() == Status::Infeasible);
            }
        }
    }
}

/// Its solution spans twelve orders of magnitude, and its last solves are inaccurate. Whether the IPM
/// survives them must not hang on the path, so each small perturbation gives it another.
#[test]
fn inaccurate_solves_cause_no_fallback() {
    for problem in actipm_testdata::problems("inaccurate solves", "modern/metab-iaf1260") {
        let model = read_problem(&problem);
        let expected = optimum(&solve(&model, &ipm_alone())).objective;
        for power in 14..24 {
            let mut options = ipm_alone();
            options.perturbation = 0.1f64.powi(power);
            let report = solve(&model, &options);
            assert_eq!(report.route, Route::Ipm, "{power}");
            assert!(is_close(optimum(&report).objective, expected), "{power}");
        }
    }
}
