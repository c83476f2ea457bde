//! Released items that the solver does not use: the pushes and their clean-up in one call.
//! New code calls [`push()`], and then [`Budget::clean_up`].

use actipm_lp::{Basis, Limits, Model, Point};
use actipm_simplex::{Ending, Simplex};

use crate::{Budget, CrossoverError, Estimate, Pushed, Pushes, push};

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
    let Pushed { simplex, pushes } = push(model, estimate, budget.push_work(), limits)?;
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
