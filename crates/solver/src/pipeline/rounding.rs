//! Verdicts that survive rounding in the data.
//!
//! A model with an optimum as written gets that optimum. Otherwise nearby models are solved: with the
//! noise set to zero, and with the last digits repaired. Their answer stands if the [`Allowance`] forgives
//! what it misses of the model as written.

use std::cell::OnceCell;

use actipm_lp::{
    Adjustment, Allowance, CANCELLED, Certificate, Denoised, InteriorSolution, Model, Point,
    Scaling, Solution,
};

use super::answer::{Answer, Finding, Trust, is_tiny};
use super::run::{Run, Stopped, unless_halted};
use super::{Origin, attempts, repair};
use crate::parameters::{AS_WRITTEN_ITERATIONS, FEW_MISSES, SMALL_MODEL, VISIBLE_MISS};
use crate::vertex::simplex;
use crate::{Crossover, SolveEvent, quadratic};

pub fn solve(run: &mut Run, model: &Model, origin: Origin) -> Result<Answer, Stopped> {
    let denoised = Denoised::at_any_size(model);
    let cap = run.cap();
    let mut judge = Judge {
        model,
        denoised: denoised.as_ref(),
        cap,
        allowance: OnceCell::new(),
        written: None,
    };

    // Noise would steer presolve, the scaling and the ordering, so likely noise goes first.
    if let Some(denoised) = &denoised
        && let Some(answer) = judge.without_noise(run, denoised, origin)?
    {
        return Ok(answer);
    }
    let written = match judge.written.take() {
        Some(proof) => proof,
        None => attempts::solve(run, model, origin)?,
    };
    if !repair::may_help(model, &written) {
        return Ok(written);
    }
    let repaired = repair::repaired(run, model, judge.allowance(), written.clone())?;
    judge.written = Some(written.clone());
    Ok(judge.optimum(run, repaired)?.or(judge.written).unwrap_or(written))
}

/// Whether `proof` shows that `model` has no optimum either.
pub fn holds_for(proof: &Certificate, model: &Model) -> bool {
    match proof {
        Certificate::PrimalRay { direction, .. } => {
            Certificate::improving_direction(model, direction.clone()).is_some()
        }
        _ => proof.proves(model),
    }
}

/// Decides what the answer to a nearby model says of the model as written.
struct Judge<'a> {
    model: &'a Model,
    denoised: Option<&'a Denoised>,
    cap: f64,
    allowance: OnceCell<Allowance>,
    /// The verdict on the model as written, once it is known not to be an optimum.
    written: Option<Answer>,
}

impl Judge<'_> {
    fn allowance(&self) -> &Allowance {
        self.allowance.get_or_init(|| Allowance::new(self.model, self.denoised).with_cap(self.cap))
    }

    /// The optimum that `denoised` leads to, if it stands.
    fn without_noise(
        &mut self,
        run: &mut Run,
        denoised: &Denoised,
        origin: Origin,
    ) -> Result<Option<Answer>, Stopped> {
        run.tell(SolveEvent::Denoised(denoised.count()));
        let nearby = denoised.model();
        let mut found = attempts::solve(run, nearby, origin)?;
        if let Finding::Interior(interior) = &found.finding {
            let point = Point::new(interior.values.clone(), interior.duals.clone());
            let solution = InteriorSolution::new(self.model, &Scaling::new(nearby), point);
            // An interior point is too rough to show which bounds it needs relaxed.
            let is_near = found.doubt.is_some() || solution.accuracy.meets(run.options.tolerances);
            if is_near && self.allowance().covers_bounds(self.model, nearby) {
                return Ok(Some(Answer { doubt: found.doubt, ..Answer::interior(solution) }));
            }
            if std::mem::replace(&mut run.crossover, Crossover::On) == Crossover::Off {
                found = attempts::solve(run, nearby, origin)?;
            }
        }
        if repair::may_help(nearby, &found) {
            found = repair::repaired(run, nearby, self.allowance(), found)?;
        }
        self.optimum(run, found)
    }

    /// The optimum that the answer `found` to a nearby model leads to, if it stands.
    fn optimum(&mut self, run: &mut Run, found: Answer) -> Result<Option<Answer>, Stopped> {
        match found.into_trusted() {
            Some(Finding::Vertex(solution, _)) => {
                return self.vertex(run, solution.carried_to(self.model));
            }
            Some(Finding::Proof(proof)) => self.take_proof(proof),
            _ => {}
        }
        Ok(None)
    }

    fn vertex(&mut self, run: &mut Run, vertex: Solution) -> Result<Option<Answer>, Stopped> {
        let model = self.model;
        let mut adjustments = vertex.adjustments(model, CANCELLED);
        if adjustments.is_empty() {
            if self.written.is_some() {
                adjustments = vertex.adjustments(model, VISIBLE_MISS);
            }
            return Ok(Some(Answer::adjusted(model, vertex, adjustments)));
        }
        let stands = self.allowance().covers(&adjustments);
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
        Ok(stands.then(|| Answer::adjusted(model, vertex, adjustments)))
    }

    /// The answer to the model as written, from a `vertex` that is nearly its optimum.
    fn as_written(
        &self,
        run: &mut Run,
        vertex: &Solution,
        iterations: usize,
    ) -> Result<Answer, Stopped> {
        if let Some(crossed) = Certificate::crossed_bounds(self.model) {
            return Ok(Answer::proof(self.model, crossed));
        }
        let found = unless_halted(match self.model.is_quadratic() {
            true => quadratic::finish::from_solution(run, self.model, vertex),
            false => simplex::from_basis(run, self.model, &vertex.basis, iterations),
        })?;
        let found = found.unwrap_or_else(Answer::none);
        match is_tiny(self.model) {
            true => attempts::settled_exactly(run, self.model, found),
            false => Ok(found),
        }
    }

    /// A nearby model's proof survives the rounding, so it is the better verdict if it holds here.
    fn take_proof(&mut self, proof: Certificate) {
        let model = self.model;
        let verdict = match &proof {
            Certificate::DualRay(ray) => Answer::infeasible(model, ray.clone()),
            Certificate::PrimalRay { point, .. } if holds_for(&proof, model) => {
                let adjustments = Adjustment::of_point(model, point, CANCELLED);
                let stands = adjustments.is_empty() || self.allowance().covers(&adjustments);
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
