//! The part of the matrix that is not triangular, and Gaussian elimination on it.
//!
//! It is held by columns with the values, and by rows as a pattern (Suhl and Suhl). A row's pattern
//! may still name columns that are gone, so that no pivot has to search a long row.

use super::buckets::Buckets;
use super::dense::Dense;
use super::elimination::DEPENDENT;
use super::factors::Factors;
use super::lines::{Entry, NONE, offset};
use crate::cost;
use crate::parameters::{DENSE_KERNEL_FROM, DROPPED_BELOW};

/// Which entries may be pivots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    pub least_pivot: f64,
    /// The least share of the column's largest entry.
    pub threshold: f64,
}

/// The room for fill that a line starts with.
const SPARE: usize = 4;

/// Where a line lies, and how far it may grow there.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    start: u32,
    end: u32,
    limit: u32,
}

impl Extent {
    #[inline]
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    /// Makes room for `more` items, at the end of the `store` if there is none here.
    #[inline]
    fn reserve<T: Copy + Default>(&mut self, store: &mut Vec<T>, more: usize) {
        if self.end as usize + more > self.limit as usize {
            let (start, length) = (store.len(), self.len());
            store.extend_from_within(self.range());
            store.resize(start + 2 * length + more + SPARE, T::default());
            let limit = offset(store.len());
            *self = Self { start: start as u32, end: (start + length) as u32, limit };
        }
    }

    #[inline]
    fn push<T>(&mut self, store: &mut [T], item: T) {
        store[self.end as usize] = item;
        self.end += 1;
    }

    /// Takes out the item at `place` of the `store`; the last one fills the gap.
    #[inline]
    fn remove<T: Copy>(&mut self, store: &mut [T], place: usize) -> T {
        self.end -= 1;
        let last = store[self.end as usize];
        std::mem::replace(&mut store[place], last)
    }

    /// Drops the columns that are gone from a row's pattern.
    #[inline]
    pub fn prune(&mut self, pattern: &mut [u32], column_steps: &[u32]) {
        let old = self.range();
        self.end = self.start;
        for k in old {
            let j = pattern[k];
            pattern[self.end as usize] = j;
            self.end += u32::from(column_steps[j as usize] == NONE);
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Row {
    /// Its entry in the pivot's column over the pivot, and zero between pivots.
    multiplier: f64,
    /// The waiting columns in which it has entries, hashed into bits.
    waiting: u64,
    pub extent: Extent,
    pub count: u32,
    /// The last visit of a column that had an entry here.
    visit: u32,
    /// The largest product of multipliers along a chain of pivots that leads here.
    pub growth: f32,
}

impl Row {
    /// Its entries, those of the waiting columns included as far as they can be told apart.
    #[inline]
    pub fn weight(&self) -> usize {
        self.count as usize + if self.waiting == 0 { 0 } else { self.waiting.count_ones() as usize }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Kernel {
    pub columns: Vec<Extent>,
    pub entries: Vec<Entry>,
    pub rows: Vec<Row>,
    pub pattern: Vec<u32>,
    pub column_buckets: Buckets,
    pub row_buckets: Buckets,
    /// The columns that it started with.
    members: Vec<u32>,
    /// What is left: columns, rows that are not empty, and entries.
    pub column_count: usize,
    row_count: usize,
    entry_count: usize,
    /// No line has more entries.
    pub longest: usize,
    visits: u32,
    /// The entries looked at, and the lines changed.
    pub visited: usize,
    changed: usize,
    dense: Dense,
}

impl Kernel {
    /// Makes it empty, within a matrix of this shape.
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.rows.clear();
        self.rows.resize(rows, Row { growth: 1.0, ..Row::default() });
        self.columns.resize(columns, Extent::default());
        self.entries.clear();
        self.members.clear();
        (self.entry_count, self.visits, self.visited, self.changed) = (0, 0, 0, 0);
    }

    /// Adds column `j`. Among equals, an earlier column is pivoted on first.
    pub fn push(&mut self, j: u32, entries: impl Iterator<Item = Entry>) {
        let start = self.entries.len();
        for entry in entries {
            self.rows[entry.index as usize].count += 1;
            self.entries.push(entry);
        }
        let end = self.entries.len();
        self.entries.extend([Entry::default(); SPARE]);
        let limit = offset(end + SPARE);
        self.columns[j as usize] = Extent { start: start as u32, end: end as u32, limit };
        self.entry_count += end - start;
        self.members.push(j);
    }

    /// Notes the `number`th column that waits for a later kernel, so that pivots spare it fill.
    pub fn expect(&mut self, number: usize, entries: impl Iterator<Item = Entry>) {
        entries.for_each(|entry| self.rows[entry.index as usize].waiting |= 1 << (number % 64));
    }

    fn index_rows(&mut self) {
        let mut total = 0;
        self.row_count = 0;
        for row in self.rows.iter_mut().filter(|row| row.count > 0) {
            let limit = offset(total as usize + row.count as usize + SPARE);
            row.extent = Extent { start: total, end: total, limit };
            total = limit;
            self.row_count += 1;
        }
        self.pattern.resize(total as usize, 0);
        self.column_count = self.members.len();
        self.longest = self.row_count.max(self.column_count + u64::BITS as usize);
        self.column_buckets.reset(self.columns.len(), self.longest);
        self.row_buckets.reset(self.rows.len(), self.longest);
        for &j in &self.members {
            for entry in &self.entries[self.columns[j as usize].range()] {
                self.rows[entry.index as usize].extent.push(&mut self.pattern, j);
            }
        }
        for &j in self.members.iter().rev() {
            self.column_buckets.place(j, self.columns[j as usize].len());
        }
        for (i, row) in self.rows.iter().enumerate().rev().filter(|(_, row)| row.count > 0) {
            self.row_buckets.place(i as u32, row.weight());
        }
    }

    /// Pivots on every column or finds it dependent, and returns the work. If there may be
    /// `spare_rows`, growth along chains of pivots is kept in check.
    pub fn eliminate(&mut self, factors: &mut Factors, rule: Rule, spare_rows: bool) -> f64 {
        self.index_rows();
        let mut work = cost::LU_LAYOUT.of(self.entry_count as f64, self.column_count as f64);
        while let Some(choice) = self.search(factors, rule) {
            let (rows, columns) = (self.row_count, self.column_count);
            if choice.fill > 0
                && rows.min(columns) >= DENSE_KERNEL_FROM.1
                && self.entry_count as f64 >= DENSE_KERNEL_FROM.0 * rows as f64 * columns as f64
            {
                self.members.retain(|&j| factors.column_steps[j as usize] == NONE);
                self.members.sort_by_key(|&j| self.columns[j as usize].len());
                let rows = (0..).zip(&self.rows).filter(|(_, row)| row.count > 0).map(|it| it.0);
                let column = |j: u32| &self.entries[self.columns[j as usize].range()];
                self.dense.load(self.rows.len(), rows, &self.members, column);
                work += self.dense.eliminate(factors, rule.least_pivot);
                break;
            }
            self.pivot(factors, choice.row, choice.column, spare_rows);
        }
        work + cost::LU_ELIMINATION.of(self.visited as f64, self.changed as f64)
    }

    /// Lists a row anew after its count has changed.
    #[inline]
    fn relist(&mut self, i: u32) {
        let row = &self.rows[i as usize];
        if row.count > 0 {
            self.row_buckets.place(i, row.weight());
        } else {
            self.row_buckets.remove(i);
            self.row_count -= 1;
        }
    }

    /// Takes out a column that has no pivot to offer.
    pub fn discard(&mut self, factors: &mut Factors, j: u32) {
        factors.column_steps[j as usize] = DEPENDENT;
        self.column_buckets.remove(j);
        self.column_count -= 1;
        for k in self.columns[j as usize].range() {
            let i = self.entries[k].index;
            self.rows[i as usize].count -= 1;
            self.entry_count -= 1;
            self.relist(i);
        }
    }

    /// Takes row `i` out of column `j`, and returns their entry.
    #[inline]
    fn extract(&mut self, i: u32, j: u32) -> f64 {
        let column = &mut self.columns[j as usize];
        let place = self.entries[column.range()].iter().position(|entry| entry.index == i);
        let place = column.start as usize + place.expect("rows and columns hold the same entries");
        self.entry_count -= 1;
        column.remove(&mut self.entries, place).value
    }

    fn pivot(&mut self, factors: &mut Factors, p: u32, q: u32, spare_rows: bool) {
        let pivot = self.extract(p, q);
        factors.pivot(p, q, pivot);
        self.column_buckets.remove(q);
        self.column_count -= 1;
        let pivot_row = &mut self.rows[p as usize];
        pivot_row.extent.prune(&mut self.pattern, &factors.column_steps);
        pivot_row.count = 0;
        let Row { extent, waiting, growth, .. } = *pivot_row;
        self.relist(p);

        let below = self.entries[self.columns[q as usize].range()].iter();
        factors.lower_columns.push(below.map(|it| Entry { value: it.value / pivot, ..*it }));
        let multipliers = factors.lower_columns.line(factors.pivots.len() - 1);
        self.entry_count -= multipliers.len();
        for &Entry { index, value } in multipliers {
            let row = &mut self.rows[index as usize];
            row.multiplier = value;
            row.count -= 1;
            row.waiting |= waiting;
            if spare_rows {
                row.growth = row.growth.max(growth * value.abs() as f32);
            }
            if row.extent.len() > 2 * row.count as usize + SPARE {
                row.extent.prune(&mut self.pattern, &factors.column_steps);
            }
            row.extent.reserve(&mut self.pattern, extent.len());
        }
        factors.upper_rows.push(extent.range().map(|k| {
            let j = self.pattern[k];
            let value = self.extract(p, j);
            if !multipliers.is_empty() {
                self.subtract(j, value, multipliers);
            }
            self.visited += self.columns[j as usize].len() + multipliers.len();
            self.column_buckets.place(j, self.columns[j as usize].len());
            Entry { index: j, value }
        }));
        for entry in multipliers {
            self.rows[entry.index as usize].multiplier = 0.0;
            self.relist(entry.index);
        }
        self.changed += 2 + multipliers.len() + extent.len();
    }

    /// Subtracts `factor` times the `multipliers` from column `j`.
    #[inline]
    fn subtract(&mut self, j: u32, factor: f64, multipliers: &[Entry]) {
        let (mut column, rows) = (self.columns[j as usize], &mut self.rows[..]);
        let (before, visit, mut has_cancelled) = (column.len(), self.visits.wrapping_add(1), false);
        for entry in &mut self.entries[column.range()] {
            let row = &mut rows[entry.index as usize];
            let value = entry.value - factor * row.multiplier;
            (entry.value, row.visit) = (value, visit);
            has_cancelled |= value.abs() <= DROPPED_BELOW;
        }
        for place in column.range().rev().take(if has_cancelled { before } else { 0 }) {
            if { self.entries[place].value }.abs() <= DROPPED_BELOW {
                let i = column.remove(&mut self.entries, place).index;
                let row = &mut rows[i as usize];
                let listed = row.extent.range().find(|&k| self.pattern[k] == j);
                row.extent.remove(&mut self.pattern, listed.expect("the row names the column"));
                row.count -= 1;
            }
        }
        column.reserve(&mut self.entries, multipliers.len());
        for &Entry { index, value } in multipliers {
            let (row, value) = (&mut rows[index as usize], -factor * value);
            if row.visit != visit && value.abs() > DROPPED_BELOW {
                column.push(&mut self.entries, Entry { index, value });
                row.extent.push(&mut self.pattern, j);
                row.count += 1;
            }
        }
        self.entry_count = self.entry_count + column.len() - before;
        (self.columns[j as usize], self.visits) = (column, visit);
    }
}
