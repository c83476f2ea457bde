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
fn the_number_of_threads_changes_no_bit() {
    let of_files = ["large/pds-10", "large/ken-13", "maros-meszaros/cvxqp1_m"]
        .into_iter()
        .flat_map(|it| actipm_testdata::problems("threads", it));
    for model in of_files.map(|it| read_problem(&it)).chain([many_rows()]) {
        let path = |threads: usize| {
            let mut errors = Vec::new();
            let observer = |event: actipm_solver::SolveEvent| {
                if let actipm_solver::SolveEvent::Iteration { progress, .. } = event {
                    errors.push((progress.mu, progress.error()));
                }
            };
            let report =
                actipm_solver::solve_with(&model, &ipm_alone().with_threads(threads), observer)
                    .unwrap();
            (errors, report.values().unwrap().to_vec())
        };
        let alone = path(1);
        assert!(!alone.0.is_empty() && [1, 2, 5, 0].into_iter().all(|it| path(it) == alone));
        // A replay cuts the work for that many threads, however few cores there are.
        let (replayed, [saved]) = actipm_linalg::replay::on([5], || path(5));
        assert!(replayed == alone && saved >= 0.0);
    }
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

#[test]
fn neither_a_small_start_nor_tiny_costs_lead_to_the_fallback() {
    for (name, objective) in [("tulipa-invest-168h", 519326549.98), ("msc98-ip", 19520966.1517)] {
        let Some(model) = slow(name) else { return };
        let report = solve(&model, &ipm_alone());
        assert!(
            report.route == Route::Ipm && is_close(optimum(&report).objective, objective),
            "{name}"
        );
    }
}

/// A model of the set `slow`, if the data are there.
fn slow(name: &str) -> Option<actipm_lp::Model> {
    let data = std::env::var_os("ACTIPM_DATA_DIR");
    assert!(data.is_some() || std::env::var_os("CI").is_none(), "ACTIPM_DATA_DIR is not set");
    let path = std::path::Path::new(&data?).join(format!("slow/{name}.mps.gz"));
    Some(actipm_formats::read_path(&path, &Default::default()).unwrap().model)
}

#[test]
fn the_simplex_method_keeps_its_turn_while_its_violations_first_rise() {
    let Some(model) = slow("dt_optimization") else { return };
    let report = solve(&model, &Default::default());
    assert!(report.route == Route::Simplex && is_close(optimum(&report).objective, 201.853904111));
}

#[test]
fn a_right_prediction_is_pushed_to_a_vertex_only_once() {
    let Some(model) = slow("neos-872648") else { return };
    let mut crossovers = 0;
    let observer = |event: actipm_solver::SolveEvent| {
        crossovers += usize::from(matches!(event, actipm_solver::SolveEvent::Pushed(_)));
    };
    let report = actipm_solver::solve_with(&model, &ipm_alone(), observer).unwrap();
    assert!(crossovers == 1 && is_close(optimum(&report).objective, 3.3555662819));
}
