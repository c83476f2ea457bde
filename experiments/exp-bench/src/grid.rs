//! A sparse family of any size: one equation for each node of a square grid, and columns that
//! each join a node to three of its eight neighbours.

use actipm_lp::sparse::{ColumnBuilder, column_dot, product};
use actipm_lp::{Bounds, Model, ModelError};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const COLUMNS_A_NODE: usize = 3;
const ENTRIES_A_COLUMN: usize = 4;

/// The member with about this many nonzeros. It is built around strictly feasible primal and
/// dual points, so it has an optimum.
pub fn model(nonzeros: usize) -> Result<Model, ModelError> {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let side =
        ((nonzeros / (COLUMNS_A_NODE * ENTRIES_A_COLUMN)) as f64).sqrt().round().max(2.0) as usize;
    let near = |k: usize| k.saturating_sub(1)..(k + 2).min(side);
    let mut matrix = ColumnBuilder::with_capacity(nonzeros);
    for node in 0..side * side {
        let block = near(node / side)
            .flat_map(|row| near(node % side).map(move |column| row * side + column));
        let neighbours: Vec<_> = block.filter(|&other| other != node).collect();
        for _ in 0..COLUMNS_A_NODE {
            let mut rows: Vec<_> =
                neighbours.sample(rng, ENTRIES_A_COLUMN - 1).copied().chain([node]).collect();
            rows.sort_unstable();
            matrix.push(rows.into_iter().map(|row| (row, rng.random_range(-1.0..1.0))));
        }
    }
    let a = matrix.finish(side * side);
    let x: Vec<_> = (0..a.ncols()).map(|_| rng.random_range(0.1..1.0)).collect();
    let y: Vec<_> = (0..a.nrows()).map(|_| rng.random_range(-1.0..1.0)).collect();
    let costs =
        (0..a.ncols()).map(|j| column_dot(&a, j, &y) + rng.random_range(0.1..1.0)).collect();
    let rows = product(&a, &x).into_iter().map(Bounds::fixed).collect();
    Model::new(a, costs, vec![Bounds::NONNEGATIVE; x.len()], rows)
}
