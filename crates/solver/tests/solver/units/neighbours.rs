//! What a model's data can decide.
//!
//! A *neighbour* of a model has each number changed by at most 10⁻⁸ of itself, which is ten times
//! what the solver's checks allow. A model is on a *knife edge* if a neighbour has another status.
//! Neighbours are sampled or shown by a ray, so a knife edge may be missed, but none is made up.

use std::mem::discriminant;

use actipm_lp::{Bounds, Certificate};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::dense::Dense;
use super::rational::{self, Answer};

const DISTANCE: f64 = 1e-8;
const RANDOM_PAIRS: u64 = 12;

/// Every bound moved outwards by `share` of itself, unless that would cross it with the other.
fn widened(model: &Dense, share: f64) -> Dense {
    let mut model = model.clone();
    let raised = |side: f64, share: f64| side * (1.0 + share * side.signum());
    for bounds in model.columns.iter_mut().chain(&mut model.rows) {
        let moved = Bounds::new(raised(bounds.lower, -share), raised(bounds.upper, share));
        if moved.lower <= moved.upper {
            *bounds = moved;
        }
    }
    model
}

/// Every number changed at random, by up to `share` of itself.
fn shaken(model: &Dense, seed: u64, share: f64) -> Dense {
    let (mut model, mut rng) = (model.clone(), ChaCha8Rng::seed_from_u64(seed));
    let mut factor = || 1.0 + share * rng.random_range(-1.0..1.0);
    model.matrix.iter_mut().flatten().chain(&mut model.costs).for_each(|entry| *entry *= factor());
    model.columns.iter_mut().chain(&mut model.rows).for_each(|b| *b = b.scaled(factor()));
    model
}

/// The most that a neighbour's optimum differs from the model's `answer`, or zero if there is no
/// optimum. `None` on a knife edge. `plain` is a neighbour in other units.
pub fn spread(model: &Dense, plain: &Dense, answer: Answer) -> Option<f64> {
    let in_opposite_pairs = [DISTANCE, -DISTANCE].into_iter().flat_map(|share| {
        (0..RANDOM_PAIRS).map(move |seed| shaken(model, seed, share)).chain([widened(model, share)])
    });
    in_opposite_pairs.chain([plain.clone()]).try_fold(0.0f64, |spread, neighbour| {
        match (rational::solve(&neighbour), answer) {
            (Answer::Optimal(near), Answer::Optimal(own)) => Some(spread.max((near - own).abs())),
            (near, own) => (discriminant(&near) == discriminant(&own)).then_some(spread),
        }
    })
}

/// The sum, or zero if it is zero in a neighbour.
fn cancelled(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let sum: f64 = terms.clone().sum();
    if sum.abs() <= DISTANCE * terms.map(f64::abs).sum::<f64>() { 0.0 } else { sum }
}

/// Whether the certificate's ray is exact for a neighbour. Sampling misses the neighbours in
/// which a sum is exactly zero. A primal ray's point is not looked at.
pub fn has_ray(model: &Dense, certificate: &Certificate) -> bool {
    let most = |weight: f64, bounds: &Bounds| match weight {
        0.0 => 0.0,
        _ => (weight * bounds.lower).max(weight * bounds.upper),
    };
    match certificate {
        Certificate::DualRay(y) => {
            let weight =
                |j: usize| cancelled(model.matrix.iter().zip(y).map(|(row, y)| row[j] * y));
            let columns =
                model.columns.iter().enumerate().map(|(j, bounds)| most(weight(j), bounds));
            columns.chain(y.iter().zip(&model.rows).map(|(y, b)| most(-y, b))).sum::<f64>() < 0.0
        }
        Certificate::PrimalRay { direction, .. } => {
            let along = |row: &Vec<f64>| cancelled(row.iter().zip(direction).map(|(a, d)| a * d));
            let steps = direction.iter().copied().chain(model.matrix.iter().map(along));
            let mut all = steps.zip(model.columns.iter().chain(&model.rows));
            let gain: f64 = model.costs.iter().zip(direction).map(|(c, d)| c * d).sum();
            model.sense.sign() * gain < 0.0
                && all.all(|(step, bounds)| step == 0.0 || most(step, bounds) == f64::INFINITY)
        }
        _ => false,
    }
}
