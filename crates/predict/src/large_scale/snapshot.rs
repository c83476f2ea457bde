//! From the scores of the scaled model's bounds to a prediction for all of the user's.
//!
//! A bound that presolve moved has the score of the one it became. One that it dropped is judged as
//! the others are, by its trend: two iterates are restored, and show whether its distance, or its
//! multiplier, falls with μ.

use std::sync::Arc;

use actipm_ipm::{PredictorCorrector, Progress};
use actipm_lp::sparse::{entries, product};
use actipm_lp::{Model, Point, Side, Variable};
use actipm_presolve::{Fate, Prepared};

use crate::forecast::{Scale, verdict};
use crate::parameters::{CLEAR, LEANING, VANISHED};
use crate::prediction::{Judgement, judged_bounds};
use crate::{Activity, Ending, LastIterate, Partition, PredictedBound, Prediction, Source};

/// What stays the same throughout a run.
pub(super) struct Translation {
    pub original: Arc<Model>,
    /// The original model without its rounding noise.
    pub model: Arc<Model>,
    pub prepared: Prepared,
}

/// An iterate of the scaled model.
#[derive(Default)]
pub(super) struct ScaledIterate {
    pub mu: f64,
    values: Vec<f64>,
    duals: Vec<f64>,
}

impl ScaledIterate {
    pub fn of(scaled: &Model, ipm: &PredictorCorrector) -> Self {
        let fixed = scaled.column_bounds().iter().map(|bounds| bounds.lower).collect();
        Self {
            mu: ipm.progress().mu,
            values: ipm.column_values(fixed),
            duals: ipm.duals().to_vec(),
        }
    }
}

/// An iterate of a scaled model, with the scores of its bounds.
pub struct Verdicts {
    pub(super) origins: Arc<[(Variable, Side)]>,
    pub(super) scores: Vec<f32>,
    pub(super) scale: Scale,
    /// The verdicts of another predictor than the default.
    pub(super) partition: Option<Partition>,
    /// An earlier iterate, and the current one.
    pub(super) points: [Arc<ScaledIterate>; 2],
}

/// One iterate of a [`LargeScaleStepper`](crate::LargeScaleStepper), which outlives the next step.
pub struct Snapshot {
    pub(super) translation: Arc<Translation>,
    pub(super) verdicts: Option<Verdicts>,
    pub(super) progress: Progress,
    pub(super) ending: Option<Ending>,
}

/// A point of the user's model.
struct Restored {
    /// x, then Ax.
    values: Vec<f64>,
    /// The reduced costs, then y, of the minimisation; zero where they are only rounding.
    multipliers: Vec<f64>,
}

impl Restored {
    fn new(model: &Model, prepared: &Prepared, point: &ScaledIterate) -> Self {
        let Point { mut values, mut duals, .. } =
            prepared.restore_point(model, &point.values, &point.duals);
        duals.iter_mut().for_each(|dual| *dual *= model.sense().sign());
        let (gradient, n) = (model.gradient(&values).into_owned(), model.column_count());
        values.extend(product(model.matrix(), &values));
        let mut multipliers = vec![0.0; values.len()];
        for (j, (cost, slope)) in model.costs().iter().zip(gradient).enumerate() {
            let prices = || entries(model.matrix(), j).map(|(i, entry)| (i, -entry * duals[i]));
            let terms = prices()
                .map(|it| it.1)
                .chain([*cost, slope - cost].map(|it| model.sense().sign() * it));
            let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), it| (sum + it, size + it.abs()));
            let is_felt = |term: f64| term.abs() > VANISHED * size;
            multipliers[j] = if is_felt(sum) { sum } else { 0.0 };
            prices().filter(|it| is_felt(it.1)).for_each(|(i, _)| multipliers[n + i] = duals[i]);
        }
        Self { values, multipliers }
    }

    fn distance(&self, model: &Model, variable: Variable, side: Side, unit: f64) -> f64 {
        let (value, bound) =
            (self.values[model.position(variable)], model.bounds(variable).side(side));
        let distance = if side == Side::Lower { value - bound } else { bound - value };
        if distance.abs() > VANISHED * (unit + bound.abs()) { distance } else { 0.0 }
    }

    /// Whether a row at its bound keeps `column` from leaving `side`.
    fn is_blocked(&self, model: &Model, column: usize, side: Side, units: &[f64]) -> bool {
        entries(model.matrix(), column).any(|(i, entry)| {
            let (row, side) = (Variable::Row(i), side.flipped_if(entry > 0.0));
            model.bounds(row).side(side).is_finite()
                && self.distance(model, row, side, units[model.position(row)]) <= 0.0
        })
    }

    fn multiplier(&self, position: usize, side: Side) -> f64 {
        if side == Side::Lower { self.multipliers[position] } else { -self.multipliers[position] }
    }
}

impl Verdicts {
    /// The iterate as a point of `original`. `model` is that or a nearby one, and is what has been `prepared`.
    pub fn last_iterate(
        &self,
        original: &Model,
        model: &Model,
        prepared: &Prepared,
    ) -> LastIterate {
        let point = prepared.restore_point(model, &self.points[1].values, &self.points[1].duals);
        LastIterate::new(
            original,
            point,
            predicted([original, model], prepared, Some(self), LEANING),
        )
    }
}

impl Snapshot {
    /// The prediction for the model's own bounds and rows.
    pub fn prediction(&self) -> Prediction {
        let Translation { original, model, prepared } = &*self.translation;
        let is_finished = !matches!(self.ending, None | Some(Ending::Iteration | Ending::Mu));
        let named_from = if is_finished { CLEAR } else { LEANING };
        let bounds = predicted([original, model], prepared, self.verdicts.as_ref(), named_from);
        let (Progress { iteration, mu, .. }, ending) = (self.progress, self.ending);
        Prediction {
            bounds,
            iteration,
            mu,
            relative_residual: self.progress.error(),
            ending,
            last_iterate: None,
        }
    }

    /// The prediction with its [`last_iterate`](Prediction::last_iterate), which takes a few more passes.
    pub fn prediction_with_iterate(&self) -> Prediction {
        let (Translation { original, model, prepared }, nothing) =
            (&*self.translation, Arc::default());
        let now = self.verdicts.as_ref().map_or(&nothing, |it| &it.points[1]);
        self.prediction().at(original, prepared.restore_point(model, &now.values, &now.duals))
    }
}

/// The verdict on each bound of `original`, which is named from these log-odds on.
fn predicted(
    [original, model]: [&Model; 2],
    prepared: &Prepared,
    verdicts: Option<&Verdicts>,
    named_from: f32,
) -> Vec<PredictedBound> {
    let (scaled, presolved, nothing) = (prepared.model(), prepared.presolved(), Arc::default());
    let points = verdicts.map_or([&nothing; 2], |it| it.points.each_ref());
    let [earlier, now] = points.map(|point| Restored::new(model, prepared, point));
    let fall = points[0].mu / points[1].mu;

    // A far bound that the IPM never saw is inactive.
    let mut kept = vec![
        [Judgement::certain(Activity::Inactive, Source::Predictor); 2];
        scaled.variables().count()
    ];
    if let Some(Verdicts { origins, scores, scale, partition, .. }) = verdicts {
        for (k, (&(variable, side), &score)) in origins.iter().zip(scores).enumerate() {
            let activity =
                partition.as_ref().map_or(verdict(score, named_from), |it| it.activities()[k]);
            kept[scaled.position(variable)][side as usize] =
                Judgement::new(activity, scale.probability(score));
        }
    }
    // Judges a quantity that vanishes at the optimum if the bound has the activity `if_zero`.
    let by_trend = |[before, after]: [f64; 2], if_zero: Activity| {
        let sign = if if_zero == Activity::Active { 1.0 } else { -1.0 };
        let Some(verdicts) = verdicts.filter(|_| before != after || (fall == 1.0 && after != 0.0))
        else {
            let opposite = if sign > 0.0 { Activity::Inactive } else { Activity::Active };
            return Judgement::certain(
                if after == 0.0 { if_zero } else { opposite },
                Source::Presolve,
            );
        };
        let score = sign
            * verdicts
                .scale
                .score_of_distance(before.max(f64::MIN_POSITIVE) / after.max(0.0), fall);
        Judgement::new(verdict(score, named_from), verdicts.scale.probability(score))
    };
    let (fates, units) = (presolved.fates(), presolved.units().collect::<Vec<_>>());
    judged_bounds(original, |variable, side| {
        let v = model.position(variable);
        match fates[v][side as usize] {
            // Only noise kept its bounds apart.
            _ if model.bounds(variable).is_fixed() => {
                Judgement::certain(Activity::Active, Source::Presolve)
            }
            Fate::Kept(variable, side) => kept[scaled.position(variable)][side as usize],
            Fate::Active => Judgement::certain(Activity::Active, Source::Presolve),
            Fate::Inactive => Judgement::certain(Activity::Inactive, Source::Presolve),
            Fate::Dominated(column, its_side) => {
                match [&earlier, &now].map(|it| it.multiplier(v, side)) {
                    // Nothing is lost by leaving the bound, but a row may forbid it.
                    [0.0, 0.0] if now.is_blocked(model, column, its_side, &units) => {
                        Judgement::new(Activity::Undetermined, 0.5)
                    }
                    multipliers => by_trend(multipliers, Activity::Inactive),
                }
            }
            Fate::Implied => by_trend(
                [&earlier, &now].map(|it| it.distance(model, variable, side, units[v])),
                Activity::Active,
            ),
        }
    })
}
