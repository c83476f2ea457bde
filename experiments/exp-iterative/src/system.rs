//! The normal equations of an iterate's affine direction.
//!
//! The variables are the columns, then the rows' activities, so the matrix is M = [A −I]. With the
//! weights W = D⁻¹, the equations are M W Mᵀ Δy = M (W (c − Mᵀy) − x).

use actipm_ipm::{InteriorMethod, PredictorCorrector};
use actipm_lp::sparse::entries;
use actipm_lp::{CscMatrix, Model};

/// The weight of a fixed variable: the IPM's proximal term on y.
const FIXED_WEIGHT: f64 = 1e-10;
/// A free variable weighs as one whose bound is this far away.
const FREE_DISTANCE: f64 = 1e2;

pub struct System<'a> {
    pub a: &'a CscMatrix<f64>,
    pub weights: Vec<f64>,
    pub right_hand_side: Vec<f64>,
    pub mu: f64,
}

impl<'a> System<'a> {
    pub fn at(model: &'a Model, ipm: &PredictorCorrector) -> Self {
        let view = ipm.view();
        let mut diagonal = vec![0.0; model.variables().count()];
        for (k, (variable, _)) in ipm.origins().enumerate() {
            diagonal[model.position(variable)] += view.multipliers[k] / view.distances[k];
        }
        let mut values: Vec<_> = model.variables().map(|it| model.bounds(it).lower).collect();
        ipm.values().for_each(|(variable, value)| values[model.position(variable)] = value);
        let weight = |(variable, diagonal): (_, f64)| match model.bounds(variable) {
            bounds if bounds.is_fixed() => FIXED_WEIGHT,
            bounds if bounds.is_free() => FREE_DISTANCE * FREE_DISTANCE / view.mu,
            _ => diagonal.recip(),
        };
        let weights = model.variables().zip(diagonal).map(weight).collect();
        let mut system = Self { a: model.matrix(), weights, right_hand_side: vec![], mu: view.mu };
        let mut sum = vec![0.0; model.row_count()];
        for (v, variable) in model.variables().enumerate() {
            let reduced_cost = model.costs().get(v).unwrap_or(&0.0) - system.dot(v, view.duals);
            let pull = if model.bounds(variable).is_fixed() { 0.0 } else { reduced_cost };
            system.add(v, system.weights[v] * pull - values[v], &mut sum);
        }
        system.right_hand_side = sum;
        system
    }

    /// Column `v` of M.
    pub fn column(&self, v: usize) -> impl Iterator<Item = (usize, f64)> + use<'a> {
        let (a, row) = (self.a, v.checked_sub(self.a.ncols()));
        let structural = row.is_none().then(|| entries(a, v));
        structural.into_iter().flatten().chain(row.map(|i| (i, -1.0)))
    }

    pub fn dot(&self, v: usize, y: &[f64]) -> f64 {
        self.column(v).map(|(i, entry)| entry * y[i]).sum()
    }

    pub fn add(&self, v: usize, factor: f64, sum: &mut [f64]) {
        self.column(v).for_each(|(i, entry)| sum[i] += factor * entry);
    }
}
