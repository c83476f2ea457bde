//! Where noise may end and data begin, among numbers that are in comparable units.
//!
//! Noise can outnumber the data, and so can limits that stand for infinity, so no average of all the
//! numbers will do. But a number that forces its variable away from zero, as a demand does, never
//! stands for infinity.

use crate::parameters::{GROUP_GAP, LAST_DIGIT, LIMIT_QUANTILE, USUAL_SIZE};

/// What a number does to a point at zero.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// It rules that point out.
    Forcing,
    /// It allows it, and may never be reached.
    Limit,
}

/// The numbers with one binary exponent.
#[derive(Clone, Copy)]
struct Bin {
    exponent: i32,
    forcing: usize,
    limits: usize,
}

/// A size below which all numbers may be noise.
#[derive(Clone, Copy, Default)]
pub(super) struct Cutoff {
    pub level: f64,
    /// Whether noise is the likelier reading, rather than data under huge limits.
    pub is_likely: bool,
    /// How many numbers are above it.
    pub above: usize,
}

/// Counts of numbers by size, in increasing order.
pub(super) struct Histogram(Vec<Bin>);

/// The size of the data among `bins`, and what kind of number tells it.
fn typical(bins: &[Bin]) -> Option<(f64, Role)> {
    let quantile = |share: f64, count: fn(&Bin) -> usize| {
        let mut left = (bins.iter().map(count).sum::<usize>() as f64 * share) as usize;
        let found =
            bins.iter().find(|bin| left.checked_sub(count(bin)).map(|it| left = it).is_none());
        found.map(|bin| 2f64.powi(bin.exponent))
    };
    let forcing = quantile(0.5, |bin| bin.forcing).map(|size| (size, Role::Forcing));
    forcing.or_else(|| Some((quantile(LIMIT_QUANTILE, |bin| bin.limits)?, Role::Limit)))
}

impl Histogram {
    /// Zeros and infinities are passed over.
    pub fn new(numbers: impl Iterator<Item = (f64, Role)>) -> Self {
        let mut counts = vec![[0u32; 2]; 2048];
        for (number, role) in numbers.filter(|(number, _)| *number != 0.0 && number.is_finite()) {
            counts[(number.abs().to_bits() >> 52) as usize][role as usize] += 1;
        }
        let filled = (-1023..).zip(counts).filter(|(_, counts)| *counts != [0, 0]);
        let bin = |(exponent, [forcing, limits]): (_, [u32; 2])| Bin {
            exponent,
            forcing: forcing as usize,
            limits: limits as usize,
        };
        Self(filled.map(bin).collect())
    }

    /// Whether the smallest number is at most this `share` of the largest.
    pub fn spans(&self, share: f64) -> bool {
        let ends = self.0.first().zip(self.0.last());
        ends.is_some_and(|(least, most)| 2f64.powi(least.exponent - most.exponent) <= share)
    }

    /// A size above the group that holds the largest number up to `level`, and below the next group.
    pub fn end_of_group(&self, level: f64) -> Option<f64> {
        let last = self.0.iter().rposition(|bin| 2f64.powi(bin.exponent) <= level)?;
        let gap =
            self.0[last..].windows(2).find(|it| it[1].exponent - it[0].exponent > GROUP_GAP)?;
        Some(2f64.powi(gap[0].exponent + 1))
    }

    /// The size of the data above `level`.
    pub fn typical_above(&self, level: f64) -> Option<f64> {
        let first = self.0.partition_point(|bin| 2f64.powi(bin.exponent) < level);
        typical(&self.0[first..]).map(|(size, _)| size)
    }

    /// In increasing order, the top of each group of numbers that is at most this `share` of the
    /// data above it, or is lost in the last digit of the largest.
    pub fn cutoffs(&self, share: f64) -> Vec<Cutoff> {
        let bins = &self.0;
        let ends_a_group = |k: usize| bins[k + 1].exponent - bins[k].exponent > GROUP_GAP;
        let after = |k: usize| {
            let (size, above) = (2f64.powi(bins[k].exponent), &bins[k + 1..]);
            let (data, role) = typical(above)?;
            let is_lost = size <= LAST_DIGIT * 2f64.powi(above.last()?.exponent) && ends_a_group(k);
            let is_small = size <= share * data;
            (is_small || is_lost).then(|| Cutoff {
                level: 2.0 * size,
                is_likely: match role {
                    Role::Forcing => is_small,
                    Role::Limit => size * data < USUAL_SIZE * USUAL_SIZE,
                },
                above: above.iter().map(|bin| bin.forcing + bin.limits).sum(),
            })
        };
        let all: Vec<_> = (0..bins.len()).map(after).collect();
        let tops = (0..all.len())
            .filter_map(|k| all[k].filter(|_| all[k + 1].is_none() || ends_a_group(k)));
        tops.collect()
    }

    /// The highest of those that is likely; with none, a level of zero.
    pub fn likely_cutoff(&self, share: f64) -> Cutoff {
        self.cutoffs(share).into_iter().rfind(|it| it.is_likely).unwrap_or_default()
    }
}
