//! Convexity, starts, limits and rounded data, on examples whose answers are known by hand.

use std::time::Duration;

use actipm_lp::{Bounds, Limits, Model, Sense, Strictness, Variable};
use actipm_solver::{Crossover, Error, Method, Presolve, SolveOptions, Solver, StartUse, Status};

use crate::dense::{Dense, sparse};
use crate::{by_ipm, exact, residual, solve};

/// The point of the unit simplex that is nearest to `target`.
fn projection(target: &[f64]) -> Dense {
    let n = target.len();
    Dense {
        hessian: (0..n).map(|i| (0..n).map(|j| f64::from(i == j)).collect()).collect(),
        costs: target.iter().map(|it| -it).collect(),
        matrix: vec![vec![1.0; n]],
        columns: vec![Bounds::NONNEGATIVE; n],
        rows: vec![Bounds::fixed(1.0)],
    }
}

fn in_a_box(hessian: &[Vec<f64>]) -> Model {
    let n = hessian.len();
    let (costs, columns) = (vec![1.0; n], vec![Bounds::new(-1.0, 1.0); n]);
    Dense { hessian: hessian.to_vec(), costs, matrix: vec![], columns, rows: vec![] }.model()
}

fn refusal(model: &Model) -> Option<usize> {
    match actipm_solver::solve_with(model, &SolveOptions::default(), |_| {}) {
        Err(Error::NotConvex { column, message, .. }) => {
            assert!(message.contains(&format!("column c{column}")) && message.contains("convex"));
            Some(column)
        }
        other => {
            other.map(|report| assert_eq!(report.status(), Status::Optimal)).map(|()| None).unwrap()
        }
    }
}

#[test]
fn a_q_that_is_not_convex_is_refused_in_any_units() {
    // Every 2 × 2 part is definite, but (0, 1, 1, 1) has the curvature −0.6. Column 0 has no part in it.
    let entry = |i: usize, j: usize| if i == j { 1.0 } else { -0.6 * f64::from(i * j > 0) };
    for units in [[1.0; 4], [1e3, 1e-4, 1.0, 1e5]] {
        let dense = Dense {
            hessian: (0..4).map(|i| (0..4).map(|j| entry(i, j)).collect()).collect(),
            ..projection(&[0.0; 4])
        };
        assert!(matches!(refusal(&dense.in_units(&units, &[1.0], 1.0).model()), Some(1..)));
    }
    assert_eq!(refusal(&in_a_box(&[vec![1.0, 0.0], vec![0.0, -1e-6]])), Some(1));
    assert_eq!(refusal(&in_a_box(&[vec![1.0]]).with_sense(Sense::Maximize)), Some(0));
    assert!(refusal(&in_a_box(&[vec![1.0, 1.001], vec![1.001, 1.0]])).is_some());
}

#[test]
fn one_that_is_indefinite_by_rounding_is_solved() {
    let sample = |k: usize, j: usize| ((k * 37 + j * j * 11) as f64).sin();
    let entry = |i, j| f64::from((0..3).map(|k| sample(k, i) * sample(k, j)).sum::<f64>() as f32);
    let covariance: Vec<Vec<_>> = (0..30).map(|i| (0..30).map(|j| entry(i, j)).collect()).collect();
    assert_eq!(refusal(&in_a_box(&covariance)), None);
    assert_eq!(refusal(&in_a_box(&[vec![1.0, 1e-17], vec![1e-17, -1e-18]])), None);
}

#[test]
fn the_triangles_of_q_may_differ_by_rounding_alone() {
    let with = |upper: f64| {
        projection(&[0.0; 2]).model().with_hessian(sparse(&[vec![1.0, upper], vec![0.5, 1.0]], 2))
    };
    assert!(with(0.5 + 1e-12).is_ok());
    assert!(with(0.0).unwrap_err().to_string().contains("not symmetric"));
}

#[test]
fn an_earlier_active_set_spares_the_ipm() {
    let mut solver = Solver::new(projection(&[0.9, 0.5, -1.0, 0.1]).model());
    let cold = solver.solve(&by_ipm()).unwrap();
    assert!(cold.statistics.ipm_iterations > 0);
    // The last column now leaves its bound.
    solver.model_mut().set_cost(3, -0.5).unwrap();
    let warm = solver.solve(&by_ipm()).unwrap();
    assert_eq!(
        (warm.statistics.start, warm.statistics.ipm_iterations),
        (Some(StartUse::ActiveSet), 0)
    );
    let found = exact(solver.model(), &warm);
    assert!(
        found
            .values
            .iter()
            .zip([0.6, 0.2, 0.0, 0.2])
            .all(|(x, expected)| (x - expected).abs() < 1e-15)
    );
    assert_eq!(
        found.active_set.bounds().map(|it| it.0).collect::<Vec<_>>(),
        [Variable::Column(2), Variable::Row(0)]
    );
}

#[test]
fn edits_keep_q() {
    let mut model = projection(&[1.0, 0.0]).model();
    let j = model.add_column(None, -1.0, Bounds::NONNEGATIVE, &[(0, 1.0)]).unwrap();
    model.set_hessian_entries(&[(j, j, 1.0)]).unwrap();
    assert_eq!(model, projection(&[1.0, 0.0, 1.0]).model());
    model.set_hessian_entries(&[(0, 0, 0.0), (1, 1, 0.0), (2, 2, 0.0)]).unwrap();
    assert!(!model.is_quadratic());
}

#[test]
fn the_limits_and_the_options_hold() {
    let (model, default) = (projection(&[0.9, 0.5, -1.0, 0.1]).model(), SolveOptions::default);
    let no_time = default().with_limits(Limits::new(Some(Duration::ZERO), None));
    assert_eq!(solve(&model, &no_time).status(), Status::TimeLimit);
    assert_eq!(solve(&model, &default().with_iteration_limit(1)).status(), Status::IterationLimit);
    assert_eq!(solve(&model, &default().with_memory_limit(1)).status(), Status::NumericalFailure);
    let near = solve(&model, &default().with_crossover(Crossover::Off));
    assert!((near.interior().unwrap().objective + 0.49).abs() < 1e-7);
    let by_simplex =
        actipm_solver::solve_with(&model, &default().with_method(Method::Simplex), |_| {});
    assert!(by_simplex.unwrap_err().to_string().contains("quadratic"));
}

#[test]
fn no_verdict_rests_on_rounding() {
    // Three thirds in single precision are a little over one.
    let mut thirds = projection(&[0.3, 0.2, 0.1]);
    thirds.columns = vec![Bounds::at_least(f64::from(1.0f32 / 3.0)); 3];
    // A column with no curvature and no bound, whose cost should be zero.
    let mut flat = projection(&[0.9, 0.5, 1e-17]);
    (flat.hessian[2][2], flat.matrix[0][2]) = (0.0, 0.0);
    for (dense, strictly) in [(thirds, Status::Infeasible), (flat, Status::Unbounded)] {
        let (model, default) = (dense.model(), SolveOptions::default);
        assert_eq!(
            solve(&model, &default().with_strictness(Strictness::Strict)).status(),
            strictly
        );
        let report = solve(&model, &default());
        assert!(residual(&model, exact(&model, &report)) < 1e-7 && !report.adjustments.is_empty());
    }
}

#[test]
fn a_model_with_everything_fixed_needs_no_ipm() {
    let model = Dense { columns: vec![Bounds::fixed(0.5); 2], ..projection(&[1.0, 0.0]) }.model();
    let report = solve(&model, &SolveOptions::default().with_presolve(Presolve::Off));
    assert_eq!(exact(&model, &report).objective, -0.25);
}

/// The least variance is zero on a whole face, which the rounding of the covariance makes wavy.
#[test]
fn a_flat_objective_in_single_precision_has_an_optimum() {
    for n in 10..30 {
        let sample = |k: usize, j: usize| ((k * 37 + j * j * 11 + k * j) as f64).sin();
        let entry =
            |i, j| f64::from((0..3).map(|k| sample(k, i) * sample(k, j)).sum::<f64>() as f32);
        let hessian = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
        let report = solve(
            &Dense { hessian, ..projection(&vec![0.0; n]) }.model(),
            &SolveOptions::default(),
        );
        assert!(
            report.objective().is_some_and(|least| least.abs() < 1e-6),
            "{n}: {:?}",
            report.outcome
        );
    }
}
