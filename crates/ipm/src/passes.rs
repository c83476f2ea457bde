//! Passes over long vectors and over the matrix, shared among threads. The number of threads changes no bit.

use std::ops::Range;

use actipm_linalg::team::Team;
use actipm_lp::dense;

use crate::columns::{Column, Columns};

/// out ← out + factor · v.
pub(crate) fn add_scaled(team: Team, out: &mut [f64], factor: f64, vector: &[f64]) {
    team.fill(out, |range, out| dense::add_scaled(out, factor, &vector[range]));
}

/// aᵀb, over the length of a.
pub(crate) fn dot(team: Team, a: &[f64], b: &[f64]) -> f64 {
    team.fold(a.len(), |part| dense::dot(&a[part.clone()], &b[part]), |a, b| a + b)
}

/// ‖v‖∞, or ∞ if an entry is NaN.
pub(crate) fn max_norm(team: Team, vector: &[f64]) -> f64 {
    team.fold(vector.len(), |part| dense::max_norm(&vector[part]), f64::max)
}

/// Passes over a matrix's columns that add a multiple of each to a vector.
///
/// One thread adds as it goes. Several find the multiples first, and then add them up by rows, each in the order
/// of the columns.
#[derive(Clone, Debug)]
pub(crate) struct Sweeper(Option<Shared>);

#[derive(Clone, Debug)]
struct Shared {
    team: Team,
    /// The threads' parts of the columns, and of the rows.
    column_parts: Vec<Range<usize>>,
    row_parts: Vec<Range<usize>>,
    by_rows: Columns,
    multiples: Vec<f64>,
}

/// So many ranges of the columns of `a`, with about as much work each. A column counts as one more entry.
fn parts(a: &Columns, count: usize) -> Vec<Range<usize>> {
    let work = |j: usize| a.offsets[j] as usize + j;
    let mut ends = vec![0];
    for k in 1..=count {
        let goal = k * work(a.count()) / count;
        ends.extend((ends[k - 1]..=a.count()).find(|&j| work(j) >= goal));
    }
    ends.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// The `parts` of `vector`, which are empty if that is.
fn split<'a>(
    mut vector: &'a mut [f64],
    parts: &[Range<usize>],
) -> impl Iterator<Item = &'a mut [f64]> {
    parts.iter().map(move |part| vector.split_off_mut(..part.len()).unwrap_or_default())
}

impl Shared {
    /// Sets each entry of `out` to `of` its row's number and entries.
    #[inline(always)]
    fn each_row(&self, out: &mut [f64], of: impl Fn(usize, Column<'_>) -> f64 + Sync) {
        self.team.each(self.row_parts.iter().zip(split(out, &self.row_parts)), |(part, out)| {
            part.clone().zip(out).for_each(|(i, out)| *out = of(i, self.by_rows.column(i)));
        });
    }
}

impl Sweeper {
    pub fn new(a: &Columns, team: Team) -> Self {
        let count = team.parts(a.rows.len() / 4);
        Self((count > 1).then(|| {
            let by_rows = a.transposed(a.row_count, |i| i);
            Shared {
                team,
                column_parts: parts(a, count),
                row_parts: parts(&by_rows, count),
                by_rows,
                multiples: vec![0.0; a.count()],
            }
        }))
    }

    /// Calls `visit` with each column of `a` and its entry of `out`. Sets `total` to `start` plus each column as many
    /// times as that returns. Any of the vectors may be empty; `start` is then zero.
    #[inline(always)]
    pub fn run(
        &mut self,
        a: &Columns,
        out: &mut [f64],
        (start, total): (&[f64], &mut [f64]),
        visit: impl Fn(usize, Column<'_>, &mut f64) -> f64 + Sync,
    ) {
        let Some(shared) = &mut self.0 else {
            match start.is_empty() {
                true => total.fill(0.0),
                false => total.copy_from_slice(start),
            }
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
        let Shared { team, column_parts, multiples, .. } = shared;
        let vectors = split(out, column_parts).zip(split(multiples, column_parts));
        team.each(column_parts.iter().zip(vectors), |(part, (out, multiples))| {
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
            let shared = &*shared;
            let (multiples, first) =
                (&shared.multiples[..], |i| start.get(i).copied().unwrap_or(0.0));
            shared.each_row(total, |i, row| {
                row.entries().fold(first(i), |sum, (j, entry)| sum + multiples[j] * entry)
            });
        }
    }

    /// out ← the diagonal of AΘAᵀ.
    pub fn normal_diagonal(&self, a: &Columns, theta: &[f64], out: &mut [f64]) {
        if let Some(shared) = &self.0 {
            return shared.each_row(out, |_, row| {
                row.entries().fold(0.0, |sum, (j, entry)| sum + theta[j] * entry * entry)
            });
        }
        out.fill(0.0);
        a.sweep(
            #[inline(always)]
            |j, column| column.entries().for_each(|(i, entry)| out[i] += theta[j] * entry * entry),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_of_parts_gives_the_plain_loop() {
        let (m, n) = (16_387, 40_961);
        let mut a = Columns::with_capacity(m, 0);
        (0..n).for_each(|j| a.push((0..j * 7 / n).map(|k| ((j + 11 * k) % m, k as f64 - 2.0))));
        let x: Vec<_> = (0..n).map(|j| (j as f64).sin()).collect();
        let (mut product, mut squares, mut dots) = (vec![1.0; m], vec![0.0; m], Vec::new());
        for (column, &weight) in a.iter().zip(&x) {
            column.add_to(weight, &mut product);
            column.entries().for_each(|(i, entry)| squares[i] += weight * entry * entry);
            dots.push(column.dot(&x));
        }
        for team in [1, 2, 3, 64].map(Team) {
            let mut sweeper = Sweeper::new(&a, team);
            assert_eq!(sweeper.0.is_none(), team.0 == 1);
            let (mut out, mut total) = (vec![0.0; n], vec![7.0; m]);
            sweeper.run(&a, &mut out, (&vec![1.0; m], &mut total), |j, column, out| {
                *out = column.dot(&x);
                x[j]
            });
            assert!(out == dots && total == product, "{team:?}");
            sweeper.normal_diagonal(&a, &x, &mut total);
            assert!(total == squares, "{team:?}");
        }
    }
}
