//! What takes over from the IPM: the crossover for an LP, and the active-set method for a QP.

use actipm_crossover::{Budget, kernel_share};
use actipm_ipm::FactorSize;
use actipm_lp::{Model, Solution, Tolerances};
use actipm_predict::{ExitRule, Patience, Predicting, Verdict};
use actipm_simplex::Ending;

use super::estimate;
use super::iterations::{Task, Trace};
use crate::Crossover;
use crate::parameters::PAST_TOLERANCES;
use crate::pipeline::run::{Abandoned, Run, unless_halted};
use crate::vertex::crossover::cross_over;
use crate::vertex::simplex::patience;

pub type Finished = Result<Option<Solution>, Abandoned>;

pub trait Finisher {
    /// Takes in the next iterate, and says whether to make an attempt from it.
    fn is_due(&mut self, ipm: &Predicting) -> bool;

    /// The optimum, or `None` if the IPM is to go on.
    fn attempt(&mut self, run: &mut Run, ipm: &mut Predicting, trace: &mut Trace) -> Finished;

    /// The best that can be had once the IPM can go no further.
    fn last_attempt(&mut self, run: &mut Run, ipm: &mut Predicting, trace: &mut Trace) -> Finished;

    /// How long to bear with an IPM that makes no progress.
    fn patience(&self) -> Patience {
        Patience::default()
    }
}

pub struct ToVertex<'a> {
    model: &'a Model,
    rule: ExitRule,
    verdict: Verdict,
}

impl<'a> ToVertex<'a> {
    pub fn new(run: &Run, task: Task<'a>, factor: FactorSize) -> Self {
        let rule = ExitRule::new(run.options.exit, task.iterated, factor);
        let (rule, past) = match run.crossover {
            Crossover::On => (rule, 1.0),
            Crossover::Off => (rule.without_crossover(), PAST_TOLERANCES),
        };
        let Tolerances { feasibility, gap, .. } = run.options.tolerances;
        let rule = rule.with_tolerances(Tolerances::new(past * feasibility, past * gap));
        Self { model: task.model, rule, verdict: Verdict::Continue }
    }
}

impl Finisher for ToVertex<'_> {
    fn is_due(&mut self, ipm: &Predicting) -> bool {
        self.verdict = self.rule.pause(&ipm.method().progress(), ipm.forecast().unsettled());
        self.verdict != Verdict::Continue
    }

    fn attempt(&mut self, run: &mut Run, ipm: &mut Predicting, trace: &mut Trace) -> Finished {
        let (estimate, may_resume) =
            (estimate::large_scale(self.model, ipm), self.verdict == Verdict::Pause);
        if may_resume && !self.rule.confirms(|| kernel_share(self.model, &estimate)) {
            return Ok(None);
        }
        let work = if may_resume { self.rule.clean_up_work() } else { f64::INFINITY };
        let budget = Budget::steps(patience(self.model)).and_work(work);
        match unless_halted(cross_over(run, self.model, estimate, budget))? {
            Ok((vertex, Ending::Halted(halt))) => {
                trace.vertex = Some(vertex);
                Err(halt.into())
            }
            Ok((vertex, ending)) if ending == Ending::Optimal || !may_resume => Ok(Some(vertex)),
            Err(reason) if !may_resume => Err(reason.into()),
            _ => {
                self.rule.resume(&ipm.method().progress());
                Ok(None)
            }
        }
    }

    fn last_attempt(&mut self, run: &mut Run, ipm: &mut Predicting, trace: &mut Trace) -> Finished {
        self.verdict = ExitRule::at_dead_end(&ipm.method().progress());
        if self.verdict == Verdict::GiveUp { Ok(None) } else { self.attempt(run, ipm, trace) }
    }

    fn patience(&self) -> Patience {
        self.rule.patience()
    }
}
