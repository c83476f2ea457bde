//! From the standard form's columns back to the model's bounds and rows.

use nalgebra::DVector;

use super::StandardForm;
use crate::sparse::{ColumnBuilder, entries};
use crate::{Basis, BasisStatus, Side, Variable};

/// What a column of the standard form stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The distance of a variable from one of its bounds: zero means that the bound is active.
    Bound(Variable, Side),
    /// The positive or the negative part of this free column.
    FreePart(usize),
}

/// A model in standard form, with the way back.
#[derive(Clone, Debug)]
pub struct Standardized {
    pub(super) form: StandardForm,
    pub(super) origins: Vec<Origin>,
    /// The model's row behind each row that is not an upper bound's; those come last.
    pub(super) model_rows: Vec<usize>,
    /// Statuses of what the conversion removed; the rest is overwritten.
    pub(super) template: Basis,
    pub(super) settled: Vec<(Variable, f64)>,
    pub(super) offset: f64,
}

impl Standardized {
    /// The standard form. It minimises, whatever the model's sense.
    pub fn form(&self) -> &StandardForm {
        &self.form
    }

    /// What each of its columns stands for.
    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }

    /// The model's row behind each of its first rows. The rest hold upper bounds.
    pub fn model_rows(&self) -> &[usize] {
        &self.model_rows
    }

    /// The variables that have no column because the conversion found their value, with that
    /// value. Equality rows and free rows are not listed.
    pub fn settled(&self) -> &[(Variable, f64)] {
        &self.settled
    }

    /// The constant k with: the model's objective = its sense's sign · (cᵀx + k).
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// The model's basis for these basic columns of the standard form.
    ///
    /// # Panics
    /// If a column is out of range.
    pub fn basis(&self, columns: &[usize]) -> Basis {
        let mut is_basic = vec![false; self.origins.len()];
        columns.iter().for_each(|&k| is_basic[k] = true);
        let mut basis = self.template.clone();
        for (origin, is_basic) in self.origins.iter().zip(is_basic) {
            match *origin {
                Origin::Bound(variable, side) if !is_basic => basis[variable] = side.status(),
                Origin::FreePart(j) if is_basic => basis.columns[j] = BasisStatus::Basic,
                _ => {}
            }
        }
        basis
    }

    /// Drops `rows`, which must be combinations of the others. A row with a slack never is.
    pub fn drop_rows(&mut self, rows: &[usize]) {
        let form = &self.form;
        let mut new_index: Vec<_> = (0..form.row_count()).map(Some).collect();
        for &row in rows {
            if let Some(&model_row) = self.model_rows.get(row) {
                new_index[row] = None;
                self.template.rows[model_row] = BasisStatus::Basic;
            }
        }
        let kept: Vec<_> = new_index.iter().flatten().copied().collect();
        new_index.iter_mut().flatten().enumerate().for_each(|(new, slot)| *slot = new);
        let mut matrix = ColumnBuilder::with_capacity(form.matrix.nnz());
        for j in 0..form.column_count() {
            matrix.push(entries(&form.matrix, j).filter_map(|(i, a)| Some((new_index[i]?, a))));
        }
        self.model_rows = kept.iter().filter_map(|&i| self.model_rows.get(i).copied()).collect();
        self.form.rhs = DVector::from_iterator(kept.len(), kept.iter().map(|&i| form.rhs[i]));
        self.form.matrix = matrix.finish(kept.len());
    }
}
