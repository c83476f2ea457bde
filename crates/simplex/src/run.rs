//! The main loop.

use actipm_lp::Limits;

use crate::parameters::MAX_REPAIRS;
use crate::rounds::{Origin, Round};
use crate::{Budget, Ending, Failure, Simplex};

/// What comes next. A *round* runs from one check to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    /// Solve accurately for the model's own bounds and costs, and end or start a round.
    Check,
    /// Dual iterations on artificial bounds, whose optimum is a dual feasible basis if there is one.
    DualOne,
    /// Dual iterations on shifted costs, to a feasible basis. So it is also the primal's phase 1.
    Dual,
    /// Primal iterations on shifted bounds.
    Primal,
}

/// What came of an attempt at an iteration.
pub(crate) enum Step {
    /// The basis changed, or a variable went to its other bound.
    Taken,
    /// Something had to be put right first.
    Retry,
    /// The round is over.
    Finished,
    Infeasible(Vec<f64>),
}

impl Simplex {
    /// Iterates until there is a verdict, or until the `budget` or the `limits` end.
    pub fn run(&mut self, budget: Budget, limits: &Limits) -> Ending {
        let max_iterations = self.iterations.saturating_add(budget.iterations);
        let max_work = self.work() + budget.nanoseconds;
        let ending = loop {
            let chosen = match self.phase {
                Phase::Check => match self.check() {
                    Some(ending) => break ending,
                    None => continue,
                },
                _ if self.tableau.repairs > MAX_REPAIRS => break Ending::Failed(Failure::Unstable),
                _ if self.iterations >= self.round.ends_at => None,
                Phase::DualOne | Phase::Dual => self.dual_pricing.best(),
                Phase::Primal => self.primal_pricing.best(),
            };
            let step = match chosen {
                None => Step::Finished,
                Some(_) if self.work() >= max_work && self.round.give_up_on_noise() => {
                    Step::Finished
                }
                Some(_) if self.iterations >= max_iterations || self.work() >= max_work => {
                    return Ending::OutOfBudget;
                }
                Some(chosen) => match limits.check() {
                    Err(halt) => return Ending::Halted(halt),
                    Ok(()) if self.phase == Phase::Primal => self.primal_step(chosen),
                    Ok(()) => self.dual_step(chosen),
                },
            };
            match step {
                Step::Taken => self.iterations += 1,
                Step::Retry => {}
                Step::Finished if self.phase == Phase::DualOne => self.leave_phase_one(),
                Step::Finished => self.phase = Phase::Check,
                Step::Infeasible(ray) => break Ending::Infeasible { ray },
            }
        };
        self.start_over();
        ending
    }

    /// Makes the next run start with a first round, from the basis as it is.
    pub(crate) fn start_over(&mut self) {
        (self.phase, self.round, self.tableau.repairs) = (Phase::Check, Round::default(), 0);
        if !matches!(self.origin, Origin::Slack) {
            self.origin = Origin::Basis;
        }
    }

    /// Solves for the iterate again, after a factorisation.
    pub(crate) fn rebuild(&mut self) {
        self.iterate.rest_all(&self.tableau);
        self.iterate.solve_for_duals(&mut self.tableau);
        match self.phase {
            Phase::DualOne => self.flip_to_dual_feasible(),
            Phase::Dual => self.shift_to_dual_feasible(),
            Phase::Check | Phase::Primal => {}
        }
        self.iterate.solve_for_values(&mut self.tableau);
        self.start_pricing();
        (self.primal, self.dual) = (None, None);
    }

    pub(crate) fn start_pricing(&mut self) {
        if self.phase == Phase::Primal {
            self.shift_to_primal_feasible();
            self.primal_pricing.load(&self.iterate);
        } else {
            self.dual_pricing.load(&self.iterate, self.tableau.basic());
        }
    }

    /// Factors afresh unless the factors are fresh, and says whether it did.
    pub(crate) fn refresh(&mut self) -> bool {
        let is_stale = !self.tableau.is_fresh();
        if is_stale {
            self.tableau.refactor();
            self.rebuild();
        }
        is_stale
    }

    /// Ends an iteration with the change of basis.
    pub(crate) fn exchange(&mut self, entering: usize, position: usize) {
        self.tableau.exchange(entering, position);
        (self.primal, self.dual) = (None, None);
        if self.tableau.is_fresh() {
            self.rebuild();
        }
    }
}
