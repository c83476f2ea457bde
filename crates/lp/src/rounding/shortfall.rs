//! By how much, and where, an infeasible model falls short.

use super::Magnitudes;
use crate::parameters::NARROW_SHORTFALL;
use crate::{Certificate, Model, Variable};

/// What a proof of infeasibility comes to in one row or column. The model may have other conflicts too.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shortfall {
    /// The row that has the largest part in the proof, or the row or column whose bounds cross.
    pub variable: Variable,
    /// How far its bound would have to move to undo the proof, in the model's own units.
    pub amount: f64,
    /// The size of the numbers that the amount stands beside.
    size: f64,
}

impl Shortfall {
    /// That of a `proof` for `model`; `None` unless it proves the model infeasible.
    pub fn of(proof: &Certificate, model: &Model) -> Option<Self> {
        let (variable, weight) = match proof {
            _ if !proof.proves(model) => return None,
            Certificate::CrossedBounds(variable) => (*variable, 1.0),
            Certificate::DualRay(y) => {
                let part = |i: usize| {
                    let bounds = model.row_bounds()[i];
                    let side = if y[i] > 0.0 { bounds.lower } else { bounds.upper };
                    ((y[i] * side).abs(), y[i].abs())
                };
                let used = (0..y.len()).filter(|&i| y[i] != 0.0);
                let i = used.reduce(|best, i| if part(i) > part(best) { i } else { best })?;
                (Variable::Row(i), y[i].abs())
            }
            Certificate::PrimalRay { .. } => return None,
        };
        let (amount, terms) = proof.contradiction(model);
        let size = Magnitudes::new(model).typical(variable).max(terms / weight);
        Some(Self { variable, amount: amount / weight, size })
    }

    /// A warning that says where and by how much, if the model is infeasible by very little.
    pub fn warning(&self, model: &Model) -> Option<String> {
        (self.amount <= NARROW_SHORTFALL * self.size).then(|| {
            format!(
                "the model is infeasible by very little: {} misses its bound by {:.2e}, beside numbers of about {:.0e}",
                model.describe(self.variable),
                self.amount,
                self.size
            )
        })
    }
}
