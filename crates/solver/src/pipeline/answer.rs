//! An answer for the original model, with what its check says of it.

use actipm_lp::{
    ActiveSetSolution, Adjustment, Basis, CANCELLED, Certificate, Gain, InteriorSolution,
    MAX_FORGIVEN, Model, Solution, Violations,
};

use crate::parameters::{
    CLEAR_MARGIN, EXACT_MARGIN, OFF_BY_GAPS, OFF_BY_SHARE, SETTLED_GAIN, TINY_TABLEAU, VISIBLE_MISS,
};
use crate::{Doubt, Outcome};

const UNPROVED: &str = "no certificate passed its check";

/// How far an answer can be trusted, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trust {
    Failed,
    /// A proof by a narrow margin, or an optimum of a QP that a further step might improve.
    Narrow,
    /// A vertex that needs the absolute part of the tolerance.
    Tolerable,
    Accurate,
    BeyondDoubt,
}

#[derive(Clone)]
pub enum Finding {
    Vertex(Box<Solution>, Violations),
    Interior(Box<InteriorSolution>),
    Proof(Certificate),
    Nothing(String),
}

#[derive(Clone)]
pub struct Answer {
    pub finding: Finding,
    pub trust: Trust,
    /// What has to be relaxed for the finding to hold.
    pub adjustments: Vec<Adjustment>,
    /// Why double precision cannot settle it, if it cannot.
    pub doubt: Option<Doubt>,
}

/// Whether exact arithmetic takes only milliseconds on `model`.
pub fn is_tiny(model: &Model) -> bool {
    model.row_count() * (model.row_count() + model.column_count()) <= TINY_TABLEAU
}

/// Whether a further step might improve a solution of a QP with these `violations` and this `gain`. Columns that Q
/// couples can trade a large slope for a move that hardly shows in the objective.
pub fn may_improve(model: &Model, violations: &Violations, gain: impl FnOnce() -> Gain) -> bool {
    let is_coupled = |q: &actipm_lp::CscMatrix<f64>| q.triplet_iter().any(|(i, j, _)| i != j);
    violations.is_over_cap()
        || violations.dual > MAX_FORGIVEN && model.hessian().is_some_and(is_coupled)
        || !gain().is_within(SETTLED_GAIN)
}

impl Answer {
    pub fn new(finding: Finding, trust: Trust) -> Self {
        Self { finding, trust, adjustments: Vec::new(), doubt: None }
    }

    /// A vertex that is optimal once `model` is relaxed by these `adjustments`.
    pub fn adjusted(model: &Model, vertex: Solution, adjustments: Vec<Adjustment>) -> Self {
        let violations = vertex.violations(model);
        let finding = Finding::Vertex(Box::new(vertex), violations);
        Self { adjustments, ..Self::new(finding, Trust::Tolerable) }
    }

    pub fn vertex(model: &Model, raw: Solution) -> Self {
        let cleaned = raw.cleaned(model);
        let (violations, solution) = match cleaned.violations_by_terms(model) {
            violations if violations.is_accurate() => (violations, Box::new(cleaned)),
            _ => (raw.violations(model), Box::new(raw)),
        };
        let passes = violations.is_optimal() || violations.is_over_cap();
        let gain = || Gain::at(model, &solution.values, &solution.duals);
        let trust = match violations {
            _ if model.is_quadratic() && passes && may_improve(model, &violations, gain) => {
                Trust::Narrow
            }
            _ if violations.is_beyond_doubt() => Trust::BeyondDoubt,
            _ if violations.is_accurate() => Trust::Accurate,
            _ if violations.is_optimal() => Trust::Tolerable,
            _ => Trust::Failed,
        };
        Self::new(Finding::Vertex(solution, violations), trust)
    }

    /// The same answer, for a vertex that the simplex method has found optimal with its tolerances capped.
    /// What that leaves over the cap is rounding, which the basis has carried from larger terms.
    pub fn with_inherited_rounding(self, model: &Model) -> Self {
        match self.finding {
            Finding::Vertex(solution, violations) if violations.is_over_cap() => {
                let adjustments = solution.adjustments(model, CANCELLED);
                Self::adjusted(model, *solution, adjustments)
            }
            _ => self,
        }
    }

    /// A point that has met the tolerances.
    pub fn interior(solution: InteriorSolution) -> Self {
        Self::new(Finding::Interior(Box::new(solution)), Trust::Accurate)
    }

    pub fn proof(model: &Model, certificate: Certificate) -> Self {
        let is_clear = certificate.margin(model) > CLEAR_MARGIN
            || certificate.is_exact(model) && certificate.exceeds_rounding(model);
        let trust = match is_clear {
            _ if !certificate.proves(model) => return Self::none(UNPROVED),
            true if certificate.is_beyond_doubt(model) => Trust::BeyondDoubt,
            true => Trust::Accurate,
            false => Trust::Narrow,
        };
        Self::new(Finding::Proof(certificate), trust)
    }

    /// The proof by a dual `ray` that may still hold rounding noise.
    pub fn infeasible(model: &Model, ray: Vec<f64>) -> Self {
        let proof = Certificate::from_dual_ray(model, ray);
        proof.map_or_else(|| Self::none(UNPROVED), |proof| Self::proof(model, proof))
    }

    /// The proof by a `point` and a `direction` that may still hold rounding noise.
    pub fn unbounded(model: &Model, point: Vec<f64>, direction: Vec<f64>) -> Self {
        let direction = Certificate::improving_direction(model, direction);
        match direction.and_then(|it| Some((Certificate::feasible_point(model, point)?, it))) {
            Some((point, direction)) => {
                Self::proof(model, Certificate::PrimalRay { point, direction })
            }
            None => Self::none(UNPROVED),
        }
    }

    pub fn is_optimum(&self) -> bool {
        self.point().is_some()
    }

    /// Whether an LP's answer needs no second opinion from exact arithmetic.
    pub fn is_final(&self, model: &Model) -> bool {
        let is_visible =
            matches!(&self.finding, Finding::Vertex(_, it) if it.relative > VISIBLE_MISS);
        match is_tiny(model) {
            true => self.trust == Trust::BeyondDoubt && !is_visible,
            false => self.trust >= Trust::Accurate,
        }
    }

    pub fn certificate(&self) -> Option<&Certificate> {
        if let Finding::Proof(proof) = &self.finding { Some(proof) } else { None }
    }

    /// The finding, if it passed its check.
    pub fn into_trusted(self) -> Option<Finding> {
        (self.trust > Trust::Failed).then_some(self.finding)
    }

    pub fn none(reason: impl ToString) -> Self {
        Self::new(Finding::Nothing(reason.to_string()), Trust::Failed)
    }

    /// The x and y of an optimum.
    pub fn point(&self) -> Option<(&[f64], &[f64])> {
        match &self.finding {
            Finding::Vertex(found, _) if self.trust > Trust::Failed => {
                Some((&found.values, &found.duals))
            }
            Finding::Interior(found) => Some((&found.values, &found.duals)),
            _ => None,
        }
    }

    /// Whether it is a vertex that misses a bound by over a `cap` that is tighter than the check's.
    pub fn exceeds(&self, cap: f64) -> bool {
        matches!(&self.finding, Finding::Vertex(_, found) if cap < found.primal.min(MAX_FORGIVEN))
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
        let share =
            (OFF_BY_GAPS * found.accuracy.gap.max(found.accuracy.relative)).max(OFF_BY_SHARE);
        (found.objective - optimum.objective).abs() <= share * terms
    }

    /// The `exact` outcome, unless it is too fine a point to be checked, or to mean anything. A vertex that
    /// stands against it names what it misses.
    pub fn overruled_by(mut self, model: &Model, exact: Outcome) -> Self {
        let answer = match exact {
            Outcome::Optimal(solution, _) if self.is_interior_near(model, &solution) => {
                return self;
            }
            Outcome::Optimal(solution, _) => Self::vertex(model, *solution),
            Outcome::Infeasible(proof) | Outcome::Unbounded(proof) => {
                let is_slight = proof.margin(model) <= EXACT_MARGIN;
                let proof = Self::proof(model, proof);
                if let Finding::Vertex(solution, _) = &self.finding {
                    self.adjustments = solution.adjustments(model, VISIBLE_MISS);
                }
                if self.trust >= Trust::Accurate && is_slight && proof.trust < Trust::Accurate {
                    return self;
                }
                proof
            }
            _ => return self,
        };
        if answer.trust == Trust::Failed { self } else { answer }
    }

    pub fn into_outcome(self, model: &Model) -> Outcome {
        match self.finding {
            Finding::Vertex(_, Violations { primal, dual, .. }) if self.trust == Trust::Failed => {
                Outcome::NumericalFailure(format!(
                    "the best solution violates the optimality conditions by {primal:.1e} (primal) and {dual:.1e} (dual)"
                ))
            }
            Finding::Vertex(solution, violations) if model.is_quadratic() => Outcome::ActiveSet(
                Box::new(ActiveSetSolution::of_checked(model, *solution, violations)),
            ),
            Finding::Vertex(solution, violations) => Outcome::Optimal(solution, violations),
            Finding::Interior(solution) => Outcome::Interior(solution),
            Finding::Proof(proof @ Certificate::PrimalRay { .. }) => Outcome::Unbounded(proof),
            Finding::Proof(proof) => Outcome::Infeasible(proof),
            Finding::Nothing(reason) => Outcome::NumericalFailure(reason),
        }
    }
}
