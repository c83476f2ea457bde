//! From a guess at the active set to the exact optimum.

use actipm_activeset::{Corrections, Guess};
use actipm_ipm::{InteriorMethod, PredictorCorrector, WeightedSystem};
use actipm_lp::{Model, Point, Solution, Units};
use actipm_predict::Driver;

use crate::ipm::start::analyse;
use crate::parameters::quadratic::CORRECTIONS_OF_A_START;
use crate::pipeline::answer::Answer;
use crate::pipeline::run::{Abandoned, Run, Stopped};
use crate::vertex::Scaled;
use crate::{Fallback, SolveEvent};

/// The iterate of `driver` on the scaled `model`, and its prediction.
pub fn predicted(model: &Model, driver: &Driver<PredictorCorrector>) -> Guess {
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
pub fn finish(
    run: &mut Run,
    model: &Model,
    system: WeightedSystem,
    (guess, corrections): (Guess, Corrections),
) -> Result<Option<Solution>, Stopped> {
    let found = actipm_activeset::finish(model, system, guess, corrections, &run.options.limits);
    run.lap(|times| &mut times.crossover);
    let found = found.map_err(Stopped::Halted)?;
    run.tell(SolveEvent::ActiveSet(found.iterations));
    Ok(found.solution)
}

/// The optimum of `model` from `near`, which is nearly that.
pub fn from_solution(run: &mut Run, model: &Model, near: &Solution) -> Result<Answer, Abandoned> {
    let scaled = Scaled::new(model, Units::GivenIfSound)?;
    let point = scaled.scaled_point(Point::new(near.values.clone(), near.duals.clone()));
    let guess = Guess::of_optimum(&scaled.model, point);
    let mut analysed = analyse(run, &scaled.model)?;
    let attempt = (guess, Corrections::OneByOne(CORRECTIONS_OF_A_START));
    let found = finish(run, &scaled.model, analysed.system(), attempt)?;
    let found = found.ok_or(Fallback::ActiveSet)?;
    Ok(Answer::vertex(model, Solution::clamped(model, scaled.point(&found), found.basis)))
}
