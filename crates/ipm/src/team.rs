//! Loops over long vectors, cut into one part for each thread.
//!
//! The parts depend on the number of threads alone, and their results are combined in order, so a
//! run repeats. With one part, each loop is the plain one.

use std::ops::Range;

use actipm_lp::dense::add_scaled;
use rayon::prelude::*;

use crate::columns::{Column, Columns};
use crate::parameters::MIN_THREAD_PART;

/// The threads to use, from the current rayon pool.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Team(pub usize);

impl Team {
    pub const ALONE: Self = Self(1);

    /// The length of each part of a loop, unless it is one part.
    fn part(self, length: usize) -> Option<usize> {
        let parts = self.0.min(length / MIN_THREAD_PART);
        (parts > 1).then(|| length.div_ceil(parts))
    }

    /// Calls `work` on each part of `out`, with its range.
    #[inline]
    pub fn fill(self, out: &mut [f64], work: impl Fn(Range<usize>, &mut [f64]) + Sync) {
        let Some(part) = self.part(out.len()) else { return work(0..out.len(), out) };
        let parts = out.par_chunks_mut(part).enumerate();
        parts.for_each(|(k, out)| work(k * part..k * part + out.len(), out));
    }

    /// The results of `work` on the parts of `0..length`, combined.
    #[inline]
    pub fn fold<T: Send>(
        self,
        length: usize,
        work: impl Fn(Range<usize>) -> T + Sync,
        combine: impl Fn(T, T) -> T,
    ) -> T {
        let Some(part) = self.part(length) else { return work(0..length) };
        let starts = (0..length).into_par_iter().step_by(part);
        let results: Vec<_> = starts.map(|start| work(start..length.min(start + part))).collect();
        results.into_iter().reduce(combine).unwrap_or_else(|| work(0..0))
    }

    /// out ← out + factor · v.
    pub fn add_scaled(self, out: &mut [f64], factor: f64, vector: &[f64]) {
        self.fill(out, |range, out| add_scaled(out, factor, &vector[range]));
    }
}

/// Passes over a matrix's columns. Each part adds into a vector of its own.
#[derive(Clone, Debug)]
pub(crate) struct Sweeper {
    team: Team,
    /// Where each part of the columns ends; they have about as many entries each.
    ends: Vec<usize>,
    /// The sums of all parts but the first.
    sums: Vec<Vec<f64>>,
}

impl Sweeper {
    pub fn new(a: &Columns, team: Team) -> Self {
        // Adding up one more part must cost less than the part itself.
        let parts = team.0.min(a.rows.len() / MIN_THREAD_PART.max(a.row_count)).max(1);
        let end = |k: usize| {
            a.offsets.partition_point(|&offset| (offset as usize) < k * a.rows.len() / parts)
        };
        let ends = (1..parts).map(end).chain([a.count()]).collect();
        Self { team, ends, sums: vec![vec![0.0; a.row_count]; parts - 1] }
    }

    /// Calls `visit` with each column of `a`, its entry of `out` and a vector to add into. `total`
    /// gets all that is added. Either may be empty, if `visit` has no use for it.
    #[inline(always)]
    pub fn run(
        &mut self,
        a: &Columns,
        (out, total): (&mut [f64], &mut [f64]),
        visit: impl Fn(usize, Column<'_>, &mut f64, &mut [f64]) + Sync,
    ) {
        let part = |columns: Range<usize>, out: &mut [f64], sum: &mut [f64]| {
            let first = columns.start;
            a.sweep_part(
                columns,
                #[inline(always)]
                |j, column| visit(j, column, out.get_mut(j - first).unwrap_or(&mut 0.0), sum),
            );
        };
        if self.sums.is_empty() {
            return part(0..a.count(), out, total);
        }
        let (mut start, mut rest, rows) = (0, out, total.len());
        let sums =
            [&mut *total].into_iter().chain(self.sums.iter_mut().map(|sum| &mut sum[..rows]));
        let tasks = self.ends.iter().zip(sums).map(|(&end, sum)| {
            let own = rest.split_off_mut(..end - start).unwrap_or_default();
            (std::mem::replace(&mut start, end)..end, own, sum)
        });
        tasks.collect::<Vec<_>>().into_par_iter().enumerate().for_each(
            |(k, (columns, out, sum))| {
                if k > 0 {
                    sum.fill(0.0);
                }
                part(columns, out, sum);
            },
        );
        self.team.fill(total, |range, total| {
            self.sums.iter().for_each(|sum| add_scaled(total, 1.0, &sum[range.clone()]));
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With whole numbers, every order of the sums gives the same result.
    #[test]
    fn any_number_of_parts_gives_the_plain_loop() {
        let (m, n) = (2 * MIN_THREAD_PART + 3, 5 * MIN_THREAD_PART + 1);
        let mut a = Columns::with_capacity(m, 0);
        (0..n).for_each(|j| a.push((0..j * 7 / n).map(|k| ((j + 11 * k) % m, k as f64 - 2.0))));
        let x: Vec<_> = (0..n).map(|j| (j % 13) as f64).collect();
        let (mut product, mut dots) = (vec![1.0; m], Vec::new());
        for (column, &weight) in a.iter().zip(&x) {
            column.add_to(weight, &mut product);
            dots.push(column.dot(&x));
        }
        for team in [1, 2, 3, 64].map(Team) {
            let mut sweeper = Sweeper::new(&a, team);
            assert_eq!(sweeper.sums.is_empty(), team.0 == 1);
            for _ in 0..2 {
                let (mut out, mut total) = (vec![0.0; n], vec![1.0; m]);
                sweeper.run(&a, (&mut out, &mut total), |j, column, out, sum| {
                    *out = column.dot(&x);
                    column.add_to(x[j], sum);
                });
                assert!(out == dots && total == product, "{team:?}");
            }
            let mut tripled = x.clone();
            team.add_scaled(&mut tripled, 2.0, &x);
            let sum = team.fold(n, |part| tripled[part].iter().sum::<f64>(), |a, b| a + b);
            assert_eq!(sum, 3.0 * x.iter().sum::<f64>());
        }
    }
}
