//! Small random models that are built around a known optimum. They are sparse, degenerate and full of
//! copies, so that every rule finds work.

use actipm_lp::sparse::{ColumnBuilder, column_dot, product};
use actipm_lp::{Bounds, CscMatrix, Model, Point, Sense};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn whole(rng: &mut ChaCha8Rng, from: i32, to: i32) -> f64 {
    f64::from(rng.random_range(from..=to))
}

fn sparse(rng: &mut ChaCha8Rng, length: usize, density: f64) -> Vec<f64> {
    (0..length).map(|_| if rng.random_bool(density) { whole(rng, -3, 3) } else { 0.0 }).collect()
}

fn matrix(rows: usize, columns: &[Vec<f64>]) -> CscMatrix<f64> {
    let mut matrix = ColumnBuilder::with_capacity(0);
    for column in columns {
        matrix.push(column.iter().copied().enumerate().filter(|entry| entry.1 != 0.0));
    }
    matrix.finish(rows)
}

/// Bounds that hold `value`, and a dual that they allow there.
fn around(rng: &mut ChaCha8Rng, value: f64, fixed_share: f64) -> (Bounds, f64) {
    if rng.random_bool(fixed_share) {
        return (Bounds::fixed(value), whole(rng, -2, 2));
    }
    let mut room = || if rng.random_bool(0.6) { f64::INFINITY } else { whole(rng, 1, 4) };
    let (lower, upper) = (value - room(), value + room());
    match rng.random_range(0..3) {
        0 => (Bounds::new(value, upper), whole(rng, 0, 3)),
        1 => (Bounds::new(lower, value), whole(rng, -3, 0)),
        _ => (Bounds::new(lower, upper), 0.0),
    }
}

/// FᵀF for a sparse F, in which about this `share` of the columns has entries.
fn hessian(rng: &mut ChaCha8Rng, n: usize, share: f64) -> CscMatrix<f64> {
    let column = |_| match rng.random_bool(share) {
        true => sparse(rng, n, 1.5 / n as f64),
        false => vec![0.0; n],
    };
    let f: Vec<_> = (0..n).map(column).collect();
    let dot = |a: &Vec<f64>, b: &Vec<f64>| a.iter().zip(b).map(|(a, b)| a * b).sum();
    matrix(n, &f.iter().map(|a| f.iter().map(|b| dot(a, b)).collect()).collect::<Vec<_>>())
}

/// A model in which about this `share` of the columns is quadratic, and an optimum of it.
pub fn model(seed: u64, share: f64) -> (Model, Point) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let (m, n) = (rng.random_range(1..10), rng.random_range(2..12));
    let density = rng.random_range(0.15..0.7);
    let mut columns: Vec<_> = (0..n).map(|_| sparse(rng, m, density)).collect();
    if rng.random_bool(0.4) {
        let ratio = whole(rng, -2, 2);
        columns[0] = columns[n - 1].iter().map(|entry| ratio * entry).collect();
    }
    if rng.random_bool(0.4) {
        let (ratio, kept) = (whole(rng, -2, 2), rng.random_range(0..3));
        columns.iter_mut().skip(kept).for_each(|column| column[0] = ratio * column[m - 1]);
    }
    let (a, mut q, x) = (matrix(m, &columns), hessian(rng, n, share), sparse(rng, n, 0.8));
    let (rows, mut y): (Vec<_>, Vec<_>) =
        product(&a, &x).into_iter().map(|activity| around(rng, activity, 0.35)).unzip();
    let (bounds, z): (Vec<_>, Vec<_>) = x.iter().map(|&value| around(rng, value, 0.1)).unzip();
    let sense = if rng.random_bool(0.5) { Sense::Minimize } else { Sense::Maximize };
    let qx = product(&q, &x);
    let costs = (0..n).map(|j| sense.sign() * (column_dot(&a, j, &y) + z[j] - qx[j])).collect();
    q.values_mut().iter_mut().chain(&mut y).for_each(|entry| *entry *= sense.sign());
    let model = Model::new(a, costs, bounds, rows).unwrap().with_sense(sense);
    (model.with_offset(7.0).unwrap().with_hessian(q).unwrap(), Point::new(x, y))
}
