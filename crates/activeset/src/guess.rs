//! What the method starts from.

use actipm_lp::sparse::product;
use actipm_lp::{Model, Point, Side};

use crate::parameters::{FIRMNESS, LEAST_WEIGHT, TOLERANCE};

/// A point near the optimum, and the bounds that are thought to be active there.
pub struct Guess {
    /// Where a face has many optima, the one nearest to this is taken.
    pub point: Point,
    /// The active bound of each variable.
    pub sides: Vec<Option<Side>>,
    /// For each variable, its multipliers over its distances at an interior point: how much less it
    /// may move than its dual. Zero where that is not known.
    pub weights: Vec<f64>,
}

impl Guess {
    /// From the `optimum` of a nearby model. A column is active if it is at a bound, and a row if it
    /// has a dual.
    pub fn of_optimum(model: &Model, optimum: Point) -> Self {
        let activities = product(model.matrix(), &optimum.values);
        let columns = optimum.values.iter().map(|&value| (value, 0.0));
        let rows = activities.into_iter().zip(optimum.duals.iter().copied());
        let sides = columns.chain(rows).zip(model.variables()).map(|((value, dual), variable)| {
            let (bounds, near) = (model.bounds(variable), TOLERANCE * value.abs());
            let side = match dual {
                _ if dual != 0.0 => Side::Lower.flipped_if(dual < 0.0),
                _ if value <= bounds.lower + near => Side::Lower,
                _ if value >= bounds.upper - near => Side::Upper,
                _ => return None,
            };
            bounds.side(side).is_finite().then_some(side)
        });
        let sides: Vec<_> = sides.collect();
        Self { point: optimum, weights: vec![0.0; sides.len()], sides }
    }

    /// The same values and bounds, with nothing known of the duals.
    #[doc(hidden)]
    #[must_use]
    pub fn without_duals(&self) -> Self {
        let point = Point::new(self.point.values.clone(), vec![0.0; self.point.duals.len()]);
        Self { point, sides: self.sides.clone(), weights: vec![0.0; self.sides.len()] }
    }
}

/// The proximal terms of the linear system. A small weight on an inactive variable, and a finite one on
/// an active one, keep it regular whatever the ranks of A and Q.
pub(crate) struct Weights {
    pub all: Vec<f64>,
    /// The size of a dual over that of a value.
    pub typical: f64,
}

impl Weights {
    pub fn new(guess: &Guess, typical: f64) -> Self {
        let mut weights = Self { all: vec![0.0; guess.weights.len()], typical };
        for (v, (&weight, &side)) in guess.weights.iter().zip(&guess.sides).enumerate() {
            weights.set(v, side, if weight > 0.0 { weight } else { typical });
        }
        weights
    }

    /// For a variable that is now on this `side`, and whose `weight` at an interior point was that.
    pub fn set(&mut self, v: usize, side: Option<Side>, weight: f64) {
        self.all[v] = match side {
            Some(_) => weight * FIRMNESS,
            None => (weight / FIRMNESS).max(LEAST_WEIGHT * self.typical),
        };
    }
}
