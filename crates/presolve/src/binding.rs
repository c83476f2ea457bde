//! Inequalities that a column presses against.
//!
//! If a column's cost does not mind a direction, and just one row stops it there, then it can move until
//! that row is met. So the row may be made an equation, through which the column is then removed.

use actipm_lp::{Bounds, Side};

use crate::stack::{Pressure, Reduction};
use crate::tolerance::clearly_above;
use crate::work::Work;

/// `column` can move towards its side `towards` until `row` stops it.
#[derive(Clone, Copy)]
pub(crate) struct Binding {
    pub row: usize,
    pub column: usize,
    pub entry: f64,
    towards: Side,
}

impl Work<'_> {
    /// The inequality that alone stops a linear column, before its own bound does.
    pub(crate) fn binding(&mut self, column: usize) -> Option<Binding> {
        let cost = self.costs[column];
        let allowed = [(Side::Lower, cost >= 0.0), (Side::Upper, cost <= 0.0)];
        allowed.into_iter().filter(|it| it.1).find_map(|(towards, _)| {
            let (row, entry) = self.only_stop(column, towards)?;
            let is_first = self.column_bounds[column].side(towards).is_infinite()
                || self.implied_sides(row, column, entry).has(towards);
            is_first.then_some(Binding { row, column, entry, towards })
        })
    }

    fn only_stop(&self, column: usize, towards: Side) -> Option<(usize, f64)> {
        let mut stops = self.matrix.column(column).filter(|&(i, entry)| {
            let Bounds { lower, upper } = self.row_bounds[i];
            if (entry > 0.0) == (towards == Side::Upper) { upper } else { lower }.is_finite()
        });
        stops.next().filter(|&(i, _)| !self.row_bounds[i].is_fixed() && stops.next().is_none())
    }

    /// Makes the row an equation. The column loses the bound that the row implies, which gives the
    /// row's dual its right sign.
    pub(crate) fn bind(&mut self, Binding { row, column, entry, towards }: Binding) {
        let side = towards.flipped_if(entry < 0.0);
        let pressure = match clearly_above(self.costs[column].abs(), 0.0, self.cost_terms[column]) {
            true => Pressure::Strict,
            false => Pressure::Weak,
        };
        self.stack.push(Reduction::BoundRow { row, side, column, towards, pressure });
        self.set_row_bounds(row, Bounds::fixed(self.row_bounds[row].side(side)));
        let bounds = self.column_bounds[column];
        self.set_column_bounds(
            column,
            match towards {
                Side::Lower => Bounds::at_most(bounds.upper),
                Side::Upper => Bounds::at_least(bounds.lower),
            },
        );
    }
}
