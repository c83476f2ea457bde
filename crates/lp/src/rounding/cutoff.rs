//! Where noise may end and data begin, among numbers that are in comparable units.
//!
//! Noise can outnumber the data, and so can limits that stand for infinity, so no average of all the
//! numbers will do. But a number that forces its variable away from zero, as a demand does, never
//! stands for infinity.

use crate::parameters::{GROUP_GAP, LAST_DIGIT, LIMIT_QUANTILE};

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

/// Counts of numbers by size, in increasing order.
pub(super) struct Histogram(Vec<Bin>);

/// The size of the data among `bins`.
fn typical(bins: &[Bin]) -> Option<f64> {
    let quantile = |share: f64, count: fn(&Bin) -> usize| {
        let mut left = (bins.iter().map(count).sum::<usize>() as f64 * share) as usize;
        let found =
            bins.iter().find(|bin| left.checked_sub(count(bin)).map(|it| left = it).is_none());
        found.map(|bin| 2f64.powi(bin.exponent))
    };
    quantile(0.5, |bin| bin.forcing).or_else(|| quantile(LIMIT_QUANTILE, |bin| bin.limits))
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
        typical(&self.0[first..])
    }

    /// The top of the highest group of numbers that is at most this `share` of the data above it, or is
    /// lost in the last digit of the largest; zero if there is none. Numbers from `least_datum` on are data.
    pub fn cutoff(&self, share: f64, least_datum: f64) -> f64 {
        let bins = &self.0;
        let top = |k: usize| {
            let (size, above) = (2f64.powi(bins[k].exponent), &bins[k + 1..]);
            let ends_a_group = above.first()?.exponent - bins[k].exponent > GROUP_GAP;
            let is_lost = ends_a_group && size <= LAST_DIGIT * 2f64.powi(above.last()?.exponent);
            (2.0 * size <= least_datum && (is_lost || size <= share * typical(above)?))
                .then_some(2.0 * size)
        };
        (0..bins.len()).rev().find_map(top).unwrap_or(0.0)
    }
}
