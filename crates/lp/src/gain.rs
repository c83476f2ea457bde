//! What a further step could still gain at a point that passes for the optimum of a quadratic program.
//!
//! A small backward error is not enough there. Where the terms of c + Qx cancel, a residual in their last
//! digit can be a slope that leads far. By convexity, the objective is above the optimum by at most each
//! residual times the distance that its column has yet to move.

use crate::sparse::diagonal;
use crate::sum::{Precision, Sum};
use crate::{Model, Variable};

/// An estimate of how far a point's objective is from the optimal one.
#[derive(Clone, Copy, Debug)]
pub struct Gain {
    /// That distance, in the objective's units.
    pub amount: f64,
    /// The objective's size, with or without its constant, whichever is less.
    pub objective: f64,
    /// The absolute total of the objective's terms.
    pub terms: f64,
}

impl Gain {
    /// At x and y. Each column is taken to have its own size yet to move, and to have a residual of at
    /// least the last digit of its terms.
    pub fn at(model: &Model, x: &[f64], y: &[f64]) -> Self {
        let sums = Sum::of_variables(model, (x, y), Precision::Double);
        Self::of(model, x, sums, model.objective_terms(x).sum())
    }

    /// At x, from the value and the dual of each column and then of each row, and the `objective` without its
    /// constant.
    pub fn of(
        model: &Model,
        x: &[f64],
        sums: impl Iterator<Item = (Sum, Sum)>,
        objective: f64,
    ) -> Self {
        let mut curvatures = model.hessian().into_iter().flat_map(diagonal);
        let (mut amount, mut terms) = (0.0, 0.0);
        for ((value, dual), variable) in sums.zip(model.variables()) {
            let (bounds, pull) = (model.bounds(variable), model.sense().sign() * dual.value);
            let ahead =
                if pull > 0.0 { value.value - bounds.lower } else { bounds.upper - value.value };
            amount += match variable {
                Variable::Column(j) => {
                    // A column at zero has no size, but its curvature says how far its terms would move it.
                    let pulled = curvatures.next().filter(|&q| q != 0.0 && x[j] == 0.0);
                    let size = pulled.map_or(x[j].abs(), |q| dual.terms / q.abs());
                    terms += dual.terms * x[j].abs();
                    pull.abs() * ahead.clamp(0.0, size) + f64::EPSILON * dual.terms * x[j].abs()
                }
                Variable::Row(_) => pull.abs() * ahead.abs().min(value.terms),
            };
        }
        Self { amount, objective: objective.abs().min((objective + model.offset()).abs()), terms }
    }

    /// Whether it is at most this `share` of the objective.
    pub fn is_within(self, share: f64) -> bool {
        self.amount <= share * self.objective
    }
}
