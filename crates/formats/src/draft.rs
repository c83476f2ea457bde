//! A model as a parser collects it, before the matrix is put in order.

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, CscMatrix, Model, ModelError, Names, Sense};

use crate::crossed::{self, Crossed};
use crate::error::ErrorKind;
use crate::warning::Warnings;

/// One coefficient. Narrow indices keep the peak memory down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub row: u32,
    pub column: u32,
    pub value: f64,
}

/// Owns all it holds, so that the file's text can be freed before the matrix is built.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub entries: Vec<Entry>,
    /// Both triangles of Q.
    pub hessian: Vec<Entry>,
    pub costs: Vec<f64>,
    pub column_bounds: Vec<Bounds>,
    pub row_bounds: Vec<Bounds>,
    pub sense: Sense,
    pub offset: f64,
    pub names: Names,
    pub crossed: Vec<Crossed>,
    pub warnings: Warnings,
}

fn next_index(count: usize) -> Result<u32, ErrorKind> {
    u32::try_from(count).ok().filter(|&index| index < u32::MAX).ok_or(ErrorKind::TooManyNames)
}

impl Draft {
    /// Adds a nonnegative column of no cost.
    pub fn add_column(&mut self, name: &str) -> Result<u32, ErrorKind> {
        let index = next_index(self.costs.len())?;
        self.costs.push(0.0);
        self.column_bounds.push(Bounds::NONNEGATIVE);
        self.names.columns.push(name.to_owned());
        Ok(index)
    }

    pub fn add_row(&mut self, name: &str, bounds: Bounds) -> Result<u32, ErrorKind> {
        let index = next_index(self.row_bounds.len())?;
        self.row_bounds.push(bounds);
        self.names.rows.push(name.to_owned());
        Ok(index)
    }

    /// Adds `value` to Qᵢⱼ, and to Qⱼᵢ if that is another entry.
    pub fn add_to_hessian(&mut self, i: u32, j: u32, value: f64) {
        self.hessian.push(Entry { row: i, column: j, value });
        if i != j {
            self.hessian.push(Entry { row: j, column: i, value });
        }
    }

    /// The model, with entries at one position added up, and all the warnings.
    pub fn into_model(mut self) -> Result<(Model, Warnings), ModelError> {
        let matrix = compress(self.entries, self.row_bounds.len(), self.costs.len());
        let mut model = Model::new(matrix, self.costs, self.column_bounds, self.row_bounds)?
            .with_sense(self.sense)
            .with_offset(self.offset)?
            .with_names(self.names)?;
        if !self.hessian.is_empty() {
            let size = model.column_count();
            model = model.with_hessian(compress(self.hessian, size, size))?;
        }
        crossed::settle(&mut model, &self.crossed, &mut self.warnings)?;
        Ok((model, self.warnings))
    }
}

fn compress(mut entries: Vec<Entry>, row_count: usize, column_count: usize) -> CscMatrix<f64> {
    let mut starts = vec![0; column_count + 1];
    entries.iter().for_each(|entry| starts[entry.column as usize + 1] += 1);
    (0..column_count).for_each(|j| starts[j + 1] += starts[j]);
    if !entries.is_sorted_by_key(|entry| entry.column) {
        entries = grouped_by_column(&entries, starts.clone());
    }
    let mut matrix = ColumnBuilder::with_capacity(entries.len());
    for span in starts.windows(2) {
        let column = &mut entries[span[0]..span[1]];
        column.sort_by_key(|entry| entry.row);
        let sums = column
            .chunk_by(|a, b| a.row == b.row)
            .map(|same| (same[0].row as usize, same.iter().map(|entry| entry.value).sum()));
        matrix.push(sums.filter(|&(_, value)| value != 0.0));
    }
    matrix.finish(row_count)
}

fn grouped_by_column(entries: &[Entry], mut next: Vec<usize>) -> Vec<Entry> {
    let mut grouped = entries.to_vec();
    for &entry in entries {
        let place = &mut next[entry.column as usize];
        grouped[*place] = entry;
        *place += 1;
    }
    grouped
}
