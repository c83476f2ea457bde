//! The ways to a vertex through the paper's IPM.

use std::collections::HashMap;

use actipm_crossover::{Budget, Estimate};
use actipm_lp::{Model, Origin, Side, Units, Variable};
use actipm_predict::{Error, PredictOptions, Stepper};

use super::estimate::{self, Ranked};
use crate::pipeline::answer::Answer;
use crate::pipeline::run::{Abandoned, Run};
use crate::vertex::crossover::cross_over;
use crate::vertex::{Scaled, simplex};
use crate::{Fallback, SolveEvent};

impl From<Error> for Abandoned {
    fn from(error: Error) -> Self {
        match error {
            Error::Halted(halt) => halt.into(),
            other => Fallback::Paper(other).into(),
        }
    }
}

/// Runs the IPM to its stopping rule, and has `finish` go on from there.
fn solve(
    run: &mut Run,
    model: &Model,
    options: &PredictOptions,
    finish: impl FnOnce(&mut Run, &Stepper) -> Result<Answer, Abandoned>,
) -> Result<Answer, Abandoned> {
    let stepper = Stepper::new(model, &options.clone().with_limits(run.options.limits.clone()));
    run.lap(|times| &mut times.analysis);
    let mut stepper = stepper?;
    loop {
        run.tell(SolveEvent::PaperIteration(&stepper));
        if stepper.ending().is_none() {
            run.check_iterations()?;
        }
        let has_stepped = stepper.step().map(|next| next.is_some());
        run.lap(|times| &mut times.ipm);
        if !has_stepped? {
            return finish(run, &stepper);
        }
    }
}

/// As published: the paper's basis, and then HiGHS's simplex method, or ours where that is not built in.
pub fn published(
    run: &mut Run,
    model: &Model,
    options: &PredictOptions,
) -> Result<Answer, Abandoned> {
    solve(run, model, options, |run, stepper| {
        let basis = stepper.paper_basis()?;
        run.lap(|times| &mut times.crossover);
        #[cfg(feature = "highs")]
        if let Some(answer) = crate::vertex::highs::as_published(run, model, &basis)? {
            return Ok(answer);
        }
        simplex::from_basis(run, model, &basis, simplex::patience(model))
    })
}

/// The crossover of the large-scale method, in the order of the options' ranking.
pub fn ranked(run: &mut Run, model: &Model, options: &PredictOptions) -> Result<Answer, Abandoned> {
    solve(run, model, options, |run, stepper| {
        if stepper.iterate().is_none() || model.row_count() == 0 {
            return simplex::from_basis(
                run,
                model,
                &stepper.ranked_basis()?,
                simplex::patience(model),
            );
        }
        let scaled = Scaled::new(model, Units::GivenIfSound)?;
        let estimate = estimate(&scaled, stepper);
        let budget = Budget::steps(simplex::patience(model));
        Ok(scaled.answer(cross_over(run, &scaled.model, estimate, budget)?.vertex()))
    })
}

/// The iterate on the standard form, as a point of the scaled model.
fn estimate(scaled: &Scaled, stepper: &Stepper) -> Estimate {
    let (model, standardized) = (&scaled.model, stepper.standardized());
    let units: Vec<_> = scaled.scaling.units().collect();
    let unit = |variable| units[model.position(variable)];
    let dual = |variable, dual: f64| dual * unit(variable) * scaled.scaling.objective();
    let settled = standardized.settled().iter().filter(|it| !model.bounds(it.0).is_fixed());
    let mut values: HashMap<_, _> = settled.map(|&(it, value)| (it, value / unit(it))).collect();
    let free_rows = model.variables().filter(|&it| model.bounds(it).is_free());
    free_rows.for_each(|variable| _ = values.entry(variable).or_default());
    let (mut y, mut bounds) = (vec![0.0; model.row_count()], Vec::new());
    if let Some(iterate) = stepper.iterate() {
        for (&i, &found) in standardized.model_rows().iter().zip(&iterate.y) {
            y[i] = dual(Variable::Row(i), found);
        }
        let (origins, q) = (standardized.origins(), iterate.q());
        for (k, &origin) in origins.iter().enumerate() {
            match origin {
                Origin::Bound(variable, side) => {
                    let distance = iterate.x[k] / unit(variable);
                    let inwards = if side == Side::Lower { distance } else { -distance };
                    values.entry(variable).or_insert(model.bounds(variable).side(side) + inwards);
                    let (multiplier, rank) = (dual(variable, q[k]), stepper.scores()[k]);
                    bounds.push(Ranked { variable, side, multiplier, rank });
                }
                // The negative part follows the positive one.
                Origin::FreePart(j) if origins.get(k + 1) == Some(&origin) => {
                    values
                        .insert(Variable::Column(j), (iterate.x[k] - iterate.x[k + 1]) / units[j]);
                }
                Origin::FreePart(_) => {}
            }
        }
    }
    estimate::on_face(model, &y, values.into_iter(), bounds.into_iter())
}
