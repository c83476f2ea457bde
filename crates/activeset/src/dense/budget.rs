//! How much the dense method may do before it gives way.

use actipm_lp::Limits;

use crate::parameters::dense::POLLED_AFTER;

/// Why the dense method has no optimum. None of these is a verdict on the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declined {
    /// It would need more work or memory than it may have.
    TooCostly,
    /// Q is not clearly convex, a constraint cannot be met, or the rounds do not converge.
    Unsolved,
    /// The limits stopped it.
    Halted,
}

/// What is left to spend.
pub struct Budget<'a> {
    left: f64,
    next_poll: f64,
    bytes: u64,
    limits: &'a Limits,
}

impl<'a> Budget<'a> {
    /// So much counted `work`, and so many `bytes` for the factors.
    pub fn new(work: f64, bytes: u64, limits: &'a Limits) -> Self {
        Self { left: work, next_poll: work, bytes, limits }
    }

    pub(super) fn left(&self) -> f64 {
        self.left
    }

    pub(super) fn spend(&mut self, work: f64) {
        self.left -= work;
    }

    /// An error unless so much more `work` may be done, with factors of so many `entries`.
    pub(super) fn afford(&mut self, work: f64, entries: usize) -> Result<(), Declined> {
        if work > self.left || (entries * size_of::<f64>()) as u64 > self.bytes {
            return Err(Declined::TooCostly);
        }
        if self.left <= self.next_poll {
            self.next_poll = self.left - POLLED_AFTER;
            self.limits.check().map_err(|_| Declined::Halted)?;
        }
        Ok(())
    }
}
