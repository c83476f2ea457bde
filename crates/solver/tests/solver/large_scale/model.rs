//! A model on which the IPM leaves rows out of its factor.

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, Model};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A box cut by many dense rows, of which few hold at the optimum.
pub fn many_rows() -> Model {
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
