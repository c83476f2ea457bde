//! From a partition of the standard form's columns to the model's own bounds.

use std::collections::HashMap;

use actipm_lp::{Bounds, Model, Origin, Side, Standardized, Variable};
use actipm_predict::Activity;

use super::Ending;

/// A value that the conversion found is at a bound if it is within this share of 1 + its size.
const AT_BOUND: f64 = 1e-9;

/// Which bound of a column or row is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BoundKind {
    /// Its lower bound.
    Lower,
    /// Its upper bound.
    Upper,
    /// Both at once: it is a fixed column or an equality row, and always active.
    Equal,
    /// Neither: it is free, and never active.
    Free,
}

/// Where the verdict on a bound comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Source {
    /// The predictor.
    Predictor,
    /// The conversion to standard form, which found the variable's value.
    Conversion,
    /// The model itself: the variable is fixed or free.
    Model,
}

/// The verdict on one bound.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PredictedBound {
    /// The column or row.
    pub variable: Variable,
    /// Which of its bounds.
    pub kind: BoundKind,
    /// The bound; infinite for a free variable.
    pub value: f64,
    /// Whether it will hold with equality at the optimum.
    pub activity: Activity,
    /// Who says so.
    pub source: Source,
}

/// The predicted active set at one iterate.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// Every finite bound, and every free variable: columns before rows, in the model's order.
    pub bounds: Vec<PredictedBound>,
    /// The steps taken.
    pub iteration: usize,
    /// μ there.
    pub mu: f64,
    /// The paper's relative residual there. A large one means an early prediction, or a model
    /// with no optimum.
    pub relative_residual: f64,
    /// Why the IPM stopped, if it has.
    pub ending: Option<Ending>,
}

fn position(variable: Variable) -> (u8, usize) {
    match variable {
        Variable::Column(j) => (0, j),
        Variable::Row(i) => (1, i),
    }
}

impl Prediction {
    /// The bounds with this verdict.
    pub fn with_activity(&self, activity: Activity) -> impl Iterator<Item = &PredictedBound> {
        self.bounds.iter().filter(move |bound| bound.activity == activity)
    }

    /// The verdict on one bound; `None` if the model has no such finite bound.
    pub fn activity(&self, variable: Variable, side: Side) -> Option<Activity> {
        let first = self.bounds.partition_point(|it| position(it.variable) < position(variable));
        let mut own = self.bounds[first..].iter().take_while(|it| it.variable == variable);
        let wanted = if side == Side::Lower { BoundKind::Lower } else { BoundKind::Upper };
        own.find(|it| it.kind == wanted || it.kind == BoundKind::Equal).map(|it| it.activity)
    }
}

/// A model's bounds, each with the column of the standard form that stands for it, if one does.
pub(super) struct Ledger(Vec<(PredictedBound, Option<usize>)>);

impl Ledger {
    pub fn new(model: &Model, standardized: &Standardized) -> Self {
        let origins = standardized.origins().iter().enumerate();
        let columns: HashMap<_, _> = origins
            .filter_map(|(k, origin)| match *origin {
                Origin::Bound(variable, side) => Some(((variable, side), k)),
                Origin::FreePart(_) => None,
            })
            .collect();
        let settled: HashMap<_, _> = standardized.settled().iter().copied().collect();
        let mut entries = Vec::new();
        let mut enter = |variable, bounds: Bounds| {
            let entry = |kind, value, activity, source| PredictedBound {
                variable,
                kind,
                value,
                activity,
                source,
            };
            if bounds.is_fixed() || bounds.is_free() {
                let (kind, activity) = match bounds.is_fixed() {
                    true => (BoundKind::Equal, Activity::Active),
                    false => (BoundKind::Free, Activity::Inactive),
                };
                return entries.push((entry(kind, bounds.upper, activity, Source::Model), None));
            }
            let sides = [
                (Side::Lower, BoundKind::Lower, bounds.lower),
                (Side::Upper, BoundKind::Upper, bounds.upper),
            ];
            for (side, kind, value) in sides.into_iter().filter(|side| side.2.is_finite()) {
                let (activity, source) = match settled.get(&variable) {
                    None => (Activity::Undetermined, Source::Predictor),
                    Some(found) if (found - value).abs() <= AT_BOUND * (1.0 + value.abs()) => {
                        (Activity::Active, Source::Conversion)
                    }
                    Some(_) => (Activity::Inactive, Source::Conversion),
                };
                let column = columns.get(&(variable, side)).copied();
                entries.push((entry(kind, value, activity, source), column));
            }
        };
        (0..).zip(model.column_bounds()).for_each(|(j, &it)| enter(Variable::Column(j), it));
        (0..).zip(model.row_bounds()).for_each(|(i, &it)| enter(Variable::Row(i), it));
        Self(entries)
    }

    /// The bounds, given the activity of each column of the standard form.
    pub fn bounds(&self, of_column: impl Fn(usize) -> Activity) -> Vec<PredictedBound> {
        let judged = |&(bound, column): &(PredictedBound, Option<usize>)| PredictedBound {
            activity: column.map_or(bound.activity, &of_column),
            ..bound
        };
        self.0.iter().map(judged).collect()
    }
}
