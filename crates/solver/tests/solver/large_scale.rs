//! The paths that only larger models take.

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, Model};
use actipm_solver::{Exit, Route, SolveOptions, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{is_close, optimum, pivots_left, read_problem, solve};

/// A box cut by many dense rows, of which few hold at the optimum.
fn many_rows() -> Model {
    let (rng, m, n) = (&mut ChaCha8Rng::seed_from_u64(1), 2400, 800);
    let mut matrix = ColumnBuilder::with_capacity(m * n / 12);
    for _ in 0..n {
        let rows: Vec<_> = (0..m).filter(|_| rng.random_bool(0.05)).collect();
        matrix.push(rows.into_iter().map(|i| (i, rng.random_range(-1.0..1.0))));
    }
    let costs = (0..n).map(|_| rng.random_range(-1.0..1.0)).collect();
    let rows = (0..m).map(|_| Bounds::at_most(rng.random_range(1.0..12.0))).collect();
    Model::new(matrix.finish(m), costs, vec![Bounds::new(-1.0, 1.0); n], rows).unwrap()
}

#[test]
fn the_prediction_thins_the_system_and_keeps_the_optimum() {
    let model = many_rows();
    // The early exit would leave too few iterations to thin.
    let mut to_the_end = SolveOptions::default();
    to_the_end.exit = Exit::Converged;
    let [predicted, whole] =
        [to_the_end, SolveOptions::default().without_prediction()].map(|it| solve(&model, &it));
    assert!(
        predicted.statistics.thinned_iterations > 0 && whole.statistics.thinned_iterations == 0
    );
    assert!(
        predicted.route == Route::Ipm
            && is_close(optimum(&predicted).objective, optimum(&whole).objective)
    );
    assert_eq!(pivots_left(&model, optimum(&predicted)), 0);
}

/// Flows on a ring with random chords: the factor is dense, and every basis is triangular. The first
/// half of the nodes each send one unit to the second, over some 3500 arcs of the `crossing` capacity.
fn network(crossing: f64) -> Model {
    let (rng, nodes, arcs) = (&mut ChaCha8Rng::seed_from_u64(1), 2000, 16_000);
    let (mut matrix, mut flows) = (ColumnBuilder::with_capacity(2 * arcs), Vec::new());
    for arc in 0..arcs {
        let from = arc % nodes;
        let to = (from + if arc < nodes { 1 } else { rng.random_range(1..nodes) }) % nodes;
        let ends = [(from, 1.0), (to, -1.0)];
        matrix.push(if from < to { ends } else { [ends[1], ends[0]] });
        let crosses = 2 * from < nodes && 2 * to >= nodes;
        flows.push(Bounds::new(0.0, if crosses { crossing } else { 5.0 }));
    }
    let costs = (0..arcs).map(|_| rng.random_range(1.0..10.0)).collect();
    let sent = (0..nodes).map(|i| if 2 * i < nodes { 1.0 } else { -1.0 });
    let rows = sent.map(|sent| Bounds::new(sent, sent)).collect();
    Model::new(matrix.finish(nodes), costs, flows, rows).unwrap()
}

#[test]
fn a_dear_factor_and_a_triangular_basis_end_the_ipm_after_three_iterations() {
    let model = network(5.0);
    let [probed, whole] = [SolveOptions::default(), SolveOptions::default().without_prediction()]
        .map(|it| solve(&model, &it));
    assert!(probed.route == Route::Ipm && probed.statistics.ipm_iterations == 3);
    assert!(whole.statistics.ipm_iterations > 6);
    assert!(is_close(optimum(&probed).objective, optimum(&whole).objective));
    assert_eq!(pivots_left(&model, optimum(&probed)), 0);
}

#[test]
fn a_probe_that_fails_leaves_the_ipm_to_its_proof() {
    let model = network(0.25);
    let report = solve(&model, &SolveOptions::default());
    assert_eq!((report.status(), report.route), (Status::Infeasible, Route::Ipm));
    assert!(report.statistics.ipm_iterations > 3 && report.statistics.pushes.pivots > 0);
    assert!(report.certificate().is_some_and(|proof| proof.proves(&model)));
}

#[test]
fn one_thread_repeats_exactly_and_several_agree() {
    let model = many_rows();
    let [first, second, threaded] =
        [1, 1, 4].map(|threads| solve(&model, &SolveOptions::default().with_threads(threads)));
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
                let report = solve(&model, &SolveOptions::default());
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
        let expected = optimum(&solve(&model, &SolveOptions::default())).objective;
        for power in 14..24 {
            let mut options = SolveOptions::default();
            options.perturbation = 0.1f64.powi(power);
            let report = solve(&model, &options);
            assert_eq!(report.route, Route::Ipm, "{power}");
            assert!(is_close(optimum(&report).objective, expected), "{power}");
        }
    }
}
