//! What the answer to a nearby model says of the model as written.
//!
//! A model with an optimum as written gets that optimum. Otherwise a nearby model's stands if the
//! [`Allowance`] forgives what it misses.

use std::cell::OnceCell;

use actipm_lp::{
    Adjustment, Allowance, CANCELLED, Certificate, Denoised, InteriorSolution, Model, Point,
    Scaling, Solution,
};

use super::answer::{Answer, Finding, Trust, is_tiny};
use super::problem::Problem;
use super::run::{Run, Stopped, unless_halted};
use super::{Origin, attempts};
use crate::parameters::{AS_WRITTEN_ITERATIONS, FEW_MISSES, SMALL_MODEL, VISIBLE_MISS};
use crate::quadratic::doubt::{is_tolerable, unsettled};
use crate::vertex::simplex;
use crate::{Crossover, Doubt, quadratic};

/// Whether `proof` shows that `model` has no optimum either.
pub fn holds_for(proof: &Certificate, model: &Model) -> bool {
    match proof {
        Certificate::PrimalRay { direction, .. } => {
            Certificate::improving_direction(model, direction.clone()).is_some()
        }
        _ => proof.proves(model),
    }
}

pub struct Judge<'a> {
    problem: &'a Problem<'a>,
    denoised: Option<&'a Denoised>,
    cap: f64,
    allowance: OnceCell<Allowance>,
    /// The verdict on the model as written, once that is known.
    pub written: Option<Answer>,
}

impl<'a> Judge<'a> {
    pub fn new(problem: &'a Problem<'a>, denoised: Option<&'a Denoised>, cap: f64) -> Self {
        Self { problem, denoised, cap, allowance: OnceCell::new(), written: None }
    }

    pub fn allowance(&self) -> &Allowance {
        self.allowance
            .get_or_init(|| Allowance::new(self.problem.model, self.denoised).with_cap(self.cap))
    }

    /// The optimum that the answer `found` to a `nearby` model leads to, if it stands.
    pub fn optimum(
        &mut self,
        run: &mut Run,
        found: Answer,
        nearby: &Model,
    ) -> Result<Option<Answer>, Stopped> {
        let (model, doubt) = (self.problem.model, found.doubt);
        match found.into_trusted() {
            Some(Finding::Vertex(solution, _)) => {
                return self.vertex(run, solution.carried_to(model), nearby);
            }
            Some(Finding::Interior(found))
                if !self.written.as_ref().is_some_and(Answer::is_optimum) =>
            {
                let point = Point::new(found.values, found.duals);
                let solution = InteriorSolution::new(model, &Scaling::new(nearby), point);
                // An interior point is too rough to show which bounds it needs relaxed.
                let is_near = doubt.is_some() || solution.accuracy.meets(run.options.tolerances);
                if is_near && self.allowance().covers_bounds(model, nearby) {
                    return Ok(Some(Answer { doubt, ..Answer::interior(solution) }));
                } else if std::mem::replace(&mut run.crossover, Crossover::On) == Crossover::Off {
                    let vertex =
                        attempts::solve(run, &self.problem.nearby(nearby), Origin::Method)?;
                    return self.optimum(run, vertex, nearby);
                }
            }
            Some(Finding::Proof(proof)) => self.take_proof(proof),
            _ => {}
        }
        Ok(None)
    }

    fn vertex(
        &mut self,
        run: &mut Run,
        vertex: Solution,
        nearby: &Model,
    ) -> Result<Option<Answer>, Stopped> {
        let model = self.problem.model;
        let mut adjustments = vertex.adjustments(model, CANCELLED);
        let stands = adjustments.is_empty() || self.allowance().covers(&adjustments);
        // An optimum as written, though it is not exact, is worth more than one that has to be forgiven.
        let is_near = self.written.as_ref().is_some_and(|it| it.is_optimum() && it.doubt.is_none());
        if self.written.is_some() && model.hessian() != nearby.hessian() {
            let error = (nearby.objective(&vertex.values) - model.objective(&vertex.values)).abs();
            if !stands || !is_tolerable(model, &vertex.values, error) {
                let point = Point::new(vertex.values, vertex.duals);
                let is_better = !self.written.as_ref().is_some_and(Answer::is_optimum);
                return Ok(is_better.then(|| unsettled(model, point, Doubt::Indefinite { error })));
            }
        }
        if adjustments.is_empty() {
            if self.written.is_some() {
                adjustments = vertex.adjustments(model, VISIBLE_MISS);
            }
            return Ok(Some(Answer::adjusted(model, vertex, adjustments)));
        }
        let is_cheap = adjustments.len() <= FEW_MISSES || model.matrix().nnz() <= SMALL_MODEL;
        if self.written.is_none() && (is_cheap || !stands) {
            let iterations = if stands { AS_WRITTEN_ITERATIONS } else { simplex::patience(model) };
            let written = self.as_written(run, &vertex, iterations)?;
            if written.is_optimum()
                && written.trust >= if stands { Trust::Accurate } else { Trust::Tolerable }
            {
                return Ok(Some(written));
            }
            self.written = Some(written).filter(|it| it.certificate().is_some());
        }
        Ok((stands && !is_near).then(|| Answer::adjusted(model, vertex, adjustments)))
    }

    /// The answer to the model as written, from a `vertex` that is nearly its optimum.
    fn as_written(
        &self,
        run: &mut Run,
        vertex: &Solution,
        iterations: usize,
    ) -> Result<Answer, Stopped> {
        if let Some(crossed) = Certificate::crossed_bounds(self.problem.model) {
            return Ok(Answer::proof(self.problem.model, crossed));
        }
        let found = unless_halted(match self.problem.model.is_quadratic() {
            true => quadratic::finish::from_solution(run, self.problem, vertex),
            false => simplex::from_basis(run, self.problem, &vertex.basis, iterations),
        })?;
        let found = found.unwrap_or_else(Answer::none);
        match is_tiny(self.problem.model) {
            true => attempts::settled_exactly(run, self.problem, found),
            false => Ok(found),
        }
    }

    /// A nearby model's proof survives the rounding, so it is the better verdict if it holds here.
    fn take_proof(&mut self, proof: Certificate) {
        let model = self.problem.model;
        let verdict = match &proof {
            Certificate::DualRay(ray) => Answer::infeasible(model, ray.clone()),
            Certificate::PrimalRay { point, .. } if holds_for(&proof, model) => {
                let adjustments = Adjustment::of_point(model, point, CANCELLED);
                // Nothing is forgiven before the model as written has been tried.
                let stands = adjustments.is_empty()
                    || self.written.is_some() && self.allowance().covers(&adjustments);
                let trust = if stands { Trust::Accurate } else { Trust::Failed };
                Answer { adjustments, ..Answer::new(Finding::Proof(proof), trust) }
            }
            _ => Answer::proof(model, proof),
        };
        if verdict.trust > Trust::Failed {
            self.written = Some(verdict);
        }
    }
}
