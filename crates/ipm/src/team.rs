//! Loops over long vectors and over the matrix, shared among threads.
//!
//! Every sum takes its terms in an order that the number of threads does not change, so neither do the iterates.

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

    /// The results of `work` on the parts of `0..length`, combined in order. The parts have a fixed length.
    #[inline]
    pub fn fold<T: Send>(
        self,
        length: usize,
        work: impl Fn(Range<usize>) -> T + Sync,
        combine: impl Fn(T, T) -> T,
    ) -> T {
        let part = |start: usize| work(start..length.min(start + MIN_THREAD_PART));
        let combined = match self.part(length) {
            Some(_) => {
                let results: Vec<_> =
                    (0..length).into_par_iter().step_by(MIN_THREAD_PART).map(part).collect();
                results.into_iter().reduce(combine)
            }
            None => (0..length).step_by(MIN_THREAD_PART).map(part).reduce(combine),
        };
        combined.unwrap_or_else(|| work(0..0))
    }

    /// out ← out + factor · v.
    pub fn add_scaled(self, out: &mut [f64], factor: f64, vector: &[f64]) {
        self.fill(out, |range, out| add_scaled(out, factor, &vector[range]));
    }
}

/// Passes over a matrix's columns that add a multiple of each to a vector.
///
/// One thread adds as it goes. Several find the multiples first, and then add them up by rows, each in the order
/// of the columns.
#[derive(Clone, Debug)]
pub(crate) struct Sweeper(Option<Shared>);

#[derive(Clone, Debug)]
struct Shared {
    /// The threads' parts of the columns, and of the rows.
    column_parts: Vec<Range<usize>>,
    row_parts: Vec<Range<usize>>,
    by_rows: Columns,
    multiples: Vec<f64>,
}

/// So many ranges of the columns of `a`, with about as many entries each.
fn parts(a: &Columns, count: usize) -> Vec<Range<usize>> {
    let end = |k: usize| match k {
        _ if k == count => a.count(),
        _ => a.offsets.partition_point(|&offset| (offset as usize) < k * a.rows.len() / count),
    };
    (0..count).map(|k| end(k)..end(k + 1)).collect()
}

/// The `parts` of `vector`, which are empty if that is.
fn split<'a>(mut vector: &'a mut [f64], parts: &[Range<usize>]) -> Vec<&'a mut [f64]> {
    parts.iter().map(|part| vector.split_off_mut(..part.len()).unwrap_or_default()).collect()
}

impl Sweeper {
    pub fn new(a: &Columns, team: Team) -> Self {
        let count = team.0.min(a.rows.len() / (4 * MIN_THREAD_PART));
        Self((count > 1).then(|| {
            let by_rows = a.transposed(a.row_count, |i| i);
            Shared {
                column_parts: parts(a, count),
                row_parts: parts(&by_rows, count),
                by_rows,
                multiples: vec![0.0; a.count()],
            }
        }))
    }

    /// Calls `visit` with each column of `a` and its entry of `out`, and adds the column to `total` as many times as
    /// that returns. Either vector may be empty.
    #[inline(always)]
    pub fn run(
        &mut self,
        a: &Columns,
        (out, total): (&mut [f64], &mut [f64]),
        visit: impl Fn(usize, Column<'_>, &mut f64) -> f64 + Sync,
    ) {
        let Some(Shared { column_parts, row_parts, by_rows, multiples }) = &mut self.0 else {
            let adds = !total.is_empty();
            return a.sweep(
                #[inline(always)]
                |j, column| {
                    let multiple = visit(j, column, out.get_mut(j).unwrap_or(&mut 0.0));
                    if adds {
                        column.add_to(multiple, total);
                    }
                },
            );
        };
        (&*column_parts, split(out, column_parts), split(multiples, column_parts))
            .into_par_iter()
            .for_each(|(part, out, multiples)| {
                a.sweep_part(
                    part.clone(),
                    #[inline(always)]
                    |j, column| {
                        multiples[j - part.start] =
                            visit(j, column, out.get_mut(j - part.start).unwrap_or(&mut 0.0))
                    },
                );
            });
        if !total.is_empty() {
            (&*row_parts, split(total, row_parts)).into_par_iter().for_each(|(part, total)| {
                for (i, sum) in part.clone().zip(total) {
                    *sum = by_rows
                        .column(i)
                        .entries()
                        .fold(*sum, |sum, (j, entry)| sum + multiples[j] * entry);
                }
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_of_parts_gives_the_plain_loop() {
        let (m, n) = (2 * MIN_THREAD_PART + 3, 5 * MIN_THREAD_PART + 1);
        let mut a = Columns::with_capacity(m, 0);
        (0..n).for_each(|j| a.push((0..j * 7 / n).map(|k| ((j + 11 * k) % m, k as f64 - 2.0))));
        let x: Vec<_> = (0..n).map(|j| (j as f64).sin()).collect();
        let (mut product, mut dots) = (vec![1.0; m], Vec::new());
        for (column, &weight) in a.iter().zip(&x) {
            column.add_to(weight, &mut product);
            dots.push(column.dot(&x));
        }
        for team in [1, 2, 3, 64].map(Team) {
            let mut sweeper = Sweeper::new(&a, team);
            assert_eq!(sweeper.0.is_none(), team.0 == 1);
            for _ in 0..2 {
                let (mut out, mut total) = (vec![0.0; n], vec![1.0; m]);
                sweeper.run(&a, (&mut out, &mut total), |j, column, out| {
                    *out = column.dot(&x);
                    x[j]
                });
                assert!(out == dots && total == product, "{team:?}");
            }
            let mut tripled = x.clone();
            team.add_scaled(&mut tripled, 2.0, &x);
            assert!(tripled.iter().zip(&x).all(|(tripled, x)| *tripled == x + 2.0 * x));
            let sum = |team: Team| team.fold(n, |part| x[part].iter().sum::<f64>(), |a, b| a + b);
            assert!(
                sum(team) == sum(Team::ALONE) && (sum(team) - x.iter().sum::<f64>()).abs() < 1e-9
            );
        }
    }
}
