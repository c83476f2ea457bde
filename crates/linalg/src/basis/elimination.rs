//! The order of a factorisation: column singletons, row singletons, the kernel that they leave,
//! and last the kernel's long columns.

use super::factors::Factors;
use super::kernel::{Kernel, Rule};
use super::lines::{Entry, Lines, NONE};
use super::sweep::Pending;
use crate::cost;
use crate::parameters::{DROPPED_BELOW, LONG_FACTOR, MIN_LONG};

/// The step of a column that depends on the others.
pub(super) const DEPENDENT: u32 = NONE - 1;

/// The matrix and the workspace of a factorisation, whose memory serves the next one too.
#[derive(Clone, Debug, Default)]
pub(super) struct Elimination {
    pub columns: Lines,
    rows: Lines,
    /// The entries in rows and columns that have no pivot yet.
    column_counts: Vec<u32>,
    row_counts: Vec<u32>,
    queue: Vec<u32>,
    kernel: Kernel,
    /// The entries of U in the long columns, each with its column.
    late: Vec<(u32, Entry)>,
    /// A long column while it is brought up to date, and zero otherwise.
    values: Vec<f64>,
    pending: Pending,
}

impl Elimination {
    /// Factors the columns, of `size` rows, as far as they are independent. Returns the work.
    pub fn run(&mut self, factors: &mut Factors, size: usize, rule: Rule) -> f64 {
        factors.reset(size, self.columns.count());
        self.rows.transpose(&self.columns, size, &[]);
        self.late.clear();
        for (counts, lines) in
            [(&mut self.column_counts, &self.columns), (&mut self.row_counts, &self.rows)]
        {
            counts.clear();
            counts.extend(lines.spans.iter().map(|span| span.end - span.start));
        }
        let dependent = self.take_column_singletons(factors, rule);
        let is_square = self.columns.count() == size && dependent == 0;
        self.take_row_singletons(factors, rule, is_square);
        let work = self.eliminate_kernel(factors, rule, is_square);
        factors.finish(&mut self.late);
        let entries = [&self.columns, &factors.lower_rows, &factors.upper_rows]
            .map(|lines| lines.entries.len() as f64);
        work + cost::LU_LAYOUT.of(entries.iter().sum(), size as f64)
    }

    /// Their rows go into U as they are. Returns how many columns turned out to be dependent.
    fn take_column_singletons(&mut self, factors: &mut Factors, rule: Rule) -> usize {
        let (counts, queue) = (&mut self.column_counts[..], &mut self.queue);
        queue.clear();
        queue.extend((0..counts.len() as u32).filter(|&j| counts[j as usize] <= 1));
        let (mut next, mut dependent) = (0, 0);
        while let Some(&j) = queue.get(next) {
            next += 1;
            let is_open = |entry: &&Entry| factors.row_steps[entry.index as usize] == NONE;
            match self.columns.line(j as usize).iter().find(is_open).map(|it| (it.index, it.value))
            {
                Some((i, value)) if value.abs() >= rule.least_pivot => {
                    factors.pivot(i, j, value);
                    factors.lower_columns.push([]);
                    let others = self.rows.line(i as usize).iter().filter(|it| it.index != j);
                    factors.upper_rows.push(others.copied().inspect(|entry| {
                        counts[entry.index as usize] -= 1;
                        if counts[entry.index as usize] == 1 {
                            queue.push(entry.index);
                        }
                    }));
                }
                small => {
                    small.into_iter().for_each(|(i, _)| self.row_counts[i as usize] -= 1);
                    factors.column_steps[j as usize] = DEPENDENT;
                    dependent += 1;
                }
            }
        }
        dependent
    }

    /// Their columns go into L. A square matrix has no choice but to pivot on them; in another,
    /// only those are taken that cause no growth.
    fn take_row_singletons(&mut self, factors: &mut Factors, rule: Rule, is_square: bool) {
        let (counts, queue) = (&mut self.row_counts[..], &mut self.queue);
        queue.clear();
        let is_singleton = |&i: &usize| counts[i] == 1 && factors.row_steps[i] == NONE;
        queue.extend((0..counts.len()).filter(is_singleton).map(|i| i as u32));
        let mut next = 0;
        while let Some(&i) = queue.get(next) {
            next += 1;
            let is_open = |entry: &&Entry| factors.column_steps[entry.index as usize] == NONE;
            let Some(&Entry { index: j, value: pivot }) =
                self.rows.line(i as usize).iter().find(is_open)
            else {
                continue;
            };
            let column = self.columns.line(j as usize).iter();
            let below =
                column.filter(|it| it.index != i && factors.row_steps[it.index as usize] == NONE);
            let is_stable = is_square || below.clone().all(|it| { it.value }.abs() <= pivot.abs());
            if !(is_stable && pivot.abs() >= rule.least_pivot) {
                continue;
            }
            factors.lower_columns.push(below.map(|&Entry { index, value }| {
                counts[index as usize] -= 1;
                if counts[index as usize] == 1 {
                    queue.push(index);
                }
                Entry { index, value: value / pivot }
            }));
            factors.upper_rows.push([]);
            factors.pivot(i, j, pivot);
        }
    }

    fn eliminate_kernel(&mut self, factors: &mut Factors, rule: Rule, is_square: bool) -> f64 {
        let (size, first) = (self.rows.count(), factors.pivots.len());
        let mut open = std::mem::take(&mut self.queue);
        open.clear();
        open.extend((0..).zip(&factors.column_steps).filter(|it| *it.1 == NONE).map(|it| it.0));
        let mut work = 0.0;
        if !open.is_empty() {
            let length = |j: u32| self.column_counts[j as usize] as usize;
            let mean = open.iter().map(|&j| length(j)).sum::<usize>() / open.len();
            let longest = MIN_LONG.max(LONG_FACTOR * mean);
            self.kernel.reset(size, self.columns.count());
            let mut waiting = 0;
            for k in 0..open.len() {
                let (j, column) = (open[k], self.columns.line(open[k] as usize).iter().copied());
                let active = column.filter(|it| factors.row_steps[it.index as usize] == NONE);
                if length(j) > longest {
                    self.kernel.expect(waiting, active);
                    open[waiting] = j;
                    waiting += 1;
                } else {
                    self.kernel.push(j, active);
                }
            }
            open.truncate(waiting);
            work += self.kernel.eliminate(factors, rule, !is_square || waiting > 0);
        }
        if !open.is_empty() {
            self.kernel.reset(size, self.columns.count());
            self.values.resize(size, 0.0);
            self.pending.resize(2 * size);
            work += open.iter().map(|&j| self.catch_up(factors, j, first)).sum::<f64>();
            work += self.kernel.eliminate(factors, rule, !is_square);
        }
        self.queue = open;
        work
    }

    /// Applies the steps from `first` on to column `j`, and hands the rest of it to the kernel.
    fn catch_up(&mut self, factors: &Factors, j: u32, first: usize) -> f64 {
        let (values, pending, steps) = (&mut self.values, &mut self.pending, factors.pivots.len());
        // Rows without a pivot queue up behind the steps.
        let turn = |i: u32| match factors.row_steps[i as usize] {
            NONE => steps + i as usize,
            step => step as usize,
        };
        for &Entry { index, value } in self.columns.line(j as usize) {
            if turn(index) >= first {
                values[index as usize] = value;
                pending.insert(turn(index));
            }
        }
        let (mut k, mut listed, mut scattered) = (first, 0, 0);
        let rest = std::iter::from_fn(|| {
            loop {
                k = pending.pop(k)?;
                let row = factors.rows.get(k).copied().unwrap_or_else(|| (k - steps) as u32);
                let solved = std::mem::take(&mut values[row as usize]);
                listed += 1;
                if solved.abs() <= DROPPED_BELOW {
                    continue;
                } else if k >= steps {
                    return Some(Entry { index: row, value: solved });
                }
                self.late.push((j, Entry { index: k as u32, value: solved }));
                for &Entry { index, value } in factors.lower_columns.line(k) {
                    values[index as usize] -= solved * value;
                    pending.insert(turn(index));
                    scattered += 1;
                }
            }
        });
        self.kernel.push(j, rest);
        cost::LISTED * listed as f64 + cost::SCATTERED * scattered as f64
    }
}
