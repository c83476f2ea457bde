//! Seeded QPs whose terms cancel to their last digits, against exact arithmetic, and starts against cold solves.

use actipm_lp::{Bounds, Model};
use actipm_solver::{Doubt, SolveOptions, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::dense::{Dense, sparse};
use crate::lemke::{Truth, truth};
use crate::random_models::{check, for_each_model, vector, whole};
use crate::solve;

/// Adds `weight` · ½(aᵀx − b)², but for its constant.
fn penalise(dense: &mut Dense, weight: f64, a: &[f64], b: f64) {
    for (j, row) in dense.hessian.iter_mut().enumerate() {
        row.iter_mut().zip(a).for_each(|(entry, other)| *entry += weight * a[j] * other);
        dense.costs[j] -= weight * a[j] * b;
    }
}

/// All numbers are whole and below 2⁵³, so the data is exact. The constant goes into a fixed column, where
/// the exact method sees it too.
#[test]
fn a_huge_penalty_beside_a_small_curvature() {
    for_each_model(|rng, dense, _| {
        let (mut dense, n) = (dense.clone(), dense.costs.len());
        (0..n).for_each(|j| dense.hessian[j][j] += 1.0);
        let (weight, a, b) = (10f64.powi(rng.random_range(8..=13)), vector(rng, n), whole(rng, 6));
        penalise(&mut dense, weight, &a, b);
        dense.hessian.iter_mut().chain(&mut dense.matrix).for_each(|row| row.push(0.0));
        dense.hessian.push(vec![0.0; n + 1]);
        dense.costs.push(0.5 * weight * b * b);
        dense.columns.push(Bounds::fixed(1.0));
        let model = dense.model();
        check(&model, &solve(&model, &SolveOptions::default()), truth(&dense), 1.0);
    });
}

/// s(t + 1) = a s(t) + u(t) with |u| ≤ 1 cannot be held from s > 1, so every u is −1 and s explodes.
#[test]
fn an_unstable_system() {
    for (a, steps, first) in [(10.0, 8, 2.0), (3.0, 17, 1.0), (2.0, 30, 4.0), (1.25, 70, 9.0)] {
        let n = 2 * steps;
        let mut matrix = vec![vec![0.0; n]; steps];
        for (t, row) in matrix.iter_mut().enumerate() {
            (row[t], row[steps + t]) = (1.0, -1.0);
            t.checked_sub(1).into_iter().for_each(|earlier| row[earlier] = -a);
        }
        let rows =
            (0..steps).map(|t| Bounds::fixed(if t == 0 { a * first } else { 0.0 })).collect();
        let columns = [vec![Bounds::FREE; steps], vec![Bounds::new(-1.0, 1.0); steps]].concat();
        let hessian = (0..n).map(|i| (0..n).map(|j| f64::from(i == j)).collect()).collect();
        let model = Dense { hessian, costs: vec![0.0; n], matrix, columns, rows }.model();
        let states = std::iter::successors(Some(first), |s| Some(a * s - 1.0)).skip(1).take(steps);
        let expected = states.map(|s: f64| 0.5 * (s * s + 1.0)).sum();
        check(&model, &solve(&model, &SolveOptions::default()), Truth::Optimal(expected), 1.0);
    }
}

/// The memory limit lets the IPM's factor through, but not that in double-double.
#[test]
fn without_double_double_a_stiff_optimum_is_not_called_exact() {
    let n = 120;
    let hessian = (0..n).map(|i| (0..n).map(|j| f64::from(i == j)).collect()).collect();
    let mut dense = Dense {
        hessian,
        costs: vec![0.0; n],
        matrix: vec![],
        columns: vec![Bounds::new(-1.0, 1.0); n],
        rows: vec![],
    };
    let a: Vec<_> = (0..n).map(|j| (1 + j % 5) as f64).collect();
    penalise(&mut dense, 1e11, &a, 330.0);
    let model = dense.model().with_offset(0.5e11 * 330.0 * 330.0).unwrap();
    assert!(solve(&model, &SolveOptions::default()).active_set_solution().is_some());
    let report = solve(&model, &SolveOptions::default().with_memory_limit(140_000));
    assert!(
        report.interior().is_some() && matches!(report.doubt, Some(Doubt::Cancellation { .. })),
        "{:?}",
        report.outcome
    );
    assert!(report.warnings(&model)[0].contains("cancel"));
}

/// The least variance of so many `assets` with short sales, from fewer days. Its covariance is singular but
/// for the `rounding`, so some portfolio has no risk.
fn portfolio(rng: &mut ChaCha8Rng, assets: usize, rounding: fn(f64) -> f64) -> Model {
    let days: Vec<Vec<f64>> = (0..rng.random_range(2..assets - 1))
        .map(|_| (0..assets).map(|_| f64::from(rng.random_range(-30..30)) / 1e3).collect())
        .collect();
    let entry = |i: usize, j: usize| rounding(days.iter().map(|day| day[i] * day[j] / 3.0).sum());
    let covariance: Vec<Vec<_>> =
        (0..assets).map(|i| (0..assets).map(|j| entry(i, j)).collect()).collect();
    let budget = sparse(&[vec![1.0; assets]], assets);
    let linear =
        Model::new(budget, vec![0.0; assets], vec![Bounds::FREE; assets], vec![Bounds::fixed(1.0)]);
    linear.unwrap().with_hessian(sparse(&covariance, assets)).unwrap()
}

/// Cash that pays interest, with a riskless portfolio to sell short, makes the model unbounded.
#[test]
fn a_start_changes_no_verdict() {
    let options = SolveOptions::default();
    for seed in 0..std::env::var("ACTIPM_CASES").map_or(300, |it| it.parse().unwrap()) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let is_single = seed % 3 == 0;
        let assets = rng.random_range(5..14);
        let mut model = portfolio(
            &mut rng,
            assets,
            if is_single { |it| f64::from(it as f32) } else { |it| it },
        );
        let first = solve(&model, &options);
        assert!(
            first.objective().is_some_and(|it| it.abs() < 1e-6),
            "seed {seed}: {:?}",
            first.outcome
        );
        let start = first.start(&model).unwrap();
        model
            .add_column(None, -rng.random_range(0.01..0.3), Bounds::NONNEGATIVE, &[(0, 1.0)])
            .unwrap();
        let (cold, warm) = (
            solve(&model, &options),
            actipm_solver::solve_from(&model, &start, &options, |_| {}).unwrap(),
        );
        assert_eq!(warm.status(), cold.status(), "seed {seed}");
        // Single precision can leave the covariance definite, and the model with an optimum as written.
        assert!(is_single || cold.status() == Status::Unbounded, "seed {seed}: {:?}", cold.outcome);
    }
}
