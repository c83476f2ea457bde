//! What had to be relaxed for a solution to be optimal.

use crate::optimality::Miss;
use crate::sum::{Precision, Sum};
use crate::{BasisStatus, Model, Solution, Variable};

/// A warning names at most so many.
const NAMED: usize = 5;

/// A number of the model that an answer takes to be slightly different.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Adjusted {
    /// A bound of this column or row.
    Bound(Variable),
    /// The cost of this column.
    Cost(usize),
}

/// How far one number was relaxed, because of rounding in the model's data.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Adjustment {
    /// The number.
    pub number: Adjusted,
    /// The size of the change, in the model's own units.
    pub amount: f64,
    /// The absolute total of the terms of its sum.
    pub(super) terms: f64,
}

impl Adjustment {
    fn of(number: Adjusted, miss: Miss, share: f64) -> Option<Self> {
        let found = Self { number, amount: miss.size, terms: miss.sum.terms };
        (miss.sum.share(miss.size) > share || miss.is_over_cap(1.0)).then_some(found)
    }

    /// The pairs of bounds in `model` that cross, each with the distance between the two.
    fn of_crossed_bounds(model: &Model) -> impl Iterator<Item = Self> + '_ {
        model.variables().filter_map(|variable| {
            let (lower, upper) = (model.bounds(variable).lower, model.bounds(variable).upper);
            let (number, terms) = (Adjusted::Bound(variable), lower.abs() + upper.abs());
            (lower > upper).then_some(Self { number, amount: lower - upper, terms })
        })
    }

    /// The bounds of `model` that `values` miss by more than this `share` of their terms, or by
    /// more than is ever forgiven.
    #[doc(hidden)]
    pub fn of_point(model: &Model, values: &[f64], share: f64) -> Vec<Self> {
        let columns = values.iter().map(|&value| Sum::of([value]));
        let sums = columns.chain(Sum::of_rows(model.matrix(), values)).zip(model.variables());
        let missed = |(sum, variable)| {
            Self::of(Adjusted::Bound(variable), Miss::new(sum, model.bounds(variable)), share)
        };
        sums.filter_map(missed).collect()
    }

    /// A warning that names the largest of `adjustments`; `None` if there are none.
    pub fn warning(adjustments: &[Self], model: &Model) -> Option<String> {
        let mut largest: Vec<_> = adjustments.iter().collect();
        largest.sort_by(|a, b| b.amount.total_cmp(&a.amount));
        let named = largest.iter().take(NAMED).map(|it| match it.number {
            Adjusted::Bound(variable) => {
                format!("{} by {:.1e}", model.describe(variable), it.amount)
            }
            Adjusted::Cost(j) => {
                format!("the cost of column {} by {:.1e}", model.column_name(j), it.amount)
            }
        });
        let mut list = named.reduce(|list, next| format!("{list}, {next}"))?;
        if let Some(next) = largest.get(NAMED) {
            list += &format!(", and {} more by at most {:.1e}", largest.len() - NAMED, next.amount);
        }
        Some(format!(
            "the answer holds only up to rounding in the data; these were relaxed: {list}"
        ))
    }
}

impl Solution {
    /// The bounds and costs of `model` that this solution misses by more than this `share` of their
    /// terms, or by more than is ever forgiven, and the bounds that cross.
    #[doc(hidden)]
    pub fn adjustments(&self, model: &Model, share: f64) -> Vec<Adjustment> {
        let mut found: Vec<_> = Adjustment::of_crossed_bounds(model).collect();
        for ([primal, dual], variable) in
            self.misses(model, Precision::DoubleDouble).zip(model.variables())
        {
            if model.bounds(variable).lower <= model.bounds(variable).upper {
                found.extend(Adjustment::of(Adjusted::Bound(variable), primal, share));
            }
            if let Variable::Column(j) = variable {
                found.extend(Adjustment::of(Adjusted::Cost(j), dual, share));
            }
        }
        found
    }

    /// This optimum of a nearby model as a solution of `model`. Columns keep within their own bounds,
    /// so that a bound whose column only has tiny entries still counts in the objective.
    #[doc(hidden)]
    #[must_use]
    pub fn carried_to(self, model: &Model) -> Self {
        let Self { mut values, duals, basis, .. } = self;
        for ((value, &bounds), status) in
            values.iter_mut().zip(model.column_bounds()).zip(&basis.columns)
        {
            if bounds.lower <= bounds.upper {
                *value = bounds.clamp(BasisStatus::value(*status, bounds).unwrap_or(*value));
            }
        }
        Self::new(model, values, duals, basis)
    }
}
