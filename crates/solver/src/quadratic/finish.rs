//! From the IPM's prediction to the exact optimum, by the active-set method.
//!
//! Each of its iterations costs as much as one of the IPM. Where Q is definite it corrects many wrong
//! predictions at once; where the model is nearly an LP it needs a prediction with hardly any.

use actipm_activeset::{Corrections, Guess};
use actipm_ipm::{Analysed, InteriorMethod, WeightedSystem, iteration_work};
use actipm_lp::sparse::diagonal;
use actipm_lp::{Model, Point, Solution, Tolerances};
use actipm_predict::{Exit, Predicting};

use crate::ipm::finish::{Finished, Finisher};
use crate::ipm::iterations::{Task, Trace, analyse};
use crate::parameters::quadratic::{
    CORRECTIONS, CORRECTIONS_OF_A_START, FEW_UNSETTLED, LAST_CORRECTIONS, RETRIED_AFTER,
    TRIED_BELOW, UNSETTLED_A_ROOT, USABLE,
};
use crate::pipeline::answer::Answer;
use crate::pipeline::problem::Problem;
use crate::pipeline::run::{Abandoned, Run};
use crate::{Crossover, Fallback, Restart, SolveEvent, StartUse};

pub struct ToActiveSet<'a> {
    model: &'a Model,
    /// The share of the columns that have curvature; `None` if no attempt is made before the tolerances.
    curved: Option<f64>,
    tolerances: Tolerances,
    /// The next attempt needs a smaller error than this.
    tried_below: f64,
    /// The best iterate so far, and its error.
    best: Option<(Guess, f64)>,
}

impl<'a> ToActiveSet<'a> {
    pub fn new(run: &Run, model: &'a Model) -> Self {
        let curved = model.hessian().into_iter().flat_map(diagonal).filter(|&q| q > 0.0).count();
        Self {
            model,
            curved: (run.options.exit == Exit::Settled)
                .then(|| curved as f64 / model.column_count() as f64),
            tolerances: run.options.tolerances,
            tried_below: if run.crossover == Crossover::On { f64::INFINITY } else { 0.0 },
            best: None,
        }
    }
}

impl Finisher for ToActiveSet<'_> {
    fn is_due(&mut self, ipm: &Predicting) -> bool {
        let (progress, forecast) = (ipm.method().progress(), ipm.forecast());
        let (error, residual) =
            (progress.error(), progress.primal_residual.max(progress.dual_residual));
        if error < self.best.as_ref().map_or(TRIED_BELOW, |best| best.1) {
            self.best = Some((predicted(self.model, ipm), error));
        }
        let affordable = |curved| {
            FEW_UNSETTLED + UNSETTLED_A_ROOT * curved * (forecast.scores().len() as f64).sqrt()
        };
        let is_settled = error < TRIED_BELOW
            && self.curved.is_some_and(|it| forecast.unsettled() as f64 <= affordable(it));
        let is_converged =
            progress.gap < self.tolerances.gap && residual < self.tolerances.feasibility;
        error < self.tried_below && (is_converged || is_settled)
    }

    fn attempt(&mut self, run: &mut Run, ipm: &mut Predicting, _: &mut Trace) -> Finished {
        self.tried_below = ipm.method().progress().error() / RETRIED_AFTER;
        let attempt = (predicted(self.model, ipm), Corrections::AllAtOnce(CORRECTIONS));
        finish(run, self.model, ipm.method_mut().system(), attempt)
    }

    fn last_attempt(&mut self, run: &mut Run, ipm: &mut Predicting, _: &mut Trace) -> Finished {
        let Some((best, error)) = self.best.take() else { return Ok(None) };
        // Where the optimal duals are unbounded, the IPM's may be so large that the costs are lost among
        // them. From zero, the active-set method finds small ones.
        let from_zero = (best.without_duals(), Corrections::OneByOne(CORRECTIONS_OF_A_START));
        let long = (error < USABLE).then_some((best, Corrections::OneByOne(LAST_CORRECTIONS)));
        for attempt in long.into_iter().chain([from_zero]) {
            if let Some(found) = finish(run, self.model, ipm.method_mut().system(), attempt)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

/// The iterate of `driver` on the scaled `model`, and its prediction.
fn predicted(model: &Model, driver: &Predicting) -> Guess {
    let (ipm, view) = (driver.method(), driver.method().view());
    let values = ipm.column_values(model.column_bounds().iter().map(|it| it.clamp(0.0)).collect());
    let count = model.column_count() + model.row_count();
    let (mut sides, mut weights, mut least) =
        (vec![None; count], vec![0.0; count], vec![0.0; count]);
    for (k, ((variable, side), &score)) in ipm.origins().zip(driver.forecast().scores()).enumerate()
    {
        let v = model.position(variable);
        weights[v] += view.multipliers[k] / view.distances[k];
        if score < least[v] {
            (least[v], sides[v]) = (score, Some(side));
        }
    }
    // A variable with no bound may move freely.
    weights.iter_mut().for_each(|weight| *weight = weight.max(f64::MIN_POSITIVE));
    Guess { point: Point::new(values, ipm.duals().to_vec()), sides, weights }
}

/// The optimum of the scaled `model`, if so many `corrections` of `guess` find it.
fn finish(
    run: &mut Run,
    model: &Model,
    system: WeightedSystem,
    (guess, corrections): (Guess, Corrections),
) -> Finished {
    let found = actipm_activeset::finish(model, system, guess, corrections, &run.options.limits);
    run.lap(|times| &mut times.crossover);
    let found = found?;
    run.work += found.iterations as f64 * iteration_work(model, None);
    run.tell(SolveEvent::ActiveSet(found.iterations));
    Ok(found.solution)
}

/// The optimum from the active set of an earlier one, or of a model with nothing but equations.
pub fn without_iterations(run: &mut Run, task: Task, analysed: &mut Analysed) -> Finished {
    let model = task.model;
    let mut bounds = task.iterated.column_bounds().iter().chain(task.iterated.row_bounds());
    let is_wanted = run.crossover == Crossover::On && run.options.restart == Restart::Automatic;
    let (point, used) = match task.earlier.optimum.clone().filter(|_| is_wanted) {
        Some(point) => (point, Some(StartUse::ActiveSet)),
        None if bounds.all(|it| it.is_free() || it.is_fixed()) => {
            (Point::new(vec![0.0; model.column_count()], vec![0.0; model.row_count()]), None)
        }
        None => return Ok(None),
    };
    let attempt = (Guess::of_optimum(model, point), Corrections::AllAtOnce(CORRECTIONS_OF_A_START));
    let found = finish(run, model, analysed.system(), attempt)?;
    if found.is_some() {
        run.tell(SolveEvent::Analysed(analysed.factor_size()));
        used.into_iter().for_each(|used| run.tell(SolveEvent::Started(used)));
    }
    Ok(found)
}

/// The optimum of `problem` from `near`, which is nearly that.
pub fn from_solution(
    run: &mut Run,
    problem: &Problem,
    near: &Solution,
) -> Result<Answer, Abandoned> {
    let whole = problem.whole()?;
    let guess = Guess::of_optimum(whole.model(), whole.reduced(&near.values, &near.duals));
    let mut analysed = analyse(run, whole.model())?;
    let attempt = (guess, Corrections::OneByOne(CORRECTIONS_OF_A_START));
    Ok(whole.answer(
        finish(run, whole.model(), analysed.system(), attempt)?.ok_or(Fallback::ActiveSet)?,
    ))
}
