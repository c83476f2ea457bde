//! Random changes of a model's numbers.

use std::fmt;

use actipm_lp::{Model, ModelError, Variable};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

/// The most by which a number moves, as a share of itself.
pub const SIZES: [f64; 4] = [0.001, 0.01, 0.05, 0.2];

/// Which numbers move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Data {
    Costs,
    Sides,
    Entries,
}

impl Data {
    pub const ALL: [Self; 3] = [Self::Costs, Self::Sides, Self::Entries];

    /// `model` with each of these numbers times its own factor, drawn evenly from 1 ± `size`. Both
    /// sides of a row get one factor.
    pub fn changed(self, model: &Model, size: f64, seed: u64) -> Result<Model, ModelError> {
        let (mut rng, mut changed) = (ChaCha8Rng::seed_from_u64(seed), model.clone());
        let mut factor = || 1.0 + size * rng.random_range(-1.0..1.0);
        match self {
            Self::Costs => (0..)
                .zip(model.costs())
                .try_for_each(|(j, cost)| changed.set_cost(j, cost * factor())),
            Self::Sides => (0..).zip(model.row_bounds()).try_for_each(|(i, sides)| {
                changed.set_bounds(Variable::Row(i), sides.scaled(factor()))
            }),
            Self::Entries => {
                let entries = model.matrix().triplet_iter().map(|(i, j, it)| (i, j, it * factor()));
                changed.set_entries(&entries.collect::<Vec<_>>())
            }
        }?;
        Ok(changed)
    }
}

impl fmt::Display for Data {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Costs => "costs",
            Self::Sides => "sides",
            Self::Entries => "entries",
        })
    }
}
