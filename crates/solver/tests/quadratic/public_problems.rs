//! The public QPs get their listed optimum, with an exact active set. The largest are left to the benchmark.

use actipm_solver::SolveOptions;

use crate::{exact, residual, solve};

const MAX_BYTES: u64 = 1_000_000;

fn check_folder(folder: &str) {
    for problem in actipm_testdata::problems(&format!("the solver on {folder}"), folder) {
        if problem.path.metadata().unwrap().len() > MAX_BYTES {
            continue;
        }
        println!("{}", problem.file);
        let model = actipm_formats::read_path(&problem.path, &Default::default()).unwrap().model;
        let (report, expected) =
            (solve(&model, &SolveOptions::default()), problem.objective.unwrap());
        let found = exact(&model, &report);
        // The listed optima are other solvers', which stop near the optimum.
        assert!(
            (found.objective - expected).abs() <= 1e-8 * (1.0 + expected.abs()),
            "{}",
            found.objective
        );
        assert!(residual(&model, found) <= 1e-10, "{}", residual(&model, found));
    }
}

#[test]
fn maros_meszaros() {
    check_folder("maros-meszaros/");
}

#[test]
fn modern() {
    check_folder("modern-qp/");
}

/// Rounding spoils the factor of its last faces. Without more regularisation all 100 corrections go by in a cycle.
#[test]
fn a_cycle_of_corrections_is_left() {
    for problem in actipm_testdata::problems("a cycle of corrections", "maros-meszaros/boyd2") {
        let model = actipm_formats::read_path(&problem.path, &Default::default()).unwrap().model;
        let report = solve(&model, &SolveOptions::default());
        let corrections = report.statistics.active_set_iterations;
        assert!(corrections < 100, "{corrections}");
        let found = report.active_set_solution().unwrap().objective;
        assert!((found / problem.objective.unwrap() - 1.0).abs() <= 1e-8, "{found}");
    }
}
