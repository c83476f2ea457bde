//! L and U in pivot order, and the halves of FTRAN and BTRAN.
//!
//! Step k of the elimination pivots on one row and one column, and both are then known as k. A
//! Forrest-Tomlin update borders the factors with one more step: its row eta is a new row of L, and
//! its spike a new column of U. The step that it replaces keeps its entries but gets an infinite
//! pivot, which makes its unknown zero in every solve with U.

use super::lines::{Entry, Lines, NONE};
use super::sweep::Sweep;

#[derive(Clone, Debug, Default)]
pub(super) struct Factors {
    /// The step of each row, or [`NONE`] while it has none, and the row of each step.
    pub row_steps: Vec<u32>,
    pub rows: Vec<u32>,
    /// The step of each column, or [`NONE`] while it has none, and the column of each step.
    pub column_steps: Vec<u32>,
    pub columns: Vec<u32>,
    /// The diagonal of U. That of L is one.
    pub pivots: Vec<f64>,
    /// During the elimination, these two still name rows and columns instead of their steps.
    pub lower_columns: Lines,
    pub upper_rows: Lines,
    pub lower_rows: Lines,
    pub upper_columns: Lines,
}

impl Factors {
    pub fn reset(&mut self, rows: usize, columns: usize) {
        for (steps, count) in [(&mut self.row_steps, rows), (&mut self.column_steps, columns)] {
            steps.clear();
            steps.resize(count, NONE);
        }
        self.rows.clear();
        self.columns.clear();
        self.pivots.clear();
        self.lower_columns.clear();
        self.upper_rows.clear();
    }

    /// Records a step of the elimination. Its column of L and its row of U are the caller's to push.
    #[inline]
    pub fn pivot(&mut self, row: u32, column: u32, value: f64) {
        let step = self.pivots.len() as u32;
        (self.row_steps[row as usize], self.column_steps[column as usize]) = (step, step);
        self.rows.push(row);
        self.columns.push(column);
        self.pivots.push(value);
    }

    /// Gives each row without a pivot a unit column, and lays both factors out by rows and by
    /// columns. `late` has more entries of U, each with its column.
    pub fn finish(&mut self, late: &mut Vec<(u32, Entry)>) {
        let size = self.row_steps.len();
        for row in 0..if self.rows.len() < size { size } else { 0 } {
            if self.row_steps[row] == NONE {
                self.row_steps[row] = self.rows.len() as u32;
                self.rows.push(row as u32);
                self.columns.push(NONE);
                self.pivots.push(1.0);
                self.lower_columns.push([]);
                self.upper_rows.push([]);
            }
        }
        self.lower_columns.rename(&self.row_steps, size);
        self.lower_rows.transpose(&self.lower_columns, size, &[]);
        self.upper_rows.rename(&self.column_steps, size);
        late.retain_mut(|(column, _)| {
            *column = self.column_steps[*column as usize];
            (*column as usize) < size
        });
        self.upper_columns.transpose(&self.upper_rows, size, late);
        if !late.is_empty() {
            self.upper_rows.transpose(&self.upper_columns, size, &[]);
        }
    }

    /// Sets `half` to L⁻¹ times what the sweep holds.
    pub fn solve_lower(&self, sweep: &mut Sweep, least: f64, half: &mut Vec<Entry>) {
        half.clear();
        let keep = |k: usize, value| half.push(Entry { index: k as u32, value });
        sweep.solve::<true>(&self.lower_columns, |_, sum| sum, least, keep);
    }

    /// Emits U⁻¹ times `half`, by columns of the matrix.
    #[inline]
    pub fn solve_upper(
        &self,
        sweep: &mut Sweep,
        least: f64,
        half: &[Entry],
        mut emit: impl FnMut(u32, f64),
    ) {
        let (pivots, columns) = (&self.pivots[..], &self.columns[..]);
        sweep.load(half.len(), half.iter().map(|entry| (entry.index, entry.value)));
        let emit = |k: usize, value| emit(columns[k], value);
        sweep.solve::<false>(&self.upper_columns, |k, sum| sum / pivots[k], least, emit);
    }

    /// Sets `half` to U⁻ᵀ times what the sweep holds.
    pub fn solve_upper_transposed(&self, sweep: &mut Sweep, least: f64, half: &mut Vec<Entry>) {
        let pivots = &self.pivots[..];
        half.clear();
        let keep = |k: usize, value| half.push(Entry { index: k as u32, value });
        sweep.solve::<true>(&self.upper_rows, |k, sum| sum / pivots[k], least, keep);
    }

    /// Emits L⁻ᵀ times `half`, by rows of the matrix.
    #[inline]
    pub fn solve_lower_transposed(
        &self,
        sweep: &mut Sweep,
        least: f64,
        half: &[Entry],
        mut emit: impl FnMut(u32, f64),
    ) {
        let rows = &self.rows[..];
        sweep.load(half.len(), half.iter().map(|entry| (entry.index, entry.value)));
        // The steps of updates have no row.
        let emit = |k: usize, value| rows.get(k).into_iter().for_each(|&row| emit(row, value));
        sweep.solve::<false>(&self.lower_rows, |_, sum| sum, least, emit);
    }

    /// The pivot of the tableau for a `spike` L⁻¹a and an `eta` U⁻ᵀe, both in order of their steps.
    pub fn tableau_entry(spike: &[Entry], eta: &[Entry]) -> f64 {
        let (mut s, mut e, mut sum) = (0, 0, 0.0);
        while let (Some(&a), Some(&b)) = (spike.get(s), eta.get(e)) {
            sum += if a.index == b.index { a.value * b.value } else { 0.0 };
            s += usize::from(a.index <= b.index);
            e += usize::from(b.index <= a.index);
        }
        sum
    }

    /// Forrest and Tomlin's update of `column`, whose [`Self::tableau_entry`] is `entry`.
    pub fn replace(&mut self, column: usize, spike: &[Entry], eta: &[Entry], entry: f64) {
        let step = self.pivots.len() as u32;
        let old = std::mem::replace(&mut self.column_steps[column], step);
        let pivot = std::mem::replace(&mut self.pivots[old as usize], f64::INFINITY);
        let multiplier = |&Entry { index, value }| Entry {
            index,
            value: if index == old { -1.0 } else { -pivot * value },
        };
        self.lower_rows.border(&mut self.lower_columns, eta.iter().map(multiplier));
        let live = spike.iter().filter(|entry| self.pivots[entry.index as usize].is_finite());
        self.upper_columns.border(&mut self.upper_rows, live.copied());
        self.pivots.push(pivot * entry);
        self.columns.push(column as u32);
    }
}
