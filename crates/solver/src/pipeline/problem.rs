//! A model to solve, and its scaled forms. Answers are found on those, and checked on the model itself.

use std::cell::OnceCell;

use actipm_lp::sparse::largest_entries;
use actipm_lp::{ActiveSet, Basis, Denoised, Model, Point, Solution, Units};
use actipm_predict::LastIterate;
use actipm_presolve::Prepared;
use actipm_simplex::{Ending, Simplex};

use super::answer::{Answer, Trust};
use super::run::{Run, Stopped};
use crate::Fallback;

/// A model, with what is worked out for it at most once.
pub struct Problem<'a> {
    pub model: &'a Model,
    /// The user's model, if this is that or a nearby one.
    pub written: Option<&'a Model>,
    /// The model without its noise, which has the say in the scaling; `None` until the noise has been sought.
    guide: Option<&'a Model>,
    whole: OnceCell<Option<Prepared>>,
    is_indefinite: OnceCell<bool>,
}

impl<'a> Problem<'a> {
    /// The user's `model`.
    pub fn new(model: &'a Model, guide: Option<&'a Model>) -> Self {
        Self {
            model,
            written: Some(model),
            guide,
            whole: OnceCell::new(),
            is_indefinite: OnceCell::new(),
        }
    }

    /// A `model` that the solver made up.
    pub fn auxiliary(model: &'a Model) -> Self {
        Self { written: None, ..Self::new(model, None) }
    }

    /// A `model` within rounding of this one.
    pub fn nearby<'b>(&'b self, model: &'b Model) -> Problem<'b> {
        Problem { written: self.written, ..Problem::new(model, self.guide) }
    }

    /// The whole model, scaled from these `units`.
    pub fn prepared(&self, units: Units) -> Result<Prepared, Fallback> {
        let denoised = self.guide.is_none().then(|| Denoised::likely(self.model)).flatten();
        let guide = self.guide.or(denoised.as_ref().map(Denoised::model)).unwrap_or(self.model);
        Prepared::whole(self.model, guide, units).map_err(|_| Fallback::Overflow)
    }

    /// The whole model in its usual units. Nothing is removed, so its bases are those of the model.
    pub fn whole(&self) -> Result<Scaled<'_>, Fallback> {
        let prepared = self.whole.get_or_init(|| self.prepared(Units::GivenIfSound).ok());
        Ok(Scaled { problem: self, prepared: prepared.as_ref().ok_or(Fallback::Overflow)? })
    }

    /// Whether its Q is indefinite by more than the rounding of double precision.
    pub fn is_indefinite(&self) -> bool {
        *self.is_indefinite.get_or_init(|| actipm_ipm::is_indefinite(self.model))
    }
}

/// A scaled form of a problem, whole or presolved.
#[derive(Clone, Copy)]
pub struct Scaled<'a> {
    pub problem: &'a Problem<'a>,
    pub prepared: &'a Prepared,
}

impl<'a> Scaled<'a> {
    pub fn model(self) -> &'a Model {
        self.prepared.model()
    }

    /// The simplex method on the whole model, at `basis` or else at the slack basis. It tolerates half of the
    /// `cap` on a violation.
    pub fn simplex(self, basis: Option<&Basis>, cap: f64) -> Simplex {
        let (model, scaling) = (self.model(), self.prepared.scaling());
        let (columns, rows) = largest_entries(self.problem.model.matrix());
        let of_columns = columns.into_iter().map(|entry| (2.0 * entry.max(1.0), 2.0));
        let weights = of_columns.chain(rows.into_iter().map(|entry| (2.0, 2.0 * entry.max(1.0))));
        let caps = |((value, dual), unit): ((f64, f64), f64)| {
            (cap / value / unit, cap / dual * unit * scaling.objective())
        };
        let (values, duals) = weights.zip(scaling.units()).map(caps).unzip();
        basis
            .map_or_else(|| Simplex::new(model), |it| Simplex::from_basis(model, it))
            .with_caps(values, duals)
    }

    /// A point of the problem's model as one of the scaled model.
    pub fn reduced(self, values: &[f64], duals: &[f64]) -> Point {
        self.prepared.reduce_point(self.problem.model, Point::new(values.to_vec(), duals.to_vec()))
    }

    /// A vertex of the scaled model, or an exact optimum of a QP, as one of the problem's model.
    pub fn restored(self, vertex: Solution) -> Solution {
        let model = self.problem.model;
        if !model.is_quadratic() {
            return self.prepared.restore(model, vertex);
        }
        let (active, point) =
            (ActiveSet::of_basis(&vertex.basis), Point::new(vertex.values, vertex.duals));
        let (point, active) = self.prepared.restore_active_set(model, point, &active);
        Solution::clamped(model, point, active.as_basis())
    }

    /// The answer for a vertex of the scaled model.
    pub fn answer(self, vertex: Solution) -> Answer {
        Answer::vertex(self.problem.model, self.restored(vertex))
    }

    /// The answer for a dual ray of the scaled model.
    pub fn infeasible(self, ray: &[f64]) -> Answer {
        Answer::infeasible(self.problem.model, self.prepared.restore_dual_ray(ray))
    }

    /// The answer for a primal ray of the scaled model.
    pub fn unbounded(self, point: &[f64], direction: &[f64]) -> Answer {
        let (point, direction) =
            (self.prepared.restore_values(point), self.prepared.restore_direction(direction));
        Answer::unbounded(self.problem.model, point, direction)
    }

    /// What a run of `method` with this `ending` has found: a clear proof, or else the better of the proof and
    /// the `answer` for its vertex. If it was halted, the run keeps that vertex.
    pub fn verdict(
        self,
        run: &mut Run,
        (method, ending): (&mut Simplex, &Ending),
        answer: impl FnOnce(Solution) -> Answer,
    ) -> Result<Answer, Stopped> {
        let proof = match ending {
            Ending::Infeasible { ray } => Some(self.infeasible(ray)),
            Ending::Unbounded { point, direction } => Some(self.unbounded(point, direction)),
            Ending::Halted(halt) => {
                let Solution { values, duals, basis, .. } =
                    self.restored(method.solution(self.model()));
                let stopped =
                    |model| LastIterate::unpredicted(model, Point::new(values, duals), Some(basis));
                run.keep(self.problem.written.map(stopped));
                return Err(Stopped::Halted(*halt));
            }
            _ => None,
        };
        let found = match proof {
            Some(proof) if proof.trust >= Trust::Accurate => proof,
            proof => match (proof, answer(method.solution(self.model()))) {
                (Some(proof), vertex)
                    if proof.trust > Trust::Failed && vertex.exceeds(run.cap()) =>
                {
                    proof
                }
                (Some(proof), vertex) => proof.or(vertex),
                (None, vertex) => vertex,
            },
        };
        run.lap(|times| &mut times.postsolve);
        Ok(found)
    }
}
