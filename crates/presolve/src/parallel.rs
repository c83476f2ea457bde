//! Rows that are multiples of each other, and columns that are.

use actipm_lp::{Bounds, Side};
use foldhash::{HashMap, HashMapExt};

use crate::Outcome;
use crate::parameters::NEGLIGIBLE;
use crate::stack::{Cause, Reduction};
use crate::tolerance::intersect;
use crate::work::Work;

/// A fixed, irregular weight in [1, 2) for each index.
fn weight(index: usize) -> f64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    1.0 + (mixed >> 12) as f64 / (1u64 << 52) as f64
}

/// Sums over a line, an entry at a time.
#[derive(Clone, Copy, Default)]
struct Fingerprint {
    sum: f64,
    size: f64,
    pattern: u64,
}

impl Fingerprint {
    fn add(&mut self, weight: f64, value: f64) {
        (self.sum, self.size) = (self.sum + weight * value, self.size + value.abs());
        self.pattern = self.pattern.wrapping_add(weight.to_bits());
    }

    /// Multiples of a line share it, but for a rare miss by rounding.
    fn key(self) -> u64 {
        self.pattern ^ ((self.sum / self.size).abs().to_bits() >> 20)
    }
}

/// Each of these `lines` whose key an earlier one has, after the first that has it.
fn candidates(prints: &[Fingerprint], lines: impl Iterator<Item = usize>) -> Vec<(usize, usize)> {
    let mut firsts = HashMap::with_capacity(prints.len());
    let pairs = lines.map(|line| (*firsts.entry(prints[line].key()).or_insert(line), line));
    pairs.filter(|(first, line)| first != line).collect()
}

/// The r with `other` = r · `kept`, if there is one.
fn ratio(
    kept: impl Iterator<Item = (usize, f64)>,
    other: impl Iterator<Item = (usize, f64)>,
) -> Option<f64> {
    let (mut kept, mut other): (Vec<_>, Vec<_>) = (kept.collect(), other.collect());
    kept.sort_unstable_by_key(|entry| entry.0);
    other.sort_unstable_by_key(|entry| entry.0);
    let ratio = other.first()?.1 / kept.first()?.1;
    let agree = |(a, b): (&(usize, f64), &(usize, f64))| {
        a.0 == b.0 && (ratio * a.1 - b.1).abs() <= NEGLIGIBLE * b.1.abs()
    };
    (kept.len() == other.len() && kept.iter().zip(&other).all(agree)).then_some(ratio)
}

impl Work<'_> {
    pub(crate) fn merge_parallel_lines(&mut self) -> Outcome {
        let (m, n) = (self.row_bounds.len(), self.costs.len());
        // Merging rows changes nothing about which columns are parallel.
        let [mut of_rows, mut of_columns] = [m, n].map(|count| vec![Fingerprint::default(); count]);
        let weights: Vec<_> = (0..m.max(n)).map(weight).collect();
        for (i, j, entry) in self.matrix.triplets() {
            of_rows[i].add(weights[j], entry);
            of_columns[j].add(weights[i], entry);
        }
        for (kept, row) in candidates(&of_rows, (0..m).filter(|&i| self.matrix.row_length(i) > 1)) {
            if let Some(ratio) = ratio(self.matrix.row(kept), self.matrix.row(row)) {
                self.merge_rows(kept, row, ratio)?;
            }
        }
        let columns = (0..n).filter(|&j| self.matrix.column_length(j) > 0 && self.is_linear(j));
        for (kept, column) in candidates(&of_columns, columns) {
            if let Some(ratio) = ratio(self.matrix.column(kept), self.matrix.column(column)) {
                self.merge_columns(kept, column, ratio);
            }
        }
        Ok(())
    }

    fn merge_rows(&mut self, kept: usize, row: usize, ratio: f64) -> Outcome {
        let terms = self.row_terms[kept].max(self.row_terms[row] / ratio.abs());
        let (bounds, moved) =
            intersect(self.row_bounds[kept], self.row_bounds[row].divided(ratio), terms).map_err(
                |side| {
                    self.contradiction(side.flipped_if(ratio < 0.0), &[(row, 1.0), (kept, -ratio)])
                },
            )?;
        self.row_terms[kept] = terms;
        self.stack.push(Reduction::ParallelRow { kept, row, ratio, moved });
        self.set_row_bounds(kept, bounds);
        self.remove_row(row);
        Ok(())
    }

    /// With costs in the same ratio the two become one; otherwise the more expensive is fixed, if the
    /// other can take over without limit.
    fn merge_columns(&mut self, kept: usize, column: usize, ratio: f64) {
        let (kept_bounds, bounds) = (self.column_bounds[kept], self.column_bounds[column]);
        // The reduced costs satisfy z = excess + ratio · z_kept.
        let excess = self.costs[column] - ratio * self.costs[kept];
        let cover = kept_bounds.scaled(ratio.signum());
        if excess.abs() <= NEGLIGIBLE * self.costs[column].abs() {
            let term = bounds.scaled(ratio);
            self.stack.push(Reduction::ParallelColumn { kept, column, ratio, kept_bounds, bounds });
            self.column_terms[kept] += self.column_terms[column] * ratio.abs();
            self.remove_column(column);
            self.set_column_bounds(
                kept,
                Bounds::new(kept_bounds.lower + term.lower, kept_bounds.upper + term.upper),
            );
        } else if excess > 0.0 && cover.upper.is_infinite() && bounds.lower.is_finite() {
            self.fix_column(column, Cause::Dominated(Side::Lower));
        } else if excess < 0.0 && cover.lower.is_infinite() && bounds.upper.is_finite() {
            self.fix_column(column, Cause::Dominated(Side::Upper));
        }
    }
}
