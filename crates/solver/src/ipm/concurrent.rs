//! The concurrent simplex method, which runs before and beside the IPM on models that may be easy for it.
//!
//! It starts from the slack basis, and goes on for as long as it looks like finishing sooner than the IPM
//! would. It gets one turn before the analysis, and one more once the factor is known. With several
//! threads it then runs beside the IPM. All of that goes by counted work, so runs repeat.

use actipm_ipm::iteration_work;
use actipm_linalg::cost;
use actipm_lp::{Limits, Model};
use actipm_simplex::{Budget, Ending, Simplex};

use crate::parameters::concurrent::{
    DENSE_OVER_MEAN, FIRST_TURN, FREE_SHARE, LEAST_WORK, MAX_SHARE, PHASE_ONE_FROM, RACE,
    SECOND_TURN, SHARE_BESIDE, SLICE, SLOWDOWN,
};
use crate::pipeline::run::Run;
use crate::{Crossover, SolveEvent};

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
    /// A guess at the work that is left, from how fast the violations have fallen from their peak and what an iteration
    /// costs now. The first two slices mostly set things up, and tell nothing of that cost.
    fn work_left(&self) -> f64 {
        let [_, _, .., now] = self.marks[..] else { return 0.0 };
        let earlier = self.marks[(self.marks.len() - 3).max(1)];
        let each = (now.work - earlier.work) / (now.iterations - earlier.iterations).max(1.0);
        let most = self.marks.iter().map(|mark| mark.violations).fold(0.0, f64::max);
        let fall = (most - now.violations) / now.iterations.max(1.0);
        SLOWDOWN * each * now.violations / fall
    }

    /// Whether it may yet finish with less work than the `saving` that a win would bring.
    fn is_promising(&self, saving: f64) -> bool {
        let share = self.simplex.work() / saving;
        share < MAX_SHARE && (share < FREE_SHARE || self.work_left() < saving)
    }

    /// Iterates while it is promising, but for no more than so much `work`.
    fn advance(&mut self, saving: f64, work: f64, limits: &Limits) -> Ending {
        let end = (self.simplex.work() + work).min(MAX_SHARE * saving);
        while self.simplex.work() < end && self.is_promising(saving) {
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

/// Whether each column of the minimisation `model` has the bound that its cost favours.
fn is_slack_basis_dual_feasible(model: &Model) -> bool {
    model.costs().iter().zip(model.column_bounds()).all(|(&cost, bounds)| {
        let favoured = if cost > 0.0 { bounds.lower } else { bounds.upper };
        cost == 0.0 || favoured.is_finite()
    })
}

/// The work of forming the smaller of the two normal matrices. A dense row or column stays out of those.
fn assembly_work(model: &Model) -> f64 {
    let a = model.matrix();
    let mut rows = vec![0; a.nrows()];
    a.row_indices().iter().for_each(|&i| rows[i] += 1);
    let columns: Vec<_> = a.col_offsets().windows(2).map(|pair| pair[1] - pair[0]).collect();
    let products = |lengths: &[usize]| {
        let sparse =
            lengths.iter().filter(|&&length| length * lengths.len() <= DENSE_OVER_MEAN * a.nnz());
        sparse.map(|&length| (length * length) as f64 / 2.0).sum::<f64>()
    };
    cost::PRODUCT * products(&rows).min(products(&columns))
}

/// The simplex method on the scaled model. The default takes no part.
#[derive(Default)]
pub struct Concurrent<'a> {
    /// The model, until a turn is worth setting the method up for.
    waiting: Option<&'a Model>,
    running: Option<Running>,
    /// How it ended, once it has an optimum or a ray, or the limits have stopped one of its turns.
    verdict: Option<Ending>,
    /// What an IPM iteration costs: apart from the factorisation, until that is known.
    iteration_work: f64,
    /// The simplex iterations that have been reported.
    reported: usize,
}

impl<'a> Concurrent<'a> {
    /// It takes part unless the solve is to end in the IPM, is limited by the IPM's iterations, or is over
    /// too soon to gain from it.
    pub fn new(run: &Run, model: &'a Model) -> Self {
        let iteration_work = iteration_work(model, None);
        let takes_part = run.crossover == Crossover::On
            && run.options.iteration_limit.is_none()
            && !model.is_quadratic()
            && FIRST_TURN * iteration_work >= LEAST_WORK;
        let iteration_work = iteration_work + if takes_part { assembly_work(model) } else { 0.0 };
        Self { waiting: takes_part.then_some(model), iteration_work, ..Self::default() }
    }

    pub fn has_ended(&self) -> bool {
        self.verdict.is_some()
    }

    /// The method and its ending, if it has won or has been halted.
    pub fn into_verdict(self) -> Option<(Simplex, Ending)> {
        Some((self.running?.simplex, self.verdict?))
    }

    /// The turn before the analysis.
    pub fn first_turn(&mut self, run: &mut Run) {
        self.turn(run, FIRST_TURN)
    }

    /// The turn once an IPM iteration is known to take so much work.
    pub fn second_turn(&mut self, run: &mut Run, work: f64) {
        self.iteration_work = work;
        self.turn(run, SECOND_TURN);
        if run.options.threads == 1 {
            self.retire(run);
        }
    }

    /// A turn in which a win would save so many IPM `iterations`.
    fn turn(&mut self, run: &mut Run, iterations: f64) {
        let saving = iterations * self.iteration_work;
        let is_worth_it = |model: &mut &Model| {
            saving >= PHASE_ONE_FROM * iteration_work(model, None)
                || is_slack_basis_dual_feasible(model)
        };
        if let Some(model) = self.waiting.take_if(is_worth_it) {
            self.running = Some(Running { simplex: Simplex::new(model), marks: Vec::new() });
        }
        let Some(running) = &mut self.running else { return };
        let before = running.simplex.work();
        let ending = running.advance(saving, f64::INFINITY, &run.options.limits);
        run.work += running.simplex.work() - before;
        run.lap(|times| &mut times.simplex);
        self.report(run);
        match ending {
            Ending::Halted(_) => self.verdict = Some(ending),
            _ => self.take(run, ending),
        }
    }

    /// The result of an IPM `step`, beside which it has run on another thread if it still has a chance.
    pub fn beside<T>(&mut self, run: &mut Run, step: impl FnOnce() -> T) -> T {
        let (saving, work) = (RACE * self.iteration_work, SHARE_BESIDE * self.iteration_work);
        let Some(running) = self.running.as_mut().filter(|it| it.is_promising(saving)) else {
            self.retire(run);
            return step();
        };
        let (limits, mut ending) = (&run.options.limits, Ending::OutOfBudget);
        let stepped = rayon::in_place_scope(|scope| {
            scope.spawn(|_| ending = running.advance(saving, work, limits));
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
