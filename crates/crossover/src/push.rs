//! From a complementary point to a basis, by the push phases of Megiddo and of Bixby and Saltzman.
//!
//! The point is optimal for a nearby problem whose right-hand side and costs absorb its residuals.
//! Pushes keep it so: primal pushes take nonbasic variables to a bound, then dual pushes clear the
//! reduced costs of basic ones. The basis they end with is optimal for the model itself if the
//! point had the right active set.

use actipm_linalg::FactorError;
use actipm_lp::{Halt, Limits, Model};
use actipm_simplex::{Simplex, Tableau};

use crate::Estimate;
use crate::parameters::{BATCH, IGNORED_LENGTH_BITS, MIN_STARTING_PIVOT, POLL_EVERY};
use crate::primal::{PrimalPushes, resting_value};
use crate::ratio::{Bounded, RatioTest, allowed_duals};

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

/// Why there is no basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CrossoverError {
    /// The limits stopped it.
    #[error("the crossover was stopped")]
    Halted(Halt),
    /// The pushes ran out of the work that they were given.
    #[error("the pushes took more work than they were given")]
    OverBudget,
    /// The factorisation failed.
    #[error(transparent)]
    Factor(#[from] FactorError),
}

/// The basis that the pushes ended with.
#[non_exhaustive]
pub struct Pushed {
    /// At that basis, with its factors. Its work so far is that of the pushes.
    pub simplex: Simplex,
    /// How many there were.
    pub pushes: Pushes,
}

/// Pushes `estimate` to a basis of the scaled minimisation `model`, or gives up after about
/// `max_work` counted nanoseconds.
pub fn push(
    model: &Model,
    estimate: Estimate,
    max_work: f64,
    limits: &Limits,
) -> Result<Pushed, CrossoverError> {
    let inactive = estimate.inactive(model.column_count());
    let tableau = Tableau::spanning(model.matrix(), &inactive, MIN_STARTING_PIVOT);
    let (pushes, test) = Default::default();
    let mut pusher = Pusher { tableau, pushes, test, max_work, limits };
    let Estimate { values, duals, .. } = estimate;
    // A row's logical is minus its activity.
    let sign = |v: usize| if v < model.column_count() { 1.0 } else { -1.0 };
    let bounds = model.column_bounds().iter().chain(model.row_bounds());
    let mut values: Vec<_> = (bounds.zip(values).enumerate())
        .map(|(v, (bounds, value))| Bounded {
            value: sign(v) * value,
            bounds: bounds.scaled(sign(v)),
        })
        .collect();
    pusher.push_values(&mut values, &duals, inactive)?;
    let mut duals: Vec<_> = (values.iter().zip(duals).enumerate())
        .map(|(v, (&primal, dual))| Bounded {
            value: sign(v) * dual,
            bounds: allowed_duals(primal),
        })
        .collect();
    pusher.push_duals(&mut duals)?;
    let [values, duals] = [values, duals].map(|all| all.into_iter().map(|it| it.value).collect());
    let simplex = Simplex::from_tableau(model, pusher.tableau, values, duals);
    Ok(Pushed { simplex, pushes: pusher.pushes })
}

struct Pusher<'a> {
    tableau: Tableau,
    pushes: Pushes,
    test: RatioTest,
    max_work: f64,
    limits: &'a Limits,
}

/// A short push is the likeliest to end without a pivot.
fn shortest_first(variables: &mut [usize], length: impl Fn(usize) -> f64) {
    variables.sort_by_cached_key(|&v| (length(v).to_bits() >> IGNORED_LENGTH_BITS, v));
}

fn poll(work: f64, max_work: f64, limits: &Limits) -> Result<(), CrossoverError> {
    match work > max_work {
        true => Err(CrossoverError::OverBudget),
        false => limits.check().map_err(CrossoverError::Halted),
    }
}

impl Pusher<'_> {
    fn push_duals(&mut self, duals: &mut [Bounded]) -> Result<(), CrossoverError> {
        let basic = self.tableau.basic().iter().copied();
        let mut priced: Vec<_> = basic.filter(|&v| duals[v].value != 0.0).collect();
        shortest_first(&mut priced, |v| duals[v].value.abs());
        for batch in priced.chunks(POLL_EVERY) {
            poll(self.tableau.work(), self.max_work, self.limits)?;
            batch.iter().for_each(|&variable| self.push_dual(duals, variable));
        }
        Ok(())
    }

    /// Moves y until the basic `variable` has no reduced cost, or another takes its place.
    fn push_dual(&mut self, duals: &mut [Bounded], variable: usize) {
        let Some(position) = self.tableau.position(variable) else { return };
        self.pushes.dual += 1;
        self.tableau.load_row(position);
        let (row, full) = (self.tableau.row(), -duals[variable].value);
        let (step, blocker) = self.test.run(row.iter().map(|&(v, rate)| (v, duals[v], rate)), full);
        if step != 0.0 {
            row.iter().for_each(|&(v, rate)| duals[v].shift(step * rate));
            duals[variable].value += step;
        }
        if let Some((entering, _)) = blocker {
            duals[entering].value = 0.0;
            self.tableau.exchange(entering, position);
            self.pushes.pivots += 1;
        }
    }

    fn push_values(
        &mut self,
        values: &mut [Bounded],
        duals: &[f64],
        mut inactive: Vec<usize>,
    ) -> Result<(), CrossoverError> {
        let distance = |v: usize| (resting_value(values[v]) - values[v].value).abs();
        inactive.retain(|&v| self.tableau.position(v).is_none() && distance(v) != 0.0);
        shortest_first(&mut inactive, distance);
        let mut pushes = PrimalPushes::new(&mut self.tableau, values, duals);
        for batch in inactive.chunks(BATCH) {
            poll(pushes.work(), self.max_work, self.limits)?;
            self.pushes.pivots += pushes.push(batch);
        }
        self.pushes.primal = inactive.len();
        Ok(())
    }
}
