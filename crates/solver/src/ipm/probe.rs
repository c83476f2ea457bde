//! One early crossover, on a model whose factor is expensive and whose predicted basis is cheap.
//!
//! Thousands of simplex iterations then cost no more than one of the IPM, so even a rough prediction can
//! be repaired sooner than it would settle.

use actipm_crossover::{Budget, Estimate, kernel_share};
use actipm_ipm::PredictorCorrector;
use actipm_lp::{Model, Solution, sparse};
use actipm_predict::{Driver, Exit, ExitRule};

use super::estimate;
use crate::Crossover;
use crate::parameters::{
    PROBE_CLEAN_UP, PROBE_FACTOR_SHARE, PROBE_ITERATION, PROBE_MAX_FILLING, PROBE_PUSHES,
};
use crate::pipeline::run::{Run, Stopped, unless_halted};
use crate::vertex::crossover::{Crossed, cross_over};
use crate::vertex::simplex;

/// Fill needs a kernel, and columns of over two entries: a network's cycles cause none.
fn stays_sparse(model: &Model, estimate: &Estimate) -> bool {
    let is_long = |j| sparse::column(model.matrix(), j).0.len() > 2;
    let long = (0..model.column_count()).filter(|&j| estimate.ranks[j] > 0.0 && is_long(j)).count();
    long as f64 <= PROBE_MAX_FILLING * model.row_count() as f64
        || kernel_share(model, estimate) <= PROBE_MAX_FILLING
}

/// An optimal vertex of the scaled `model`, if this is the iterate to probe and the probe finds one.
pub fn vertex(
    run: &mut Run,
    model: &Model,
    driver: &Driver<PredictorCorrector>,
    rule: &ExitRule,
) -> Result<Option<Solution>, Stopped> {
    let is_wanted = run.crossover == Crossover::On && run.options.exit == Exit::Settled;
    if !is_wanted
        || driver.method().progress().iteration != PROBE_ITERATION
        || rule.factor_share() < PROBE_FACTOR_SHARE
    {
        return Ok(None);
    }
    run.lap(|times| &mut times.ipm);
    let (estimate, work) = (estimate::large_scale(model, driver), rule.iteration_work());
    let budget = Budget::steps(simplex::patience(model))
        .and_work(PROBE_CLEAN_UP * work)
        .and_pushes(PROBE_PUSHES * work);
    let is_sparse = stays_sparse(model, &estimate);
    run.lap(|times| &mut times.crossover);
    if !is_sparse {
        return Ok(None);
    }
    Ok(match unless_halted(cross_over(run, model, estimate, budget))? {
        Ok(Crossed::Optimal(vertex)) => Some(vertex),
        _ => None,
    })
}
