//! The presolved and scaled model, and the attempts that are made on it.

use actipm_ipm::PredictorCorrector;
use actipm_lp::{Basis, Model, Point, Solution};
use actipm_presolve::{Factors, FarBounds, Preparation, Prepared, Reductions};
use actipm_simplex::Simplex;

use super::answer::{Answer, Trust};
use super::plan::{Begin, Failure, Plan};
use super::problem::{Problem, Scaled};
use super::run::{Abandoned, Run, Stopped, unless_halted};
use crate::ipm::concurrent::Concurrent;
use crate::ipm::iterations::{self, Earlier, ImpliedBounds, Task, Trace};
use crate::ipm::proofs::Search;
use crate::ipm::restored::Restored;
use crate::parameters::PRESOLVE_PASSES;
use crate::vertex::simplex;
use crate::{Fallback, SimplexFirst, SolveEvent, StartUse};

pub struct Reduced<'a> {
    problem: &'a Problem<'a>,
    prepared: Prepared,
    /// The scaled model without its far bounds, if it has any.
    relaxed: Option<Model>,
    /// On the scaled model.
    earlier: Earlier,
    search: Search,
}

/// How presolve ended.
pub enum Presolving<'a> {
    /// With an answer, or with a failure.
    Ended(Result<Answer, Abandoned>),
    Left(Box<Reduced<'a>>),
}

type Attempted = Result<Result<Answer, (Fallback, Failure)>, Stopped>;

impl<'a> Reduced<'a> {
    /// Presolves `problem`, and carries what is known of an `earlier` solve over to what is left.
    pub fn presolve(
        run: &mut Run,
        problem: &'a Problem<'a>,
        reductions: Reductions,
        earlier: Earlier,
    ) -> Presolving<'a> {
        let original = problem.model;
        let preparation = Preparation::new(original, reductions, Factors::PowersOfTwo);
        run.lap(|times| &mut times.presolve);
        run.work += PRESOLVE_PASSES * super::pass_work(original);
        let (prepared, direction) = match preparation {
            Preparation::Ready(prepared) => (prepared, None),
            Preparation::HasDirection(prepared, direction) => (prepared, Some(direction)),
            Preparation::Infeasible(proof) => {
                return Presolving::Ended(Ok(Answer::proof(original, proof)));
            }
            Preparation::Overflow => return Presolving::Ended(Err(Fallback::Overflow.into())),
        };
        let scaled = prepared.model();
        let (rows, columns) = (scaled.row_count(), scaled.column_count());
        run.tell(SolveEvent::Presolved { rows, columns, nonzeros: scaled.matrix().nnz() });
        let reduce = |point: Option<Point>| Some(prepared.reduce_point(original, point?));
        let earlier = Earlier {
            iterate: reduce(earlier.iterate),
            optimum: reduce(earlier.optimum),
            ..earlier
        };
        let (relaxed, search) = (prepared.without_far_bounds(), Search::new(direction));
        let reduced = Self { problem, prepared, relaxed, earlier, search };
        if rows + columns > 0 {
            return Presolving::Left(Box::new(reduced));
        }
        // A limit holds whether or not presolve happens to leave anything.
        let empty = Solution::new(reduced.prepared.model(), vec![], vec![], Basis::default());
        Presolving::Ended(
            run.options.limits.check().map(|()| reduced.answer(empty)).map_err(Into::into),
        )
    }

    fn scaled(&self) -> Scaled<'_> {
        Scaled { problem: self.problem, prepared: &self.prepared }
    }

    /// The answer for a vertex of the scaled model.
    fn answer(&self, vertex: Solution) -> Answer {
        let Some(direction) = self.search.direction() else { return self.scaled().answer(vertex) };
        // The costs were dropped, so all that was wanted is a feasible point.
        Answer::unbounded(
            self.problem.model,
            self.prepared.restore_values(&vertex.values),
            direction.to_vec(),
        )
    }

    /// Whether presolve or the IPM's iterates have shown that there is no optimum.
    pub fn has_ray(&self) -> bool {
        self.search.has_ray()
    }

    /// The IPM and its finish, by one plan after another until there is an answer or a ray.
    pub fn by_ipm(&mut self, run: &mut Run) -> Result<Answer, Abandoned> {
        self.by_plans(run, Self::by_plan)
    }

    fn by_plans(
        &mut self,
        run: &mut Run,
        mut attempt: impl FnMut(&mut Self, &mut Run, Plan) -> Attempted,
    ) -> Result<Answer, Abandoned> {
        let mut next = Some(Plan {
            far: if self.relaxed.is_some() { FarBounds::Hidden } else { FarBounds::Kept },
            begin: Begin::Warm,
            system: run.options.system,
            simplex_first: if self.earlier.iterate.is_none() {
                run.options.simplex_first
            } else {
                SimplexFirst::Never
            },
        });
        let (mut reason, mut begin) = (Fallback::Diverged, Begin::Warm);
        while let Some(plan) = next.filter(|_| !self.has_ray()) {
            if std::mem::replace(&mut begin, plan.begin) != plan.begin {
                run.tell(SolveEvent::Started(StartUse::GivenUp));
            }
            match attempt(self, run, plan)? {
                Ok(answer) => return Ok(answer),
                Err((cause, failure)) => (reason, next) = (cause, plan.next(failure)),
            }
        }
        Err(reason.into())
    }

    fn by_plan(&mut self, run: &mut Run, plan: Plan) -> Attempted {
        let Self { problem, prepared, relaxed, earlier, search } = self;
        let (original, prepared, model) = (problem.model, &*prepared, prepared.model());
        let task = Task {
            model,
            iterated: relaxed.as_ref().filter(|_| plan.far == FarBounds::Hidden).unwrap_or(model),
            implied_bounds: ImpliedBounds::Hidden,
            system: plan.system,
            objective: &|value| original.sense().sign() * prepared.restore_objective(value),
            earlier: if plan.begin == Begin::Warm { earlier } else { &Earlier::default() },
        };
        let (mut restored, mut trace) = (Restored::new(run, original, prepared), Trace::default());
        let callback = &mut |ipm: &PredictorCorrector| {
            restored.watch(ipm) || search.watch(original, prepared, ipm)
        };
        let mut concurrent = match plan.simplex_first {
            SimplexFirst::IfPromising => Concurrent::new(run, model),
            SimplexFirst::Never => Concurrent::default(),
        };
        let vertex = iterations::solve(run, task, (&mut concurrent, callback), &mut trace);
        let mut failure = Failure {
            was_warm: trace.is_on_trial,
            was_thinned: trace.was_thinned,
            by_simplex: false,
        };
        run.iterate = restored.iterate.take();
        let this = Scaled { problem, prepared };
        run.keep(trace.last.zip(problem.written).map(|(last, written)| {
            let mut last = last.last_iterate(written, original, prepared);
            last.basis = trace.vertex.map(|vertex| this.restored(vertex).basis);
            last
        }));
        let (answer, reason) = match (restored.passed.take(), unless_halted(vertex)?) {
            (Some(solution), _) => return Ok(Ok(Answer::interior(solution))),
            (_, Ok(vertex)) => (vertex, Fallback::Diverged),
            (_, Err(reason)) => (None, reason),
        };
        let (verdict, nearest) =
            (concurrent.into_verdict(), &mut || restored.nearest().map(Answer::interior));
        let answer = match verdict {
            Some((mut method, ending)) => {
                failure.by_simplex = true;
                let answer =
                    this.verdict(run, (&mut method, &ending), |vertex| this.answer(vertex))?;
                Some(answer)
                    .filter(|it| it.trust > Trust::Narrow)
                    .inspect(|_| run.tell(SolveEvent::SimplexWon))
            }
            None => match answer.map(|vertex| this.answer(vertex)) {
                Some(answer) if answer.trust > Trust::Failed => Some(answer),
                failed => nearest().or(failed),
            },
        };
        run.lap(|times| &mut times.postsolve);
        Ok(answer.ok_or((reason, failure)))
    }

    /// The proof that there is no optimum: from the IPM's iterates, or else from auxiliary LPs.
    pub fn by_auxiliary_lps(&mut self, run: &mut Run) -> Result<Option<Answer>, Stopped> {
        let proof = self.search.finish(run, self.problem.model, &self.prepared)?;
        Ok(proof.map(|proof| Answer::proof(self.problem.model, proof)))
    }

    /// The simplex method from the slack basis, and the work that it took.
    pub fn by_simplex(&self, run: &mut Run) -> Result<(Answer, f64), Stopped> {
        let mut method = Simplex::new(self.prepared.model());
        let ending =
            simplex::iterate(run, &mut method, simplex::cold_budget(self.prepared.model()));
        let answer =
            self.scaled().verdict(run, (&mut method, &ending), |vertex| self.answer(vertex))?;
        Ok((answer, method.work()))
    }
}

#[cfg(test)]
mod tests;
