//! Blocked LU with partial pivoting, for a kernel that has become dense. Unlike faer's own, it
//! passes over dependent columns; its matrix products are faer's.

use faer::linalg::matmul::matmul;
use faer::reborrow::Reborrow;
use faer::{Accum, MatMut, Par};

use super::elimination::DEPENDENT;
use super::factors::Factors;
use super::lines::Entry;
use crate::cost;
use crate::parameters::{DROPPED_BELOW, PANEL_WIDTH};

#[derive(Clone, Debug, Default)]
pub(super) struct Dense {
    /// By columns.
    values: Vec<f64>,
    /// The names of its rows and columns, and the place of each row that it has.
    rows: Vec<u32>,
    columns: Vec<u32>,
    places: Vec<u32>,
    /// The row that each step swapped with its own.
    swaps: Vec<usize>,
}

/// Applies these `steps` of `lower`, whose columns have this `height`, to the first rows of another.
#[inline]
fn substitute(lower: &[f64], height: usize, steps: std::ops::Range<usize>, column: &mut [f64]) {
    for k in steps {
        let solved = column[k];
        if solved != 0.0 {
            let below = column[k + 1..].iter_mut().zip(&lower[k * height + k + 1..]);
            below.for_each(|(entry, multiplier)| *entry -= solved * multiplier);
        }
    }
}

impl Dense {
    /// Takes in these rows, out of `size`, of these columns.
    pub fn load<'a>(
        &mut self,
        size: usize,
        rows: impl Iterator<Item = u32>,
        columns: &[u32],
        entries: impl Fn(u32) -> &'a [Entry],
    ) {
        self.rows.clear();
        self.rows.extend(rows);
        columns.clone_into(&mut self.columns);
        self.places.resize(size, 0);
        (0..).zip(&self.rows).for_each(|(place, &i)| self.places[i as usize] = place);
        self.values.clear();
        self.values.resize(self.rows.len() * columns.len(), 0.0);
        for (column, &j) in self.values.chunks_mut(self.rows.len()).zip(columns) {
            for entry in entries(j) {
                column[self.places[entry.index as usize] as usize] = entry.value;
            }
        }
    }

    /// Pivots on the columns in order, as far as they are independent. Returns the work.
    pub fn eliminate(&mut self, factors: &mut Factors, least_pivot: f64) -> f64 {
        let (height, width) = (self.rows.len(), self.columns.len());
        self.columns.iter().for_each(|&j| factors.column_steps[j as usize] = DEPENDENT);
        self.swaps.clear();
        let (mut next, mut flops) = (0, 0);
        while next < width && self.swaps.len() < height {
            let first = self.swaps.len();
            while next < width && self.swaps.len() < height.min(first + PANEL_WIDTH) {
                self.take_column(next, first, least_pivot);
                next += 1;
            }
            self.update_from(next, first);
            flops += 2 * (self.swaps.len() - first) * (height - first) * (width - first);
        }
        let rank = self.swaps.len();
        let is_kept = |entry: &Entry| { entry.value }.abs() > DROPPED_BELOW;
        for k in 0..rank {
            let at = |i: usize, j: usize| self.values[j * height + i];
            factors.pivot(self.rows[k], self.columns[k], at(k, k));
            let below = (k + 1..height).map(|i| Entry { index: self.rows[i], value: at(i, k) });
            factors.lower_columns.push(below.filter(is_kept));
            let right = (k + 1..rank).map(|j| Entry { index: self.columns[j], value: at(k, j) });
            factors.upper_rows.push(right.filter(is_kept));
        }
        cost::FLOP * flops as f64 + cost::SCANNED * (PANEL_WIDTH / 4 * height * width) as f64
    }

    /// Brings column `j` up to date with the panel that began at step `first`. If it has a pivot,
    /// it becomes the panel's next column.
    fn take_column(&mut self, j: usize, first: usize, least_pivot: f64) {
        let (height, rank) = (self.rows.len(), self.swaps.len());
        self.values.copy_within(j * height..(j + 1) * height, rank * height);
        let (lower, column) = self.values[..(rank + 1) * height].split_at_mut(rank * height);
        (first..rank).for_each(|k| column.swap(k, self.swaps[k]));
        substitute(lower, height, first..rank, column);
        let larger = |best: (usize, f64), i: usize| match column[i].abs() > best.1.abs() {
            true => (i, column[i]),
            false => best,
        };
        let (row, pivot) = (rank..height).fold((rank, 0.0), larger);
        if pivot.abs() >= least_pivot {
            column.swap(rank, row);
            column[rank + 1..].iter_mut().for_each(|entry| *entry /= pivot);
            lower[first * height..].chunks_mut(height).for_each(|column| column.swap(rank, row));
            self.rows.swap(rank, row);
            self.columns[rank] = self.columns[j];
            self.swaps.push(row);
        }
    }

    /// Applies the panel that began at step `first` to the columns from `next` on, and its swaps
    /// to the earlier panels.
    fn update_from(&mut self, next: usize, first: usize) {
        let (height, rank) = (self.rows.len(), self.swaps.len());
        let swap = |column: &mut [f64]| (first..rank).for_each(|k| column.swap(k, self.swaps[k]));
        let (lower, rest) = self.values.split_at_mut(next * height);
        lower[..first * height].chunks_mut(height).for_each(swap);
        if rank == height || rest.is_empty() {
            return;
        }
        for column in rest.chunks_mut(height) {
            swap(column);
            substitute(lower, height, first..rank, &mut column[..rank]);
        }
        let lower = MatMut::from_column_major_slice_mut(lower, height, next);
        let rest = MatMut::from_column_major_slice_mut(rest, height, self.columns.len() - next);
        let (upper, trailing) = rest.split_at_row_mut(rank);
        let (panel, upper) = (lower.rb().get(rank.., first..rank), upper.rb().get(first.., ..));
        matmul(trailing, Accum::Add, panel, upper, -1.0, Par::Seq);
    }
}
