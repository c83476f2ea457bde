//! A point and a basis of [A I](x, t) = 0 with t = −Ax, and the two moves that pushes and simplex
//! steps are made of.

use actipm_linalg::FactorError;
use actipm_lp::{Basis, BasisStatus, Bounds, Model, Side};

use crate::factored::{FactoredBasis, SINGULAR_BELOW, column};
use crate::ratio::{Blocker, ratio_test, room};
use crate::tableau::Tableau;

/// Rough costs in nanoseconds of an entry of A in a row of the tableau, of an entry of the tableau,
/// and of a violation in pricing.
const NS_PER_VISITED: f64 = 2.5;
const NS_PER_FORMED: f64 = 20.0;
const NS_PER_PRICED: f64 = 3.0;

pub(crate) struct State<'a> {
    pub model: &'a Model,
    pub basis: FactoredBasis<'a>,
    pub bounds: Vec<Bounds>,
    pub values: Vec<f64>,
    /// Reduced costs.
    pub duals: Vec<f64>,
    /// What counts as a violation of each variable's bounds, and of the sign of its reduced cost.
    pub value_tolerances: Vec<f64>,
    pub dual_tolerances: Vec<f64>,
    pub tableau: Tableau<'a>,
    /// The violations that pricing has looked at.
    pub priced: usize,
}

/// The reduced costs that keep a nonbasic variable at `value` complementary.
#[inline]
pub(crate) fn allowed_duals(bounds: Bounds, value: f64) -> Bounds {
    let reach = |at_bound| if at_bound { f64::INFINITY } else { 0.0 };
    Bounds::new(-reach(value >= bounds.upper), reach(value <= bounds.lower))
}

impl<'a> State<'a> {
    /// `values` and `duals` are the model's: those of its columns, then of its rows.
    pub fn new(
        model: &'a Model,
        basis: FactoredBasis<'a>,
        mut values: Vec<f64>,
        mut duals: Vec<f64>,
    ) -> Self {
        let n = model.column_count();
        let rows = model.row_bounds().iter().map(|bounds| bounds.scaled(-1.0));
        let bounds = model.column_bounds().iter().copied().chain(rows).collect();
        values[n..].iter_mut().chain(&mut duals[n..]).for_each(|entry| *entry = -*entry);
        let [value_tolerances, dual_tolerances] = [(); 2].map(|()| vec![0.0; values.len()]);
        let tableau = Tableau::new(model.matrix());
        Self {
            model,
            basis,
            bounds,
            values,
            duals,
            value_tolerances,
            dual_tolerances,
            tableau,
            priced: 0,
        }
    }

    /// The state at `basis`, with its values and duals solved for.
    pub fn at_basis(model: &'a Model, basis: &Basis) -> Result<Self, FactorError> {
        let statuses = || basis.columns.iter().chain(&basis.rows);
        let basic: Vec<_> =
            (0..).zip(statuses()).filter(|it| *it.1 == BasisStatus::Basic).map(|it| it.0).collect();
        let value = |(variable, status): (_, &BasisStatus)| {
            status.value(model.bounds(variable)).filter(|value| value.is_finite()).unwrap_or(0.0)
        };
        let values: Vec<_> = model.variables().zip(statuses()).map(value).collect();
        let duals = vec![0.0; values.len()];
        let factored = FactoredBasis::spanning(model.matrix(), &basic, SINGULAR_BELOW)?;
        let mut state = Self::new(model, factored, values, duals);
        state.solve_for_values()?;
        state.solve_for_duals()?;
        Ok(state)
    }

    /// The time that all moves so far have taken, in rough nanoseconds. It is counted, not clocked.
    pub fn work(&self) -> f64 {
        self.basis.work()
            + NS_PER_VISITED * self.tableau.visited as f64
            + NS_PER_FORMED * self.tableau.formed as f64
            + NS_PER_PRICED * self.priced as f64
    }

    /// The variables of the tableau's row, for a change of this `sign` in its own reduced cost.
    pub fn dual_blockers(&self, sign: f64) -> impl Iterator<Item = Blocker> {
        self.tableau.row().iter().map(move |&(index, entry)| {
            let allowed = allowed_duals(self.bounds[index], self.values[index]);
            Blocker { index, entry, room: room(allowed, self.duals[index], sign * entry) }
        })
    }

    /// Changes the reduced cost of the variable at `position`, whose row is the tableau's, by `step`.
    pub fn shift_duals(&mut self, position: usize, step: f64) {
        for &(v, entry) in self.tableau.row() {
            let allowed = allowed_duals(self.bounds[v], self.values[v]);
            self.duals[v] = allowed.clamp(self.duals[v] + step * entry);
        }
        self.duals[self.basis.variables()[position]] += step;
    }

    /// As [`Self::shift_duals`] by `change`, or until a nonbasic variable's reduced cost reaches
    /// zero; that one is returned, and may enter.
    pub fn move_dual(&mut self, position: usize, change: f64) -> Option<Blocker> {
        let sign = change.signum();
        let blocked = ratio_test(self.dual_blockers(sign), change.abs());
        let step = blocked.map_or(change, |(_, step)| sign * step);
        if step.is_finite() && step != 0.0 {
            self.shift_duals(position, step);
        }
        blocked.map(|(entering, _)| entering).inspect(|entering| self.duals[entering.index] = 0.0)
    }

    /// Moves a nonbasic variable, whose column is the tableau's, to `goal`, or until a basic one
    /// reaches a bound; that one's position is returned, and it may leave.
    pub fn move_primal(&mut self, variable: usize, goal: f64) -> Option<Blocker> {
        let change = goal - self.values[variable];
        let (column, basic, sign) =
            (self.tableau.column(), self.basis.variables(), change.signum());
        let blockers = column.iter().map(|&(index, entry)| {
            let v = basic[index];
            Blocker { index, entry, room: room(self.bounds[v], self.values[v], -sign * entry) }
        });
        let blocked = ratio_test(blockers, change.abs());
        let step = blocked.map_or(change, |(_, step)| sign * step);
        if step.is_finite() {
            for (v, entry) in column.iter().map(|&(position, entry)| (basic[position], entry)) {
                self.values[v] = self.bounds[v].clamp(self.values[v] - step * entry);
            }
            self.values[variable] = blocked.map_or(goal, |_| self.values[variable] + step);
        }
        let (leaving, _) = blocked?;
        let Bounds { lower, upper } = self.bounds[basic[leaving.index]];
        self.values[basic[leaving.index]] = if sign * leaving.entry > 0.0 { lower } else { upper };
        Some(leaving)
    }

    /// The finite bound nearest to a variable's value, or zero if it has none.
    pub fn resting_value(&self, variable: usize) -> f64 {
        let bounds = self.bounds[variable];
        BasisStatus::nearest(bounds, self.values[variable]).value(bounds).unwrap_or(0.0)
    }

    /// Puts the nonbasic variables at rest and solves for the basic ones; a second pass refines.
    pub fn solve_for_values(&mut self) -> Result<(), FactorError> {
        for v in 0..self.values.len() {
            self.values[v] =
                if self.basis.position(v).is_some() { 0.0 } else { self.resting_value(v) };
        }
        let mut residual = vec![0.0; self.model.row_count()];
        for _ in 0..2 {
            for (v, &value) in self.values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
                column(self.model.matrix(), v).for_each(|(i, entry)| residual[i] -= entry * value);
            }
            self.basis.solve(&mut residual)?;
            for (&v, change) in self.basis.variables().iter().zip(&mut residual) {
                self.values[v] += std::mem::take(change);
            }
        }
        self.weigh_values()
    }

    /// Solves for y, which is returned, and the model's own reduced costs; a second pass refines.
    pub fn solve_for_duals(&mut self) -> Result<Vec<f64>, FactorError> {
        let model = self.model;
        let reduced_cost = |v: usize, y: &[f64]| {
            let priced: f64 = column(model.matrix(), v).map(|(i, entry)| entry * y[i]).sum();
            model.costs().get(v).unwrap_or(&0.0) - priced
        };
        let mut y = vec![0.0; model.row_count()];
        for _ in 0..2 {
            let mut change: Vec<_> =
                self.basis.variables().iter().map(|&v| reduced_cost(v, &y)).collect();
            self.basis.solve_transposed(&mut change)?;
            y.iter_mut().zip(&change).for_each(|(y, change)| *y += change);
        }
        self.weigh_duals(&mut y)?;
        Ok(y)
    }

    /// The basis in the model's terms.
    pub fn statuses(&self) -> Basis {
        let status = |v: usize| match self.basis.position(v) {
            Some(_) => BasisStatus::Basic,
            None => BasisStatus::nearest(self.bounds[v], self.values[v]),
        };
        // A row's own variable is minus its activity, so its sides are swapped.
        let swap = |status| Side::of(status).map_or(status, |side| side.flipped_if(true).status());
        let n = self.model.column_count();
        Basis::new(
            (0..n).map(status).collect(),
            (n..self.values.len()).map(status).map(swap).collect(),
        )
    }
}
