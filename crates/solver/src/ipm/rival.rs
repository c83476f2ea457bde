//! The simplex method as the IPM's rival, on models that may be easy for it.
//!
//! It starts from the slack basis, and goes on for as long as it looks like finishing sooner than the IPM
//! would. It gets one turn before the analysis, and one more once the factor is known. With several
//! threads it then runs beside the IPM. All of that goes by counted work, so runs repeat.

use actipm_linalg::cost;
use actipm_lp::{Limits, Model};
use actipm_simplex::{Budget, Ending, Simplex};

use crate::parameters::rival::{
    FIRST_TURN, FREE_SHARE, LEAST_WORK, MAX_SHARE, PHASE_ONE_FROM, RACE, SECOND_TURN, SHARE_BESIDE,
    SLICE, SLOWDOWN,
};
use crate::pipeline::run::{Run, Stopped};
use crate::{Crossover, SimplexFirst, SolveEvent};

/// Where the simplex method stood at the end of a slice of work.
#[derive(Clone, Copy)]
struct Mark {
    work: f64,
    iterations: f64,
    violations: f64,
}

impl Mark {
    fn of(simplex: &Simplex) -> Self {
        let (iterations, violations) = (simplex.iterations(), simplex.violations_left());
        Self { work: simplex.work(), iterations: iterations as f64, violations: violations as f64 }
    }
}

/// A run that has neither ended nor been given up.
struct Running {
    simplex: Simplex,
    marks: Vec<Mark>,
}

impl Running {
    /// A guess at the work that is left, from how fast the violations have fallen and what an iteration
    /// costs now. The first two slices mostly set things up, and tell nothing of that cost.
    fn work_left(&self) -> f64 {
        let [first, _, .., now] = self.marks[..] else { return 0.0 };
        let earlier = self.marks[(self.marks.len() - 3).max(1)];
        let each = (now.work - earlier.work) / (now.iterations - earlier.iterations).max(1.0);
        let fall = (first.violations - now.violations).max(0.0) / now.iterations.max(1.0);
        SLOWDOWN * each * now.violations / fall
    }

    /// Whether it may yet finish with less than `stake`, the work that it would save.
    fn is_promising(&self, stake: f64) -> bool {
        let share = self.simplex.work() / stake;
        share < MAX_SHARE && (share < FREE_SHARE || self.work_left() < stake)
    }

    /// Iterates while it is promising, but for no more than so much `work`.
    fn advance(&mut self, stake: f64, work: f64, limits: &Limits) -> Ending {
        let end = (self.simplex.work() + work).min(MAX_SHARE * stake);
        while self.simplex.work() < end && self.is_promising(stake) {
            let due = self.marks.last().map_or(0.0, |last| (1.0 + SLICE) * last.work);
            match self.simplex.run(Budget::work(due.min(end) - self.simplex.work()), limits) {
                Ending::OutOfBudget if self.simplex.work() < due => {}
                Ending::OutOfBudget => self.marks.push(Mark::of(&self.simplex)),
                ending => return ending,
            }
        }
        Ending::OutOfBudget
    }
}

/// The work of an IPM iteration without its factor.
fn passes(model: &Model) -> f64 {
    let lines = model.row_count() + model.column_count();
    cost::IPM_ITERATION.of(model.matrix().nnz() as f64, lines as f64)
}

/// Whether each column of the minimisation `model` has the bound that its cost favours.
fn is_slack_basis_dual_feasible(model: &Model) -> bool {
    model.costs().iter().zip(model.column_bounds()).all(|(&cost, bounds)| {
        let favoured = if cost > 0.0 { bounds.lower } else { bounds.upper };
        cost == 0.0 || favoured.is_finite()
    })
}

/// The simplex method on the scaled model. The default takes no part.
#[derive(Default)]
pub struct Rival<'a> {
    /// The model, until a turn is worth setting the method up for.
    waiting: Option<&'a Model>,
    running: Option<Running>,
    /// How it ended, once it has an optimum or a ray.
    verdict: Option<Ending>,
    /// What an IPM iteration costs: apart from the factor, until that is known.
    iteration_work: f64,
    /// The simplex iterations that have been reported.
    reported: usize,
}

impl<'a> Rival<'a> {
    /// It takes part unless the solve is to end in the IPM, is limited by the IPM's iterations, or is over
    /// too soon to gain from it.
    pub fn new(run: &Run, model: &'a Model) -> Self {
        let iteration_work = passes(model);
        let takes_part = run.options.simplex_first == SimplexFirst::IfPromising
            && run.crossover == Crossover::On
            && run.options.iteration_limit.is_none()
            && !model.is_quadratic()
            && FIRST_TURN * iteration_work >= LEAST_WORK;
        Self { waiting: takes_part.then_some(model), iteration_work, ..Self::default() }
    }

    pub fn has_won(&self) -> bool {
        self.verdict.is_some()
    }

    /// The method and its ending, if it has won.
    pub fn into_verdict(self) -> Option<(Simplex, Ending)> {
        Some((self.running?.simplex, self.verdict?))
    }

    /// The turn before the analysis.
    pub fn first_turn(&mut self, run: &mut Run) -> Result<(), Stopped> {
        self.turn(run, FIRST_TURN)
    }

    /// The turn once an IPM iteration is known to take so much work.
    pub fn second_turn(&mut self, run: &mut Run, iteration_work: f64) -> Result<(), Stopped> {
        self.iteration_work = iteration_work;
        self.turn(run, SECOND_TURN)?;
        if run.options.threads == 1 {
            self.retire(run);
        }
        Ok(())
    }

    /// A turn in which so many IPM `iterations` are at stake.
    fn turn(&mut self, run: &mut Run, iterations: f64) -> Result<(), Stopped> {
        let stake = iterations * self.iteration_work;
        let is_worth_it = |model: &mut &Model| {
            stake >= PHASE_ONE_FROM * passes(model) || is_slack_basis_dual_feasible(model)
        };
        if let Some(model) = self.waiting.take_if(is_worth_it) {
            self.running = Some(Running { simplex: Simplex::new(model), marks: Vec::new() });
        }
        let Some(running) = &mut self.running else { return Ok(()) };
        let ending = running.advance(stake, f64::INFINITY, &run.options.limits);
        run.lap(|times| &mut times.simplex);
        self.report(run);
        if let Ending::Halted(halt) = ending {
            return Err(Stopped::Halted(halt));
        }
        self.take(run, ending);
        Ok(())
    }

    /// The result of an IPM `step`, beside which it has run on another thread if it still has a chance.
    pub fn beside<T>(&mut self, run: &mut Run, step: impl FnOnce() -> T) -> T {
        let (stake, work) = (RACE * self.iteration_work, SHARE_BESIDE * self.iteration_work);
        let Some(running) = self.running.as_mut().filter(|it| it.is_promising(stake)) else {
            self.retire(run);
            return step();
        };
        let (limits, mut ending) = (&run.options.limits, Ending::OutOfBudget);
        let stepped = rayon::in_place_scope(|scope| {
            scope.spawn(|_| ending = running.advance(stake, work, limits));
            step()
        });
        self.take(run, ending);
        stepped
    }

    fn take(&mut self, run: &mut Run, ending: Ending) {
        match ending {
            Ending::OutOfBudget => return,
            Ending::Optimal | Ending::Infeasible { .. } | Ending::Unbounded { .. } => {
                self.verdict = Some(ending);
            }
            _ => {}
        }
        self.retire(run);
    }

    /// Ends its part, and frees its memory unless it has won.
    pub fn retire(&mut self, run: &mut Run) {
        self.report(run);
        self.running.take_if(|_| self.verdict.is_none());
    }

    fn report(&mut self, run: &mut Run) {
        let iterations = self.running.as_ref().map_or(0, |it| it.simplex.iterations());
        if iterations > self.reported {
            run.tell(SolveEvent::Simplex(iterations - self.reported));
            self.reported = iterations;
        }
    }
}
