//! What a solve has when it is stopped, and a prediction when it ends.

use actipm_lp::{
    Accuracy, Basis, InteriorSolution, Model, Origin, Point, Scaling, Side, Start, Variable,
};

use crate::prediction::{Judgement, judged_bounds};
use crate::{Activity, PredictedBound, Prediction, Stepper};

/// A point on the way to the optimum, in the model's own terms. It need be neither feasible nor optimal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LastIterate {
    /// ½xᵀQx + cᵀx plus the constant.
    pub objective: f64,
    /// x.
    pub values: Vec<f64>,
    /// Ax.
    pub activities: Vec<f64>,
    /// y.
    pub duals: Vec<f64>,
    /// c + Qx − Aᵀy.
    pub reduced_costs: Vec<f64>,
    /// The largest violations, and the gap.
    pub accuracy: Accuracy,
    /// The basis, if the simplex method was stopped.
    pub basis: Option<Basis>,
    /// The predicted active set at this point. Where no IPM has run, it is the bounds that the basis holds,
    /// each with a confidence of 0.5.
    pub predicted: Vec<PredictedBound>,
}

impl LastIterate {
    pub(crate) fn new(model: &Model, point: Point, predicted: Vec<PredictedBound>) -> Self {
        let InteriorSolution {
            objective, values, activities, duals, reduced_costs, accuracy, ..
        } = InteriorSolution::new(model, &Scaling::new(model), point);
        Self {
            objective,
            values,
            activities,
            duals,
            reduced_costs,
            accuracy,
            basis: None,
            predicted,
        }
    }

    /// For a `point` of `model` of which no more is known than the `basis`, if that.
    #[doc(hidden)]
    pub fn unpredicted(model: &Model, point: Point, basis: Option<Basis>) -> Self {
        let predicted = judged_bounds(model, |variable, side| {
            let is_held = basis.as_ref().map(|it| Activity::of(it[variable] == side.status()));
            Judgement::new(is_held.unwrap_or(Activity::Undetermined), 0.5)
        });
        Self {
            basis: basis.filter(|_| !model.is_quadratic()),
            ..Self::new(model, point, predicted)
        }
    }

    /// The start from which a solve goes on. `model` is the one that was stopped.
    pub fn start(&self, model: &Model) -> Start {
        let point = Point::new(self.values.clone(), self.duals.clone());
        Start::new(model.names().clone(), self.basis.clone(), Some(point)).unfinished()
    }
}

impl Prediction {
    /// The same prediction, made at this `point` of `model`.
    #[doc(hidden)]
    #[must_use]
    pub fn at(self, model: &Model, point: Point) -> Self {
        Self {
            last_iterate: Some(Box::new(LastIterate::new(model, point, self.bounds.clone()))),
            ..self
        }
    }
}

impl Stepper {
    /// The current prediction with its [`last_iterate`](Prediction::last_iterate), for the `model` of this run.
    #[doc(hidden)]
    pub fn prediction_with_iterate(&self, model: &Model) -> Prediction {
        let mut values: Vec<_> = model.column_bounds().iter().map(|it| it.clamp(0.0)).collect();
        let mut duals = vec![0.0; model.row_count()];
        for &(variable, value) in self.standardized().settled() {
            if let Variable::Column(j) = variable {
                values[j] = value;
            }
        }
        if let Some(iterate) = self.iterate() {
            let rows = self.standardized().model_rows().iter().zip(&iterate.y);
            rows.for_each(|(&i, y)| duals[i] = model.sense().sign() * y);
            // Backwards, so that a column's first origin decides. A negative part follows its positive one.
            for (k, &origin) in self.origins().iter().enumerate().rev() {
                match origin {
                    Origin::Bound(Variable::Column(j), side) => {
                        values[j] = model.column_bounds()[j].side(side)
                            + Side::inwards(side) * iterate.x[k];
                    }
                    Origin::FreePart(j) => values[j] = iterate.x[k] - values[j],
                    Origin::Bound(Variable::Row(_), _) => {}
                }
            }
        }
        self.prediction().at(model, Point::new(values, duals))
    }
}
