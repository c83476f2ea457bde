//! The simplex method from a given basis.

use actipm_lp::{Basis, Limits, Model};

use crate::state::State;
use crate::{Budget, Crossover, CrossoverError, Pushes};

/// A factored basis, and its basic solution. The model is as for [`cross_over`](crate::cross_over).
pub struct Resumed<'a>(State<'a>);

impl<'a> Resumed<'a> {
    /// Factors `basis`. A short or singular one is completed by rows.
    pub fn new(model: &'a Model, basis: &Basis) -> Result<Self, CrossoverError> {
        Ok(Self(State::at_basis(model, basis)?))
    }

    /// How many basic variables are outside their bounds, and how many reduced costs have the wrong
    /// sign.
    pub fn violation_counts(&mut self) -> Result<[usize; 2], CrossoverError> {
        Ok(self.0.violation_counts())
    }

    /// Takes at most `budget` simplex iterations.
    pub fn improve(self, budget: usize, limits: &Limits) -> Result<Crossover, CrossoverError> {
        self.0.finish(Pushes::default(), Budget::steps(budget), limits)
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
