//! A sparse matrix that can be walked by rows and by columns while it changes.

use actipm_lp::CscMatrix;
use actipm_lp::sparse::entries;

use crate::parameters::NEGLIGIBLE;

/// A removed entry has the value zero, and stays listed until its line is compacted.
#[derive(Clone, Copy)]
struct Entry {
    row: u32,
    column: u32,
    value: f64,
}

#[derive(Clone, Copy)]
struct Line {
    start: usize,
    listed: u32,
    room: u32,
    live: u32,
}

/// For each row, or each column, the numbers of its entries.
struct Lines {
    lines: Vec<Line>,
    pool: Vec<u32>,
}

impl Lines {
    /// Full lines of these lengths, whose numbers are still to be written.
    fn of_lengths(lengths: impl Iterator<Item = u32>) -> Self {
        let mut end = 0;
        let place = |room| {
            end += room as usize;
            Line { start: end - room as usize, room, listed: room, live: room }
        };
        let lines = lengths.map(place).collect();
        Self { lines, pool: vec![0; end] }
    }

    #[inline]
    fn listed(&self, line: usize) -> &[u32] {
        let Line { start, listed, .. } = self.lines[line];
        &self.pool[start..start + listed as usize]
    }

    #[inline]
    fn push(&mut self, line: usize, id: u32) {
        let line = &mut self.lines[line];
        if line.listed == line.room {
            let start = self.pool.len();
            self.pool.extend_from_within(line.start..line.start + line.listed as usize);
            (line.start, line.room) = (start, 2 * line.room + 2);
            self.pool.resize(start + line.room as usize, 0);
        }
        self.pool[line.start + line.listed as usize] = id;
        line.listed += 1;
        line.live += 1;
    }

    /// Counts one entry of `line` as removed, and compacts the line once most are.
    #[inline]
    fn forget_one(&mut self, line: usize, entries: &[Entry]) {
        let line = &mut self.lines[line];
        line.live -= 1;
        if line.listed > 2 * line.live + 8 {
            let ids = &mut self.pool[line.start..line.start + line.listed as usize];
            line.listed = 0;
            for k in 0..ids.len() {
                ids[line.listed as usize] = ids[k];
                line.listed += u32::from(entries[ids[k] as usize].value != 0.0);
            }
        }
    }

    fn clear(&mut self, line: usize) {
        (self.lines[line].listed, self.lines[line].live) = (0, 0);
    }
}

pub(crate) struct Matrix {
    entries: Vec<Entry>,
    rows: Lines,
    columns: Lines,
}

impl Matrix {
    pub fn new(a: &CscMatrix<f64>) -> Self {
        let mut row_lengths = vec![0; a.nrows()];
        a.row_indices().iter().for_each(|&i| row_lengths[i] += 1);
        let mut matrix = Self {
            entries: Vec::with_capacity(a.nnz() + a.nnz() / 4),
            rows: Lines::of_lengths(row_lengths.into_iter()),
            columns: Lines::of_lengths(a.col_offsets().windows(2).map(|w| (w[1] - w[0]) as u32)),
        };
        for j in 0..a.ncols() {
            let entry = |(i, value)| Entry { row: i as u32, column: j as u32, value };
            matrix.entries.extend(entries(a, j).map(entry));
        }
        matrix.columns.pool.iter_mut().zip(0..).for_each(|(place, id)| *place = id);
        let mut ends: Vec<_> = matrix.rows.lines.iter().map(|line| line.start as u32).collect();
        for (&i, id) in a.row_indices().iter().zip(0..) {
            matrix.rows.pool[ends[i] as usize] = id;
            ends[i] += 1;
        }
        matrix
    }

    #[inline]
    fn insert(&mut self, row: usize, column: usize, value: f64) {
        let id = self.entries.len() as u32;
        self.entries.push(Entry { row: row as u32, column: column as u32, value });
        self.rows.push(row, id);
        self.columns.push(column, id);
    }

    #[inline]
    fn live<'a>(&'a self, ids: &'a [u32]) -> impl Iterator<Item = Entry> + Clone + 'a {
        ids.iter().map(|&id| self.entries[id as usize]).filter(|entry| entry.value != 0.0)
    }

    /// The `(column, value)` pairs of a row, in no order.
    #[inline]
    pub fn row(&self, i: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.live(self.rows.listed(i)).map(|entry| (entry.column as usize, entry.value))
    }

    /// The `(row, value)` pairs of a column, in no order.
    #[inline]
    pub fn column(&self, j: usize) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.live(self.columns.listed(j)).map(|entry| (entry.row as usize, entry.value))
    }

    /// Every `(row, column, value)`, in the order of memory: the fast way through all rows.
    pub fn triplets(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        let live = self.entries.iter().filter(|entry| entry.value != 0.0);
        live.map(|entry| (entry.row as usize, entry.column as usize, entry.value))
    }

    #[inline]
    pub fn row_length(&self, i: usize) -> usize {
        self.rows.lines[i].live as usize
    }

    #[inline]
    pub fn column_length(&self, j: usize) -> usize {
        self.columns.lines[j].live as usize
    }

    pub fn clear_row(&mut self, i: usize) {
        for &id in self.rows.listed(i) {
            let entry = &mut self.entries[id as usize];
            if std::mem::take(&mut entry.value) != 0.0 {
                self.columns.forget_one(entry.column as usize, &self.entries);
            }
        }
        self.rows.clear(i);
    }

    pub fn clear_column(&mut self, j: usize) {
        for &id in self.columns.listed(j) {
            let entry = &mut self.entries[id as usize];
            if std::mem::take(&mut entry.value) != 0.0 {
                self.rows.forget_one(entry.row as usize, &self.entries);
            }
        }
        self.columns.clear(j);
    }

    /// aᵢⱼ ← aᵢⱼ + change.
    pub fn add(&mut self, i: usize, j: usize, change: f64) {
        let (in_row, in_column) = (self.rows.listed(i), self.columns.listed(j));
        let shorter = if in_row.len() < in_column.len() { in_row } else { in_column };
        let is_here = |e: &Entry| e.row as usize == i && e.column as usize == j && e.value != 0.0;
        let Some(&id) = shorter.iter().find(|&&id| is_here(&self.entries[id as usize])) else {
            if change != 0.0 {
                self.insert(i, j, change);
            }
            return;
        };
        let value = &mut self.entries[id as usize].value;
        *value += change;
        if value.abs() <= NEGLIGIBLE * change.abs() {
            *value = 0.0;
            self.rows.forget_one(i, &self.entries);
            self.columns.forget_one(j, &self.entries);
        }
    }
}
