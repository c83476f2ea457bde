//! From a presolved model to a basic solution, through the IPM and the push phases.

use actipm_crossover::{CrossoverError, Estimate, cross_over};
use actipm_ipm::{Factoring, IpmError, PredictorCorrector};
use actipm_lp::{Halt, Model, Solution};

use crate::exit::{ExitRule, Verdict};
use crate::finish::CleanUp;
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

/// The presolved model, and its scaled copy.
struct Scaled<'a> {
    reduced: &'a Model,
    model: Model,
    scaling: Scaling,
}

impl Run<'_> {
    /// A basic solution of the minimisation `reduced`: optimal, unless the simplex method stalled.
    pub(crate) fn through_the_interior(&mut self, reduced: &Model) -> Result<Solution, Abandoned> {
        let scaling = Scaling::new(reduced);
        let model = scaling.apply(reduced).map_err(|_| IpmError::Breakdown)?;
        let scaled = Scaled { reduced, model, scaling };
        let relaxed = without_far_bounds(&scaled.model);
        self.lap(|times| &mut times.presolve);
        match relaxed.map(|relaxed| self.descend(&relaxed, &scaled)) {
            // Without an optimum there, a far bound may be one that holds.
            None | Some(Err(Abandoned::Failed(_))) => self.descend(&scaled.model, &scaled),
            Some(found) => found,
        }
    }

    /// Runs the IPM on `iterated`, and crosses over on `scaled`, as often as it takes.
    fn descend(&mut self, iterated: &Model, scaled: &Scaled<'_>) -> Result<Solution, Abandoned> {
        let mut ipm = self.start(iterated)?;
        let mut rule = ExitRule::new(self.options.exit, iterated, ipm.factor_size());
        loop {
            let verdict = self.iterate(&mut ipm, &mut rule);
            self.lap(|times| &mut times.ipm);
            let (may_resume, budget) = (verdict? == Verdict::Pause, rule.clean_up_budget());
            let (start, steps) = self.cross_over(scaled, estimate(iterated, &ipm), budget)?;
            // HiGHS gets what is left of the budget, or all it needs if the IPM has no more to give.
            let budget = may_resume.then_some(budget - steps);
            match self.clean_up(scaled.reduced, &start, budget)? {
                CleanUp::Needless => return Ok(start),
                CleanUp::Done(solution) => return Ok(*solution),
                CleanUp::Unfinished if budget.is_none() => return Ok(start),
                CleanUp::Unfinished => rule.resume(&ipm.progress()),
            }
        }
    }

    fn start(&mut self, model: &Model) -> Result<PredictorCorrector, Abandoned> {
        let mut factoring = Factoring::default();
        factoring.threads = self.options.threads;
        factoring.memory_limit = self.options.memory_limit;
        factoring.dissection = Some(actipm_reference::nested_dissection);
        self.options.limits.check().map_err(Abandoned::Halted)?;
        let ipm = PredictorCorrector::new(model, self.options.perturbation, &factoring);
        self.lap(|times| &mut times.analysis);
        let ipm = ipm?;
        self.statistics.factor = Some(ipm.factor_size());
        (self.observer)(Event::Analysed(ipm.factor_size()));
        Ok(ipm)
    }

    /// Steps until the rule says to pause or to finish.
    fn iterate(
        &mut self,
        ipm: &mut PredictorCorrector,
        rule: &mut ExitRule,
    ) -> Result<Verdict, Abandoned> {
        loop {
            self.options.limits.check().map_err(Abandoned::Halted)?;
            let (verdict, reason) = match ipm.step() {
                Ok(mut progress) => {
                    let unsettled = unsettled(ipm);
                    let verdict = rule.judge(&progress, unsettled);
                    self.statistics.ipm_iterations += 1;
                    progress.primal_objective *= self.model.sense().sign() / self.cost_factor;
                    progress.dual_objective *= self.model.sense().sign() / self.cost_factor;
                    (self.observer)(Event::Iteration { progress, unsettled });
                    (verdict, Fallback::Diverged)
                }
                Err(error) => (ExitRule::at_dead_end(&ipm.progress()), error.into()),
            };
            match verdict {
                Verdict::Continue => {}
                Verdict::Pause | Verdict::Finish => return Ok(verdict),
                Verdict::GiveUp => return Err(Abandoned::Failed(reason)),
            }
        }
    }

    /// The basic solution reached, and the simplex iterations on the way.
    fn cross_over(
        &mut self,
        scaled: &Scaled<'_>,
        estimate: Estimate,
        budget: usize,
    ) -> Result<(Solution, usize), Abandoned> {
        let mut found = cross_over(&scaled.model, estimate, budget, &self.options.limits)?;
        self.statistics.pushes += found.pushes;
        (self.observer)(Event::Pushed(found.pushes));
        self.statistics.simplex_iterations += found.simplex_iterations;
        if found.simplex_iterations > 0 {
            (self.observer)(Event::Simplex(found.simplex_iterations));
        }
        scaled.scaling.undo(&mut found.values, &mut found.duals);
        Ok((
            Solution::new(scaled.reduced, found.values, found.duals, found.basis),
            found.simplex_iterations,
        ))
    }
}
