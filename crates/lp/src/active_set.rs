//! The exact optimum of a quadratic program, which need not be a vertex.

use std::ops::{Index, IndexMut};

use crate::{Accuracy, Basis, BasisStatus, Bounds, Model, Side, Solution, Variable, Violations};

/// Which bound, if any, holds a column or a row's activity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BoundStatus {
    /// Neither: its multiplier is zero.
    Inactive,
    /// Its lower bound.
    AtLower,
    /// Its upper bound.
    AtUpper,
}

impl BoundStatus {
    /// The bound that is active.
    pub fn side(self) -> Option<Side> {
        match self {
            Self::Inactive => None,
            Self::AtLower => Some(Side::Lower),
            Self::AtUpper => Some(Side::Upper),
        }
    }

    /// The status with this bound active.
    pub fn of(side: Option<Side>) -> Self {
        match side {
            None => Self::Inactive,
            Some(Side::Lower) => Self::AtLower,
            Some(Side::Upper) => Self::AtUpper,
        }
    }

    /// Its word in files and in Python.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Inactive => "inactive",
            Self::AtLower => "lower",
            Self::AtUpper => "upper",
        }
    }
}

/// The status of every column and row. Unlike a basis, it may leave any number inactive.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ActiveSet {
    /// One status a column.
    pub columns: Vec<BoundStatus>,
    /// One status a row.
    pub rows: Vec<BoundStatus>,
}

impl ActiveSet {
    /// An active set from its statuses.
    pub fn new(columns: Vec<BoundStatus>, rows: Vec<BoundStatus>) -> Self {
        Self { columns, rows }
    }

    /// The active bounds: those of the columns, then those of the rows.
    pub fn bounds(&self) -> impl Iterator<Item = (Variable, Side)> + '_ {
        let columns = (0..).map(Variable::Column).zip(&self.columns);
        let all = columns.chain((0..).map(Variable::Row).zip(&self.rows));
        all.filter_map(|(variable, status)| Some((variable, status.side()?)))
    }

    /// The bounds at which `basis` holds its nonbasic variables.
    #[doc(hidden)]
    pub fn of_basis(basis: &Basis) -> Self {
        let [columns, rows] = [&basis.columns, &basis.rows]
            .map(|all| all.iter().map(|&status| BoundStatus::of(Side::of(status))).collect());
        Self { columns, rows }
    }

    /// The same statuses with every inactive variable basic, for the checks that QPs share with LPs.
    #[doc(hidden)]
    pub fn as_basis(&self) -> Basis {
        let status = |it: &BoundStatus| it.side().map_or(BasisStatus::Basic, Side::status);
        let [columns, rows] = [&self.columns, &self.rows].map(|it| it.iter().map(status).collect());
        Basis::new(columns, rows)
    }
}

impl Index<Variable> for ActiveSet {
    type Output = BoundStatus;

    fn index(&self, variable: Variable) -> &BoundStatus {
        match variable {
            Variable::Column(j) => &self.columns[j],
            Variable::Row(i) => &self.rows[i],
        }
    }
}

impl IndexMut<Variable> for ActiveSet {
    fn index_mut(&mut self, variable: Variable) -> &mut BoundStatus {
        match variable {
            Variable::Column(j) => &mut self.columns[j],
            Variable::Row(i) => &mut self.rows[i],
        }
    }
}

/// An optimum at which each bound is either met exactly or has a multiplier of exactly zero. Its
/// duals mean what those of a [`Solution`] do.
///
/// The activity of an active row is given as its bound, and the reduced cost of an inactive column
/// as zero. The `accuracy` is measured from x and y alone, so it shows the rounding in those.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ActiveSetSolution {
    /// ½xᵀQx + cᵀx plus the constant.
    pub objective: f64,
    /// x.
    pub values: Vec<f64>,
    /// Ax.
    pub activities: Vec<f64>,
    /// y.
    pub duals: Vec<f64>,
    /// c + Qx − Aᵀy.
    pub reduced_costs: Vec<f64>,
    /// The active bounds.
    pub active_set: ActiveSet,
    /// What its check measured.
    pub accuracy: Accuracy,
}

impl ActiveSetSolution {
    /// For a [clamped](Solution::clamped) `solution` of `model`, with every inactive variable basic, and
    /// what its check `measured`.
    #[doc(hidden)]
    pub fn of_checked(model: &Model, solution: Solution, measured: Violations) -> Self {
        Self {
            objective: model.objective(&solution.values),
            ..Self::of_precise(model, &solution, measured)
        }
    }

    /// [`Self::of_checked`], for a `solution` whose objective was added up in double-double arithmetic.
    #[doc(hidden)]
    pub fn of_precise(model: &Model, solution: &Solution, measured: Violations) -> Self {
        let active_set = ActiveSet::of_basis(&solution.basis);
        let allowed = |dual: f64, status: &BoundStatus| match status.side() {
            Some(side) if side == Side::Lower.flipped_if(model.sense().sign() * dual < 0.0) => dual,
            _ => 0.0,
        };
        let held = |value: f64, (status, bounds): (&BoundStatus, &Bounds)| {
            status.side().map_or(bounds.clamp(value), |side| bounds.side(side))
        };
        let Violations { primal, dual, with_units: relative, .. } = measured;
        let accuracy =
            Accuracy { primal, dual, relative, gap: gap(model, solution), ..Accuracy::default() };
        let [values, mut activities, duals, mut reduced_costs] =
            [&solution.values, &solution.activities, &solution.duals, &solution.reduced_costs]
                .map(Vec::clone);
        let objective = solution.objective;
        let costs = reduced_costs.iter_mut().zip(&active_set.columns);
        costs.for_each(|(cost, status)| *cost = allowed(*cost, status));
        let rows = active_set.rows.iter().zip(model.row_bounds());
        activities.iter_mut().zip(rows).for_each(|(activity, it)| *activity = held(*activity, it));
        Self { objective, values, activities, duals, reduced_costs, active_set, accuracy }
    }
}

/// Each dual times its row's distance from its bound, as a share of those products' terms. The columns
/// add nothing, since the active ones are exactly at their bounds.
fn gap(model: &Model, solution: &Solution) -> f64 {
    let rows = solution.basis.rows.iter().zip(model.row_bounds()).zip(&solution.activities);
    let (mut gap, mut terms) = (0.0, (solution.objective - model.offset()).abs());
    for (((status, &bounds), activity), dual) in rows.zip(&solution.duals) {
        let bound = status.value(bounds).unwrap_or(*activity);
        gap += (dual * (activity - bound)).abs();
        terms += (dual * bound).abs().max((dual * activity).abs());
    }
    if gap == 0.0 { 0.0 } else { gap / terms }
}
