//! A sparse family of any size: one equation for each node of a square grid, and columns that
//! each join a node to three of its eight neighbours.

use actipm_lp::sparse::{ColumnBuilder, column_dot, product};
use actipm_lp::{Bounds, Model, ModelError};
use anyhow::{Context, Result};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

use crate::record::{Record, Solver, Status};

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

/// One member of the grid family: a row of `bench_growth.csv`.
#[derive(Serialize)]
pub struct Growth {
    pub nonzeros: usize,
    pub factor_entries: usize,
    pub factor_flops: f64,
    pub ipm_iterations: usize,
    pub seconds_an_iteration: f64,
    pub seconds: f64,
    pub added_bytes: Option<u64>,
}

impl Growth {
    fn of(record: &Record) -> Option<Self> {
        Some(Self {
            nonzeros: record.nonzeros?,
            factor_entries: record.factor_entries?,
            factor_flops: record.factor_flops?,
            ipm_iterations: record.ipm_iterations?,
            seconds_an_iteration: exp_common::rounded(
                record.ipm_seconds? / record.ipm_iterations? as f64,
            ),
            seconds: record.seconds.filter(|_| record.status == Status::Optimal)?,
            added_bytes: record.added_bytes(),
        })
    }

    /// From actipm's solves among `records`, each of which must have ended at an optimum.
    pub fn of_all(records: &[Record]) -> Result<Vec<Self>> {
        let growth = |record: &Record| {
            let unsolved = || format!("the grid of {} nonzeros was not solved", record.problem);
            Self::of(record).with_context(unsolved)
        };
        records.iter().filter(|record| record.is_by(&[Solver::Actipm])).map(growth).collect()
    }
}
