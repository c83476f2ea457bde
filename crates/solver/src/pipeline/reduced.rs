//! The presolved and scaled model, and the attempts that are made on it.

use actipm_ipm::PredictorCorrector;
use actipm_lp::{ActiveSet, Basis, Model, Point, Solution, Units};
use actipm_presolve::{Factors, FarBounds, Preparation, Prepared, Reductions};
use actipm_simplex::{Budget, Ending, Simplex};

use super::answer::{Answer, Trust};
use super::run::{Abandoned, Run, Stopped};
use crate::ipm::iterations::{self, ImpliedBounds, Next, Task};
use crate::ipm::proofs::Search;
use crate::ipm::restored::Restored;
use crate::ipm::rival::Rival;
use crate::parameters::COLD_PATIENCE;
use crate::vertex::simplex;
use crate::{Fallback, Presolve, Route, SolveEvent, StartUse, quadratic};

pub struct Reduced<'a> {
    original: &'a Model,
    prepared: Prepared,
    /// The scaled model without its far bounds, if it has any.
    relaxed: Option<Model>,
    /// Where the IPM may start, on the scaled model.
    start: Option<Point>,
    /// An earlier optimum of a quadratic program, likewise.
    optimum: Option<Point>,
    search: Search,
    /// Whether the simplex method has yet to be tried as the IPM's rival.
    wants_rival: bool,
}

/// How presolve ended.
pub enum Presolving<'a> {
    /// With an answer, or with a failure.
    Ended(Result<Answer, Abandoned>),
    Left(Box<Reduced<'a>>),
}

impl<'a> Reduced<'a> {
    /// Presolves `original`. The IPM will start near the `earlier` point if there is one.
    #[allow(clippy::new_ret_no_self, reason = "presolve may leave nothing to make one of")]
    pub fn new(run: &mut Run, original: &'a Model, earlier: Option<Point>) -> Presolving<'a> {
        let reductions = match run.options.presolve {
            // With no rows there is nothing for the IPM to do.
            Presolve::Off if original.row_count() > 0 => Reductions::None,
            _ => Reductions::All(Units::GivenIfSound),
        };
        Self::with(run, original, reductions, earlier)
    }

    /// The same with these `reductions`, whatever the options say.
    pub fn with(
        run: &mut Run,
        original: &'a Model,
        reductions: Reductions,
        earlier: Option<Point>,
    ) -> Presolving<'a> {
        let preparation = Preparation::new(original, reductions, Factors::PowersOfTwo);
        run.lap(|times| &mut times.presolve);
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
        let start = earlier.map(|point| prepared.reduce_point(original, point));
        let (relaxed, search) = (prepared.without_far_bounds(), Search::new(direction));
        let wants_rival = start.is_none();
        let reduced =
            Self { original, prepared, relaxed, start, optimum: None, search, wants_rival };
        if rows + columns > 0 {
            return Presolving::Left(Box::new(reduced));
        }
        // A limit holds whether or not presolve happens to leave anything.
        if let Err(halt) = run.options.limits.check() {
            return Presolving::Ended(Err(halt.into()));
        }
        let empty = Solution::new(reduced.prepared.model(), vec![], vec![], Basis::default());
        Presolving::Ended(Ok(reduced.answer(run, empty)))
    }

    /// The answer for a vertex of the scaled model.
    fn answer(&self, run: &mut Run, vertex: Solution) -> Answer {
        let answer = match self.search.direction() {
            // The costs were dropped, so all that was wanted is a feasible point.
            Some(direction) => {
                let point = self.prepared.restore_values(&vertex.values);
                Answer::unbounded(self.original, point, direction.to_vec())
            }
            None if self.original.is_quadratic() => {
                let (point, active) =
                    (Point::new(vertex.values, vertex.duals), ActiveSet::of_basis(&vertex.basis));
                let (point, active) =
                    self.prepared.restore_active_set(self.original, point, &active);
                let solution = Solution::clamped(self.original, point, active.as_basis());
                Answer::vertex(self.original, solution)
            }
            None => Answer::vertex(self.original, self.prepared.restore(self.original, vertex)),
        };
        run.lap(|times| &mut times.postsolve);
        answer
    }

    /// Has the active set of this earlier `optimum` of a quadratic program tried first.
    pub fn try_first(&mut self, optimum: Point) {
        self.optimum = Some(self.prepared.reduce_point(self.original, optimum));
    }

    /// Whether presolve or the IPM's iterates have shown that there is no optimum.
    pub fn has_ray(&self) -> bool {
        self.search.has_ray()
    }

    /// Whether the IPM has anything to find with the `far` bounds so.
    pub fn is_worth_iterating(&self, far: FarBounds) -> bool {
        !self.search.has_ray() && (far == FarBounds::Kept || self.relaxed.is_some())
    }

    /// The IPM and the crossover, unless the simplex method gets there first.
    pub fn by_ipm(&mut self, run: &mut Run, far: FarBounds) -> Result<Answer, Abandoned> {
        let (optimum, search) = (self.optimum.take(), &mut self.search);
        let (original, prepared, relaxed, start) =
            (self.original, &self.prepared, &self.relaxed, &self.start);
        let model = prepared.model();
        let task = Task {
            model,
            iterated: relaxed.as_ref().filter(|_| far == FarBounds::Hidden).unwrap_or(model),
            implied_bounds: ImpliedBounds::Hidden,
            objective: &|value| original.sense().sign() * prepared.restore_objective(value),
            start: start.as_ref().filter(|_| run.statistics.start != Some(StartUse::GivenUp)),
        };
        let mut restored = Restored::new(run, original, prepared);
        let callback = &mut |ipm: &PredictorCorrector| match restored.watch(ipm) {
            Next::Iterate => search.watch(original, prepared, ipm),
            Next::Stop => Next::Stop,
        };
        let mut rival = match std::mem::take(&mut self.wants_rival) {
            true => Rival::new(run, model),
            false => Rival::default(),
        };
        let vertex = match model.is_quadratic() {
            true => quadratic::iterations::solve(run, task, optimum, callback),
            false => iterations::solve(run, task, &mut rival, callback),
        };
        if let Some((mut method, ending)) = rival.into_verdict() {
            let answer = self.simplex_answer(run, &mut method, ending);
            if answer.trust <= Trust::Narrow {
                return self.by_ipm(run, far);
            }
            run.tell(SolveEvent::SimplexWon);
            return Ok(answer);
        }
        run.iterate = restored.iterate.take();
        let answer = match (restored.passed.take(), vertex?) {
            (Some(solution), _) => return Ok(Answer::interior(solution)),
            (None, vertex) => vertex.map(|vertex| self.answer(run, vertex)),
        };
        let is_failed = answer.as_ref().is_none_or(|it| it.trust == Trust::Failed);
        let nearest = is_failed.then(|| restored.nearest()).flatten().map(Answer::interior);
        nearest.or(answer).ok_or(Fallback::Diverged.into())
    }

    /// The proof that there is no optimum: from the IPM's iterates, or else from auxiliary LPs.
    pub fn by_auxiliary_lps(&mut self, run: &mut Run) -> Result<Option<Answer>, Stopped> {
        let proof = self.search.finish(run, self.original, &self.prepared)?;
        Ok(proof.map(|proof| Answer::proof(self.original, proof)))
    }

    /// The simplex method from the slack basis.
    pub fn by_simplex(&self, run: &mut Run) -> Result<Answer, Abandoned> {
        let model = self.prepared.model();
        let mut method = Simplex::new(model);
        let budget = Budget::iterations(COLD_PATIENCE * simplex::patience(model));
        let ending = simplex::iterate(run, &mut method, budget)?;
        if run.route == Route::Fallback {
            run.recovery_work -= method.work();
        }
        Ok(self.simplex_answer(run, &mut method, ending))
    }

    /// The answer for a `method` that came to this `ending` on the scaled model.
    fn simplex_answer(&self, run: &mut Run, method: &mut Simplex, ending: Ending) -> Answer {
        let (original, prepared, model) = (self.original, &self.prepared, self.prepared.model());
        let proof = match ending {
            Ending::Infeasible { ray } => {
                Some(Answer::infeasible(original, prepared.restore_dual_ray(&ray)))
            }
            Ending::Unbounded { point, direction } => {
                let point = prepared.restore_values(&point);
                Some(Answer::unbounded(original, point, prepared.restore_direction(&direction)))
            }
            _ => None,
        };
        Answer::proof_or(proof, || self.answer(run, method.solution(model)))
    }
}
