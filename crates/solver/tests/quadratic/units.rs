//! Models whose natural units are easy to get wrong, against the Riccati recursion and a rule by hand.

use actipm_lp::Bounds;
use actipm_solver::SolveOptions;

use crate::dense::Dense;
use crate::{exact, solve};

fn diagonal(n: usize) -> Vec<Vec<f64>> {
    (0..n).map(|i| (0..n).map(|j| f64::from(i == j)).collect()).collect()
}

/// Steer x(t + 1) = a x(t) + b u(t) from one towards zero, at a cost of ½(x² + u²) a step. Only the first
/// row has a right-hand side, and the states decay far below rounding.
#[test]
fn a_long_horizon() {
    for (a, b, steps) in [(0.3, 0.1, 120), (1.2, 0.5, 80), (0.9, 3.0, 150)] {
        let mut matrix = vec![vec![0.0; 2 * steps]; steps];
        for (t, row) in matrix.iter_mut().enumerate() {
            (row[t], row[steps + t]) = (1.0, -b);
            t.checked_sub(1).into_iter().for_each(|earlier| row[earlier] = -a);
        }
        let mut rows = vec![Bounds::fixed(0.0); steps];
        rows[0] = Bounds::fixed(a);
        let columns = [vec![Bounds::FREE; steps], vec![Bounds::new(-50.0, 50.0); steps]].concat();
        let (hessian, costs) = (diagonal(2 * steps), vec![0.0; 2 * steps]);
        let model = Dense { hessian, costs, matrix, columns, rows }.model();
        let to_go = (0..steps).fold(0.0, |p: f64, _| a * a * (1.0 + p) / (1.0 + b * b * (1.0 + p)));
        let found = exact(&model, &solve(&model, &SolveOptions::default())).objective;
        assert!((found - 0.5 * to_go).abs() < 1e-12, "{found} for {}", 0.5 * to_go);
    }
}

/// The rising sequence nearest to one whose pairs are swapped has each pair at its mean.
#[test]
fn huge_bounds_that_stand_for_infinity() {
    for huge in [1e6, 1e9, 1e12, 1e15] {
        let n = 20;
        let step = |i: usize| (0..n).map(|j| f64::from(j == i + 1) - f64::from(j == i)).collect();
        let dense = Dense {
            hessian: diagonal(n),
            costs: (0..n).map(|j| -0.01 * (j ^ 1) as f64).collect(),
            matrix: (0..n - 1).map(step).collect(),
            columns: vec![Bounds::new(-huge, huge); n],
            rows: vec![Bounds::new(0.0, huge); n - 1],
        };
        let model = dense.model();
        let report = solve(&model, &SolveOptions::default());
        for (j, x) in exact(&model, &report).values.iter().enumerate() {
            assert!((x - 0.01 * ((j | 1) as f64 - 0.5)).abs() < 1e-12, "{huge}: {x}");
        }
    }
}
