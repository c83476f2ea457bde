//! How far each bound and each cost may be missed, and still pass for rounding in the data.
//!
//! An amount is forgiven if it is small beside its *part* of the model, and at most 10⁻⁶ as written; or if
//! it is the double-precision rounding of its own terms. A part is a set of rows and columns that entries
//! connect. Its size is its largest bound, or its largest cost, in units that come from the entries alone.

use super::{Adjusted, Adjustment, Denoised};
use crate::parameters::{CLEAR_NOISE, DOUBLE_NOISE, DOUBLE_ROUNDING, MAX_FORGIVEN, SMALL_SHARE};
use crate::scaling::quantile;
use crate::sparse::{diagonal, largest_magnitude};
use crate::{Bounds, Model, Scaling, Units, Variable};

/// What is small for each number of a model.
pub struct Allowance {
    /// For the bounds of each column, then of each row.
    bounds: Vec<f64>,
    costs: Vec<f64>,
    cap: f64,
}

/// For each column, then each row, the first variable of its part.
fn parts(model: &Model) -> Vec<usize> {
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
    (0..parents.len()).map(|v| root(&mut parents, v)).collect()
}

/// For each of `numbers`, the largest in its part, converted to its own unit.
fn sizes(parts: &[usize], units: &[f64], numbers: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut largest = vec![0.0f64; parts.len()];
    for ((&part, unit), number) in parts.iter().zip(units).zip(numbers) {
        largest[part] = largest[part].max(number.abs() / unit);
    }
    parts.iter().zip(units).map(|(&part, unit)| largest[part] * unit).collect()
}

/// What passes for noise in a part that has no number of its own to compare with: a far smaller share of
/// the other parts' `sizes`, since that they are in the same units is a guess.
fn borrowed(sizes: &[f64]) -> f64 {
    let usual = quantile(0.5, sizes.iter().copied().filter(|&size| size > MAX_FORGIVEN));
    DOUBLE_NOISE * usual.or_else(|| sizes.iter().copied().reduce(f64::max)).unwrap_or(0.0)
}

impl Allowance {
    /// For the numbers of `model`. Its parts and units come from the entries of `denoised`, if there is one.
    pub fn new(model: &Model, denoised: Option<&Denoised>) -> Self {
        let guide = denoised.map_or(model, Denoised::model);
        let (n, parts) = (model.column_count(), parts(guide));
        let units: Vec<_> = Scaling::of_entries(guide, Units::GivenIfSound).units().collect();
        let finite = |it: &Bounds| {
            largest_magnitude([it.lower, it.upper].into_iter().filter(|side| side.is_finite()))
        };
        let values = sizes(
            &parts,
            &units,
            model.column_bounds().iter().chain(model.row_bounds()).map(finite),
        );
        let mut curvatures = model.hessian().into_iter().flat_map(diagonal);
        let slopes = model
            .costs()
            .iter()
            .zip(&values)
            .map(|(cost, size)| cost.abs() + size * curvatures.next().unwrap_or(0.0).abs());
        let cost_units: Vec<_> = units[..n].iter().map(|unit| unit.recip()).collect();
        let costs = sizes(&parts, &cost_units, slopes);

        // A column with a range gives its part a size, however small.
        let mut has_range = vec![false; parts.len()];
        for (&part, bounds) in parts.iter().zip(model.column_bounds()) {
            has_range[part] |= bounds.lower < bounds.upper && finite(bounds) > 0.0;
        }
        let mut least_entries = vec![f64::INFINITY; parts.len()];
        for (i, _, entry) in guide.matrix().triplet_iter() {
            least_entries[n + i] = least_entries[n + i].min(entry.abs());
        }
        let (value_noise, cost_noise) = (borrowed(&values[..n]), borrowed(&costs));
        let of_bound = |(v, size): (usize, &f64)| {
            let entry = Some(least_entries[v]).filter(|it| it.is_finite()).unwrap_or(1.0);
            (SMALL_SHARE * size).max(if has_range[parts[v]] { 0.0 } else { value_noise * entry })
        };
        Self {
            bounds: values.iter().enumerate().map(of_bound).collect(),
            costs: costs.iter().map(|size| (SMALL_SHARE * size).max(cost_noise)).collect(),
            cap: MAX_FORGIVEN,
        }
    }

    /// The same allowance, with this `cap` in place of 10⁻⁶.
    #[must_use]
    pub fn with_cap(self, cap: f64) -> Self {
        Self { cap, ..self }
    }

    /// The most that `number` may be missed by, in a sum whose `terms` have this absolute total.
    pub fn of(&self, number: Adjusted, terms: f64) -> f64 {
        let small = match number {
            Adjusted::Bound(Variable::Column(j)) => self.bounds[j],
            Adjusted::Bound(Variable::Row(i)) => self.bounds[self.costs.len() + i],
            Adjusted::Cost(j) => self.costs[j],
        };
        small.max(SMALL_SHARE * terms).min(self.cap).max(DOUBLE_ROUNDING * terms)
    }

    /// `model` without each cost that is mere noise in its part; `None` if it has none.
    pub fn without_noisy_costs(&self, model: &Model) -> Option<Model> {
        let level = |j: usize| (CLEAR_NOISE / SMALL_SHARE * self.costs[j]).min(self.cap);
        let is_noise = |&j: &usize| model.costs()[j] != 0.0 && model.costs()[j].abs() <= level(j);
        let mut cleared = None;
        for j in (0..model.column_count()).filter(is_noise) {
            cleared.get_or_insert_with(|| model.clone()).set_cost(j, 0.0).ok()?;
        }
        cleared
    }

    /// Whether all `adjustments` are forgiven.
    pub fn covers(&self, adjustments: &[Adjustment]) -> bool {
        adjustments.iter().all(|it| it.amount <= self.of(it.number, it.terms))
    }

    /// Whether it forgives the change from each bound of `model` to that of `nearby`.
    pub fn covers_bounds(&self, model: &Model, nearby: &Model) -> bool {
        model.variables().all(|variable| {
            let (own, moved) = (model.bounds(variable), nearby.bounds(variable));
            let change = largest_magnitude([own.lower - moved.lower, own.upper - moved.upper]);
            change <= self.of(Adjusted::Bound(variable), 0.0)
        })
    }
}
