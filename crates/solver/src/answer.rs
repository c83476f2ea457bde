//! An answer for the original model, with what its check says of it.

use actipm_lp::{Basis, Certificate, InteriorSolution, Model, Solution, Violations};

use crate::Outcome;

/// A model that has no optimum by less than this share of its numbers may have none only because
/// they were rounded. A vertex within tolerance is then the more useful answer.
const CLEAR_MARGIN: f64 = 1e-7;
/// Exact arithmetic overrules an accurate vertex from this margin on.
const EXACT_MARGIN: f64 = 1e-9;
/// It overrules an interior point whose objective is off by more than so many times its gap, and by
/// more than this share.
const OFF_OBJECTIVE: (f64, f64) = (10.0, 1e-6);

/// How far an answer can be trusted, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trust {
    Failed,
    /// A proof by a narrow margin.
    Narrow,
    /// A vertex that needs the absolute part of the tolerance.
    Tolerable,
    Accurate,
    BeyondDoubt,
}

enum Finding {
    Vertex(Box<Solution>, Violations),
    Interior(Box<InteriorSolution>),
    Proof(Certificate),
    Nothing(String),
}

pub(crate) struct Answer {
    finding: Finding,
    pub trust: Trust,
}

impl Answer {
    pub fn vertex(model: &Model, raw: Solution) -> Self {
        let cleaned = raw.cleaned(model);
        let (violations, solution) = match cleaned.violations(model) {
            violations if violations.is_accurate() => (violations, Box::new(cleaned)),
            _ => (raw.violations(model), Box::new(raw)),
        };
        let trust = match violations {
            _ if violations.is_beyond_doubt() => Trust::BeyondDoubt,
            _ if violations.is_accurate() => Trust::Accurate,
            _ if violations.is_optimal() => Trust::Tolerable,
            _ => Trust::Failed,
        };
        Self { finding: Finding::Vertex(solution, violations), trust }
    }

    /// A point that has met the tolerances.
    pub fn interior(solution: InteriorSolution) -> Self {
        Self { finding: Finding::Interior(Box::new(solution)), trust: Trust::Accurate }
    }

    pub fn proof(model: &Model, certificate: Certificate) -> Self {
        let trust = match certificate.margin(model) > CLEAR_MARGIN {
            _ if !certificate.proves(model) => {
                return Self::none("no certificate passed its check");
            }
            true if certificate.is_beyond_doubt(model) => Trust::BeyondDoubt,
            true => Trust::Accurate,
            false => Trust::Narrow,
        };
        Self { finding: Finding::Proof(certificate), trust }
    }

    pub fn none(reason: impl ToString) -> Self {
        Self { finding: Finding::Nothing(reason.to_string()), trust: Trust::Failed }
    }

    pub fn basis(&self) -> Option<&Basis> {
        if let Finding::Vertex(solution, _) = &self.finding { Some(&solution.basis) } else { None }
    }

    /// The more trusted of the two; on a tie the `later`.
    pub fn or(self, later: Self) -> Self {
        if self.trust > later.trust { self } else { later }
    }

    fn is_interior_near(&self, model: &Model, optimum: &Solution) -> bool {
        let Finding::Interior(found) = &self.finding else { return false };
        let terms: f64 = model.costs().iter().zip(&found.values).map(|(c, x)| (c * x).abs()).sum();
        let share = (OFF_OBJECTIVE.0 * found.accuracy.gap.max(found.accuracy.relative))
            .max(OFF_OBJECTIVE.1);
        (found.objective - optimum.objective).abs() <= share * terms
    }

    /// The `exact` outcome, unless it is too fine a point to be checked, or to mean anything.
    pub fn overruled_by(self, model: &Model, exact: Outcome) -> Self {
        let answer = match exact {
            Outcome::Optimal(solution, _) if self.is_interior_near(model, &solution) => {
                return self;
            }
            Outcome::Optimal(solution, _) => Self::vertex(model, *solution),
            Outcome::Infeasible(proof) | Outcome::Unbounded(proof) => {
                if self.trust >= Trust::Accurate && proof.margin(model) <= EXACT_MARGIN {
                    return self;
                }
                Self::proof(model, proof)
            }
            _ => return self,
        };
        if answer.trust == Trust::Failed { self } else { answer }
    }

    pub fn into_outcome(self) -> Outcome {
        match self.finding {
            Finding::Vertex(_, Violations { primal, dual, .. }) if self.trust == Trust::Failed => {
                Outcome::NumericalFailure(format!(
                    "the best basis violates the optimality conditions by {primal:.1e} (primal) and {dual:.1e} (dual)"
                ))
            }
            Finding::Vertex(solution, violations) => Outcome::Optimal(solution, violations),
            Finding::Interior(solution) => Outcome::Interior(solution),
            Finding::Proof(proof @ Certificate::PrimalRay { .. }) => Outcome::Unbounded(proof),
            Finding::Proof(proof) => Outcome::Infeasible(proof),
            Finding::Nothing(reason) => Outcome::NumericalFailure(reason),
        }
    }
}
