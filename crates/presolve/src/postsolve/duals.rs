//! Restoring y and the reduced costs, and with them the statuses of a basis.
//!
//! A bound that presolve moved hands its multiplier back to where it came from. With a basis the
//! statuses say which bound holds, and a nonbasic variable that is fixed in the model of the moment
//! has the side that its dual's sign asks for. Without one the signs alone say it.

use actipm_lp::{Basis, BasisStatus, Side, Variable};

use super::{Kind, side_for};
use crate::stack::{Cause, PostsolveStack, Reduction};

/// y and c + Qx − Aᵀy, by the original indices.
pub(crate) struct Duals {
    pub y: Vec<f64>,
    pub z: Vec<f64>,
}

struct Statuses<'a>(Option<&'a mut Basis>);

impl Statuses<'_> {
    fn get(&self, variable: Variable, dual: f64) -> BasisStatus {
        self.0.as_ref().map_or(side_for(dual), |basis| basis[variable])
    }

    fn set(&mut self, variable: Variable, status: BasisStatus) {
        self.0.iter_mut().for_each(|basis| basis[variable] = status);
    }

    /// Holds `variable` at a bound, and makes `released` basic in its place.
    fn exchange(&mut self, variable: Variable, side: Side, released: Variable) {
        self.set(variable, side.status());
        self.set(released, BasisStatus::Basic);
    }

    fn set_if_nonbasic(&mut self, variable: Variable, status: BasisStatus) {
        if self.get(variable, 0.0) != BasisStatus::Basic {
            self.set(variable, status);
        }
    }
}

impl PostsolveStack {
    /// Completes y from the entries of the rows and columns that are left. A ray needs no `x`.
    pub(crate) fn duals(&self, kind: Kind, x: &[f64], mut duals: Duals) -> Vec<f64> {
        self.reductions
            .iter()
            .rev()
            .for_each(|reduction| self.undo_dual(reduction, kind, x, &mut duals, None));
        duals.y
    }

    pub(super) fn undo_dual(
        &self,
        reduction: &Reduction,
        kind: Kind,
        x: &[f64],
        Duals { y, z }: &mut Duals,
        basis: Option<&mut Basis>,
    ) {
        use Variable::{Column, Row};
        let mut statuses = Statuses(basis);
        match *reduction {
            Reduction::FixedColumn { column, cause, cost, curvature, entries, .. } => {
                let gradient = match kind {
                    Kind::Point => cost + self.dot(curvature, x),
                    Kind::Ray => 0.0,
                };
                z[column] = gradient - self.dot(entries, y);
                let status = match cause {
                    Cause::Equal => side_for(z[column]),
                    Cause::Forced(side) | Cause::Dominated(side) => side.status(),
                    Cause::Idle => BasisStatus::Free,
                    Cause::Stationary(_) => BasisStatus::Basic,
                };
                statuses.set(Column(column), status);
            }
            Reduction::SingletonRow { row, column, entry, moved } => {
                if let Some(side) = moved.holding(statuses.get(Column(column), z[column])) {
                    y[row] = std::mem::take(&mut z[column]) / entry;
                    statuses.exchange(Row(row), side.flipped_if(entry < 0.0), Column(column));
                }
            }
            Reduction::ForcingRow { row, side, entries } => {
                // The least dual of the row's sign that gives every reduced cost its right sign.
                let sign = if side == Side::Lower { 1.0 } else { -1.0 };
                let needs = self.stored(entries).iter().map(|&(j, entry)| (j, sign * z[j] / entry));
                if let Some((j, need)) =
                    needs.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|most| most.1 > 0.0)
                {
                    y[row] = sign * need;
                    self.stored(entries).iter().for_each(|&(k, entry)| z[k] -= entry * y[row]);
                    z[j] = 0.0;
                    statuses.exchange(Row(row), side, Column(j));
                }
            }
            // The duals of its rows and its reduced cost stay zero.
            Reduction::ForcingColumn { .. } => {}
            Reduction::BoundRow { row, side, .. } => {
                statuses.set_if_nonbasic(Row(row), side.status())
            }
            Reduction::SlackColumn { row, column, entry, cost, row_bounds, .. } => {
                z[column] = -entry * y[row];
                y[row] += kind.of(cost) / entry;
                if row_bounds.is_fixed() {
                    statuses.set_if_nonbasic(Row(row), side_for(y[row]));
                }
            }
            Reduction::MovedBounds { row, column, entry, partner, partner_entry, moved } => {
                if let Some(side) = moved.holding(statuses.get(Column(partner), z[partner])) {
                    let change = std::mem::take(&mut z[partner]) / partner_entry;
                    (y[row], z[column]) = (y[row] + change, -entry * change);
                    let side = side.flipped_if(entry * partner_entry > 0.0);
                    statuses.exchange(Column(column), side, Column(partner));
                    statuses.set(Row(row), side_for(y[row]));
                }
            }
            Reduction::Substituted { row, entry, cost, uses, .. } => {
                y[row] = (kind.of(cost) - self.dot(uses, y)) / entry;
                statuses.set(Row(row), side_for(y[row]));
            }
            Reduction::ParallelRow { kept, row, ratio, moved } => {
                if let Some(side) = moved.holding(statuses.get(Row(kept), y[kept])) {
                    y[row] = std::mem::take(&mut y[kept]) / ratio;
                    statuses.exchange(Row(row), side.flipped_if(ratio < 0.0), Row(kept));
                }
            }
            Reduction::ParallelColumn { kept, column, ratio, .. } => z[column] = ratio * z[kept],
        }
    }
}
