//! The verdicts of the default `predict`, counted by their confidence.

use actipm_lp::{Limits, Model, Side};
use actipm_predict::{Activity, BoundKind, LargeScaleStepper, PredictOptions, Prediction};
use anyhow::Result;

use crate::truth::Truth;

/// The least confidence of each bin.
pub const BINS: [f64; 6] = [0.6, 0.8, 0.9, 0.97, 0.99, 0.999];

/// Some verdicts that can be proved wrong. The shares are of all their problem's bounds.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub count: usize,
    pub share: f64,
    pub wrong: f64,
    /// The share that should be wrong, by their confidence.
    pub stated: f64,
}

impl std::iter::Sum for Tally {
    fn sum<All: Iterator<Item = Self>>(all: All) -> Self {
        all.fold(Self::default(), |a, b| Self {
            count: a.count + b.count,
            share: a.share + b.share,
            wrong: a.wrong + b.wrong,
            stated: a.stated + b.stated,
        })
    }
}

/// One prediction.
pub struct Verdicts {
    pub iteration: usize,
    pub bins: [Tally; BINS.len()],
    /// The share of the bounds that has no verdict.
    pub undetermined: f64,
}

impl Verdicts {
    fn of(prediction: &Prediction, model: &Model, truth: &Truth) -> Self {
        let share = (truth.labels().count() as f64).recip();
        let (mut bins, mut undetermined) = ([Tally::default(); BINS.len()], 0.0);
        for bound in &prediction.bounds {
            let side = if bound.kind == BoundKind::Upper { Side::Upper } else { Side::Lower };
            let Some(label) = truth.label(model, bound.variable, side) else { continue };
            if bound.activity == Activity::Undetermined {
                undetermined += share;
            } else if let Some(is_active) = label.proved() {
                let is_wrong = is_active != (bound.activity == Activity::Active);
                let (wrong, stated) =
                    (share * f64::from(is_wrong), share * (1.0 - bound.confidence));
                let bin =
                    &mut bins[BINS.iter().rposition(|&it| it <= bound.confidence).unwrap_or(0)];
                *bin = [*bin, Tally { count: 1, share, wrong, stated }].into_iter().sum();
            }
        }
        Self { iteration: prediction.iteration, bins, undetermined }
    }

    pub fn total(&self) -> Tally {
        self.bins.into_iter().sum()
    }
}

/// When a prediction is taken.
#[derive(Clone, Copy)]
pub enum Moment {
    Stop,
    Halfway,
}

impl Moment {
    pub const BOTH: [Self; 2] = [Self::Stop, Self::Halfway];

    pub fn title(self) -> &'static str {
        ["At the default stop", "Cut short at half of those iterations"][self as usize]
    }
}

/// The prediction at each [`Moment`].
pub fn measure(model: &Model, truth: &Truth, limits: &Limits) -> Result<[Verdicts; 2]> {
    let options = PredictOptions::default().with_limits(limits.clone());
    let mut stepper = LargeScaleStepper::new(model.clone(), &options)?;
    let mut snapshots = vec![stepper.snapshot()];
    while stepper.step()?.is_some() {
        snapshots.push(stepper.snapshot());
    }
    let predictions = [stepper.prediction(), snapshots[snapshots.len() / 2].prediction()];
    Ok(predictions.map(|prediction| Verdicts::of(&prediction, model, truth)))
}
