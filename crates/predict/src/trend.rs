//! The trend of x/s.

use actipm_ipm::Iterate;
use actipm_lp::{DVector, StandardForm};

use crate::indicators::Indicator;

pub(crate) fn log_ratios(iterate: &Iterate) -> DVector<f64> {
    iterate.p().zip_map(&iterate.q(), |p, q| p.ln() - q.ln())
}

pub(crate) struct Trend {
    history: Vec<(f64, DVector<f64>)>,
}

impl Trend {
    pub fn new(_: &StandardForm, start: &Iterate) -> Self {
        Self { history: vec![(start.mu, log_ratios(start))] }
    }

    pub fn scores(&mut self, iterate: &Iterate) -> DVector<f64> {
        let now = log_ratios(iterate);
        let earlier = self.history.iter().rposition(|past| past.0 >= 3.0 * iterate.mu);
        self.history.drain(..earlier.unwrap_or(0));
        let scores = 1.1 * &now - &self.history[0].1;
        self.history.push((iterate.mu, now));
        scores
    }
}

impl Indicator for Trend {
    fn active(&mut self, iterate: &Iterate) -> Vec<bool> {
        self.scores(iterate).iter().map(|&score| score < 0.0).collect()
    }
}
