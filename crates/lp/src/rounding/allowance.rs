//! How far each number may give, judged by the optimum of the model without its noise.

use super::{Adjusted, Adjustment, Denoised};
use crate::parameters::{
    CANCELLED, CLEAR_NOISE, DOUBLE_NOISE, FEW_NUMBERS, LAST_DIGIT, OBJECTIVE_EFFECT,
    SINGLE_PRECISION, UNOPPOSED,
};
use crate::scaling::quantile;
use crate::sparse::largest_magnitude;
use crate::sum::Sum;
use crate::{Certificate, Model, Scaling, Side, Variable};

/// The sizes that each part of a model works with, and the share of them that passes for noise.
pub struct Allowance<'a> {
    model: &'a Model,
    denoised: &'a Denoised,
    values: &'a [f64],
    /// The natural units of the denoised model, which the noise has not steered.
    scaling: Scaling,
    /// For each column, then each row, whether a bound in its part of the model gives it a unit.
    has_unit: Vec<bool>,
    /// What stands in for the unit of the others: the median of those of the columns that have one.
    usual_unit: f64,
    /// Of each row; infinite if it has none.
    smallest_entries: Vec<f64>,
    /// The size of the values in those units, at most one: a limit that is not reached tells no size.
    reached: f64,
    /// The largest cost, in the user's units and in natural ones.
    largest_cost: [f64; 2],
    /// For bounds and for costs, whether the sizes rest on more than a single number.
    is_supported: [bool; 2],
}

/// For each column, then each row, whether entries connect it to a bound that is not zero.
fn reaches_a_bound(model: &Model) -> Vec<bool> {
    fn root(parents: &mut [usize], mut v: usize) -> usize {
        while parents[v] != v {
            parents[v] = parents[parents[v]];
            v = parents[v];
        }
        v
    }
    let n = model.column_count();
    let mut parents: Vec<_> = (0..n + model.row_count()).collect();
    for (i, j, _) in model.matrix().triplet_iter() {
        let [row, column] = [n + i, j].map(|v| root(&mut parents, v));
        parents[row.max(column)] = row.min(column);
    }
    let mut found = vec![false; parents.len()];
    for (v, bounds) in model.column_bounds().iter().chain(model.row_bounds()).enumerate() {
        found[root(&mut parents, v)] |= bounds.lower.is_normal() || bounds.upper.is_normal();
    }
    (0..parents.len()).map(|v| found[root(&mut parents, v)]).collect()
}

impl<'a> Allowance<'a> {
    /// For `model`, at the `values` that solve `denoised`.
    pub fn new(model: &'a Model, denoised: &'a Denoised, values: &'a [f64]) -> Self {
        let (scaling, costs) = (Scaling::new(denoised.model()), denoised.model().gradient(values));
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
        let has_unit = reaches_a_bound(denoised.model());
        let units = scaling.columns().iter().zip(&has_unit).filter(|it| *it.1).map(|it| *it.0);
        let mut smallest_entries = vec![f64::INFINITY; model.row_count()];
        for (i, _, entry) in denoised.model().matrix().triplet_iter() {
            smallest_entries[i] = smallest_entries[i].min(entry.abs());
        }
        let usual_unit = quantile(0.5, units).unwrap_or(0.0);
        Self {
            model,
            denoised,
            values,
            scaling,
            has_unit,
            usual_unit,
            smallest_entries,
            reached,
            largest_cost,
            is_supported,
        }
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
        Self { reached: 1.0, ..self }
    }

    /// How much of `number` passes for noise, given these `shares` of the sizes of bounds and costs.
    fn noise(&self, number: Adjusted, shares: [f64; 2]) -> f64 {
        let (variable, share) = match number {
            Adjusted::Bound(variable) => (variable, shares[0]),
            Adjusted::Cost(j) => (Variable::Column(j), shares[1]),
        };
        let natural = match variable {
            Variable::Column(j) => self.scaling.columns()[j],
            Variable::Row(i) => self.scaling.rows()[i].recip(),
        };
        // A part with no bound of its own is taken to be in the units of the rest, which is a guess.
        let (unit, share) = match self.has_unit[self.model.position(variable)] {
            true => (natural, share),
            false => (self.usual_unit * self.smallest_entry(variable), share.min(DOUBLE_NOISE)),
        };
        match number {
            Adjusted::Bound(_) => share * self.reached * unit,
            Adjusted::Cost(_) if self.largest_cost[0] == 0.0 => 0.0,
            Adjusted::Cost(_) => {
                let unit = if unit > 0.0 { unit } else { natural };
                let lost = LAST_DIGIT * self.largest_cost[0].max(self.largest_cost[1] / unit);
                lost.max(share / (self.scaling.objective() * unit))
            }
        }
    }

    /// What a unit of the columns amounts to in `variable`, at least.
    fn smallest_entry(&self, variable: Variable) -> f64 {
        match variable {
            Variable::Row(i) if self.smallest_entries[i].is_finite() => self.smallest_entries[i],
            _ => 1.0,
        }
    }

    /// Whether all `adjustments` are within the rounding of their own terms, or are noise. `proof` shows
    /// that the model has no optimum as written, if that is known.
    pub fn covers(&self, adjustments: &[Adjustment], proof: Option<&Certificate>) -> bool {
        let shares = self.shares(proof.is_some_and(|proof| self.is_opposed(proof)));
        adjustments
            .iter()
            .all(|it| it.is_within_rounding() || it.amount <= self.noise(it.number, shares))
    }

    /// Whether every bound that was set to zero is noise, whatever proof the model may have as written.
    /// An interior point is too rough to show which of them have to give.
    pub fn covers_all_bounds(&self) -> bool {
        let shares = self.shares(self.denoised.cleared <= FEW_NUMBERS);
        self.model.variables().all(|variable| {
            let (own, cleared) =
                (self.model.bounds(variable), self.denoised.model().bounds(variable));
            let is_noise = |side: Side| {
                own.side(side) == cleared.side(side)
                    || own.side(side).abs() <= self.noise(Adjusted::Bound(variable), shares)
            };
            is_noise(Side::Lower) && is_noise(Side::Upper)
        })
    }

    /// For bounds and for costs: the weaker the evidence for noise, the smaller it has to be.
    fn shares(&self, is_opposed: bool) -> [f64; 2] {
        self.is_supported.map(|is_supported| match (is_supported, is_opposed) {
            (true, false) => SINGLE_PRECISION,
            (true, true) => DOUBLE_NOISE,
            (false, false) => CLEAR_NOISE,
            (false, true) => 0.0,
        })
    }

    /// The natural units of the denoised model.
    pub fn scaling(&self) -> &Scaling {
        &self.scaling
    }

    /// Whether the `adjustments` leave the objective as it is, at these `duals`. A row that is not
    /// active has no dual, so it is priced by its cheapest column.
    pub fn keeps_objective(&self, adjustments: &[Adjustment], duals: &[f64]) -> bool {
        let (a, costs) = (self.denoised.model().matrix(), self.model.gradient(self.values));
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
        let terms = Sum::of(self.denoised.model().objective_terms(self.values)).terms;
        effect
            <= OBJECTIVE_EFFECT * if terms > 0.0 { terms } else { self.scaling.objective().recip() }
    }
}
