//! The study as a user runs it.

use exp_common::testing::Sandbox;

#[derive(serde::Deserialize)]
struct Point {
    set: String,
    predictor: String,
    perturbation: f64,
    iterations_before_last: usize,
    false_ratio: f64,
    missed_ratio: f64,
    correction_ratio: f64,
}

#[test]
fn a_converged_run_predicts_the_optimum_that_the_problem_was_built_around() {
    let sandbox = Sandbox::new(env!("CARGO_BIN_EXE_exp-qp"), None);
    let ran = sandbox.command(&["--count", "2"]).env_remove("ACTIPM_DATA_DIR").output().unwrap();
    let printed = String::from_utf8_lossy(&ran.stdout);
    assert!(ran.status.success() && printed.contains("Problems: 4. Failed: 0"), "{ran:?}");
    let points: Vec<Point> = sandbox.rows("qp_curves.csv");
    assert!(
        points
            .iter()
            .all(|it| (it.false_ratio + it.missed_ratio + it.correction_ratio - 1.0).abs() < 1e-5)
    );
    let correction = |predictor: &str, perturbation: f64, before: usize| {
        let wanted = ("qts1", predictor, perturbation, before);
        let is_it = |it: &&Point| {
            (&*it.set, &*it.predictor, it.perturbation, it.iterations_before_last) == wanted
        };
        points.iter().find(is_it).unwrap().correction_ratio
    };
    assert!(correction("forecast", 0.0, 0) > 0.99 && correction("cutoff", 0.0, 0) > 0.95);
    // A perturbed iterate crosses its active bounds, long before an unperturbed one is near them.
    assert!(correction("cutoff", 0.01, 4) > correction("cutoff", 0.0, 4));
    assert!(sandbox.text("QP_STUDY.md").contains("| QTS2 | 2 | 2 |"));
    sandbox.assert_columns_kept();
}
