//! From the columns of the paper's standard form to the model's own bounds.

use std::collections::HashMap;

use actipm_lp::{Model, Origin, Standardized};

use crate::parameters::CONVERTED_AT_BOUND;
use crate::prediction::{Judgement, judged_bounds};
use crate::{Activity, BoundKind, PredictedBound, Source};

/// A model's bounds, each with the column of the standard form that stands for it, if one does.
pub(crate) struct Ledger(Vec<(PredictedBound, Option<usize>)>);

impl Ledger {
    pub fn new(model: &Model, standardized: &Standardized) -> Self {
        let origins = standardized.origins().iter().enumerate();
        let columns: HashMap<_, _> = origins
            .filter_map(|(k, origin)| match *origin {
                Origin::Bound(variable, side) => Some(((variable, BoundKind::from(side)), k)),
                Origin::FreePart(_) => None,
            })
            .collect();
        let settled: HashMap<_, _> = standardized.settled().iter().copied().collect();
        let bounds = judged_bounds(model, |variable, side| {
            let Some(found) = settled.get(&variable) else {
                return Judgement::new(Activity::Undetermined, 0.5);
            };
            let bound = model.bounds(variable).side(side);
            let holds = (found - bound).abs() <= CONVERTED_AT_BOUND * (1.0 + bound.abs());
            Judgement::certain(Activity::of(holds), Source::Conversion)
        });
        let column = |bound: &PredictedBound| columns.get(&(bound.variable, bound.kind)).copied();
        Self(bounds.iter().map(|bound| (*bound, column(bound))).collect())
    }

    /// The bounds, given the verdict on each column of the standard form.
    pub fn bounds(&self, of_column: impl Fn(usize) -> Judgement) -> Vec<PredictedBound> {
        let judged =
            |&(bound, column): &(PredictedBound, Option<usize>)| match column.map(&of_column) {
                Some(Judgement { activity, confidence, .. }) => {
                    PredictedBound { activity, confidence, ..bound }
                }
                None => bound,
            };
        self.0.iter().map(judged).collect()
    }
}
