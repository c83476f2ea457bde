//! From a complementary point to a basis, by the push phases of Megiddo and of Bixby and Saltzman.
//!
//! The model is seen as [A I](x, t) = 0 with t = −Ax. The point is optimal for a nearby problem
//! whose right-hand side and costs absorb its residuals. Pushes keep it so: dual pushes clear the
//! reduced costs of basic variables, then primal pushes take nonbasic ones to a bound. The basis
//! they end with is optimal for the model itself if the point had the right active set.

use actipm_lp::{Basis, BasisStatus, Bounds, Halt, Limits, Model};
use actipm_reference::FactorError;

use crate::factored::FactoredBasis;
use crate::tableau::TableauRows;
use crate::vertex::vertex;

/// A column with only smaller pivots stays out of the starting basis, and is pushed instead.
const LEAST_STARTING_PIVOT: f64 = 1e-3;
/// A smaller entry of the tableau does not block a push.
const LEAST_PIVOT: f64 = 1e-5;
/// How far a push may take a variable past its bound, for the sake of a larger pivot.
const OVERSHOOT: f64 = 1e-9;
/// The limits are polled once in this many pushes.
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
    /// The work it took.
    pub pushes: Pushes,
}

/// Why there is no basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CrossoverError {
    /// The limits stopped it.
    #[error("the crossover was stopped")]
    Halted(Halt),
    /// The factorisation failed.
    #[error(transparent)]
    Factor(#[from] FactorError),
}

struct Pusher<'a> {
    basis: FactoredBasis<'a>,
    bounds: Vec<Bounds>,
    values: Vec<f64>,
    duals: Vec<f64>,
    pushes: Pushes,
}

/// A variable that can stop a push: it has `room` to move, and moves at `rate`.
#[derive(Clone, Copy)]
struct Blocker {
    index: usize,
    entry: f64,
    room: f64,
}

/// Harris's ratio test: among the variables that block the step of `full` length, give or take
/// the overshoot, the one with the largest entry. Returns it with its step.
fn ratio_test(
    blockers: impl Iterator<Item = Blocker> + Clone,
    full: f64,
) -> Option<(Blocker, f64)> {
    let usable = blockers.filter(|b| b.entry.abs() > LEAST_PIVOT);
    let reach = usable.clone().map(|b| (b.room + OVERSHOOT) / b.entry.abs()).fold(full, f64::min);
    if reach >= full {
        return None;
    }
    let within = usable.filter(|b| b.room <= reach * b.entry.abs());
    let blocker = within.max_by(|a, b| a.entry.abs().total_cmp(&b.entry.abs()))?;
    Some((blocker, blocker.room / blocker.entry.abs()))
}

/// Finds a basis for `estimate`. The model is a scaled minimisation with at least one row.
pub fn cross_over(
    model: &Model,
    estimate: Estimate,
    limits: &Limits,
) -> Result<Crossover, CrossoverError> {
    let Estimate { mut values, mut duals, ranks } = estimate;
    let n = model.column_count();
    let rows = model.row_bounds().iter().map(|bounds| bounds.scaled(-1.0));
    let bounds: Vec<_> = model.column_bounds().iter().copied().chain(rows).collect();
    values[n..].iter_mut().chain(&mut duals[n..]).for_each(|entry| *entry = -*entry);
    let by_rank =
        |variables: &mut Vec<usize>| variables.sort_by(|&a, &b| ranks[b].total_cmp(&ranks[a]));
    let mut inactive: Vec<_> = (0..ranks.len()).filter(|&v| ranks[v] > 0.0).collect();
    by_rank(&mut inactive);
    let basis = FactoredBasis::spanning(model.matrix(), &inactive, LEAST_STARTING_PIVOT)?;
    let mut pusher = Pusher { basis, bounds, values, duals, pushes: Pushes::default() };

    let mut priced: Vec<_> =
        pusher.basis.variables().iter().copied().filter(|&v| pusher.duals[v] != 0.0).collect();
    by_rank(&mut priced);
    priced.reverse();
    if !priced.is_empty() {
        let mut rows = TableauRows::new(model.matrix());
        for batch in priced.chunks(POLL_EVERY) {
            limits.check().map_err(CrossoverError::Halted)?;
            batch.iter().try_for_each(|&variable| pusher.push_dual(variable, &mut rows))?;
        }
    }
    for batch in inactive.chunks(POLL_EVERY) {
        limits.check().map_err(CrossoverError::Halted)?;
        batch.iter().try_for_each(|&variable| pusher.push_primal(variable))?;
    }
    let found = vertex(model, &mut pusher.basis, &pusher.bounds, &pusher.values)?;
    Ok(Crossover {
        values: found.values,
        duals: found.duals,
        basis: found.basis,
        pushes: pusher.pushes,
    })
}

/// The reduced costs that keep a variable at `value` complementary.
#[inline]
fn allowed_duals(bounds: Bounds, value: f64) -> Bounds {
    let reach = |at_bound| if at_bound { f64::INFINITY } else { 0.0 };
    Bounds::new(-reach(value >= bounds.upper), reach(value <= bounds.lower))
}

/// How far `value` can move within `bounds` in the direction of `rate`.
#[inline]
fn room(bounds: Bounds, value: f64, rate: f64) -> f64 {
    if rate > 0.0 { bounds.upper - value } else { value - bounds.lower }
}

#[inline]
fn clamped(bounds: Bounds, value: f64) -> f64 {
    value.max(bounds.lower).min(bounds.upper)
}

impl Pusher<'_> {
    /// Moves y until the basic `variable` has no reduced cost, or another takes its place.
    fn push_dual(&mut self, variable: usize, rows: &mut TableauRows) -> Result<(), FactorError> {
        let Some(position) = self.basis.position(variable) else { return Ok(()) };
        self.pushes.dual += 1;
        let (full, sign) = (self.duals[variable].abs(), -self.duals[variable].signum());
        let row = rows.row(&mut self.basis, position)?;
        let allowed = |v: usize| allowed_duals(self.bounds[v], self.values[v]);
        let blockers = row.iter().map(|&(index, entry)| Blocker {
            index,
            entry,
            room: room(allowed(index), self.duals[index], sign * entry),
        });
        let blocked = ratio_test(blockers, full);
        let step = sign * blocked.map_or(full, |(_, step)| step);
        for &(v, entry) in row {
            self.duals[v] = clamped(allowed(v), self.duals[v] + step * entry);
        }
        self.duals[variable] += step;
        let Some((entering, _)) = blocked else { return Ok(()) };
        self.duals[entering.index] = 0.0;
        self.pushes.pivots += 1;
        self.basis.leave(entering.index, position, entering.entry)
    }

    /// Moves a nonbasic `variable` until it is at a bound, or takes the place of one that is.
    fn push_primal(&mut self, variable: usize) -> Result<(), FactorError> {
        let (bounds, value) = (self.bounds[variable], self.values[variable]);
        let goal = BasisStatus::nearest(bounds, value).value(bounds).unwrap_or(0.0);
        if goal == value || self.basis.position(variable).is_some() {
            return Ok(());
        }
        self.pushes.primal += 1;
        let (full, sign) = ((goal - value).abs(), (goal - value).signum());
        let (column, basic) = self.basis.tableau_column(variable)?;
        let blockers = column.entries().map(|(index, entry)| {
            let v = basic[index];
            Blocker { index, entry, room: room(self.bounds[v], self.values[v], -sign * entry) }
        });
        let blocked = ratio_test(blockers, full);
        let step = sign * blocked.map_or(full, |(_, step)| step);
        for (v, entry) in column.entries().map(|(position, entry)| (basic[position], entry)) {
            self.values[v] = clamped(self.bounds[v], self.values[v] - step * entry);
        }
        self.values[variable] += step;
        let Some((leaving, _)) = blocked else { return Ok(()) };
        self.pushes.pivots += 1;
        self.basis.enter(variable, leaving.index, leaving.entry)
    }
}
