//! What became of each bound of the original model.

use actipm_lp::{Side, Variable};

use crate::Presolved;
use crate::stack::{Cause, Pressure, Reduction, Tightened};

/// What decides whether a bound of the original model is active at the optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It is active exactly if this bound of the reduced model is.
    Kept(Variable, Side),
    /// It is active at every optimum.
    Active,
    /// A tighter bound keeps the variable off it, or it can be left at no cost from any optimum.
    Inactive,
    /// Other constraints imply it, so only the restored values tell.
    Implied,
    /// It is what stopped this column of the original model, which was moved towards this side because
    /// nothing is lost by that. It has to hold only if its own multiplier is not zero.
    Dominated(usize, Side),
}

/// The fates of a variable's lower and upper bound.
type Sides = [Fate; 2];

fn flipped_if([lower, upper]: Sides, condition: bool) -> Sides {
    if condition { [upper, lower] } else { [lower, upper] }
}

/// The other side may coincide with the one that holds, which the values will show.
fn holding(side: Side, fate: Fate) -> Sides {
    flipped_if([fate, Fate::Implied], side == Side::Upper)
}

/// Takes from `sides` those that came from another interval, and returns that interval's.
fn hand_back(sides: &mut Sides, moved: Tightened) -> Sides {
    [Side::Lower, Side::Upper].map(|side| match moved.has(side) {
        true => std::mem::replace(&mut sides[side as usize], Fate::Inactive),
        false => Fate::Implied,
    })
}

impl Presolved {
    /// The fates of the lower and the upper bound of each original column, then of each row.
    pub fn fates(&self) -> Vec<[Fate; 2]> {
        let (m, n) = self.shape;
        let mut fates = vec![[Fate::Implied; 2]; n + m];
        let places = self.columns.iter().copied().chain(self.rows.iter().map(|i| n + i));
        for (place, variable) in places.zip(self.reduced.variables()) {
            fates[place] = match self.reduced.bounds(variable).is_fixed() {
                true => [Fate::Active; 2],
                false => [Side::Lower, Side::Upper].map(|side| Fate::Kept(variable, side)),
            };
        }
        let (columns, rows) = fates.split_at_mut(n);
        self.stack.reductions.iter().rev().for_each(|reduction| undo(reduction, columns, rows));
        fates
    }
}

fn undo(reduction: &Reduction, columns: &mut [Sides], rows: &mut [Sides]) {
    match *reduction {
        Reduction::FixedColumn { column, cause, .. } => {
            columns[column] = match cause {
                Cause::Equal => [Fate::Active; 2],
                Cause::Forced(side) => holding(side, Fate::Active),
                Cause::Dominated(side) => holding(side, Fate::Dominated(column, side)),
                Cause::Idle | Cause::Stationary(_) => [Fate::Inactive; 2],
            };
        }
        Reduction::SingletonRow { row, column, entry, moved } => {
            rows[row] = flipped_if(hand_back(&mut columns[column], moved), entry < 0.0);
        }
        Reduction::ForcingRow { row, side, .. } => rows[row] = holding(side, Fate::Active),
        Reduction::BoundRow { row, side, column, towards, pressure } => {
            columns[column][towards as usize] = Fate::Implied;
            rows[row] = match pressure {
                Pressure::Strict => holding(side, Fate::Active),
                Pressure::Weak => holding(side, Fate::Dominated(column, towards)),
            };
        }
        Reduction::ForcingColumn { column, rows: ref released, .. } => {
            columns[column] = [Fate::Inactive; 2];
            released.iter().for_each(|it| rows[it.row] = [Fate::Inactive; 2]);
        }
        Reduction::SlackColumn { row, column, entry, row_bounds, .. } => {
            columns[column] = flipped_if(rows[row], entry > 0.0);
            if row_bounds.is_fixed() {
                rows[row] = [Fate::Active; 2];
            }
        }
        Reduction::MovedBounds { column, entry, partner, partner_entry, moved, .. } => {
            let sides = hand_back(&mut columns[partner], moved);
            columns[column] = flipped_if(sides, entry * partner_entry > 0.0);
        }
        Reduction::Substituted { row, .. } => rows[row] = [Fate::Active; 2],
        Reduction::ParallelRow { kept, row, ratio, moved } => {
            rows[row] = flipped_if(hand_back(&mut rows[kept], moved), ratio < 0.0);
        }
        Reduction::ParallelColumn { kept, column, ratio, .. } => {
            columns[column] = flipped_if(columns[kept], ratio < 0.0);
        }
    }
}
