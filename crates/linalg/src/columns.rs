//! A sparse matrix with 32-bit indices, which the memory-bound inner loops read faster.

#![allow(missing_docs, reason = "it serves the other crates here, and is hidden")]

use std::ops::Range;

/// A matrix by columns.
#[derive(Clone, Debug)]
pub struct Columns {
    pub row_count: usize,
    pub offsets: Vec<u32>,
    pub rows: Vec<u32>,
    pub values: Vec<f64>,
    /// Where each run of equally long columns ends, for those that were pushed.
    run_ends: Vec<u32>,
}

/// One column of a [`Columns`].
#[derive(Clone, Copy)]
pub struct Column<'a> {
    pub rows: &'a [u32],
    pub values: &'a [f64],
}

impl<'a> Column<'a> {
    #[inline(always)]
    fn split<const LENGTH: usize>(self, first: usize, visit: &mut impl FnMut(usize, Column<'_>)) {
        let columns =
            self.rows.as_chunks::<LENGTH>().0.iter().zip(self.values.as_chunks::<LENGTH>().0);
        for (j, (rows, values)) in (first..).zip(columns) {
            visit(j, Column { rows, values });
        }
    }

    #[inline(always)]
    fn split_by(
        mut self,
        length: usize,
        columns: Range<usize>,
        visit: &mut impl FnMut(usize, Column<'_>),
    ) {
        for j in columns {
            let (rows, values);
            ((rows, self.rows), (values, self.values)) =
                (self.rows.split_at(length), self.values.split_at(length));
            visit(j, Column { rows, values });
        }
    }

    #[inline]
    pub fn entries(self) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + 'a {
        self.rows.iter().zip(self.values).map(|(&i, &value)| (i as usize, value))
    }

    #[inline]
    pub fn dot(self, vector: &[f64]) -> f64 {
        self.entries().map(|(i, value)| value * vector[i]).sum()
    }

    /// out ← out + factor · column.
    #[inline]
    pub fn add_to(self, factor: f64, out: &mut [f64]) {
        self.entries().for_each(|(i, value)| out[i] += factor * value);
    }
}

impl Columns {
    pub fn with_capacity(row_count: usize, nonzeros: usize) -> Self {
        let (rows, values) = (Vec::with_capacity(nonzeros), Vec::with_capacity(nonzeros));
        Self { row_count, offsets: vec![0], rows, values, run_ends: Vec::new() }
    }

    pub fn from_parts(
        row_count: usize,
        offsets: Vec<u32>,
        rows: Vec<u32>,
        values: Vec<f64>,
    ) -> Self {
        Self { row_count, offsets, rows, values, run_ends: Vec::new() }
    }

    pub fn push(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        for (row, value) in entries {
            self.rows.push(row as u32);
            self.values.push(value);
        }
        self.offsets.push(self.rows.len() as u32);
        let j = self.count() - 1;
        if j > 0 && self.span(j).len() == self.span(j - 1).len() {
            self.run_ends.pop();
        }
        self.run_ends.push(j as u32 + 1);
    }

    /// Keeps only the first `count` columns.
    pub fn truncate(&mut self, count: usize) {
        self.offsets.truncate(count + 1);
        self.rows.truncate(self.offsets[count] as usize);
        self.values.truncate(self.rows.len());
        self.run_ends.retain(|&end| (end as usize) < count);
        self.run_ends.extend((count > 0).then_some(count as u32));
    }

    /// Visits each column that was pushed. A run of equally short ones gets a loop of its own, with
    /// no branch on their length, which is over twice as fast.
    #[inline(always)]
    pub fn sweep(&self, visit: impl FnMut(usize, Column<'_>)) {
        self.sweep_part(0..self.count(), visit);
    }

    /// As [`Self::sweep`], for these columns.
    #[inline(always)]
    pub fn sweep_part(&self, columns: Range<usize>, mut visit: impl FnMut(usize, Column<'_>)) {
        let mut start = columns.start;
        for end in self.run_ends.iter().map(|&end| columns.end.min(end as usize)) {
            if end <= start {
                continue;
            }
            let run = self.part(self.offsets[start] as usize..self.offsets[end] as usize);
            match self.span(start).len() {
                1 => run.split::<1>(start, &mut visit),
                2 => run.split::<2>(start, &mut visit),
                3 => run.split::<3>(start, &mut visit),
                4 => run.split::<4>(start, &mut visit),
                5 => run.split::<5>(start, &mut visit),
                6 => run.split::<6>(start, &mut visit),
                length => run.split_by(length, start..end, &mut visit),
            }
            start = end;
        }
    }

    pub fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub fn span(&self, j: usize) -> Range<usize> {
        self.offsets[j] as usize..self.offsets[j + 1] as usize
    }

    #[inline]
    pub fn part(&self, span: Range<usize>) -> Column<'_> {
        Column { rows: &self.rows[span.clone()], values: &self.values[span] }
    }

    #[inline]
    pub fn column(&self, j: usize) -> Column<'_> {
        self.part(self.span(j))
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Column<'_>> {
        self.offsets.windows(2).map(|pair| self.part(pair[0] as usize..pair[1] as usize))
    }

    /// The transpose, with `count` columns, after row i is renamed `rename(i)`. Its columns
    /// are sorted.
    pub fn transposed(&self, count: usize, rename: impl Fn(usize) -> usize) -> Self {
        let mut offsets = vec![0; count + 1];
        self.rows.iter().for_each(|&i| offsets[rename(i as usize) + 1] += 1);
        (0..count).for_each(|i| offsets[i + 1] += offsets[i]);
        let mut next = offsets.clone();
        let (mut rows, mut values) = (vec![0; self.rows.len()], vec![0.0; self.rows.len()]);
        for (j, column) in self.iter().enumerate() {
            for (i, value) in column.entries() {
                let slot = &mut next[rename(i)];
                (rows[*slot as usize], values[*slot as usize]) = (j as u32, value);
                *slot += 1;
            }
        }
        Self::from_parts(self.count(), offsets, rows, values)
    }
}
