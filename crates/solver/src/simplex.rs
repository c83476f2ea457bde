//! Every way from a point or a basis to an optimal one: our own pushes and simplex steps first,
//! and HiGHS's simplex method for what they leave.

use std::ops::ControlFlow;

use actipm_crossover::{Budget, Crossover, Estimate};
use actipm_lp::{Basis, Certificate, Model, Point, Scaling, Solution, TOLERANCE, Units};
use actipm_native::{Algorithm, Highs, HighsError, RunStatus, Setting};

use crate::answer::{Answer, Trust};
use crate::run::{Abandoned, Run, Stopped, unless_halted};
use crate::{Fallback, SolveEvent};

const DUAL: Setting = Setting::Algorithm(Algorithm::DualSimplex);
const PRIMAL: Setting = Setting::Algorithm(Algorithm::PrimalSimplex);
/// The least tolerance that HiGHS meets reliably on a scaled model.
const TIGHT: Setting = Setting::Tolerance(1e-9);
/// A basis whose infeasibilities are below this needs nothing from HiGHS.
const NEGLIGIBLE: f64 = 1e-11;
/// Our own steps from a basis that HiGHS calls optimal, or that the check nearly passed.
const REFINING_STEPS: usize = 200;

/// How many simplex iterations follow the pushes.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    /// Our own within a budget. If they get stuck before its end, at most so many of HiGHS's.
    Only(Budget, usize),
    /// Our own within a budget, and then as many of HiGHS's as it needs.
    All(Budget),
}

fn at_most(iterations: usize) -> Setting {
    Setting::IterationLimit(iterations.try_into().unwrap_or(u32::MAX))
}

/// A warm start that takes longer than a cold one usually does is stalling.
pub(crate) fn patience(model: &Model) -> usize {
    1000 + 3 * model.row_count() + model.column_count()
}

impl From<HighsError> for Abandoned {
    fn from(error: HighsError) -> Self {
        Fallback::Highs(error.to_string()).into()
    }
}

fn run_highs(
    run: &mut Run,
    highs: &mut Highs,
    settings: &[Setting],
) -> Result<RunStatus, Abandoned> {
    run.options.limits.check()?;
    let ended = highs.configure(settings)?.limit(&run.options.limits)?.run();
    run.lap(|times| &mut times.simplex);
    run.tell(SolveEvent::Simplex(ended.simplex_iterations));
    if let RunStatus::Halted(halt) = ended.status { Err(halt.into()) } else { Ok(ended.status) }
}

pub(crate) fn is_optimal(found: &Crossover) -> bool {
    found.primal_infeasibility.max(found.dual_infeasibility) <= NEGLIGIBLE
}

pub(crate) fn take(run: &mut Run, model: &Model, found: Crossover) -> Solution {
    if found.simplex_iterations > 0 {
        run.tell(SolveEvent::Simplex(found.simplex_iterations));
    }
    run.lap(|times| &mut times.crossover);
    Solution::new(model, found.values, found.duals, found.basis)
}

/// A vertex of the scaled minimisation `model` from `estimate`. It breaks if that is optimal.
pub(crate) fn cross_over(
    run: &mut Run,
    model: &Model,
    estimate: Estimate,
    effort: Effort,
) -> Result<ControlFlow<Solution, Solution>, Abandoned> {
    let (Effort::Only(budget, _) | Effort::All(budget)) = effort;
    let found = actipm_crossover::cross_over_within(model, estimate, budget, &run.options.limits);
    run.lap(|times| &mut times.crossover);
    let found = found?;
    run.tell(SolveEvent::Pushed(found.pushes));
    let left = match effort {
        Effort::Only(_, most) => most.min(found.iterations_left),
        Effort::All(_) => patience(model),
    };
    let (primal, is_optimal) = (found.primal_infeasibility, is_optimal(&found));
    let vertex = take(run, model, found);
    if is_optimal {
        return Ok(ControlFlow::Break(vertex));
    } else if left == 0 {
        return Ok(ControlFlow::Continue(vertex));
    }
    let mut highs = Highs::new(model)?;
    highs.set_basis(&vertex.basis)?;
    let method = if primal <= TOLERANCE { PRIMAL } else { DUAL };
    Ok(match run_highs(run, &mut highs, &[method, Setting::Devex, TIGHT, at_most(left)])? {
        RunStatus::Optimal => ControlFlow::Break(highs.solution(model)),
        _ => ControlFlow::Continue(vertex),
    })
}

/// HiGHS's dual simplex from `basis`, on the model as it is: what the paper's experiments count.
pub(crate) fn as_given(run: &mut Run, model: &Model, basis: &Basis) -> Result<Answer, Abandoned> {
    if let Ok(mut highs) = Highs::new(model) {
        highs.set_basis(basis)?;
        if run_highs(run, &mut highs, &[DUAL, Setting::Devex, at_most(patience(model))])?
            == RunStatus::Optimal
        {
            return Ok(Answer::vertex(model, highs.solution(model)));
        }
    }
    Ok(refine(run, model, basis)?)
}

/// The original model in its natural units, with nothing removed, so that a basis of one is a
/// basis of the other.
pub(crate) struct Scaled<'a> {
    original: &'a Model,
    pub scaling: Scaling,
    pub model: Model,
}

impl<'a> Scaled<'a> {
    pub fn new(original: &'a Model, units: Units) -> Result<Self, Fallback> {
        let scaling = Scaling::rough(original, units).completed(original).rounded();
        let model = scaling.apply(original).map_err(|_| Fallback::Overflow)?;
        Ok(Self { original, scaling, model })
    }

    /// A vertex of the scaled model as a point of the original.
    pub fn point(&self, vertex: &Solution) -> Point {
        let mut duals = self.scaling.restore_duals(&vertex.duals);
        duals.iter_mut().for_each(|dual| *dual *= self.original.sense().sign());
        Point::new(self.scaling.restore_values(&vertex.values), duals)
    }

    pub fn answer(&self, vertex: Solution) -> Answer {
        let Point { values, duals, .. } = self.point(&vertex);
        Answer::vertex(self.original, Solution::new(self.original, values, duals, vertex.basis))
    }

    /// Our own steps from `basis`, whose solves are refined and so more accurate than HiGHS's.
    fn improved(&self, run: &mut Run, basis: &Basis) -> Result<Answer, Stopped> {
        let found =
            actipm_crossover::improve(&self.model, basis, REFINING_STEPS, &run.options.limits);
        let found = unless_halted(found.map_err(Abandoned::from))?;
        Ok(found.map_or_else(Answer::none, |found| self.answer(take(run, &self.model, found))))
    }

    /// The answer that HiGHS's last run bears out.
    fn verdict(
        &self,
        run: &mut Run,
        highs: &mut Highs,
        status: RunStatus,
    ) -> Result<Answer, Stopped> {
        let (model, scaling) = (self.original, &self.scaling);
        let proof = match status {
            RunStatus::Optimal => {
                let (vertex, basis) = (highs.solution(&self.model), highs.basis());
                let answer = self.answer(vertex);
                let is_enough = answer.trust >= Trust::Accurate;
                return Ok(if is_enough { answer } else { answer.or(self.improved(run, &basis)?) });
            }
            RunStatus::Infeasible => highs
                .dual_ray()
                .and_then(|ray| Certificate::from_dual_ray(model, scaling.restore_duals(&ray))),
            RunStatus::Unbounded => highs.primal_ray().and_then(|ray| {
                let point = scaling.restore_values(&highs.values_and_duals().0);
                Some(Certificate::PrimalRay {
                    direction: Certificate::improving_direction(
                        model,
                        scaling.restore_values(&ray),
                    )?,
                    point: Certificate::feasible_point(model, point)?,
                })
            }),
            _ => None,
        };
        run.lap(|times| &mut times.simplex);
        let reason = || {
            format!("the simplex method ended as {status:?}, and no certificate passed its check")
        };
        Ok(proof.map_or_else(|| Answer::none(reason()), |proof| Answer::proof(model, proof)))
    }

    /// One run of HiGHS after another, each from where the last ended, until an answer passes.
    fn by_highs(
        &self,
        run: &mut Run,
        basis: Option<&Basis>,
        runs: &[&[Setting]],
    ) -> Result<Answer, Abandoned> {
        let (mut highs, mut best) = (Highs::new(&self.model)?, Answer::none(Fallback::WarmStart));
        if let Some(basis) = basis {
            highs.set_basis(basis)?;
        }
        for settings in runs {
            let status = run_highs(run, &mut highs, settings)?;
            best = best.or(self.verdict(run, &mut highs, status)?);
            if best.trust >= Trust::Accurate || status == RunStatus::IterationLimit {
                break;
            }
        }
        Ok(best)
    }
}

/// Simplex steps on the original model from a basis that is nearly optimal.
pub(crate) fn refine(run: &mut Run, model: &Model, basis: &Basis) -> Result<Answer, Stopped> {
    let scaled = match Scaled::new(model, Units::GivenIfSound) {
        Ok(scaled) => scaled,
        Err(reason) => return Ok(Answer::none(reason)),
    };
    let own = scaled.improved(run, basis)?;
    if own.trust >= Trust::Accurate {
        return Ok(own);
    }
    let first = [DUAL, Setting::Devex, TIGHT, at_most(patience(model))];
    let found = scaled.by_highs(run, own.basis().or(Some(basis)), &[&first, &[Setting::NoScaling]]);
    Ok(own.or(unless_halted(found)?.unwrap_or_else(Answer::none)))
}

/// Solves the original model with no help from the IPM.
pub(crate) fn afresh(run: &mut Run, model: &Model) -> Result<Answer, Stopped> {
    let mut best = Answer::none(Fallback::Overflow);
    // Far more than the method needs, unless it cycles.
    let limit = at_most(100 * patience(model));
    let primal = [PRIMAL, Setting::NoPresolve, limit];
    for (units, first) in [(Units::GivenIfSound, &[DUAL, limit][..]), (Units::Natural, &primal)] {
        let Ok(scaled) = Scaled::new(model, units) else { continue };
        let runs = [first, &[TIGHT, Setting::NoPresolve], &[Setting::NoScaling]];
        best =
            best.or(unless_halted(scaled.by_highs(run, None, &runs))?.unwrap_or_else(Answer::none));
        if best.trust > Trust::Failed {
            break;
        }
    }
    Ok(best)
}
