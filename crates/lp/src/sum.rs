//! Sums that are judged beside their own terms, which no change of units alters.

use crate::parameters::{CANCELLED, DOUBLE_ROUNDING, LOST_TERM};
use crate::sparse::entries;
use crate::{CscMatrix, Model, extended};

/// The arithmetic in which a sum is added up.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Precision {
    Double,
    DoubleDouble,
}

impl Precision {
    /// What the check of an answer to `model` needs: the terms of Qx may cancel to nothing.
    pub fn needed_for(model: &Model) -> Self {
        if model.is_quadratic() { Self::DoubleDouble } else { Self::Double }
    }
}

/// What a [`Sum`] keeps of its smallest nonzero term: its size as an `f64`, or nothing as `()`.
pub trait Least: Copy {
    /// That of no terms.
    const NONE: Self;
    /// That of the terms so far and one of this `size`.
    fn with(self, size: f64) -> Self;
}

impl Least for f64 {
    const NONE: Self = f64::INFINITY;

    #[inline]
    fn with(self, size: f64) -> Self {
        if size > 0.0 && size < self { size } else { self }
    }
}

impl Least for () {
    const NONE: Self = ();

    #[inline]
    fn with(self, _: f64) {}
}

/// A sum, with what its error is relative to.
#[derive(Clone, Copy)]
pub struct Sum<L = f64> {
    /// The total of the terms.
    pub value: f64,
    /// Their absolute total.
    pub terms: f64,
    least: L,
}

impl<L: Least> Sum<L> {
    /// A sum whose terms count as this `floor` more than they are.
    #[inline]
    pub const fn above(floor: f64) -> Self {
        Self { value: 0.0, terms: floor, least: L::NONE }
    }

    /// The sum with one more `term`.
    #[inline]
    #[must_use]
    pub fn plus(self, term: f64) -> Self {
        let size = term.abs();
        Self { value: self.value + term, terms: self.terms + size, least: self.least.with(size) }
    }
}

impl Sum {
    pub(crate) const ZERO: Self = Self::above(0.0);

    /// A sum that was added up elsewhere. Its smallest term is not known, so it may hide one.
    #[inline]
    pub fn of_total(value: f64, terms: f64) -> Self {
        Self { value, terms, least: 0.0 }
    }

    /// The value and the dual of each column, then of each row.
    pub(crate) fn of_variables<'a>(
        model: &'a Model,
        (x, y): (&'a [f64], &'a [f64]),
        precision: Precision,
    ) -> impl Iterator<Item = (Self, Self)> + 'a {
        let a = model.matrix();
        let slopes = model.hessian().map_or_else(Vec::new, |q| Self::of_rows(q, x));
        let (mut activities, mut precise) = (Self::of_rows(a, x), Vec::new());
        if precision == Precision::DoubleDouble {
            let [x, y] = [x, y].map(extended::widened);
            let rows = activities.iter_mut().zip(extended::product(a, &x));
            rows.for_each(|(sum, activity)| sum.value = activity.0);
            precise = extended::reduced_costs(model, &x, &y);
        }
        let columns = x.iter().zip(model.costs()).enumerate().map(move |(j, (&value, c))| {
            let priced = Self::of_column(a, j, y).plus(-c);
            let priced = slopes.get(j).map_or(priced, |slope| priced.less(*slope));
            let reduced_cost = precise.get(j).map_or(-priced.value, |it| it.0);
            (Self::of([value]), Self { value: reduced_cost, ..priced })
        });
        let rows = activities.into_iter().zip(y);
        columns.chain(rows.map(|(activity, &dual)| (activity, Self::of([dual]))))
    }

    #[inline]
    pub(crate) fn of(terms: impl IntoIterator<Item = f64>) -> Self {
        terms.into_iter().fold(Self::ZERO, Self::plus)
    }

    fn less(self, other: Self) -> Self {
        let least = self.least.min(other.least);
        Self { value: self.value - other.value, terms: self.terms + other.terms, least }
    }

    /// aₖᵀv.
    #[inline]
    pub(crate) fn of_column(a: &CscMatrix<f64>, k: usize, vector: &[f64]) -> Self {
        Self::of(entries(a, k).map(|(i, entry)| entry * vector[i]))
    }

    /// Av.
    pub(crate) fn of_rows(a: &CscMatrix<f64>, vector: &[f64]) -> Vec<Self> {
        let mut sums = vec![Self::ZERO; a.nrows()];
        for (j, value) in vector.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            entries(a, j).for_each(|(i, entry)| sums[i] = sums[i].plus(entry * value));
        }
        sums
    }

    /// `error` as a share of the terms; infinite if it is not a number.
    #[inline]
    pub(crate) fn share(self, error: f64) -> f64 {
        let share = if error == 0.0 { 0.0 } else { error.abs() / self.terms };
        if share.is_nan() || !self.terms.is_finite() { f64::INFINITY } else { share }
    }

    /// `error`, or zero if storing the terms in double precision accounts for it.
    pub(crate) fn beyond_rounding(self, error: f64) -> f64 {
        if self.share(error) <= DOUBLE_ROUNDING { 0.0 } else { error }
    }

    /// The value, or zero if the terms cancel.
    pub(crate) fn rounded(self) -> f64 {
        if self.share(self.value) <= CANCELLED { 0.0 } else { self.value }
    }

    /// Whether the terms all but cancel, and the smallest of them is lost among the others.
    #[inline]
    pub(crate) fn hides_a_term(self) -> bool {
        self.least.max(self.value.abs()) < LOST_TERM * self.terms
    }
}
