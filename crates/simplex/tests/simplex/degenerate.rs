//! Models on which a textbook rule cycles or takes exponentially long.

use actipm_lp::{Basis, Bounds};
use actipm_simplex::Simplex;

use crate::support::{Dense, Verdict, proved, solved};

/// Minimise cᵀx subject to Ax ≤ b and x ≥ 0.
fn canonical(costs: &[f64], rows: &[&[f64]], sides: &[f64]) -> Dense {
    Dense {
        rows: rows.iter().map(|row| row.to_vec()).collect(),
        sides: sides.iter().map(|&side| Bounds::at_most(side)).collect(),
        costs: costs.to_vec(),
        bounds: vec![Bounds::NONNEGATIVE; costs.len()],
    }
}

/// Solves it by dual and by primal iterations, and its dual too, on which the dual method meets the
/// same ties.
#[track_caller]
fn check(dense: &Dense, expected: Verdict) {
    let model = dense.model();
    assert_eq!(solved(&model), expected);
    assert_eq!(proved(&mut Simplex::from_basis(&model, &Basis::default()), &model), expected);
    let column = |j: usize| dense.rows.iter().map(|row| -row[j]).collect();
    let dual = Dense {
        rows: (0..dense.costs.len()).map(column).collect(),
        sides: dense.costs.iter().map(|&cost| Bounds::at_most(cost)).collect(),
        costs: dense.sides.iter().map(|sides| sides.upper).collect(),
        bounds: vec![Bounds::NONNEGATIVE; dense.rows.len()],
    };
    let model = dual.model();
    let expected = match expected {
        Verdict::Optimal(objective) => Verdict::Optimal(-objective),
        _ => Verdict::Infeasible,
    };
    assert_eq!(solved(&model), expected);
    assert_eq!(proved(&mut Simplex::from_basis(&model, &Basis::default()), &model), expected);
}

#[test]
fn beale() {
    let rows: [&[f64]; 3] =
        [&[0.25, -60.0, -0.04, 9.0], &[0.5, -90.0, -0.02, 3.0], &[0.0, 0.0, 1.0, 0.0]];
    check(
        &canonical(&[-0.75, 150.0, -0.02, 6.0], &rows, &[0.0, 0.0, 1.0]),
        Verdict::Optimal(-0.05),
    );
}

#[test]
fn kuhn() {
    let rows: [&[f64]; 3] =
        [&[-2.0, -9.0, 1.0, 9.0], &[1.0, 3.0, -1.0, -6.0], &[2.0, 3.0, -1.0, -12.0]];
    check(&canonical(&[-2.0, -3.0, 1.0, 12.0], &rows, &[0.0, 0.0, 2.0]), Verdict::Optimal(-2.0));
}

#[test]
fn marshall_and_suurballe() {
    let rows: [&[f64]; 3] =
        [&[0.5, -5.5, -2.5, 9.0], &[0.5, -1.5, -0.5, 1.0], &[1.0, 0.0, 0.0, 0.0]];
    check(&canonical(&[-10.0, 57.0, 9.0, 24.0], &rows, &[0.0, 0.0, 1.0]), Verdict::Optimal(-1.0));
}

#[test]
fn hall_and_mckinnon() {
    let rows: [&[f64]; 2] = [&[0.4, 0.2, -1.4, -0.2], &[-7.8, -1.4, 7.8, 0.4]];
    check(&canonical(&[-2.3, -2.15, 13.55, 0.4], &rows, &[0.0, 0.0]), Verdict::Unbounded);
}

#[test]
fn klee_and_minty() {
    let size = 12;
    let entry = |i: i32, j: i32| if j < i { 2f64.powi(i - j + 1) } else { f64::from(i == j) };
    let dense = Dense {
        rows: (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect(),
        sides: (1..=size).map(|i| Bounds::at_most(5f64.powi(i))).collect(),
        costs: (1..=size).map(|j| -2f64.powi(size - j)).collect(),
        bounds: vec![Bounds::NONNEGATIVE; size as usize],
    };
    check(&dense, Verdict::Optimal(-5f64.powi(size)));
}

#[test]
fn an_assignment_with_all_costs_alike() {
    let size = 30;
    let row = |i: usize| {
        (0..size * size).map(|j| f64::from(j / size == i || j % size + size == i)).collect()
    };
    let dense = Dense {
        rows: (0..2 * size).map(row).collect(),
        sides: vec![Bounds::at_most(1.0); 2 * size],
        costs: vec![-1.0; size * size],
        bounds: vec![Bounds::NONNEGATIVE; size * size],
    };
    check(&dense, Verdict::Optimal(-(size as f64)));
}
