//! Small seeded models with every kind of bound. Whole-number data makes ties, parallel lines,
//! dependent rows and degenerate vertices common.

use actipm_lp::{Bounds, CooMatrix, CscMatrix, Model, Sense};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Built around a primal and a dual feasible point, so it has an optimum.
    Solvable,
    /// Feasible, and often unbounded.
    Feasible,
    /// Often infeasible.
    Arbitrary,
}

fn whole(rng: &mut ChaCha8Rng, most: i32) -> f64 {
    rng.random_range(-most..=most).into()
}

fn bounds_around(rng: &mut ChaCha8Rng, value: f64, fixed_weight: u32) -> Bounds {
    let (lower, upper) = (value - whole(rng, 2).abs(), value + whole(rng, 2).abs());
    match rng.random_range(0..8 + fixed_weight) {
        0 => Bounds::FREE,
        1..=3 => Bounds::at_least(lower),
        4..=5 => Bounds::at_most(upper),
        6..=7 => Bounds::new(lower, upper),
        _ => Bounds::fixed(value),
    }
}

/// A multiplier of a sign that `bounds` allow.
fn multiplier(rng: &mut ChaCha8Rng, bounds: Bounds) -> f64 {
    let drawn = whole(rng, 3);
    let side = if drawn > 0.0 { bounds.lower } else { bounds.upper };
    if side.is_finite() { drawn } else { 0.0 }
}

fn matrix(rng: &mut ChaCha8Rng, m: usize, n: usize) -> Vec<Vec<f64>> {
    let density = (rng.random_range(1.5..6.0) / n as f64).min(1.0);
    let mut entry = || if rng.random_bool(density) { whole(rng, 4) } else { 0.0 };
    let mut rows: Vec<Vec<_>> = (0..m).map(|_| (0..n).map(|_| entry()).collect()).collect();
    for i in 1..m {
        if rng.random_bool(0.15) {
            let (first, second) = (rng.random_range(0..i), rng.random_range(0..i));
            let (a, b) = (whole(rng, 2), whole(rng, 1));
            rows[i] = (0..n).map(|j| a * rows[first][j] + b * rows[second][j]).collect();
        }
    }
    for j in 1..n {
        if rng.random_bool(0.1) {
            let (source, factor) = (rng.random_range(0..j), whole(rng, 2));
            rows.iter_mut().for_each(|row| row[j] = factor * row[source]);
        }
    }
    rows
}

/// The model of `seed`, with its rows and columns multiplied by up to 10^±`spread`. The spread
/// changes neither the status nor the optimal objective.
pub fn random_model(seed: u64, kind: Kind, spread: f64) -> Model {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let size = [4, 10, 25, 60][seed as usize % 4];
    let (m, n) = (rng.random_range(0..size), rng.random_range(1..size + size / 2));
    let a = matrix(rng, m, n);
    let x: Vec<_> = (0..n).map(|_| whole(rng, 3)).collect();
    let columns: Vec<_> = x.iter().map(|&value| bounds_around(rng, value, 1)).collect();
    let row_bounds = |row: &Vec<f64>| {
        let miss =
            if kind == Kind::Arbitrary && rng.random_bool(0.3) { whole(rng, 9) } else { 0.0 };
        bounds_around(rng, miss + row.iter().zip(&x).map(|(a, x)| a * x).sum::<f64>(), 5)
    };
    let rows: Vec<_> = a.iter().map(row_bounds).collect();
    let y: Vec<_> = rows.iter().map(|&bounds| multiplier(rng, bounds)).collect();
    let sense = if rng.random_bool(0.5) { Sense::Minimize } else { Sense::Maximize };
    let cost = |j: usize| {
        let miss = if kind != Kind::Solvable && rng.random_bool(0.2) { whole(rng, 3) } else { 0.0 };
        sense.sign()
            * (miss + multiplier(rng, columns[j]) + (0..m).map(|i| a[i][j] * y[i]).sum::<f64>())
    };
    let costs: Vec<_> = (0..n).map(cost).collect();
    let offset = whole(rng, 5);

    // Powers of two, so that ties and dependencies stay exact.
    let mut factor = || (rng.random_range(-1.0..1.0) * spread * 10f64.log2()).round().exp2();
    let [by_row, by_column] =
        [m, n].map(|count| (0..count).map(|_| factor()).collect::<Vec<f64>>());
    let mut scaled = CooMatrix::new(m, n);
    for (i, row) in a.iter().enumerate() {
        (0..n).for_each(|j| scaled.push(i, j, by_row[i] * row[j] * by_column[j]));
    }
    let model = Model::new(
        CscMatrix::from(&scaled),
        costs.iter().zip(&by_column).map(|(cost, factor)| cost * factor).collect(),
        columns.iter().zip(&by_column).map(|(bounds, &factor)| bounds.divided(factor)).collect(),
        rows.iter().zip(&by_row).map(|(bounds, &factor)| bounds.scaled(factor)).collect(),
    );
    model.unwrap().with_sense(sense).with_offset(offset).unwrap()
}
