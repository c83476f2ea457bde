//! How long the rounds may go on. Rounds that converge leave ever fewer violated, and each halving of that number
//! earns them more work.

use actipm_ipm::iteration_work;
use actipm_lp::Model;

use super::Iterated;
use crate::Method;
use crate::parameters::working_set::{FIRST_BUDGET, LARGEST_SHARE, NEAR_HALVINGS, STALL};
use crate::pipeline::run::Run;

pub struct Budget {
    /// The run's work before the first round.
    begun: f64,
    first: f64,
    /// How many were violated in the worst round, and the fewest since.
    most: usize,
    fewest: usize,
    /// The rounds since the last that left fewer.
    stalled: usize,
}

impl Budget {
    pub fn new(run: &Run, model: &Model) -> Self {
        let first = match run.options.method {
            Method::WorkingSet => f64::INFINITY,
            _ => FIRST_BUDGET * iteration_work(model, None),
        };
        Self { begun: run.work, first, most: 0, fewest: 0, stalled: 0 }
    }

    /// Takes in how many a round has left `violated`.
    pub fn observe(&mut self, violated: usize) {
        let is_progress = violated < self.fewest || violated > self.most;
        self.stalled = if is_progress { 0 } else { self.stalled + 1 };
        self.fewest = if violated > self.most { violated } else { self.fewest.min(violated) };
        self.most = self.most.max(violated);
    }

    fn halvings(&self) -> f64 {
        ((1 + self.most) as f64 / (1 + self.fewest) as f64).log2()
    }

    /// The work that is left. The whole model's factor is not known, but it costs no less than a part's, and so
    /// the work of a `full_round` is added.
    pub fn left(&self, run: &Run, full_round: Option<f64>) -> f64 {
        if self.stalled >= STALL && self.first.is_finite() {
            return f64::NEG_INFINITY;
        }
        let base = self.first + full_round.unwrap_or(0.0);
        base * (1.0 + self.halvings()) - (run.work - self.begun)
    }

    /// Whether a `small` model is still enough smaller than the whole `model`.
    pub fn allows(&self, small: &Model, model: &Model) -> bool {
        self.first.is_infinite()
            || small.matrix().nnz() as f64 <= LARGEST_SHARE * model.matrix().nnz() as f64
    }

    pub fn covers_a_full_round(&self, run: &Run, full_round: Option<f64>) -> bool {
        self.left(run, full_round) >= full_round.unwrap_or(0.0)
    }

    /// How the rounds end if they have to now.
    pub(super) fn spent(&self) -> Iterated {
        if self.halvings() >= NEAR_HALVINGS && self.stalled < STALL {
            Iterated::Near
        } else {
            Iterated::Far
        }
    }
}
