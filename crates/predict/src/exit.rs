//! When the solver leaves the large-scale IPM for the crossover.
//!
//! Every few bounds whose prediction is unsettled cost a simplex iteration later, so the IPM stops
//! once those cost about as much as another iteration of its own. If the simplex method then takes
//! much longer than that, the IPM resumes. After two such tries it runs to its tolerances.

use actipm_ipm::{FactorSize, Progress, iteration_work};
use actipm_linalg::cost;
use actipm_lp::sparse::column;
use actipm_lp::{Model, Tolerances};

use crate::parameters::{
    CLEAN_UP_ITERATIONS, CLEAN_UP_STEPS, CONVERGED, EARLY_FALLS, ERROR_FLOOR, FAR_FROM_SETTLED,
    FEW, HIDDEN, KERNEL_POWER, LONG_PATIENCE, OFF_OPTIMUM_A_ROOT, OFF_OPTIMUM_COMPLEMENTARITY,
    OFF_OPTIMUM_GAP, OFF_OPTIMUM_RESIDUAL, RESUMED_FALL, SHORT_PATIENCE, TRUSTED_BELOW,
    UNSETTLED_A_ROOT,
};
use crate::watchdog::{Patience, Watchdog, is_usable};

/// When to leave the interior point method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exit {
    /// As soon as the predicted active set has settled, or is cheap to repair.
    #[default]
    Settled,
    /// Once the gap and the residuals are within the tolerances, as other solvers do.
    Converged,
}

/// What to do at an iterate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Take another step.
    Continue,
    /// Cross over, and come back if that goes badly.
    Pause,
    /// Cross over for good.
    Finish,
    /// The iterates are not approaching an optimum.
    GiveUp,
}

/// What the last pause was for.
#[derive(Clone, Copy, PartialEq)]
enum Reason {
    Converged,
    /// The iterates converge to a point just off the optimum.
    OffOptimum,
    /// The prediction has settled, but for so many bounds.
    Settled(f64),
}

/// An [`Exit`] along one run.
pub struct ExitRule {
    exit: Exit,
    /// If not, the crossover is only a last resort.
    wants_vertex: bool,
    variables: f64,
    root_of_rows: f64,
    /// The unsettled bounds that cost as much as an iteration, if the basis is nearly triangular.
    affordable: f64,
    /// The error and the unsettled bounds at the last iterate.
    last: (f64, f64),
    /// The crossovers from a settled prediction that have failed.
    failures: usize,
    /// See [`Self::confirms`].
    kernel_share: Option<f64>,
    clean_up_steps: usize,
    whole_work: f64,
    model_work: f64,
    /// The error below which a settled prediction ends the iterations.
    trusted_below: f64,
    /// Where they end with any prediction.
    tolerances: Tolerances,
    paused_for: Vec<Reason>,
    /// For [`Self::judge`] alone: the solver has its [`Course`](crate::Course) watch.
    watchdog: Watchdog,
}

impl ExitRule {
    /// The rule for a run on the scaled `model`.
    pub fn new(exit: Exit, model: &Model, factor: FactorSize) -> Self {
        let (entries, rows) = (model.matrix().nnz() as f64, model.row_count() as f64);
        let variables = rows + model.column_count() as f64;
        let flops_a_step = CLEAN_UP_STEPS.1 * (entries + 4.0 * variables);
        let [model_work, whole_work] = [None, Some(factor)].map(|it| iteration_work(model, it));
        // A long column in the basis spreads every simplex iteration over all of its rows.
        let lengths = (0..model.column_count()).map(|j| column(model.matrix(), j).0.len() as f64);
        let long: f64 = lengths.filter(|length| length * length > rows).sum();
        let bound_work = model_work / (UNSETTLED_A_ROOT * rows.sqrt()) + cost::SCATTERED * long;
        Self {
            exit,
            wants_vertex: true,
            variables,
            affordable: whole_work / bound_work,
            root_of_rows: rows.sqrt(),
            last: (1.0, 0.0),
            failures: 0,
            kernel_share: None,
            clean_up_steps: (CLEAN_UP_STEPS.0 + factor.flops / flops_a_step) as usize,
            whole_work,
            model_work,
            trusted_below: TRUSTED_BELOW,
            tolerances: Tolerances::new(CONVERGED, CONVERGED),
            paused_for: Vec::new(),
            watchdog: Watchdog::new(model),
        }
    }

    /// The rule, converged at these tolerances.
    #[must_use]
    pub fn with_tolerances(self, tolerances: Tolerances) -> Self {
        Self { tolerances, ..self }
    }

    /// The rule for a run that is to end in the IPM: it goes on for as long as there is hope.
    #[must_use]
    pub fn without_crossover(self) -> Self {
        Self { exit: Exit::Converged, wants_vertex: false, ..self }
    }

    /// What to do at an iterate from which the IPM cannot go on.
    pub fn at_dead_end(progress: &Progress) -> Verdict {
        if is_usable(progress) { Verdict::Finish } else { Verdict::GiveUp }
    }

    /// The simplex iterations that are worth trying after a pause, if their work is not counted.
    #[deprecated(note = "the solver counts work: use `clean_up_work`")]
    pub fn clean_up_budget(&self) -> usize {
        self.clean_up_steps
    }

    /// The work that is worth trying after a pause, in rough nanoseconds.
    pub fn clean_up_work(&self) -> f64 {
        CLEAN_UP_ITERATIONS * self.iteration_work()
    }

    /// The work of an IPM iteration on the whole system, in rough nanoseconds.
    pub fn iteration_work(&self) -> f64 {
        self.whole_work
    }

    /// The share of that which goes into the factor.
    pub fn factor_share(&self) -> f64 {
        1.0 - self.model_work / self.whole_work
    }

    /// Whether the last pause stands, given the share of the predicted basis that is not triangular:
    /// the larger that is, the more each simplex iteration costs. It is asked for once at most.
    pub fn confirms(&mut self, kernel_share: impl FnOnce() -> f64) -> bool {
        match self.paused_for.last() {
            Some(&Reason::Settled(unsettled)) if unsettled > FEW => {
                self.kernel_share.get_or_insert_with(kernel_share);
                self.can_afford(unsettled)
            }
            _ => true,
        }
    }

    fn can_afford(&self, unsettled: f64) -> bool {
        let triangular = 1.0 - self.kernel_share.unwrap_or(0.0);
        unsettled <= FEW.max(self.affordable * triangular.powi(KERNEL_POWER))
    }

    /// Asks for a better iterate than the one paused at.
    pub fn resume(&mut self, progress: &Progress) {
        if let Some(Reason::Settled(_)) = self.paused_for.last() {
            let fall = EARLY_FALLS.get(self.failures);
            self.trusted_below = fall.map_or(0.0, |fall| progress.error() / fall);
            self.failures += 1;
            return;
        }
        self.trusted_below = progress.error() / RESUMED_FALL;
        let Tolerances { feasibility, gap, .. } = self.tolerances;
        self.tolerances =
            Tolerances::new(feasibility.min(self.trusted_below), gap.min(self.trusted_below));
    }

    fn reason_to_pause(&self, progress: &Progress, unsettled: f64) -> Option<Reason> {
        let (error, residual) =
            (progress.error(), progress.primal_residual.max(progress.dual_residual));
        if progress.gap < self.tolerances.gap && residual < self.tolerances.feasibility {
            return Some(Reason::Converged);
        }
        let hidden = HIDDEN * error * self.variables;
        let is_settled = self.exit == Exit::Settled
            && error < self.trusted_below
            && self.can_afford(unsettled)
            && (unsettled <= FEW || unsettled + hidden <= self.affordable);
        let is_off_optimum = self.wants_vertex
            && residual < OFF_OPTIMUM_RESIDUAL
            && progress.complementarity
                < OFF_OPTIMUM_COMPLEMENTARITY.min(progress.gap / OFF_OPTIMUM_GAP)
            && unsettled <= FEW.max(OFF_OPTIMUM_A_ROOT * self.root_of_rows)
            && !self.paused_for.contains(&Reason::OffOptimum);
        is_settled
            .then_some(Reason::Settled(unsettled))
            .or(is_off_optimum.then_some(Reason::OffOptimum))
    }

    /// Takes in the next iterate, at which so many bounds are `unsettled`.
    pub fn judge(&mut self, progress: &Progress, unsettled: usize) -> Verdict {
        match (self.pause(progress, unsettled), self.patience()) {
            (Verdict::Continue, patience) if self.watchdog.is_stuck(progress, patience) => {
                Self::at_dead_end(progress)
            }
            (verdict, _) => verdict,
        }
    }

    /// As [`Self::judge`], but it never gives up.
    #[doc(hidden)]
    pub fn pause(&mut self, progress: &Progress, unsettled: usize) -> Verdict {
        // The count can dip by chance, so it is believed to fall only as the root of the error.
        let now = (progress.error(), unsettled as f64);
        let (error, earlier) = std::mem::replace(&mut self.last, now);
        let believed = now.1.max(earlier * (now.0 / error).min(1.0).sqrt());
        if let Some(reason) = self.reason_to_pause(progress, believed) {
            self.paused_for.push(reason);
            let can_improve = progress.error() > RESUMED_FALL * ERROR_FLOOR;
            return if can_improve { Verdict::Pause } else { Verdict::Finish };
        }
        Verdict::Continue
    }

    /// How long to bear with an IPM that makes no progress, as of the last iterate.
    #[doc(hidden)]
    pub fn patience(&self) -> Patience {
        let is_patient = !self.wants_vertex || self.last.1 > FAR_FROM_SETTLED * self.root_of_rows;
        if is_patient { LONG_PATIENCE } else { SHORT_PATIENCE }
    }
}
