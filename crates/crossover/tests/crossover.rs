//! Bases of small cases that can be checked by hand.

use actipm_crossover::{Estimate, by_decreasing, cross_over, ranked_basis};
use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, CscMatrix, Limits, Model, Solution};

fn matrix<const ROWS: usize>(columns: &[[f64; ROWS]]) -> CscMatrix<f64> {
    let mut builder = ColumnBuilder::with_capacity(0);
    columns.iter().for_each(|column| builder.push(column.iter().copied().enumerate()));
    builder.finish(ROWS)
}

#[test]
fn a_ranked_basis_skips_dependent_and_nearly_dependent_columns() {
    let a = matrix(&[
        [0.0, 0.0, 1.0],
        [1.0, 1.0, 0.0],
        [2.0, 2.0, 0.0],
        [1.0, 1.000001, 0.0],
        [1.0, 0.0, 0.0],
        [0.0, 1.0, 0.0],
    ]);
    let basis = |scores: &[f64]| {
        let mut columns = ranked_basis(&a, &by_decreasing(scores), 1e-4).unwrap();
        columns.sort_unstable();
        columns
    };
    assert_eq!(basis(&[0.0, 9.0, 8.0, 7.0, 5.0, 6.0]), [0, 1, 5]);
    // With nothing better on offer, the nearly dependent column completes the basis.
    assert_eq!(basis(&[0.0, 9.0, 8.0, 7.0]), [0, 1, 3]);
}

/// Two sources and two sinks with equal costs: the whole feasible segment is optimal, its
/// vertices are degenerate, and one row is dependent.
#[test]
fn pushes_take_the_middle_of_an_optimal_face_to_an_optimal_basis() {
    let a = matrix(&[
        [1.0, 0.0, 1.0, 0.0],
        [1.0, 0.0, 0.0, 1.0],
        [0.0, 1.0, 1.0, 0.0],
        [0.0, 1.0, 0.0, 1.0],
    ]);
    let model =
        Model::new(a, vec![1.0; 4], vec![Bounds::NONNEGATIVE; 4], vec![Bounds::fixed(1.0); 4])
            .unwrap();
    let estimate = Estimate {
        values: [[0.5; 4], [1.0; 4]].concat(),
        duals: [[0.0; 4], [0.5; 4]].concat(),
        ranks: [[1.0; 4], [-1.0; 4]].concat(),
    };
    let found = cross_over(&model, estimate, 0, &Limits::default()).unwrap();
    assert_eq!((found.pushes.primal, found.pushes.dual), (1, 1));
    let solution = Solution::new(&model, found.values, found.duals, found.basis);
    assert!(solution.violations(&model).is_optimal());
    assert_eq!(solution.objective, 2.0);
}

/// max 3x + 5y with x + 3y ≤ 15 and 2x + y ≤ 10 is optimal at (3, 4).
#[test]
fn simplex_steps_mend_a_wrong_prediction_within_their_budget() {
    let (a, rows) =
        (matrix(&[[1.0, 2.0], [3.0, 1.0]]), vec![Bounds::at_most(15.0), Bounds::at_most(10.0)]);
    let model = Model::new(a, vec![-3.0, -5.0], vec![Bounds::NONNEGATIVE; 2], rows).unwrap();
    // The origin is not dual feasible; the vertex (0, 10) is not primal feasible.
    for (values, duals) in
        [([0.0; 4], [1.0, 1.0, 0.0, 0.0]), ([0.0, 10.0, 14.0, 10.0], [7.0, 0.0, 0.0, -5.0])]
    {
        let ranks = duals.iter().map(|&dual| if dual == 0.0 { 1.0 } else { -1.0 }).collect();
        let estimate = Estimate { values: values.into(), duals: duals.into(), ranks };
        let run =
            |budget| cross_over(&model, estimate.clone(), budget, &Limits::default()).unwrap();
        assert_eq!(run(0).values, values[..2]);
        let found = run(10);
        assert!((found.values[0] - 3.0).abs() + (found.values[1] - 4.0).abs() < 1e-12, "{found:?}");
        assert!((1..=2).contains(&found.simplex_iterations));
    }
}
