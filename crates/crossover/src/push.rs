//! From a complementary point to a basis, by the push phases of Megiddo and of Bixby and Saltzman.
//!
//! The point is optimal for a nearby problem whose right-hand side and costs absorb its residuals.
//! Pushes keep it so: dual pushes clear the reduced costs of basic variables, then primal pushes
//! take nonbasic ones to a bound. The basis they end with is optimal for the model itself if the
//! point had the right active set.

use actipm_linalg::FactorError;
use actipm_lp::{Basis, Halt, Limits, Model};

use crate::factored::FactoredBasis;
use crate::polish::Meter;
use crate::state::State;

/// A column with only smaller pivots stays out of the starting basis, and is pushed instead.
const MIN_STARTING_PIVOT: f64 = 1e-3;
/// Giving up means pushing again, so a budget of work grows by this share of what that took.
const SHARE_OF_PUSHES: f64 = 0.5;
/// The limits and the budget are polled once in this many pushes.
const POLL_EVERY: usize = 32;

/// A complementary point: columns first, then rows.
#[derive(Clone, Debug)]
pub struct Estimate {
    /// x and Ax, exactly at a bound where that is predicted active.
    pub values: Vec<f64>,
    /// c − Aᵀy and y, zero where no bound is predicted active.
    pub duals: Vec<f64>,
    /// Above zero where no bound is predicted active; the larger, the surer to be basic.
    pub ranks: Vec<f64>,
}

/// The work of the push phases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pushes {
    /// Variables taken to a bound.
    pub primal: usize,
    /// Reduced costs taken to zero.
    pub dual: usize,
    /// The pushes that changed the basis.
    pub pivots: usize,
}

impl std::ops::AddAssign for Pushes {
    fn add_assign(&mut self, more: Self) {
        self.primal += more.primal;
        self.dual += more.dual;
        self.pivots += more.pivots;
    }
}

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

    /// Also no more work than about so many `nanoseconds` plus half of that before the first step.
    /// Work is counted from the entries visited, so runs repeat.
    #[must_use]
    pub fn and_work(self, nanoseconds: f64) -> Self {
        Self { nanoseconds, ..self }
    }

    /// Also no basis at all if the pushes take more work than about so many `nanoseconds`.
    #[must_use]
    pub fn and_pushes(self, nanoseconds: f64) -> Self {
        Self { pushes: nanoseconds, ..self }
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

/// Why there is no basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CrossoverError {
    /// The limits stopped it.
    #[error("the crossover was stopped")]
    Halted(Halt),
    /// The pushes ran out of their [`Budget`].
    #[error("the pushes took more work than they were given")]
    OverBudget,
    /// The factorisation failed.
    #[error(transparent)]
    Factor(#[from] FactorError),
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
    let Estimate { values, duals, ranks } = estimate;
    let mut inactive: Vec<_> = (0..ranks.len()).filter(|&v| ranks[v] > 0.0).collect();
    inactive.sort_unstable_by(|&a, &b| ranks[b].total_cmp(&ranks[a]));
    let basis = FactoredBasis::spanning(model.matrix(), &inactive, MIN_STARTING_PIVOT)?;
    let mut priced: Vec<_> =
        basis.variables().iter().copied().filter(|&v| duals[v] != 0.0).collect();
    priced.sort_by(|&a, &b| ranks[b].total_cmp(&ranks[a]));
    let mut state = State::new(model, basis, values, duals);
    let mut pushes = Pushes::default();
    let poll = |state: &State| match state.work() > budget.pushes {
        true => Err(CrossoverError::OverBudget),
        false => limits.check().map_err(CrossoverError::Halted),
    };
    for batch in priced.chunks(POLL_EVERY) {
        poll(&state)?;
        batch.iter().try_for_each(|&variable| state.push_dual(variable, &mut pushes))?;
    }
    // A short push is the likeliest to end without a pivot.
    inactive.retain(|&v| state.basis.position(v).is_none());
    inactive.sort_by_cached_key(|&v| (state.resting_value(v) - state.values[v]).abs().to_bits());
    for batch in inactive.chunks(POLL_EVERY) {
        poll(&state)?;
        batch.iter().try_for_each(|&variable| state.push_primal(variable, &mut pushes))?;
    }
    state.solve_for_values()?;
    state.finish(pushes, budget, limits)
}

impl State<'_> {
    pub(crate) fn finish(
        mut self,
        pushes: Pushes,
        budget: Budget,
        limits: &Limits,
    ) -> Result<Crossover, CrossoverError> {
        let max_work = (1.0 + SHARE_OF_PUSHES) * self.work() + budget.nanoseconds;
        let mut meter = Meter { steps: 0, max_steps: budget.steps, max_work, limits };
        let duals = self.polish(&mut meter)?;
        let (simplex_iterations, iterations_left) = (meter.steps, meter.steps_left(&self));
        let (basis, [primal_infeasibility, dual_infeasibility]) =
            (self.statuses(), self.infeasibilities());
        self.values.truncate(self.model.column_count());
        Ok(Crossover {
            values: self.values,
            duals,
            basis,
            pushes,
            simplex_iterations,
            iterations_left,
            primal_infeasibility,
            dual_infeasibility,
        })
    }

    /// Moves y until the basic `variable` has no reduced cost, or another takes its place.
    fn push_dual(&mut self, variable: usize, pushes: &mut Pushes) -> Result<(), FactorError> {
        let Some(position) = self.basis.position(variable) else { return Ok(()) };
        pushes.dual += 1;
        self.tableau.load_row(&mut self.basis, position)?;
        let Some(entering) = self.move_dual(position, -self.duals[variable]) else {
            return Ok(());
        };
        pushes.pivots += 1;
        self.basis.leave(entering.index, position, entering.entry)
    }

    /// Moves a nonbasic `variable` until it is at a bound, or takes the place of one that is.
    fn push_primal(&mut self, variable: usize, pushes: &mut Pushes) -> Result<(), FactorError> {
        let goal = self.resting_value(variable);
        if goal == self.values[variable] {
            return Ok(());
        }
        pushes.primal += 1;
        self.tableau.load_column(&mut self.basis, variable)?;
        let Some(leaving) = self.move_primal(variable, goal) else { return Ok(()) };
        pushes.pivots += 1;
        self.basis.exchange(variable, leaving.index, leaving.entry)
    }
}
