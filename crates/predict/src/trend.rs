//! The trend of x/s.

use std::ops::{Add, Mul, Sub};

use actipm_ipm::{Iterate, View};
use actipm_linalg::team::Team;
use actipm_lp::DVector;

use crate::indicators::Indicator;
use crate::parameters::MIN_SHARE;
use crate::{Predictor, Ranking, Watcher};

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
        Box::new(self.watcher(&start.view()))
    }

    /// As [`Self::predictor`], for either method.
    pub fn watcher(self, start: &View) -> Watcher {
        Watcher::deciding(start.distances.len(), Scorer::new(self, start))
    }

    /// A ranking with these settings, for a run from `start`.
    pub fn ranking(self, start: &Iterate) -> Ranking {
        self.ranking_from(&start.view())
    }

    pub(crate) fn ranking_from(self, start: &View) -> Ranking {
        Ranking { tracker: Some(Scorer::new(self, start)), scores: log_ratios(start) }
    }
}

pub(crate) fn log_ratios(view: &View) -> DVector<f64> {
    DVector::from_fn(view.distances.len(), |k, _| view.pair(k).0.ln() - view.pair(k).1.ln())
}

/// The precision in which logarithms are taken.
pub(crate) trait Logarithm:
    Copy + Default + Send + Sync + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    fn of(value: f64) -> Self;
}

impl Logarithm for f64 {
    fn of(value: f64) -> Self {
        value.ln()
    }
}

impl Logarithm for f32 {
    #[inline]
    fn of(value: f64) -> Self {
        quick_ln(value)
    }
}

/// ln of a positive number, to 10⁻⁴, in a form that vectorises. A score takes two of these for each
/// bound and iteration, which with the library's would cost a third of an iteration.
#[inline]
fn quick_ln(value: f64) -> f32 {
    let high = (value.to_bits() >> 32) as u32;
    let exponent = (high >> 20) as i32 - 1023;
    let m = f32::from_bits((high & 0xF_FFFF) << 3 | 0x3F80_0000) - 1.0;
    let of_mantissa = m * (0.997_444_2 + m * (-0.471_283_9 + m * (0.225_668_5 - m * 0.058_752_7)));
    exponent as f32 * std::f32::consts::LN_2 + of_mantissa
}

/// Sets `out` to `of(p, q, Δx, Δs)` for each bound.
#[inline]
fn fill<Log: Send>(
    team: Team,
    view: &View,
    out: &mut [Log],
    of: impl Fn(f64, f64, f64, f64) -> Log + Sync,
) {
    team.fill(out, |part, out| {
        let changes =
            view.distance_changes[part.clone()].iter().zip(&view.multiplier_changes[part.clone()]);
        if view.perturbations.is_some() {
            let pairs = part.map(|k| view.pair(k));
            out.iter_mut()
                .zip(pairs.zip(changes))
                .for_each(|(out, ((p, q), (&dx, &ds)))| *out = of(p, q, dx, ds));
        } else {
            let pairs = view.distances[part.clone()].iter().zip(&view.multipliers[part]);
            out.iter_mut()
                .zip(pairs.zip(changes))
                .for_each(|(out, ((&p, &q), (&dx, &ds)))| *out = of(p, q, dx, ds));
        }
    });
}

/// The weights of ρ̂ − ρ⁰ and of ρ̂ − ρʲ in a score.
#[derive(Clone, Copy, Default)]
pub(crate) struct Weights<Log = f32> {
    pub since_start: Log,
    pub recent: Log,
}

/// ρ along one run.
pub(crate) struct Tracker<Log = f32> {
    pub team: Team,
    window: f64,
    at_start: Vec<Log>,
    /// μ and ρ from the beginning of the window on.
    recent: Vec<(f64, Vec<Log>)>,
}

impl<Log: Logarithm> Tracker<Log> {
    pub fn new(window: f64, start: &View) -> Self {
        let mut at_start = vec![Log::default(); start.distances.len()];
        fill(Team::ALONE, start, &mut at_start, |p, q, _, _| Log::of(p / q));
        Self { team: Team::ALONE, window, recent: vec![(start.mu, at_start.clone())], at_start }
    }

    /// Begins the window at `view`, to which the run has jumped.
    pub fn jump_to(&mut self, view: &View) {
        self.recent = Self::new(self.window, view).recent;
    }

    /// Sets the `scores` at this, the next iterate.
    pub fn score(&mut self, view: &View, weights: Weights<Log>, scores: &mut [Log]) {
        let beginning = self.recent.iter().rposition(|past| past.0 >= self.window * view.mu);
        let spare = self.recent.drain(..beginning.unwrap_or(0)).next();
        let completed = |value: f64, change: f64, step: f64| {
            let (whole, least) = (value + (1.0 - step) * change, MIN_SHARE * value);
            if whole > least { whole } else { least }
        };
        let (primal, dual) = (view.primal_step, view.dual_step);
        fill(self.team, view, scores, |p, q, dx, ds| {
            Log::of(completed(p, dx, primal) / completed(q, ds, dual))
        });
        self.team.fill(scores, |part, scores| {
            let earlier = self.at_start[part.clone()].iter().zip(&self.recent[0].1[part]);
            for (score, (start, past)) in scores.iter_mut().zip(earlier) {
                *score =
                    weights.since_start * (*score - *start) + weights.recent * (*score - *past);
            }
        });
        let mut now = spare.map_or_else(|| vec![Log::default(); scores.len()], |past| past.1);
        fill(self.team, view, &mut now, |p, q, _, _| Log::of(p / q));
        // An iterate whose μ is no greater can never begin a window before this one does.
        while self.recent.len() > 1 && self.recent.pop_if(|past| past.0 <= view.mu).is_some() {}
        self.recent.push((view.mu, now));
    }
}

/// A [`Trend`] along one run.
pub(crate) struct Scorer(Tracker<f64>, Weights<f64>);

impl Scorer {
    fn new(trend: Trend, start: &View) -> Self {
        Self(Tracker::new(trend.window, start), Weights { since_start: 1.0, recent: trend.weight })
    }

    /// The scores at this, the next iterate.
    pub fn scores(&mut self, view: &View) -> DVector<f64> {
        let mut scores = vec![0.0; view.distances.len()];
        self.0.score(view, self.1, &mut scores);
        DVector::from_vec(scores)
    }
}

impl Indicator for Scorer {
    fn active(&mut self, view: &View) -> Vec<bool> {
        self.scores(view).iter().map(|&score| score < 0.0).collect()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_quick_logarithm_is_the_true_one() {
        for value in (-2000..2000).map(|k| 1.0371f64.powi(k)) {
            assert!((f64::from(super::quick_ln(value)) - value.ln()).abs() < 1e-4, "{value}");
        }
    }
}
