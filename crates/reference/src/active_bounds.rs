//! HiGHS's optimum of a user's model, and the bounds that hold there.

use actipm_lp::{Limits, Model, Scaling, Side, Variable};
use actipm_native::{Highs, HighsError};

use crate::Reference;

/// In natural units, a vertex is at a bound within this distance.
const AT_BOUND: f64 = 1e-9;

/// The bounds of a model that are active at an optimum, judged in the model's natural units.
#[derive(Clone, Debug)]
pub struct ActiveBounds {
    columns: usize,
    /// The lower and the upper bound of each column, then of each row.
    holds: Vec<[bool; 2]>,
}

impl ActiveBounds {
    /// Solves `model` with HiGHS. Inside the optimal face a bound holds if its multiplier exceeds
    /// the distance from it.
    pub fn new(model: &Model, reference: Reference, limits: &Limits) -> Result<Self, HighsError> {
        let scaled = Scaling::new(model).rounded().apply(model)?;
        let mut highs = Highs::new(&scaled)?;
        reference.solve(&mut highs, limits)?;
        let found = highs.solution(&scaled);
        let values = found.values.iter().chain(&found.activities);
        let duals = found.reduced_costs.iter().chain(&found.duals);
        let holds = scaled.variables().zip(values.zip(duals)).map(|(variable, (value, dual))| {
            [(Side::Lower, 1.0), (Side::Upper, -1.0)].map(|(side, sign)| {
                let bound = scaled.bounds(variable).side(side);
                let multiplier = if reference == Reference::Ipm { sign * dual } else { 0.0 };
                bound.is_finite()
                    && sign * (value - bound) <= multiplier.max(AT_BOUND * (1.0 + bound.abs()))
            })
        });
        Ok(Self { columns: model.column_count(), holds: holds.collect() })
    }

    /// Whether this bound is active.
    pub fn holds(&self, variable: Variable, side: Side) -> bool {
        match variable {
            Variable::Column(j) => self.holds[j][side as usize],
            Variable::Row(i) => self.holds[self.columns + i][side as usize],
        }
    }
}
