//! The forecast's weights, by logistic regression with a cap on the confidence.

use actipm_ipm::View;
use actipm_metrics::mean;
use actipm_predict::{Calibration, Forecast};
use exp_common::label::Label;

/// A problem gives at most so many evenly spaced bounds.
const SAMPLED: usize = 400;
/// The search multiplies and divides each number by these in turn, while that lowers the loss.
const FACTORS: [f64; 4] = [2.0, 1.4, 1.15, 1.05];
/// A smaller fall of the loss is none.
const NEGLIGIBLE: f64 = 1e-5;

/// What the forecast sees at one iterate.
pub struct Iterate {
    error: f64,
    /// ρ̂ − ρ⁰ and ρ̂ − ρʲ of each sampled bound, and whether it is active.
    bounds: Vec<([f32; 2], bool)>,
}

/// Collects the iterates of a run.
pub struct Recorder {
    /// Each has one movement as its score.
    movements: [Forecast; 2],
    sample: Vec<(usize, bool)>,
    pub iterates: Vec<Iterate>,
}

impl Recorder {
    /// For the bounds at these places of the view. Degenerate ones are set aside.
    pub fn new(start: &View, bounds: &[(usize, Label)]) -> Self {
        let movements = [(1.0, 0.0), (0.0, 1.0)].map(|(since_start, recent)| {
            let alone =
                Calibration { since_start, recent, recent_a_digit: 0.0, ..Calibration::LINEAR };
            Forecast::calibrated(start, alone)
        });
        let proved: Vec<_> = bounds.iter().filter_map(|it| Some((it.0, it.1.proved()?))).collect();
        let sample =
            proved.iter().copied().step_by(proved.len().div_ceil(SAMPLED).max(1)).collect();
        Self { movements, sample, iterates: Vec::new() }
    }

    pub fn watch(&mut self, view: &View) {
        self.movements.iter_mut().for_each(|movement| movement.watch(view));
        let moves = |k: usize| self.movements.each_ref().map(|it| it.scores()[k]);
        let bounds = self.sample.iter().map(|&(k, is_active)| (moves(k), is_active)).collect();
        self.iterates.push(Iterate { error: view.error, bounds });
    }
}

/// The mean of −ln P(the truth) over a run's iterates and bounds; `None` if it has none.
pub fn loss(calibration: Calibration, run: &[Iterate]) -> Option<f64> {
    mean(run.iter().filter_map(|iterate| {
        let probability = calibration.at(iterate.error);
        mean(iterate.bounds.iter().map(|&(moves, is_active)| {
            -if is_active { probability(moves) } else { 1.0 - probability(moves) }.ln()
        }))
    }))
}

/// The calibration of least loss, where every run weighs the same. The cap on the confidence makes the
/// loss nonconvex, so this is a coordinate search from the weights for LPs.
pub fn fitted(runs: &[&[Iterate]]) -> Option<Calibration> {
    let total = |calibration| mean(runs.iter().filter_map(|run| loss(calibration, run)));
    let changes: [fn(&mut Calibration, f64); 4] = [
        |it, factor| it.since_start *= factor as f32,
        |it, factor| it.recent *= factor as f32,
        |it, factor| it.recent_a_digit *= factor as f32,
        |it, factor| it.doubt *= factor,
    ];
    let (mut best, mut least) = (Calibration::LINEAR, total(Calibration::LINEAR)?);
    for factor in FACTORS {
        let mut before = f64::INFINITY;
        while least < before {
            before = least;
            for (change, factor) in
                changes.iter().flat_map(|it| [(it, factor), (it, factor.recip())])
            {
                let mut tried = best;
                change(&mut tried, factor);
                if let Some(lower) = total(tried).filter(|&loss| loss < least - NEGLIGIBLE) {
                    (best, least) = (tried, lower);
                }
            }
        }
    }
    Some(best)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fit_recovers_the_odds_of_its_data() {
        // One unit of movement since the start makes it three to one that a bound is inactive.
        let bounds = [false, false, false, true].map(|is_active| ([1.0, 0.0], is_active)).to_vec();
        let found = fitted(&[&[Iterate { error: 1e-4, bounds }]]).unwrap();
        assert!((found.since_start - 3_f32.ln()).abs() < 0.05, "{found:?}");
        assert_eq!(found.recent, Calibration::LINEAR.recent);
    }
}
