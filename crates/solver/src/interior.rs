//! From a presolved model to a basic solution, through the IPM and the push phases.

use actipm_crossover::{CrossoverError, Estimate, cross_over};
use actipm_ipm::{Factoring, IpmError, PredictorCorrector};
use actipm_lp::{Halt, Model, Solution};

use crate::exit::{ExitRule, Verdict};
use crate::prediction::{estimate, unsettled};
use crate::run::Run;
use crate::scaling::{Scaling, without_far_bounds};
use crate::{Event, Fallback};

/// Why there is no basic solution.
pub(crate) enum Abandoned {
    Halted(Halt),
    Failed(Fallback),
}

impl From<IpmError> for Abandoned {
    fn from(error: IpmError) -> Self {
        Self::Failed(error.into())
    }
}

impl From<CrossoverError> for Abandoned {
    fn from(error: CrossoverError) -> Self {
        match error {
            CrossoverError::Halted(halt) => Self::Halted(halt),
            other => Self::Failed(other.into()),
        }
    }
}

impl Run<'_> {
    /// A basic solution of the minimisation `reduced`, optimal or nearly so.
    pub(crate) fn through_the_interior(&mut self, reduced: &Model) -> Result<Solution, Abandoned> {
        let scaling = Scaling::new(reduced);
        let scaled = scaling.apply(reduced).map_err(|_| IpmError::Breakdown)?;
        self.lap(|times| &mut times.presolve);
        let estimate = match without_far_bounds(&scaled).map(|relaxed| self.iterate(&relaxed)) {
            // Without an optimum there, a far bound may be one that holds.
            None | Some(Err(Abandoned::Failed(_))) => self.iterate(&scaled),
            Some(found) => found,
        };
        self.lap(|times| &mut times.ipm);
        let mut found = cross_over(&scaled, estimate?, &self.options.limits)?;
        self.statistics.pushes = found.pushes;
        (self.observer)(Event::Pushed(found.pushes));
        scaling.undo(&mut found.values, &mut found.duals);
        Ok(Solution::new(reduced, found.values, found.duals, found.basis))
    }

    fn iterate(&mut self, scaled: &Model) -> Result<Estimate, Abandoned> {
        let mut factoring = Factoring::default();
        factoring.threads = self.options.threads;
        factoring.memory_limit = self.options.memory_limit;
        factoring.dissection = Some(actipm_reference::nested_dissection);
        self.options.limits.check().map_err(Abandoned::Halted)?;
        let mut ipm = PredictorCorrector::new(scaled, self.options.perturbation, &factoring)?;
        let factor = ipm.factor_size();
        self.statistics.factor = Some(factor);
        (self.observer)(Event::Analysed(factor));
        self.lap(|times| &mut times.analysis);
        let earlier_iterations = self.statistics.ipm_iterations;
        let mut rule = ExitRule::new(self.options.exit, scaled, factor);
        loop {
            self.options.limits.check().map_err(Abandoned::Halted)?;
            let verdict = match ipm.step() {
                Ok(mut progress) => {
                    let unsettled = unsettled(&ipm);
                    let verdict = rule.judge(&progress, unsettled);
                    self.statistics.ipm_iterations = earlier_iterations + progress.iteration;
                    progress.primal_objective *= self.model.sense().sign() / self.cost_factor;
                    progress.dual_objective *= self.model.sense().sign() / self.cost_factor;
                    (self.observer)(Event::Iteration { progress, unsettled });
                    verdict
                }
                Err(error) if ExitRule::at_dead_end(&ipm.progress()) == Verdict::GiveUp => {
                    return Err(error.into());
                }
                Err(_) => Verdict::CrossOver,
            };
            match verdict {
                Verdict::Continue => {}
                Verdict::CrossOver => return Ok(estimate(scaled, &ipm)),
                Verdict::GiveUp => return Err(Abandoned::Failed(Fallback::Diverged)),
            }
        }
    }
}
