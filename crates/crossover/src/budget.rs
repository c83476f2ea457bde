//! The limits on the pushes, and on the simplex iterations that clean up after them.

use actipm_lp::Limits;
use actipm_simplex::{Ending, Simplex};

use crate::parameters::{ITERATIONS_PER_VIOLATION, MAX_OVERRUN, SHARE_OF_PUSHES, SLICE};

/// How far the pushes may go, and the simplex method after them.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub(crate) steps: usize,
    nanoseconds: f64,
    pushes: f64,
}

impl Budget {
    /// So many iterations.
    pub fn steps(steps: usize) -> Self {
        Self { steps, nanoseconds: f64::INFINITY, pushes: f64::INFINITY }
    }

    /// Also about so many `nanoseconds` of work plus half of that before the first step, which
    /// [`Self::clean_up`] may cut or stretch. Work is counted from the entries visited, so runs repeat.
    #[must_use]
    pub fn and_work(self, nanoseconds: f64) -> Self {
        Self { nanoseconds, ..self }
    }

    /// Also no basis at all if the pushes take more work than about so many `nanoseconds`.
    #[must_use]
    pub fn and_pushes(self, nanoseconds: f64) -> Self {
        Self { pushes: nanoseconds, ..self }
    }

    /// The work that the pushes may take, for [`push`](crate::push()).
    pub fn push_work(self) -> f64 {
        self.pushes
    }

    /// Runs the `simplex` method after the pushes. It stops short of a budget of work that its first
    /// iterations show to be far too small, and goes up to twice as far if the end seems near.
    pub fn clean_up(self, simplex: &mut Simplex, limits: &Limits) -> Ending {
        let steps = actipm_simplex::Budget::iterations;
        // With no rough violation the prediction was right, and a later iterate would lead to the same basis.
        if self.nanoseconds == f64::INFINITY || simplex.infeasibilities().rough_count == 0 {
            return simplex.run(steps(self.steps), limits);
        }
        let work = SHARE_OF_PUSHES * simplex.work() + self.nanoseconds;
        let needed = ITERATIONS_PER_VIOLATION.0 * simplex.infeasibilities().rough_count as f64;
        let (start, first) = (simplex.work(), simplex.iterations());
        let (mut taken, mut share) = (0, 0.0);
        loop {
            share += SLICE;
            let slice = steps(self.steps - taken).and_work(start + share * work - simplex.work());
            let ending = simplex.run(slice, limits);
            taken = simplex.iterations() - first;
            let pace = (taken + 1) as f64 / share;
            let goes_on = match share < 1.0 {
                true => needed <= pace,
                false => {
                    let needed = ITERATIONS_PER_VIOLATION.1 * simplex.violations_left() as f64;
                    needed < (MAX_OVERRUN - share) * pace
                }
            };
            if ending != Ending::OutOfBudget || taken == self.steps || !goes_on {
                return ending;
            }
        }
    }
}
