//! Paired comparisons of two methods on a sample.

use actipm_metrics::{Bootstrap, Interval, mean, shifted_geometric_mean};

use crate::methods::{Crossover, Guess, Rule};
use crate::rows::{Sample, ScoreRow};

/// A run may need no pivot, so geometric means are of one more than the count.
const SHIFT: f64 = 1.0;
pub const BOOTSTRAP_SEED: u64 = 1;

pub fn geometric(counts: &[f64]) -> Option<f64> {
    shifted_geometric_mean(counts.iter().copied(), SHIFT)
}

pub fn plain(counts: &[f64]) -> Option<f64> {
    mean(counts.iter().copied())
}

/// Mean ratios.
#[derive(Clone, Copy)]
pub struct Accuracy {
    pub correction: f64,
    pub wrong: f64,
}

impl Accuracy {
    fn mean(rows: &[&ScoreRow], of: fn(&ScoreRow) -> [f64; 2]) -> Option<Self> {
        let part = |k: usize| mean(rows.iter().map(|row| of(row)[k]));
        Some(Self { correction: part(0)?, wrong: part(1)? })
    }

    /// Against the IPM's set.
    pub fn of(rows: &[&ScoreRow]) -> Option<Self> {
        Self::mean(rows, |row| [row.correction_ratio, row.false_ratio])
    }

    pub fn against_vertex(rows: &[&ScoreRow]) -> Option<Self> {
        Self::mean(rows, |row| [row.vertex_correction_ratio, row.vertex_false_ratio])
    }
}

/// The mean correction ratio of `first` less that of `second`.
pub fn gain(sample: &Sample, first: (Rule, Guess), second: (Rule, Guess)) -> Option<Interval> {
    let [first, second] = [first, second].map(|(rule, guess)| sample.scores(rule, guess));
    let pairs = first.iter().zip(second).map(|(a, b)| (a.correction_ratio, b.correction_ratio));
    Bootstrap::new(BOOTSTRAP_SEED).paired_difference(&pairs.collect::<Vec<_>>())
}

/// The simplex iterations of two crossovers, on the problems that both solve.
pub struct Pivots {
    pub first: Vec<f64>,
    pub second: Vec<f64>,
}

impl Pivots {
    pub fn new(sample: &Sample, first: Crossover, second: Crossover) -> Self {
        let mut both = sample.common_pivots(&[first, second]).into_iter();
        Self { first: both.next().unwrap_or_default(), second: both.next().unwrap_or_default() }
    }

    fn pairs(&self) -> Vec<(f64, f64)> {
        self.first.iter().copied().zip(self.second.iter().copied()).collect()
    }

    /// The mean of first − second.
    pub fn difference(&self) -> Option<Interval> {
        Bootstrap::new(BOOTSTRAP_SEED).paired_difference(&self.pairs())
    }

    /// The mean of the first over the mean of the second.
    pub fn plain_ratio(&self) -> Option<Interval> {
        Bootstrap::new(BOOTSTRAP_SEED).ratio_of_means(&self.pairs())
    }

    /// The geometric mean of (first + 1) / (second + 1).
    pub fn geometric_ratio(&self) -> Option<Interval> {
        let logs: Vec<_> =
            self.pairs().iter().map(|(a, b)| ((a + SHIFT) / (b + SHIFT)).ln()).collect();
        Bootstrap::new(BOOTSTRAP_SEED).interval(&logs, |logs| plain(logs).map(f64::exp))
    }
}
