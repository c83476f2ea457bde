//! How likely each bound is to be active: the [trend](crate::Trend), read as log-odds.
//!
//! ```text
//! score = 0.25 (ρ̂ − ρ⁰) + (0.45 + 0.22 k) (ρ̂ − ρʲ)        P(active) = 1 / (1 + exp(score))
//! ```
//!
//! k is the number of digits to which the iterate is optimal: the nearer the optimum, the more the
//! recent movement says. The weights are a logistic regression on the tuning sets, and the study
//! measures the calibration on others. These are the weights for LPs; QPs have their own.

use actipm_ipm::View;
use actipm_lp::Model;

use crate::Activity;
use crate::parameters::{CLEAR, FORECAST_WINDOW, LINEAR, QUADRATIC, SETTLED, WINDOWS_SINCE_START};
use crate::trend::{Tracker, Weights};

/// The fitted numbers of a forecast.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calibration {
    /// The weight of the movement since the start.
    pub since_start: f32,
    /// The weight of the recent movement, …
    pub recent: f32,
    /// … and what each digit adds to it.
    pub recent_a_digit: f32,
    /// The trend can be wrong as a whole, while a cost or a side is still too small to be felt. So no
    /// verdict is surer than one less this times the root of the error.
    pub doubt: f64,
}

impl Calibration {
    /// That for LPs.
    pub const LINEAR: Self = LINEAR;
    /// That for QPs.
    pub const QUADRATIC: Self = QUADRATIC;

    /// That for the kind of `model`.
    pub fn of(model: &Model) -> Self {
        if model.is_quadratic() { QUADRATIC } else { LINEAR }
    }

    /// The probability that a bound is active, from ρ̂ − ρ⁰ and ρ̂ − ρʲ at an iterate with this `error`.
    pub fn at(self, error: f64) -> impl Fn([f32; 2]) -> f64 {
        let scale = Scale::at(self, error);
        let Weights { since_start, recent } = scale.weights;
        move |[far, near]| scale.probability(since_start * far + recent * near)
    }
}

/// The weights at one iterate, and the largest log-odds that it can give.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scale {
    weights: Weights,
    limit: f32,
}

impl Scale {
    fn at(calibration: Calibration, error: f64) -> Self {
        let error = if error.is_nan() { 1.0 } else { error.clamp(1e-12, 1.0) };
        let Calibration { since_start, recent, recent_a_digit, doubt } = calibration;
        let recent = recent - recent_a_digit * error.log10() as f32;
        let limit = (-(doubt * error.sqrt()).ln() as f32).max(0.0);
        Self { weights: Weights { since_start, recent }, limit }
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
    calibration: Calibration,
    tracker: Tracker,
    scores: Vec<f32>,
    scale: Scale,
}

impl Forecast {
    /// Even odds for every bound, at the starting point.
    pub fn new(start: &View) -> Self {
        Self::calibrated(start, LINEAR)
    }

    /// As [`Self::new`], which has the calibration for LPs.
    #[doc(hidden)]
    pub fn calibrated(start: &View, calibration: Calibration) -> Self {
        let (scores, scale) = (vec![0.0; start.distances.len()], Scale::at(calibration, 1.0));
        Self { calibration, tracker: Tracker::new(FORECAST_WINDOW, start), scores, scale }
    }

    /// Takes in the next iterate. It is called once after every step, in order.
    pub fn watch(&mut self, view: &View) {
        self.scale = Scale::at(self.calibration, view.error);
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

    pub(crate) fn set_threads(&mut self, threads: usize) {
        self.tracker.team = actipm_linalg::team::Team(threads);
    }

    /// Goes on from `view`, a later iterate of a run from the same start.
    pub(crate) fn jump_to(&mut self, view: &View) {
        self.tracker.jump_to(view);
        self.watch(view);
    }
}
