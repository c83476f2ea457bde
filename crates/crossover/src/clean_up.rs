//! The pushes and the clean-up simplex iterations after them, in one call.

use actipm_lp::{Basis, Limits, Model, Point};
use actipm_simplex::{Ending, Simplex};

use crate::parameters::{ITERATIONS_PER_VIOLATION, MAX_OVERRUN, SHARE_OF_PUSHES, SLICE};
use crate::{CrossoverError, Estimate, Pushed, Pushes, push};

/// How far the pushes may go, and the simplex method after them.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    steps: usize,
    nanoseconds: f64,
    pushes: f64,
}

impl Budget {
    /// So many iterations.
    pub fn steps(steps: usize) -> Self {
        Self { steps, nanoseconds: f64::INFINITY, pushes: f64::INFINITY }
    }

    /// Also about so many `nanoseconds` of work plus half of that before the first step, which
    /// [`Self::clean_up`] may cut or stretch. Work is counted from the entries visited, so runs repeat.
    #[must_use]
    pub fn and_work(self, nanoseconds: f64) -> Self {
        Self { nanoseconds, ..self }
    }

    /// Also no basis at all if the pushes take more work than about so many `nanoseconds`.
    #[must_use]
    pub fn and_pushes(self, nanoseconds: f64) -> Self {
        Self { pushes: nanoseconds, ..self }
    }

    /// The work that the pushes may take, for [`push`].
    pub fn push_work(self) -> f64 {
        self.pushes
    }

    /// Runs the `simplex` method after the pushes. It stops short of a budget of work that its first
    /// iterations show to be far too small, and goes up to twice as far if the end seems near.
    pub fn clean_up(self, simplex: &mut Simplex, limits: &Limits) -> Ending {
        let steps = actipm_simplex::Budget::iterations;
        if self.nanoseconds == f64::INFINITY {
            return simplex.run(steps(self.steps), limits);
        }
        let work = SHARE_OF_PUSHES * simplex.work() + self.nanoseconds;
        let needed = ITERATIONS_PER_VIOLATION.0 * simplex.infeasibilities().rough_count as f64;
        let (start, first) = (simplex.work(), simplex.iterations());
        let (mut taken, mut share) = (0, 0.0);
        loop {
            share += SLICE;
            let slice = steps(self.steps - taken).and_work(start + share * work - simplex.work());
            let ending = simplex.run(slice, limits);
            taken = simplex.iterations() - first;
            let pace = (taken + 1) as f64 / share;
            let goes_on = match share < 1.0 {
                true => needed <= pace,
                false => {
                    let needed = ITERATIONS_PER_VIOLATION.1 * simplex.violations_left() as f64;
                    needed < (MAX_OVERRUN - share) * pace
                }
            };
            if ending != Ending::OutOfBudget || taken == self.steps || !goes_on {
                return ending;
            }
        }
    }
}

/// A basis and its basic solution, which need not be optimal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Crossover {
    /// x.
    pub values: Vec<f64>,
    /// y.
    pub duals: Vec<f64>,
    /// The basis.
    pub basis: Basis,
    /// The work of the push phases.
    pub pushes: Pushes,
    /// The simplex iterations after them.
    pub simplex_iterations: usize,
    /// Those that the budget would still have allowed.
    pub iterations_left: usize,
    /// The largest distance of a basic variable outside its bounds, beyond rounding.
    pub primal_infeasibility: f64,
    /// The largest reduced cost of the wrong sign, beyond rounding.
    pub dual_infeasibility: f64,
}

/// Finds a basis for `estimate`, and improves it by at most `budget` simplex iterations. The model
/// is a scaled minimisation with at least one row.
pub fn cross_over(
    model: &Model,
    estimate: Estimate,
    budget: usize,
    limits: &Limits,
) -> Result<Crossover, CrossoverError> {
    cross_over_within(model, estimate, Budget::steps(budget), limits)
}

/// As [`cross_over`], with any budget.
pub fn cross_over_within(
    model: &Model,
    estimate: Estimate,
    budget: Budget,
    limits: &Limits,
) -> Result<Crossover, CrossoverError> {
    let Pushed { simplex, pushes } = push(model, estimate, budget.pushes, limits)?;
    clean_up(simplex, pushes, budget, limits)
}

/// A factored basis, and its basic solution. The model is as for [`cross_over`].
pub struct Resumed<'a>(Simplex, std::marker::PhantomData<&'a Model>);

impl<'a> Resumed<'a> {
    /// Factors `basis`. A short or singular one is completed by rows.
    pub fn new(model: &'a Model, basis: &Basis) -> Result<Self, CrossoverError> {
        Ok(Self(Simplex::from_basis(model, basis), std::marker::PhantomData))
    }

    /// How many basic variables are outside their bounds, and how many reduced costs have the wrong
    /// sign.
    pub fn violation_counts(&mut self) -> Result<[usize; 2], CrossoverError> {
        let found = self.0.infeasibilities();
        Ok([found.primal_count, found.dual_count])
    }

    /// Takes at most `budget` simplex iterations.
    pub fn improve(self, budget: usize, limits: &Limits) -> Result<Crossover, CrossoverError> {
        clean_up(self.0, Pushes::default(), Budget::steps(budget), limits)
    }
}

/// Improves `basis` by at most `budget` simplex iterations, as [`Resumed`] does.
pub fn improve(
    model: &Model,
    basis: &Basis,
    budget: usize,
    limits: &Limits,
) -> Result<Crossover, CrossoverError> {
    Resumed::new(model, basis)?.improve(budget, limits)
}

fn clean_up(
    mut simplex: Simplex,
    pushes: Pushes,
    budget: Budget,
    limits: &Limits,
) -> Result<Crossover, CrossoverError> {
    let iterations_left = match budget.clean_up(&mut simplex, limits) {
        Ending::Halted(halt) => return Err(CrossoverError::Halted(halt)),
        Ending::OutOfBudget => 0,
        _ => budget.steps.saturating_sub(simplex.iterations()),
    };
    let (Point { values, duals, .. }, found) = (simplex.point(), simplex.infeasibilities());
    Ok(Crossover {
        values,
        duals,
        basis: simplex.basis(),
        pushes,
        simplex_iterations: simplex.iterations(),
        iterations_left,
        primal_infeasibility: found.largest_primal,
        dual_infeasibility: found.largest_dual,
    })
}
