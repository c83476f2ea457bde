//! The check of the optimality conditions.
//!
//! Its measure is the componentwise backward error of Oettli and Prager: the share by which the
//! model's own numbers would have to change to make the solution exactly optimal. It does not
//! depend on the units of a row, a column, the costs or the right-hand side.
//!
//! A tiny share of huge terms can still be a real amount. So no miss may exceed 10⁻⁶ as written either,
//! unless it is the double-precision rounding of its terms.

use crate::noise::{self, Product};
use crate::parameters::{CANCELLED, FLOOR, MAX_FORGIVEN, ROUNDING};
use crate::sparse::largest_entries;
use crate::sum::{Precision, Sum};
use crate::{Basis, BasisStatus, Bounds, Model, Point, Scaling, Solution};

/// How sure the check is, from least to most.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
enum Grade {
    Failed,
    /// Within the relative tolerance, but with a miss over the cap.
    OverCap,
    WithinTolerance,
    Accurate,
    #[default]
    BeyondDoubt,
}

/// How far a solution is from the optimality conditions of the unscaled model.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Violations {
    /// The largest distance outside a bound, or of a nonbasic variable from its bound.
    pub primal: f64,
    /// The largest dual or reduced cost of the wrong sign, or on a basic variable.
    pub dual: f64,
    /// The largest of either as a share of the terms that were summed for it: the backward error.
    pub relative: f64,
    /// The backward error with the natural unit added to the terms unless it is accurate without.
    pub(crate) with_units: f64,
    grade: Grade,
}

impl Violations {
    /// Whether the basis has the right size, and every violation is within 10⁻⁹ of the terms that
    /// were summed for it plus 10⁻¹⁰ of the model's [natural unit](Scaling) there. Nor may one
    /// exceed 10⁻⁶, unless it is the double-precision rounding of those terms.
    pub fn is_optimal(&self) -> bool {
        self.grade >= Grade::WithinTolerance
    }

    /// Whether it fails [`Self::is_optimal`] only by a violation of over 10⁻⁶.
    #[doc(hidden)]
    pub fn is_over_cap(&self) -> bool {
        self.grade == Grade::OverCap
    }

    /// Whether it is optimal with a backward error of at most 10⁻⁹.
    pub fn is_accurate(&self) -> bool {
        self.grade >= Grade::Accurate
    }

    /// Whether it is optimal but for rounding, and no sum that matters is so large that one of its
    /// terms is lost in it.
    pub fn is_beyond_doubt(&self) -> bool {
        self.grade == Grade::BeyondDoubt
    }
}

/// Where the value of a variable of this status may be.
#[inline]
fn allowed_values(status: BasisStatus, bounds: Bounds) -> Bounds {
    status.value(bounds).map_or(bounds, Bounds::fixed)
}

/// Where its dual may be, in a model whose sense has this sign.
#[inline]
fn allowed_duals(status: BasisStatus, bounds: Bounds, sign: f64) -> Bounds {
    match status {
        BasisStatus::Basic | BasisStatus::Free => Bounds::fixed(0.0),
        _ if bounds.is_fixed() => Bounds::FREE,
        BasisStatus::AtLower => Bounds::NONNEGATIVE.scaled(sign),
        BasisStatus::AtUpper => Bounds::NONNEGATIVE.scaled(-sign),
    }
}

/// One condition: a sum less the nearest value allowed to it, and how far off that is.
#[derive(Clone, Copy)]
pub(crate) struct Miss {
    pub sum: Sum,
    pub size: f64,
}

impl Miss {
    #[inline]
    pub fn new(sum: Sum, allowed: Bounds) -> Self {
        let nearest = allowed.clamp(sum.value);
        let size = (sum.value - nearest).abs();
        let side = if sum.value - allowed.lower < allowed.upper - sum.value {
            allowed.lower
        } else {
            allowed.upper
        };
        let sum = if side.is_finite() { sum.plus(-side) } else { sum };
        Self { sum, size: if size.is_nan() { f64::INFINITY } else { size } }
    }

    /// Whether it is over [`MAX_FORGIVEN`] once it is multiplied by `weight`, and is no rounding.
    pub fn is_over_cap(self, weight: f64) -> bool {
        weight * self.sum.beyond_rounding(self.size) > MAX_FORGIVEN
    }

    fn is_within(self, unit: f64) -> bool {
        self.size.is_finite() && self.size <= CANCELLED * self.sum.terms + FLOOR * unit
    }
}

impl Solution {
    /// The primal and the dual miss of each column, then of each row.
    pub(crate) fn misses<'a>(
        &'a self,
        model: &'a Model,
        precision: Precision,
    ) -> impl Iterator<Item = [Miss; 2]> + 'a {
        self.misses_of(model, Sum::of_variables(model, (&self.values, &self.duals), precision))
    }

    fn misses_of<'a>(
        &'a self,
        model: &'a Model,
        sums: impl Iterator<Item = (Sum, Sum)> + 'a,
    ) -> impl Iterator<Item = [Miss; 2]> + 'a {
        let sign = model.sense().sign();
        sums.zip(model.variables()).map(move |((value, dual), variable)| {
            let (status, bounds) = (self.basis[variable], model.bounds(variable));
            // A free status means a value of zero, which the bounds have to allow as well.
            let primal = [allowed_values(status, bounds), bounds].map(|it| Miss::new(value, it));
            let primal = if primal[1].size > primal[0].size { primal[1] } else { primal[0] };
            [primal, Miss::new(dual, allowed_duals(status, bounds, sign))]
        })
    }

    /// Measures feasibility and complementarity on `model`, the one this solution is for.
    pub fn violations(&self, model: &Model) -> Violations {
        let mut found = self.violations_by_terms(model);
        if found.grade == Grade::Failed && self.has_right_size(model) {
            let (scaling, mut is_within) = (Scaling::new(model), true);
            found.with_units = 0.0;
            for (misses, unit) in
                self.misses(model, Precision::needed_for(model)).zip(scaling.units())
            {
                for (miss, unit) in
                    misses.into_iter().zip([unit, 1.0 / (unit * scaling.objective())])
                {
                    is_within &= miss.is_within(unit);
                    found.with_units = found.with_units.max(miss.size / (miss.sum.terms + unit));
                }
            }
            found.grade = match is_within {
                true if self.is_over_cap(model) => Grade::OverCap,
                true => Grade::WithinTolerance,
                false => Grade::Failed,
            };
        }
        found
    }

    /// A column outside its bounds counts by what it adds to its rows, and a row's dual of the wrong sign
    /// by what it adds to the reduced costs. In a big-M row, that is M times as much.
    fn is_over_cap(&self, model: &Model) -> bool {
        let (columns, rows) = largest_entries(model.matrix());
        let of_columns = columns.into_iter().map(|entry| [entry.max(1.0), 1.0]);
        let weights = of_columns.chain(rows.into_iter().map(|entry| [1.0, entry.max(1.0)]));
        let mut all = self.misses(model, Precision::DoubleDouble).zip(weights);
        all.any(|([primal, dual], by)| primal.is_over_cap(by[0]) || dual.is_over_cap(by[1]))
    }

    /// A quadratic program may have any number of variables between their bounds.
    fn has_right_size(&self, model: &Model) -> bool {
        model.is_quadratic() || self.basis.basic_count() == model.row_count()
    }

    /// The part of [`Self::violations`] that needs no natural units. It passes only an accurate solution.
    #[doc(hidden)]
    pub fn violations_by_terms(&self, model: &Model) -> Violations {
        let (point, precision) = ((&*self.values, &*self.duals), Precision::needed_for(model));
        self.violations_of(model, Sum::of_variables(model, point, precision))
    }

    /// [`Self::violations_by_terms`], from the value and the dual of each column, then of each row. For a
    /// quadratic program, those `sums` must have been added up in double-double arithmetic.
    #[doc(hidden)]
    pub fn violations_of(
        &self,
        model: &Model,
        sums: impl Iterator<Item = (Sum, Sum)>,
    ) -> Violations {
        let (mut found, mut hides_a_term) = (Violations::default(), false);
        let mut may_be_over_cap = false;
        for (v, [primal, dual]) in self.misses_of(model, sums).enumerate() {
            let (own, summed) = if v < self.values.len() { (primal, dual) } else { (dual, primal) };
            may_be_over_cap |= own.size > 0.0 || summed.size > MAX_FORGIVEN;
            (found.primal, found.dual) = (found.primal.max(primal.size), found.dual.max(dual.size));
            for miss in [primal, dual] {
                found.relative = found.relative.max(miss.sum.share(miss.size));
                hides_a_term |= miss.sum.hides_a_term();
            }
        }
        found.with_units = found.relative;
        found.grade = match found.relative {
            _ if !self.has_right_size(model) => Grade::Failed,
            error if error <= CANCELLED && may_be_over_cap && self.is_over_cap(model) => {
                Grade::OverCap
            }
            error if error <= ROUNDING && !hides_a_term => Grade::BeyondDoubt,
            error if error <= CANCELLED => Grade::Accurate,
            _ => Grade::Failed,
        };
        found
    }

    /// The solution at `point`, with each value and dual moved to where its status allows.
    #[doc(hidden)]
    #[must_use]
    pub fn clamped(model: &Model, Point { mut values, mut duals }: Point, basis: Basis) -> Self {
        for ((x, &status), &bounds) in
            values.iter_mut().zip(&basis.columns).zip(model.column_bounds())
        {
            *x = allowed_values(status, bounds).clamp(*x);
        }
        for ((y, &status), &bounds) in duals.iter_mut().zip(&basis.rows).zip(model.row_bounds()) {
            *y = allowed_duals(status, bounds, model.sense().sign()).clamp(*y);
        }
        Self::new(model, values, duals, basis)
    }

    /// The same solution with each value and dual where its status allows, and without the
    /// rounding noise on entries that should be zero. It is only as good as its
    /// [violations](Self::violations) say: if this solution is wrong, that one may be far worse.
    #[must_use]
    pub fn cleaned(&self, model: &Model) -> Self {
        let (a, sign, basis) = (model.matrix(), model.sense().sign(), &self.basis);
        let (columns, rows) = (model.column_bounds(), model.row_bounds());
        let value_range = |j: usize| allowed_values(basis.columns[j], columns[j]);
        let mut x: Vec<_> =
            (0..).zip(&self.values).map(|(j, &x)| value_range(j).clamp(x)).collect();
        let activity_range = |i: usize| allowed_values(basis.rows[i], rows[i]);
        let may_clear = |j| value_range(j).violation(0.0) == 0.0;
        noise::clear(a, Product::Rows, &mut x, activity_range, may_clear);

        let dual_range = |i: usize| allowed_duals(basis.rows[i], rows[i], sign);
        let mut y: Vec<_> = (0..).zip(&self.duals).map(|(i, &y)| dual_range(i).clamp(y)).collect();
        let gradient = model.gradient(&x);
        let price_range =
            |j: usize| allowed_duals(basis.columns[j], columns[j], -sign).shifted(gradient[j]);
        noise::clear(a, Product::Columns, &mut y, price_range, |_| true);
        Self::new(model, x, y, basis.clone())
    }
}
