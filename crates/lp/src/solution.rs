//! A basic solution, and the check of the optimality conditions.

use crate::sparse::{column_dot, entries, product};
use crate::{Basis, BasisStatus, Bounds, Model};

/// The violation an optimal solution may have, beyond rounding.
pub const TOLERANCE: f64 = 1e-7;
/// The rounding allowed in a sum, as a share of its terms' absolute total.
const ROUNDING: f64 = 1e-11;

/// A basic solution in the model's own terms.
///
/// A dual is the rate at which the objective, in the model's sense, changes with the row's
/// active bound, and the reduced costs are c − Aᵀy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// cᵀx plus the constant.
    pub objective: f64,
    /// x.
    pub values: Vec<f64>,
    /// Ax.
    pub activities: Vec<f64>,
    /// y.
    pub duals: Vec<f64>,
    /// c − Aᵀy.
    pub reduced_costs: Vec<f64>,
    /// The basis.
    pub basis: Basis,
}

/// How far a solution is from the optimality conditions of the unscaled model.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Violations {
    /// The largest distance outside a bound, or of a nonbasic variable from its bound.
    pub primal: f64,
    /// The largest dual or reduced cost of the wrong sign, or on a basic variable.
    pub dual: f64,
    beyond_rounding: f64,
}

impl Violations {
    /// Whether every violation is within 10⁻⁷, plus 10⁻¹¹ of the terms that were summed for it,
    /// and the basis has the right size.
    pub fn is_optimal(&self) -> bool {
        self.beyond_rounding <= TOLERANCE
    }

    fn record(&mut self, primal: Measured, dual: Measured) {
        for (largest, measured) in [(&mut self.primal, primal), (&mut self.dual, dual)] {
            let size = if measured.size.is_nan() { f64::INFINITY } else { measured.size };
            *largest = largest.max(size);
            let allowance = (ROUNDING * measured.terms).min(f64::MAX);
            self.beyond_rounding = self.beyond_rounding.max(size - allowance);
        }
    }
}

struct Measured {
    size: f64,
    terms: f64,
}

fn primal_violation(status: BasisStatus, bounds: Bounds, value: f64) -> f64 {
    let off_bound = (value - status.value(bounds).unwrap_or(value)).abs();
    if off_bound.is_nan() { off_bound } else { off_bound.max(bounds.violation(value)) }
}

/// How wrong the reduced cost `dual` of a minimisation is for a variable of this status.
fn dual_violation(status: BasisStatus, bounds: Bounds, dual: f64) -> f64 {
    match status {
        _ if dual.is_nan() => f64::INFINITY,
        BasisStatus::Basic | BasisStatus::Free => dual.abs(),
        _ if bounds.is_fixed() => 0.0,
        BasisStatus::AtLower => (-dual).max(0.0),
        BasisStatus::AtUpper => dual.max(0.0),
    }
}

impl Solution {
    /// Completes x and y with what follows from them. A fixed nonbasic variable is given the
    /// side that its dual's sign asks for.
    pub fn new(model: &Model, values: Vec<f64>, duals: Vec<f64>, mut basis: Basis) -> Self {
        let a = model.matrix();
        let costs = model.costs().iter().enumerate();
        let reduced_costs: Vec<_> = costs.map(|(j, c)| c - column_dot(a, j, &duals)).collect();
        let columns = basis.columns.iter_mut().zip(model.column_bounds()).zip(&reduced_costs);
        let rows = basis.rows.iter_mut().zip(model.row_bounds()).zip(&duals);
        for ((status, bounds), dual) in columns.chain(rows) {
            if bounds.is_fixed() && *status != BasisStatus::Basic {
                let pulls_up = model.sense().sign() * dual < 0.0;
                *status = if pulls_up { BasisStatus::AtUpper } else { BasisStatus::AtLower };
            }
        }
        let (objective, activities) = (model.objective(&values), product(a, &values));
        Self { objective, values, activities, duals, reduced_costs, basis }
    }

    /// Measures feasibility and complementarity on `model`, the one this solution is for.
    pub fn violations(&self, model: &Model) -> Violations {
        let sign = model.sense().sign();
        let mut found = Violations::default();
        if self.basis.basic_count() != model.row_count() {
            found.beyond_rounding = f64::INFINITY;
        }
        let mut row_terms = vec![0.0; model.row_count()];
        for (j, &bounds) in model.column_bounds().iter().enumerate() {
            let (status, value) = (self.basis.columns[j], self.values[j]);
            let mut terms = model.costs()[j].abs();
            for (i, entry) in entries(model.matrix(), j) {
                row_terms[i] += (entry * value).abs();
                terms += (entry * self.duals[i]).abs();
            }
            let size = dual_violation(status, bounds, sign * self.reduced_costs[j]);
            let primal = primal_violation(status, bounds, value);
            found.record(Measured { size: primal, terms: value.abs() }, Measured { size, terms });
        }
        for (i, &bounds) in model.row_bounds().iter().enumerate() {
            let status = self.basis.rows[i];
            let size = primal_violation(status, bounds, self.activities[i]);
            let dual = dual_violation(status, bounds, sign * self.duals[i]);
            found.record(
                Measured { size, terms: row_terms[i] },
                Measured { size: dual, terms: 0.0 },
            );
        }
        found
    }
}
