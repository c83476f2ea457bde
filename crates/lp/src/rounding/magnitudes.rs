//! A model's numbers in comparable units.

use super::cutoff::{Histogram, Role};
use crate::parameters::{DOUBLE_NOISE, MAX_FORGIVEN, SINGLE_PRECISION};
use crate::scaling::quantile;
use crate::sparse::{ColumnBuilder, entries, largest_magnitude};
use crate::{Bounds, CscMatrix, Model, Scaling, Units, Variable};

/// The sizes of a model's bounds and costs, in units that come from its entries alone.
pub(super) struct Magnitudes {
    pub(super) scaling: Scaling,
    pub(super) bounds: Numbers,
    pub(super) costs: Numbers,
}

/// The bounds, or the costs.
pub(super) struct Numbers {
    pub histogram: Histogram,
    /// The least of those that are too large, as written, to be noise.
    least_datum: f64,
}

impl Numbers {
    /// From each number as written, with its unit and its role.
    fn new(numbers: impl Iterator<Item = (f64, f64, Role)>) -> Self {
        let mut least_datum = f64::INFINITY;
        let histogram = Histogram::new(numbers.map(|(number, unit, role)| {
            if number.abs() > MAX_FORGIVEN {
                least_datum = least_datum.min(number.abs() / unit);
            }
            (number / unit, role)
        }));
        Self { histogram, least_datum }
    }

    /// The size below which they may be noise, if noise is at most this `share` of the data.
    pub fn cutoff(&self, share: f64) -> f64 {
        self.histogram.cutoff(share, self.least_datum)
    }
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
        let sides = |(&bounds, unit)| with_roles(bounds).map(|(side, role)| (side, unit, role));
        let bounds = Numbers::new(all.flat_map(sides));
        let costs = model.costs().iter().zip(scaling.columns());
        let costs = Numbers::new(costs.map(|(&cost, unit)| (cost, unit.recip(), Role::Limit)));
        Self { scaling, bounds, costs }
    }

    /// The size of the bounds that are not noise, in the units of `variable`.
    pub(super) fn typical(&self, variable: Variable) -> f64 {
        let unit = match variable {
            Variable::Column(j) => self.scaling.columns()[j],
            Variable::Row(i) => self.scaling.rows()[i].recip(),
        };
        let level = self.bounds.cutoff(SINGLE_PRECISION);
        unit * self.bounds.histogram.typical_above(level).unwrap_or(0.0)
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
    let is_kept = |i: usize, j: usize, entry: f64| {
        entry.abs() > MAX_FORGIVEN || relative(i, j, entry) > level.max(share)
    };
    let mut kept = ColumnBuilder::with_capacity(a.nnz());
    (0..a.ncols())
        .for_each(|j| kept.push(entries(a, j).filter(|&(i, entry)| is_kept(i, j, entry))));
    Some(kept.finish(a.nrows()))
}
