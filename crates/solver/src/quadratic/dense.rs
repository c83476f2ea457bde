//! The dense active-set method, as a route that is tried before the pipeline.
//!
//! It either ends at an optimum that passes the pipeline's own checks on the model as written, or leaves no trace.
//! So every other verdict is the pipeline's.

use actipm_activeset::dense::{Budget, Declined, DenseMethod};
use actipm_ipm::iteration_work;
use actipm_linalg::cost;
use actipm_lp::{ActiveSetSolution, Differences, Model, Point, Start};

use super::doubt;
use crate::parameters::dense::{
    COLD_SHARE, GAIN_MARGIN, HESSIAN_ENTRY, IPM_FACTORS, IPM_ITERATIONS, PIPELINE, SCREENED_PASS,
};
use crate::pipeline::answer::{Answer, Trust, may_improve};
use crate::pipeline::pass_work;
use crate::pipeline::problem::Problem;
use crate::pipeline::run::Run;
use crate::{
    Crossover, DenseFirst, Exit, Keep, Method, Outcome, Report, Restart, Route, SolveEvent,
    SolveOptions, StartUse, working_set,
};

/// Whether the options leave it a turn. Those that ask for something of the IPM do not.
pub fn is_wanted(model: &Model, options: &SolveOptions) -> bool {
    model.is_quadratic()
        && options.dense_first == DenseFirst::IfPromising
        && matches!(options.method, Method::LargeScale)
        && options.crossover == Crossover::On
        && options.restart == Restart::Automatic
        && options.exit == Exit::Settled
        && options.iteration_limit.is_none()
        && options.perturbation == 0.0
}

/// This `share` of the work that the pipeline is expected to need.
pub fn budget<'a>(model: &Model, options: &'a SolveOptions, share: f64) -> Budget<'a> {
    let entries = model.hessian().map_or(0, |q| q.nnz()) as f64;
    // The factor of Q takes at least the flops of dense blocks with as many entries.
    let flops = entries * entries / (3.0 * model.column_count() as f64);
    let work = PIPELINE
        + IPM_ITERATIONS * iteration_work(model, None)
        + HESSIAN_ENTRY * entries
        + IPM_FACTORS * cost::FLOP * flops;
    Budget::new(share * work, options.memory_limit, &options.limits)
}

/// The optimum that `start` holds, in the order of `model`. An unfinished solve is for the IPM to go on with.
pub fn matched(model: &Model, start: &Start) -> Option<(Point, Differences)> {
    let (matched, differences) = start.matched(model);
    let is_usable = !start.is_unfinished && !differences.is_unrelated();
    Some((matched.point.filter(|_| is_usable)?, differences))
}

/// The report of one solve, unless the method gives way.
pub fn solve(
    model: &Model,
    start: Option<&Start>,
    options: &SolveOptions,
    observer: &mut dyn FnMut(SolveEvent),
) -> Option<Report> {
    // Each constraint that enters costs a pass over the model, and a round of a working set brings in many.
    let is_screened = || {
        pass_work(model) > SCREENED_PASS
            && working_set::is_wanted(model, options, &Default::default())
    };
    if !is_wanted(model, options) || is_screened() {
        return None;
    }
    let (run, budget) = (Run::new(options, observer), &mut budget(model, options, COLD_SHARE));
    let mut method = DenseMethod::new(model, budget).ok()?;
    let (earlier, differences) = match start {
        Some(start) => Some(matched(model, start)?).unzip(),
        None => (None, None),
    };
    method.start(model, earlier, budget).ok()?;
    let mut report = finish(run, model, &mut method, differences.as_ref(), budget).ok()?;
    // Solution files have a column for the iterate. The IPM restarts from the optimum if it has no other point.
    if options.keep == Keep::Iterate {
        let found = method.solution();
        report.iterate = Some(Point::new(found.values.clone(), found.duals.clone()));
    }
    Some(report)
}

/// Runs a `method` that has its working set. A start's `differences` say that there was one.
pub fn finish(
    mut run: Run,
    model: &Model,
    method: &mut DenseMethod,
    differences: Option<&Differences>,
    budget: &mut Budget,
) -> Result<Report, Declined> {
    run.lap(|times| &mut times.analysis);
    let iterations = method.solve(model, budget)?;
    run.lap(|times| &mut times.crossover);
    let outcome = checked(&run, model, method).ok_or(Declined::Unsolved)?;
    differences.into_iter().for_each(|it| run.tell(SolveEvent::Matched(it)));
    run.route = Route::Dense;
    run.tell(SolveEvent::ActiveSet(iterations));
    differences.into_iter().for_each(|_| run.tell(SolveEvent::Started(StartUse::ActiveSet)));
    Ok(run.report_of(outcome))
}

/// The method's optimum, if it is accurate and leaves no doubt.
///
/// The sums that the method has at hand settle most cases. Such an answer leaves no doubt, since its Q is not
/// indefinite and its gain is far below what is tolerable. Any other may need its noise cleared first.
fn checked(run: &Run, model: &Model, method: &DenseMethod) -> Option<Outcome> {
    let (violations, mut gain) = method.measures(model);
    gain.amount *= GAIN_MARGIN;
    if violations.is_accurate()
        && violations.primal <= run.cap()
        && !may_improve(model, &violations, || gain)
    {
        let found = ActiveSetSolution::of_precise(model, method.solution(), violations);
        return Some(Outcome::ActiveSet(Box::new(found)));
    }
    let answer = Answer::vertex(model, method.solution().clone());
    let is_sound = answer.trust >= Trust::Accurate
        && !answer.exceeds(run.cap())
        && doubt::of(run, &Problem::new(model, None), &answer).is_none();
    is_sound.then(|| answer.into_outcome(model))
}
