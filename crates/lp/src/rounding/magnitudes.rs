//! A model's numbers in comparable units.

use super::cutoff::{Histogram, Role};
use crate::parameters::{DOUBLE_NOISE, SINGLE_PRECISION};
use crate::scaling::quantile;
use crate::sparse::{ColumnBuilder, entries, largest_magnitude};
use crate::{Bounds, CscMatrix, Model, Scaling, Units, Variable};

/// The sizes of a model's bounds and costs, in units that come from its entries alone.
pub struct Magnitudes {
    pub(super) scaling: Scaling,
    pub(super) bounds: Histogram,
    pub(super) costs: Histogram,
    /// The size of the bounds that are not noise.
    typical: f64,
}

fn with_roles(bounds: Bounds) -> [(f64, Role); 2] {
    let role = |is_forcing| if is_forcing { Role::Forcing } else { Role::Limit };
    // An equation has one number.
    let upper = if bounds.is_fixed() { 0.0 } else { bounds.upper };
    [(bounds.lower, role(bounds.lower > 0.0 || bounds.is_fixed())), (upper, role(upper < 0.0))]
}

impl Magnitudes {
    /// In the user's units if those are sound.
    pub fn new(model: &Model) -> Self {
        Self::in_units(model, Scaling::of_entries(model, Units::GivenIfSound))
    }

    pub(super) fn in_units(model: &Model, scaling: Scaling) -> Self {
        let all = model.column_bounds().iter().chain(model.row_bounds()).zip(scaling.units());
        let bounds =
            Histogram::new(all.flat_map(|(bounds, unit)| with_roles(bounds.divided(unit))));
        let costs = model.costs().iter().zip(scaling.columns());
        let costs = Histogram::new(costs.map(|(cost, unit)| (cost * unit, Role::Limit)));
        let typical = bounds.typical_above(bounds.likely_cutoff(SINGLE_PRECISION).level);
        Self { scaling, bounds, costs, typical: typical.unwrap_or(0.0) }
    }

    /// Whether `value`, as a bound of `variable`, is small enough to be what rounding left of a zero.
    pub fn is_noise(&self, variable: Variable, value: f64) -> bool {
        let unit = match variable {
            Variable::Column(j) => self.scaling.columns()[j],
            Variable::Row(i) => self.scaling.rows()[i].recip(),
        };
        value.abs() <= SINGLE_PRECISION * self.typical * unit
    }
}

/// Whether the smallest entry is at most this `share` of the largest.
pub(super) fn entries_span(a: &CscMatrix<f64>, share: f64) -> bool {
    let least = a.values().iter().fold(f64::INFINITY, |least, value| least.min(value.abs()));
    least <= share * largest_magnitude(a.values().iter().copied())
}

/// `a` without the entries that, once scaled, are at most this `share` of the largest in their row
/// and of the largest in their column; `None` if there are none. A column of nothing but such entries
/// is compared with the median column. Noise that straddles the share goes as a whole, since what is left
/// of it would steer the scaling.
pub(super) fn without_small_entries(
    a: &CscMatrix<f64>,
    scaling: &Scaling,
    share: f64,
) -> Option<CscMatrix<f64>> {
    let size =
        |i: usize, j: usize, entry: f64| entry.abs() * scaling.rows()[i] * scaling.columns()[j];
    let (mut rows, mut columns) = (vec![0.0f64; a.nrows()], vec![0.0f64; a.ncols()]);
    for (i, j, &entry) in a.triplet_iter() {
        let size = size(i, j, entry);
        (rows[i], columns[j]) = (rows[i].max(size), columns[j].max(size));
    }
    let median = quantile(0.5, columns.iter().copied().filter(|&it| it > 0.0))?;
    columns.iter_mut().filter(|it| **it <= share * median).for_each(|it| *it = median);
    let relative = |i: usize, j: usize, entry| size(i, j, entry) / rows[i].min(columns[j]);
    let all = || a.triplet_iter().map(|(i, j, &entry)| relative(i, j, entry));
    all().find(|&it| it <= share)?;
    let sizes = Histogram::new(all().map(|it| (it, Role::Limit)));
    let level = sizes.end_of_group(share).filter(|&end| end <= DOUBLE_NOISE).unwrap_or(share);
    let is_kept = |i: usize, j: usize, entry| relative(i, j, entry) > level.max(share);
    let mut kept = ColumnBuilder::with_capacity(a.nnz());
    (0..a.ncols())
        .for_each(|j| kept.push(entries(a, j).filter(|&(i, entry)| is_kept(i, j, entry))));
    Some(kept.finish(a.nrows()))
}
