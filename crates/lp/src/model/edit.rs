//! Changing a model in place. After an error it is as it was.

use std::collections::BTreeMap;

use super::{Model, ModelError, Variable};
use crate::sparse::{ColumnBuilder, column, entries};
use crate::{Bounds, CscMatrix};

#[inline]
fn checked_bounds(variable: Variable, bounds: Bounds) -> Result<Bounds, ModelError> {
    match (bounds.with_huge_as_infinite(), variable) {
        (bounds, _) if bounds.is_usable() => Ok(bounds),
        (bounds, Variable::Column(column)) => Err(ModelError::ColumnBounds { column, bounds }),
        (bounds, Variable::Row(row)) => Err(ModelError::RowBounds { row, bounds }),
    }
}

#[inline]
fn checked_cost(column: usize, value: f64) -> Result<f64, ModelError> {
    if value.is_finite() { Ok(value) } else { Err(ModelError::Cost { column, value }) }
}

impl Model {
    /// Sets the cost of a column.
    #[inline]
    pub fn set_cost(&mut self, column: usize, cost: f64) -> Result<(), ModelError> {
        ModelError::check_index("column", column, self.column_count())?;
        self.costs[column] = checked_cost(column, cost)?;
        Ok(())
    }

    /// Sets the bounds of a column, or the sides of a row.
    #[inline]
    pub fn set_bounds(&mut self, variable: Variable, bounds: Bounds) -> Result<(), ModelError> {
        let (what, index, all) = match variable {
            Variable::Column(j) => ("column", j, &mut self.column_bounds),
            Variable::Row(i) => ("row", i, &mut self.row_bounds),
        };
        ModelError::check_index(what, index, all.len())?;
        all[index] = checked_bounds(variable, bounds)?;
        Ok(())
    }

    /// Sets entries of A, each given as `(row, column, value)`; the last for a place holds. A new
    /// entry or a zero takes a pass over the matrix, so give many at once.
    pub fn set_entries(&mut self, changes: &[(usize, usize, f64)]) -> Result<(), ModelError> {
        self.reshape((self.row_count(), self.column_count()), changes)
    }

    /// Adds a column with these `(row, value)` entries, and returns its index. It takes a pass over
    /// the matrix.
    pub fn add_column(
        &mut self,
        name: Option<&str>,
        cost: f64,
        bounds: Bounds,
        entries: &[(usize, f64)],
    ) -> Result<usize, ModelError> {
        let j = self.column_count();
        let (cost, bounds) = (checked_cost(j, cost)?, checked_bounds(Variable::Column(j), bounds)?);
        let changes: Vec<_> = entries.iter().map(|&(i, value)| (i, j, value)).collect();
        self.reshape((self.row_count(), j + 1), &changes)?;
        self.costs.push(cost);
        self.hessian = self.hessian.take().map(|q| with_entries(&q, (j + 1, j + 1), &[]));
        self.column_bounds.push(bounds);
        if name.is_some() || !self.names.columns.is_empty() {
            for k in self.names.columns.len()..=j {
                let name = name.filter(|_| k == j).map_or_else(|| self.column_name(k), Into::into);
                self.names.columns.push(name.into_owned());
            }
        }
        Ok(j)
    }

    /// Adds a row with these `(column, value)` entries, and returns its index. It takes a pass over
    /// the matrix.
    pub fn add_row(
        &mut self,
        name: Option<&str>,
        bounds: Bounds,
        entries: &[(usize, f64)],
    ) -> Result<usize, ModelError> {
        let i = self.row_count();
        let bounds = checked_bounds(Variable::Row(i), bounds)?;
        let changes: Vec<_> = entries.iter().map(|&(j, value)| (i, j, value)).collect();
        self.reshape((i + 1, self.column_count()), &changes)?;
        self.row_bounds.push(bounds);
        if name.is_some() || !self.names.rows.is_empty() {
            for k in self.names.rows.len()..=i {
                let name = name.filter(|_| k == i).map_or_else(|| self.row_name(k), Into::into);
                self.names.rows.push(name.into_owned());
            }
        }
        Ok(i)
    }

    /// Grows the matrix to this many rows and columns, and sets entries.
    fn reshape(
        &mut self,
        (rows, columns): (usize, usize),
        changes: &[(usize, usize, f64)],
    ) -> Result<(), ModelError> {
        for &(row, column, value) in changes {
            ModelError::check_index("row", row, rows)?;
            ModelError::check_index("column", column, columns)?;
            if !value.is_finite() {
                return Err(ModelError::Entry { row, column, value });
            }
        }
        let a = &self.matrix;
        let place = |&(i, j, value): &(usize, usize, f64)| {
            let found = column(a, j).0.binary_search(&i).ok().filter(|_| value != 0.0)?;
            Some((a.col_offsets()[j] + found, value))
        };
        if (rows, columns) == (a.nrows(), a.ncols())
            && let Some(places) = changes.iter().map(place).collect::<Option<Vec<_>>>()
        {
            places.into_iter().for_each(|(k, value)| self.matrix.values_mut()[k] = value);
            return Ok(());
        }
        self.matrix = with_entries(a, (rows, columns), changes);
        Ok(())
    }
}

/// `a` grown to this many rows and columns, with these entries set.
pub(super) fn with_entries(
    a: &CscMatrix<f64>,
    (rows, columns): (usize, usize),
    changes: &[(usize, usize, f64)],
) -> CscMatrix<f64> {
    let mut changed: BTreeMap<usize, Vec<_>> = BTreeMap::new();
    changes.iter().for_each(|&(i, j, value)| changed.entry(j).or_default().push((i, value)));
    let mut matrix = ColumnBuilder::with_capacity(a.nnz() + changes.len());
    for j in 0..columns {
        let old = (j < a.ncols()).then(|| entries(a, j)).into_iter().flatten();
        match changed.remove(&j) {
            None => matrix.push(old),
            Some(new) => {
                let merged: BTreeMap<_, _> = old.chain(new).collect();
                matrix.push(merged.into_iter().filter(|entry| entry.1 != 0.0));
            }
        }
    }
    matrix.finish(rows)
}
