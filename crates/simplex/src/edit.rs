//! Changes to the model that keep the basis and the edge weights, and all but one its factors.

use actipm_lp::{Bounds, Variable};

use crate::Simplex;
use crate::iterate::Moves;

impl Simplex {
    /// Sets the bounds of a column or of a row's activity.
    ///
    /// # Panics
    /// If the model does not have it.
    pub fn set_bounds(&mut self, variable: Variable, bounds: Bounds) {
        let n = self.column_count();
        let (v, bounds) = match variable {
            Variable::Column(j) => (self.existing(j), bounds),
            Variable::Row(i) => (n + i, bounds.scaled(-1.0)),
        };
        self.bounds[v] = bounds;
        if self.tableau.position(v).is_none() {
            let value = self.resting(v).0;
            self.primal.take_if(|primal| primal.values[v] != value);
        }
        self.start_over();
    }

    /// Sets a column's cost.
    ///
    /// # Panics
    /// If the model does not have it.
    pub fn set_cost(&mut self, column: usize, cost: f64) {
        let column = self.existing(column);
        (self.costs[column], self.dual) = (cost, None);
        self.start_over();
    }

    fn existing(&self, column: usize) -> usize {
        assert!(column < self.column_count(), "there is no column {column}");
        column
    }

    /// Appends a nonbasic column with these `(row, entry)` pairs, no two in one row.
    ///
    /// # Panics
    /// If the model does not have one of the rows.
    pub fn add_column(&mut self, cost: f64, bounds: Bounds, entries: &[(usize, f64)]) {
        let n = self.column_count();
        self.tableau.add_column(entries);
        self.costs.insert(n, cost);
        self.bounds.insert(n, bounds);
        self.iterate.moves.insert(n, Moves::nearest_zero(bounds));
        match (self.resting(n).0, &mut self.primal) {
            (0.0, Some(primal)) => primal.values.insert(n, 0.0),
            _ => self.primal = None,
        }
        self.dual = None;
        self.start_over();
    }

    /// Appends basic rows, each with its bounds and its `(column, entry)` pairs, no two in one column.
    /// A call costs a factorisation.
    ///
    /// # Panics
    /// If the model does not have one of the columns.
    pub fn add_rows(&mut self, rows: &[(Bounds, Vec<(usize, f64)>)]) {
        if rows.is_empty() {
            return;
        }
        self.tableau.add_rows(rows.iter().map(|row| &row.1[..]));
        self.bounds.extend(rows.iter().map(|row| row.0.scaled(-1.0)));
        self.costs.resize(self.bounds.len(), 0.0);
        self.iterate.moves.resize(self.bounds.len(), Moves::Never);
        (self.primal, self.dual) = (None, None);
        self.start_over();
    }
}
