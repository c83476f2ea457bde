//! One early crossover, on a model whose factor is dear and whose predicted basis is cheap.
//!
//! Thousands of simplex steps then cost no more than an IPM iteration, so even a rough prediction can be
//! mended sooner than it would settle.

use std::ops::ControlFlow;

use actipm_crossover::{Budget, Estimate, kernel_share};
use actipm_ipm::PredictorCorrector;
use actipm_lp::{Model, Solution, sparse};
use actipm_predict::{Driver, Exit, ExitRule};

use crate::run::{Run, Stopped, unless_halted};
use crate::simplex::Effort;
use crate::{Crossover, estimate, simplex};

/// Earlier predictions are too rough, and later ones leave less to save.
const ITERATION: usize = 3;
/// The factor has to be this share of an iteration's work.
const DEAR: f64 = 0.8;
/// No budget holds the basis's first factorisation, so only this share of the basis may fill in.
const MAX_FILLING: f64 = 0.05;
/// The work of the pushes, and of the simplex steps, in IPM iterations. Dear pushes foretell dear steps.
const PUSHES: f64 = 0.15;
const STEPS: f64 = 2.0;

/// Fill needs a kernel, and columns of over two entries: a network's cycles cause none.
fn stays_sparse(model: &Model, estimate: &Estimate) -> bool {
    let is_long = |j| sparse::column(model.matrix(), j).0.len() > 2;
    let long = (0..model.column_count()).filter(|&j| estimate.ranks[j] > 0.0 && is_long(j)).count();
    long as f64 <= MAX_FILLING * model.row_count() as f64
        || kernel_share(model, estimate) <= MAX_FILLING
}

/// An optimal vertex of the scaled `model`, if this is the iterate to probe and the probe finds one.
pub(crate) fn vertex(
    run: &mut Run,
    model: &Model,
    driver: &Driver<PredictorCorrector>,
    rule: &ExitRule,
) -> Result<Option<Solution>, Stopped> {
    let is_wanted = run.options.crossover == Crossover::On && run.options.exit == Exit::Settled;
    if !is_wanted || driver.method().progress().iteration != ITERATION || rule.factor_share() < DEAR
    {
        return Ok(None);
    }
    run.lap(|times| &mut times.ipm);
    let (estimate, work) = (estimate::large_scale(model, driver), rule.iteration_work());
    let budget =
        Budget::steps(simplex::patience(model)).and_work(STEPS * work).and_pushes(PUSHES * work);
    let is_sparse = stays_sparse(model, &estimate);
    run.lap(|times| &mut times.crossover);
    if !is_sparse {
        return Ok(None);
    }
    let found = unless_halted(simplex::cross_over(run, model, estimate, Effort::Only(budget, 0)))?;
    Ok(found.ok().and_then(ControlFlow::break_value))
}
