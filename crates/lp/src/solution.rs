//! A basic solution.

use crate::sparse::{column_dot, product};
use crate::{Basis, BasisStatus, Model};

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

impl Solution {
    /// Completes x and y with what follows from them. A fixed nonbasic variable is given the
    /// side that its dual's sign asks for.
    pub fn new(model: &Model, values: Vec<f64>, duals: Vec<f64>, mut basis: Basis) -> Self {
        let a = model.matrix();
        let gradient = model.gradient(&values);
        let costs = gradient.iter().enumerate();
        let reduced_costs: Vec<_> = costs.map(|(j, c)| c - column_dot(a, j, &duals)).collect();
        let columns = basis.columns.iter_mut().zip(model.column_bounds()).zip(&reduced_costs);
        let rows = basis.rows.iter_mut().zip(model.row_bounds()).zip(&duals);
        for ((status, bounds), dual) in columns.chain(rows) {
            if bounds.is_fixed() && *status != BasisStatus::Basic {
                let pulls_up = model.sense().sign() * dual < 0.0;
                *status = if pulls_up { BasisStatus::AtUpper } else { BasisStatus::AtLower };
            }
        }
        // The mean of c and the gradient, times x, is the objective.
        let slopes =
            model.costs().iter().zip(gradient.iter()).map(|(c, slope)| c + 0.5 * (slope - c));
        let objective =
            model.offset() + slopes.zip(&values).map(|(slope, x)| slope * x).sum::<f64>();
        let activities = product(a, &values);
        Self { objective, values, activities, duals, reduced_costs, basis }
    }
}
