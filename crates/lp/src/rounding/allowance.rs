//! How far each number may give, judged by the optimum of the model without its noise.

use super::{Adjusted, Adjustment, Denoised};
use crate::parameters::{
    CANCELLED, CLEAR_NOISE, DOUBLE_NOISE, FEW_NUMBERS, LAST_DIGIT, OBJECTIVE_EFFECT,
    SINGLE_PRECISION, UNOPPOSED,
};
use crate::scaling::quantile;
use crate::sparse::largest_magnitude;
use crate::sum::Sum;
use crate::{Certificate, Model, Scaling, Variable};

/// The sizes that each part of a model works with, and the share of them that passes for noise.
pub struct Allowance<'a> {
    model: &'a Model,
    denoised: &'a Denoised,
    values: &'a [f64],
    /// The natural units of the denoised model, which the noise has not steered.
    scaling: Scaling,
    /// The size of the values in those units, at most one: a limit that is not reached tells no size.
    reached: f64,
    /// The largest cost, in the user's units and in natural ones.
    largest_cost: [f64; 2],
    /// For bounds and for costs, whether the sizes rest on more than a single number.
    is_supported: [bool; 2],
}

impl<'a> Allowance<'a> {
    /// For `model`, at the `values` that solve `denoised`.
    pub fn new(model: &'a Model, denoised: &'a Denoised, values: &'a [f64]) -> Self {
        let (scaling, costs) = (Scaling::new(denoised.model()), denoised.model().costs());
        let sizes = values.iter().zip(scaling.columns()).map(|(value, unit)| value.abs() / unit);
        let largest = largest_magnitude(sizes.clone());
        let reached =
            quantile(0.5, sizes.filter(|&size| size > CANCELLED * largest)).unwrap_or(0.0);
        let is_paid = costs.iter().zip(values).any(|(cost, value)| cost * value != 0.0);
        let [bounds, prices] = denoised.cutoffs.map(|it| it.level == 0.0 || it.above > 1);
        let scaled_costs = costs.iter().zip(scaling.columns()).map(|(cost, unit)| cost * unit);
        let largest_cost =
            [largest_magnitude(costs.iter().copied()), largest_magnitude(scaled_costs)];
        let (reached, is_supported) = (reached.min(1.0), [bounds, prices && is_paid]);
        Self { model, denoised, values, scaling, reached, largest_cost, is_supported }
    }

    /// Whether `proof` sets the model's few small numbers against one another, as real data would be.
    fn is_opposed(&self, proof: &Certificate) -> bool {
        let margin = match *proof {
            Certificate::CrossedBounds(variable) => {
                let bounds = self.model.bounds(variable);
                (bounds.lower - bounds.upper) / (bounds.lower.abs() + bounds.upper.abs())
            }
            _ => proof.margin(self.model),
        };
        self.denoised.cleared <= FEW_NUMBERS && margin < UNOPPOSED
    }

    /// The same for a point from which the objective falls for ever: its own size then says nothing.
    #[must_use]
    pub fn along_a_ray(self) -> Self {
        Self {
            reached: if self.denoised.cutoffs[0].is_likely { 1.0 } else { self.reached },
            ..self
        }
    }

    /// How much of `number` passes for noise, given these `shares` of the sizes of bounds and costs.
    fn noise(&self, number: Adjusted, shares: [f64; 2]) -> f64 {
        let (columns, rows) = (self.scaling.columns(), self.scaling.rows());
        let per_unit = shares[0] * self.reached;
        match number {
            Adjusted::Bound(Variable::Column(j)) => per_unit * columns[j],
            Adjusted::Bound(Variable::Row(i)) => per_unit / rows[i],
            Adjusted::Cost(_) if self.largest_cost[0] == 0.0 => 0.0,
            Adjusted::Cost(j) => {
                let lost = LAST_DIGIT * self.largest_cost[0].max(self.largest_cost[1] / columns[j]);
                lost.max(shares[1] / (self.scaling.objective() * columns[j]))
            }
        }
    }

    /// Whether all `adjustments` are within the rounding of their own terms, or are noise. `proof` shows
    /// that the model has no optimum as written, if that is known.
    pub fn covers(&self, adjustments: &[Adjustment], proof: Option<&Certificate>) -> bool {
        let is_opposed = proof.is_some_and(|proof| self.is_opposed(proof));
        // The weaker the evidence for noise, the smaller it has to be.
        let shares = self.is_supported.map(|is_supported| match (is_supported, is_opposed) {
            (true, false) => SINGLE_PRECISION,
            (true, true) => DOUBLE_NOISE,
            (false, false) => CLEAR_NOISE,
            (false, true) => 0.0,
        });
        adjustments
            .iter()
            .all(|it| it.is_within_rounding() || it.amount <= self.noise(it.number, shares))
    }

    /// Whether the `adjustments` leave the objective as it is, at these `duals`. A row that is not
    /// active has no dual, so it is priced by its cheapest column.
    pub fn keeps_objective(&self, adjustments: &[Adjustment], duals: &[f64]) -> bool {
        let (a, costs) = (self.denoised.model().matrix(), self.model.costs());
        let mut cheapest = vec![f64::INFINITY; a.nrows()];
        for (i, j, entry) in a.triplet_iter() {
            cheapest[i] = cheapest[i].min((costs[j] / entry).abs());
        }
        let price = |number| match number {
            Adjusted::Bound(Variable::Row(i)) if cheapest[i].is_infinite() => 0.0,
            Adjusted::Bound(Variable::Row(i)) => cheapest[i].max(duals[i].abs()),
            Adjusted::Bound(Variable::Column(j)) => costs[j].abs(),
            Adjusted::Cost(j) => self.values[j].abs(),
        };
        let effect: f64 = adjustments.iter().map(|it| it.amount * price(it.number)).sum();
        let paid = self.denoised.model().costs().iter().zip(self.values);
        let terms = Sum::of(paid.map(|(cost, value)| cost * value)).terms;
        effect
            <= OBJECTIVE_EFFECT * if terms > 0.0 { terms } else { self.scaling.objective().recip() }
    }
}
