//! The ways to a vertex through the paper's IPM.

use std::collections::HashMap;

use actipm_crossover::{Budget, Estimate};
use actipm_lp::{Origin, Side, Variable};
use actipm_predict::{Error, PredictOptions, Stepper};
use actipm_simplex::Ending;

use super::estimate::{self, Ranked};
use crate::pipeline::answer::Answer;
use crate::pipeline::problem::{Problem, Scaled};
use crate::pipeline::run::{Abandoned, Run};
use crate::vertex::crossover::cross_over;
use crate::vertex::simplex;
use crate::{Fallback, SolveEvent};

impl From<Error> for Abandoned {
    fn from(error: Error) -> Self {
        match error {
            Error::Halted(halt) => halt.into(),
            other => Fallback::Paper(other).into(),
        }
    }
}

/// The IPM at its stopping rule.
fn solve(run: &mut Run, problem: &Problem, options: &PredictOptions) -> Result<Stepper, Abandoned> {
    let stepper =
        Stepper::new(problem.model, &options.clone().with_limits(run.options.limits.clone()));
    run.lap(|times| &mut times.analysis);
    let mut stepper = stepper?;
    loop {
        run.tell(SolveEvent::PaperIteration(&stepper));
        let may_step = if stepper.ending().is_none() { run.check_iterations() } else { Ok(()) };
        let has_stepped =
            may_step.map_err(Abandoned::from).and_then(|()| Ok(stepper.step()?.is_some()));
        run.lap(|times| &mut times.ipm);
        if !matches!(has_stepped, Ok(true)) {
            run.keep(
                problem
                    .written
                    .and_then(|it| Some(*stepper.prediction_with_iterate(it).last_iterate?)),
            );
            return has_stepped.map(|_| stepper);
        }
    }
}

/// As published: the paper's basis, and then HiGHS's simplex method, or ours where that is not built in.
pub fn published(
    run: &mut Run,
    problem: &Problem,
    options: &PredictOptions,
) -> Result<Answer, Abandoned> {
    let basis = solve(run, problem, options)?.paper_basis()?;
    run.lap(|times| &mut times.crossover);
    #[cfg(feature = "highs")]
    if let Some(answer) = crate::vertex::highs::as_published(run, problem.model, &basis)? {
        return Ok(answer);
    }
    simplex::clean_up(run, problem, &basis)
}

/// The crossover of the large-scale method, in the order of the options' ranking.
pub fn ranked(
    run: &mut Run,
    problem: &Problem,
    options: &PredictOptions,
) -> Result<Answer, Abandoned> {
    let stepper = solve(run, problem, options)?;
    if stepper.iterate().is_none() || problem.model.row_count() == 0 {
        return simplex::clean_up(run, problem, &stepper.ranked_basis()?);
    }
    let (whole, budget) = (problem.whole()?, Budget::steps(simplex::patience(problem.model)));
    match cross_over(run, whole.model(), estimate(whole, &stepper), budget)? {
        (_, Ending::Halted(halt)) => Err(halt.into()),
        (vertex, _) => Ok(whole.answer(vertex)),
    }
}

/// The iterate on the standard form, as a point of the scaled model.
fn estimate(scaled: Scaled, stepper: &Stepper) -> Estimate {
    let (model, standardized) = (scaled.model(), stepper.standardized());
    let units: Vec<_> = scaled.prepared.scaling().units().collect();
    let unit = |variable| units[model.position(variable)];
    let dual = |variable, dual: f64| dual * unit(variable) * scaled.prepared.scaling().objective();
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
