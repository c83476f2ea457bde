//! Verdicts that survive rounding in the data.
//!
//! A model with an optimum as written gets that optimum. Otherwise nearby models are solved: with the
//! last digits repaired, and with the noise set to zero. Their answer stands if the original model
//! has to give no more than its sizes at that answer allow.

use actipm_lp::{
    Adjustment, Allowance, CANCELLED, Certificate, Denoised, InteriorSolution, Model, Point,
    Solution,
};

use super::answer::{Answer, Finding, Trust};
use super::repair::within_rounding;
use super::run::{Run, Stopped, unless_halted};
use super::{Origin, attempts};
use crate::parameters::{AS_WRITTEN_ITERATIONS, FEW_MISSES, SMALL_MODEL, VISIBLE_MISS};
use crate::vertex::simplex;
use crate::{Crossover, Outcome, SolveEvent, exact, quadratic};

pub fn solve(run: &mut Run, model: &Model, origin: Origin) -> Result<Answer, Stopped> {
    let mut search = Search { model, origin, written: None, proofs: Vec::new() };

    // Noise would steer presolve, the scaling and the ordering, so likely noise goes first.
    if let Some(denoised) = Denoised::at_any_size(model)
        && let Some(answer) = search.through(run, &denoised)?
    {
        return Ok(answer);
    }

    let written = match search.written.take() {
        Some(proof) => proof,
        None => attempts::solve(run, model, origin)?,
    };
    let written = quadratic::fallback::or_convexified(run, model, written)?;
    if written.is_optimum() {
        return Ok(with_hidden_adjustments(run, model, written));
    }

    search.written = Some(written.clone());
    let repaired = within_rounding(run, model, written)?;
    if let Some(answer) = search.judge(run, repaired, None)? {
        return Ok(answer);
    }

    run.crossover = Crossover::On;
    let proof = search.written.as_ref().and_then(Answer::certificate).cloned();
    for denoised in Denoised::alternatives(model, proof.as_ref()) {
        if !search.proofs.iter().any(|proof| holds_for(proof, denoised.model()))
            && let Some(answer) = search.through(run, &denoised)?
        {
            return Ok(answer);
        }
    }
    Ok(search.written.unwrap_or_else(|| Answer::none("no answer passed its check")))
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

/// A vertex can pass its check on a model that exact arithmetic finds to have no optimum. The user
/// should hear of that too.
fn with_hidden_adjustments(run: &Run, model: &Model, mut answer: Answer) -> Answer {
    if let Finding::Vertex(solution, violations) = &answer.finding
        && violations.relative > VISIBLE_MISS
        && attempts::is_tiny(model)
        && let Some(Outcome::Infeasible(_) | Outcome::Unbounded(_)) =
            exact::solve(model, Some(&solution.basis), &run.options.limits)
    {
        answer.adjustments = solution.adjustments(model, VISIBLE_MISS);
    }
    answer
}

struct Search<'a> {
    model: &'a Model,
    origin: Origin<'a>,
    /// The verdict on the model as written, once it is known not to be an optimum.
    written: Option<Answer>,
    /// All proofs so far. A nearby model for which one holds need not be solved.
    proofs: Vec<Certificate>,
}

impl Search<'_> {
    /// The optimum that `denoised` leads to, if it stands.
    fn through(&mut self, run: &mut Run, denoised: &Denoised) -> Result<Option<Answer>, Stopped> {
        run.tell(SolveEvent::Denoised(denoised.count()));
        let nearby = denoised.model();
        let found = attempts::solve(run, nearby, self.origin)?;
        if let Finding::Interior(found) = &found.finding {
            let point = Point::new(found.values.clone(), found.duals.clone());
            let allowance = Allowance::new(self.model, denoised, &found.values);
            let solution = InteriorSolution::new(self.model, allowance.scaling(), point);
            if solution.accuracy.meets(run.options.tolerances) && allowance.covers_all_bounds() {
                return Ok(Some(Answer::interior(solution)));
            }
            let was_wanted = std::mem::replace(&mut run.crossover, Crossover::On) == Crossover::On;
            return if was_wanted { Ok(None) } else { self.through(run, denoised) };
        }
        let found = within_rounding(run, nearby, found)?;
        self.judge(run, found, Some(denoised))
    }

    /// The same for the answer `found` to a nearby model.
    fn judge(
        &mut self,
        run: &mut Run,
        found: Answer,
        denoised: Option<&Denoised>,
    ) -> Result<Option<Answer>, Stopped> {
        match found.into_trusted() {
            Some(Finding::Vertex(solution, _)) => {
                return self.judge_vertex(run, solution.carried_to(self.model), denoised);
            }
            Some(Finding::Proof(proof)) => self.take_proof(proof, denoised),
            _ => {}
        }
        Ok(None)
    }

    fn proof_as_written(&self) -> Option<&Certificate> {
        self.written.as_ref().and_then(Answer::certificate)
    }

    fn judge_vertex(
        &mut self,
        run: &mut Run,
        vertex: Solution,
        denoised: Option<&Denoised>,
    ) -> Result<Option<Answer>, Stopped> {
        let model = self.model;
        let mut adjustments = vertex.adjustments(model, CANCELLED);
        if adjustments.is_empty() {
            if self.written.is_some() {
                adjustments = vertex.adjustments(model, VISIBLE_MISS);
            }
            return Ok(Some(Answer::adjusted(model, vertex, adjustments)));
        }
        let allowance = denoised.map(|denoised| Allowance::new(model, denoised, &vertex.values));
        let is_allowed = |proof: Option<&Certificate>| match &allowance {
            Some(allowance) => {
                allowance.covers(&adjustments, proof)
                    && allowance.keeps_objective(&adjustments, &vertex.duals)
            }
            None => adjustments.iter().all(Adjustment::is_within_rounding),
        };
        let mut stands = is_allowed(self.proof_as_written());
        let is_cheap = adjustments.len() <= FEW_MISSES || model.matrix().nnz() <= SMALL_MODEL;
        if self.written.is_none() && (is_cheap || !stands) {
            let iterations = if stands { AS_WRITTEN_ITERATIONS } else { simplex::patience(model) };
            let written = self.near_as_written(run, &vertex, iterations)?;
            if written.is_optimum() && (written.trust >= Trust::Accurate || !stands) {
                return Ok(Some(written));
            } else if let Some(proof) = written.certificate() {
                stands = stands && is_allowed(Some(proof));
                self.written = Some(written);
            }
        }
        Ok(stands.then(|| Answer::adjusted(model, vertex, adjustments)))
    }

    /// The answer to the model as written, from a `vertex` that is nearly its optimum.
    fn near_as_written(
        &self,
        run: &mut Run,
        vertex: &Solution,
        iterations: usize,
    ) -> Result<Answer, Stopped> {
        if let Some(crossed) = Certificate::crossed_bounds(self.model) {
            return Ok(Answer::proof(self.model, crossed));
        }
        let found = unless_halted(match self.model.is_quadratic() {
            true => quadratic::fallback::from_solution(run, self.model, vertex),
            false => simplex::from_basis(run, self.model, &vertex.basis, iterations),
        })?;
        let found = found.unwrap_or_else(Answer::none);
        match attempts::is_tiny(self.model) {
            true => attempts::settled_exactly(run, self.model, found),
            false => Ok(found),
        }
    }

    /// A nearby model's proof survives the rounding, so it is the better verdict if it holds here.
    fn take_proof(&mut self, proof: Certificate, denoised: Option<&Denoised>) {
        let model = self.model;
        let verdict = match &proof {
            Certificate::DualRay(ray) => Answer::infeasible(model, ray.clone()),
            Certificate::PrimalRay { point, .. } if holds_for(&proof, model) => {
                let missed = Adjustment::of_point(model, point, CANCELLED);
                let allowance = denoised.map(|it| Allowance::new(model, it, point).along_a_ray());
                let stands = match allowance {
                    Some(allowance) => allowance.covers(&missed, self.proof_as_written()),
                    None => missed.iter().all(Adjustment::is_within_rounding),
                };
                let finding = Finding::Proof(proof.clone());
                let trust = if stands { Trust::Accurate } else { Trust::Failed };
                Answer { finding, trust, adjustments: missed }
            }
            _ => Answer::proof(model, proof.clone()),
        };
        if verdict.trust > Trust::Failed {
            self.written = Some(verdict);
        }
        self.proofs.push(proof);
    }
}
