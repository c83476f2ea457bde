//! How likely each bound is to be active: the [trend](crate::Trend), read as log-odds.
//!
//! ```text
//! score = 0.25 (ρ̂ − ρ⁰) + (0.45 + 0.22 k) (ρ̂ − ρʲ)        P(active) = 1 / (1 + exp(score))
//! ```
//!
//! k is the number of digits to which the iterate is optimal: the nearer the optimum, the more the
//! recent movement says. The weights are a logistic regression on the tuning sets, and the study
//! measures the calibration on others.

use actipm_ipm::View;

use crate::Activity;
use crate::parameters::FORECAST_WINDOW;
use crate::parameters::{CLEAR, DOUBT, RECENT, SETTLED, SINCE_START, WINDOWS_SINCE_START};
use crate::trend::{Tracker, Weights};

/// The weights at one iterate, and the largest log-odds that it can give.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scale {
    weights: Weights,
    limit: f32,
}

impl Scale {
    fn at(error: f64) -> Self {
        let error = if error.is_nan() { 1.0 } else { error.clamp(1e-12, 1.0) };
        let recent = RECENT.0 - RECENT.1 * error.log10() as f32;
        let limit = -(DOUBT * error.sqrt()).ln() as f32;
        Self { weights: Weights { since_start: SINCE_START, recent }, limit }
    }

    pub fn limited(self, score: f32) -> f32 {
        score.clamp(-self.limit, self.limit)
    }

    /// The score of a bound of which only the distance is known: that fell by the factor `fell`
    /// while μ fell by `fall`. Near the central path its multiplier would be μ over the distance.
    pub fn score_of_distance(self, fell: f64, fall: f64) -> f32 {
        let Weights { since_start, recent } = self.weights;
        let score =
            (WINDOWS_SINCE_START * since_start + recent) * (fall.ln() - 2.0 * fell.ln()) as f32;
        if score.is_nan() { 0.0 } else { score }
    }

    /// The probability that a bound with this score is active.
    pub fn probability(self, score: f32) -> f64 {
        1.0 / (1.0 + f64::from(self.limited(score).exp()))
    }
}

/// The verdict on a bound with this score, if it is to be named from the log-odds `named_from`.
pub(crate) fn verdict(score: f32, named_from: f32) -> Activity {
    if score.abs() >= named_from { Activity::of(score < 0.0) } else { Activity::Undetermined }
}

/// The default predictor along one run: the one that both `predict` and the solver use.
pub struct Forecast {
    tracker: Tracker,
    scores: Vec<f32>,
    scale: Scale,
}

impl Forecast {
    /// Even odds for every bound, at the starting point.
    pub fn new(start: &View) -> Self {
        let scores = vec![0.0; start.distances.len()];
        Self { tracker: Tracker::new(FORECAST_WINDOW, start), scores, scale: Scale::at(1.0) }
    }

    /// Takes in the next iterate. It is called once after every step, in order.
    pub fn watch(&mut self, view: &View) {
        self.scale = Scale::at(view.error);
        self.tracker.score(view, self.scale.weights, &mut self.scores);
    }

    /// For each bound, the log-odds that it is inactive.
    pub fn scores(&self) -> &[f32] {
        &self.scores
    }

    /// The probability that bound `k` is active.
    pub fn probability(&self, k: usize) -> f64 {
        self.scale.probability(self.scores[k])
    }

    fn count_below(&self, odds: f32) -> usize {
        self.scores.iter().map(|score| u32::from(score.abs() < odds)).sum::<u32>() as usize
    }

    /// The bounds that a finished prediction would leave undetermined.
    pub fn undetermined(&self) -> usize {
        self.count_below(CLEAR)
    }

    /// The bounds that may well cost the crossover a simplex iteration.
    pub fn unsettled(&self) -> usize {
        self.count_below(SETTLED)
    }

    pub(crate) fn scale(&self) -> Scale {
        self.scale
    }
}
