//! The trend of x/s.

use actipm_ipm::Iterate;
use actipm_lp::DVector;

use crate::indicators::Indicator;
use crate::kind::deciding;
use crate::{Predictor, Ranking};

/// Completing a step takes no entry below this share of its value.
const LEAST_SHARE: f64 = 0.05;

/// Scores a column by how far its ρ = ln(p/q) has moved:
///
/// ```text
/// score = (ρ̂ − ρ⁰) + weight · (ρ̂ − ρʲ)
/// ```
///
/// ρ⁰ is taken at the starting point, and ρʲ at the latest iterate whose μ was at least `window`
/// times the present one. ρ̂ is taken where the last Newton step would have led at full length, so
/// the score needs no further factorisation. A bound is predicted active if its score is negative.
///
/// Near the central path ρ falls like ln μ on an active bound and rises like −ln μ on an inactive
/// one. Only differences of ρ enter, so the units of a column, of b and of c cancel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trend {
    /// The factor in μ over which the recent movement is measured.
    pub window: f64,
    /// The weight of the recent movement beside that since the start.
    pub weight: f64,
}

impl Trend {
    /// The settings of [`PredictorKind::Trend`](crate::PredictorKind::Trend).
    pub const PREDICTION: Self = Self::new(3.0, 1.0);
    /// The settings of [`RankingKind::Trend`](crate::RankingKind::Trend).
    pub const RANKING: Self = Self::new(3.0, 0.3);

    /// Any settings.
    pub const fn new(window: f64, weight: f64) -> Self {
        Self { window, weight }
    }

    /// A predictor with these settings, for a run from `start`.
    pub fn predictor(self, start: &Iterate) -> Box<dyn Predictor> {
        deciding(start.x.len(), Tracker::new(self, start))
    }

    /// A ranking with these settings, for a run from `start`.
    pub fn ranking(self, start: &Iterate) -> Ranking {
        Ranking { tracker: Some(Tracker::new(self, start)), scores: log_ratios(start) }
    }
}

pub(crate) fn log_ratios(iterate: &Iterate) -> DVector<f64> {
    iterate.p().zip_map(&iterate.q(), |p, q| p.ln() - q.ln())
}

fn completed_log_ratios(iterate: &Iterate) -> DVector<f64> {
    let completed = |values: DVector<f64>, change: &DVector<f64>, step: f64| {
        values.zip_map(change, |v, change| (v + (1.0 - step) * change).max(LEAST_SHARE * v).ln())
    };
    completed(iterate.p(), &iterate.direction.dx, iterate.primal_step)
        - completed(iterate.q(), &iterate.direction.ds, iterate.dual_step)
}

/// The scores along one run.
pub(crate) struct Tracker {
    settings: Trend,
    at_start: DVector<f64>,
    /// μ and ρ from the beginning of the window on.
    recent: Vec<(f64, DVector<f64>)>,
}

impl Tracker {
    fn new(settings: Trend, start: &Iterate) -> Self {
        let at_start = log_ratios(start);
        Self { settings, recent: vec![(start.mu, at_start.clone())], at_start }
    }

    /// The scores at this, the next iterate.
    pub fn scores(&mut self, iterate: &Iterate) -> DVector<f64> {
        let Trend { window, weight } = self.settings;
        let beginning = self.recent.iter().rposition(|past| past.0 >= window * iterate.mu);
        self.recent.drain(..beginning.unwrap_or(0));
        let now = completed_log_ratios(iterate);
        let scores = (&now - &self.at_start) + weight * (&now - &self.recent[0].1);
        self.recent.push((iterate.mu, log_ratios(iterate)));
        scores
    }
}

impl Indicator for Tracker {
    fn active(&mut self, iterate: &Iterate) -> Vec<bool> {
        self.scores(iterate).iter().map(|&score| score < 0.0).collect()
    }
}
