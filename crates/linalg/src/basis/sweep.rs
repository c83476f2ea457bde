//! One triangular solve, at a cost that follows its nonzeros.
//!
//! Unknowns are numbered in pivot order, so a set of bits is a priority queue of those that may be
//! nonzero. That takes the place of Gilbert and Peierls's depth-first search: it needs no symbolic
//! pass, follows no entry that has cancelled, and can turn into a dense solve at any point.

use super::lines::{Entry, Lines, Span};
use crate::cost;
use crate::parameters::{DENSE_SOLVE_AFTER, DENSE_SOLVE_FROM, UPDATE_ENTRY_WEIGHT};

/// A set of unknowns: a bit for each, and a bit for each word of those.
#[derive(Clone, Debug, Default)]
pub(super) struct Pending {
    words: Vec<u64>,
    groups: Vec<u64>,
}

/// The lowest bit of a word that is not zero, or the highest.
#[inline(always)]
fn next_bit<const UP: bool>(word: u64) -> usize {
    (if UP { word.trailing_zeros() } else { word.ilog2() }) as usize
}

#[inline(always)]
fn insert(words: &mut [u64], groups: &mut [u64], k: usize) {
    words[k / 64] |= 1 << (k % 64);
    groups[k / 4096] |= 1 << (k / 64 % 64);
}

impl Pending {
    /// The set is empty.
    pub fn resize(&mut self, size: usize) {
        self.words.resize(size.div_ceil(64), 0);
        self.groups.resize(size.div_ceil(4096), 0);
    }

    #[inline]
    pub fn insert(&mut self, k: usize) {
        insert(&mut self.words, &mut self.groups, k);
    }

    /// Takes out the least, of which `from` is a lower bound.
    #[inline]
    pub fn pop(&mut self, from: usize) -> Option<usize> {
        let group = (from / 4096..self.groups.len()).find(|&g| self.groups[g] != 0)?;
        let word = 64 * group + next_bit::<true>(self.groups[group]);
        let k = 64 * word + next_bit::<true>(self.words[word]);
        self.words[word] &= self.words[word] - 1;
        self.groups[group] &= !(u64::from(self.words[word] == 0) << (word % 64));
        Some(k)
    }
}

/// The lines that a solve has taken, their entries, and those of them that came with updates.
#[derive(Default)]
struct Count {
    listed: usize,
    scattered: usize,
    added: usize,
}

impl Count {
    #[inline(always)]
    fn take(&mut self, Span { start, end, added }: Span) -> std::ops::Range<usize> {
        self.listed += 1;
        self.scattered += (end - start) as usize;
        self.added += added as usize;
        start as usize..end as usize
    }
}

/// The unknowns of a solve, which are zero between solves, and the count of its work.
#[derive(Clone, Debug, Default)]
pub(super) struct Sweep {
    values: Vec<f64>,
    pending: Pending,
    is_dense: bool,
    pub work: f64,
    /// The part of the work that fresh factors would have saved.
    pub excess: f64,
}

impl Sweep {
    pub fn resize(&mut self, size: usize) {
        self.values.resize(size, 0.0);
        self.pending.resize(size);
    }

    /// Takes in a right-hand side of about `count` entries.
    #[inline]
    pub fn load(&mut self, count: usize, entries: impl Iterator<Item = (u32, f64)>) {
        let (values, Pending { words, groups }) = (&mut self.values[..], &mut self.pending);
        self.is_dense = count as f64 > DENSE_SOLVE_FROM * values.len() as f64;
        if self.is_dense {
            entries.for_each(|(k, value)| values[k as usize] += value);
        } else {
            entries.for_each(|(k, value)| {
                values[k as usize] += value;
                insert(words, groups, k as usize);
            });
        }
    }

    /// Solves with the triangle of these `lines`, from its first unknown if `UP` and otherwise from
    /// its last. `divided` divides by the diagonal. Each unknown above `least` goes to `emit`.
    #[inline]
    pub fn solve<const UP: bool>(
        &mut self,
        lines: &Lines,
        divided: impl Fn(usize, f64) -> f64,
        least: f64,
        mut emit: impl FnMut(usize, f64),
    ) {
        let values = &mut self.values[..];
        let (words, groups) = (&mut self.pending.words[..], &mut self.pending.groups[..]);
        let size = values.len();
        let (spans, entries) = (&lines.spans[..size], &lines.entries[..]);
        let mut count = Count::default();
        let mut rest = 0..if self.is_dense { size } else { 0 };
        'sparse: for step in 0..if self.is_dense { 0 } else { groups.len() } {
            let group = if UP { step } else { groups.len() - 1 - step };
            while groups[group] != 0 {
                let word = 64 * group + next_bit::<UP>(groups[group]);
                while words[word] != 0 {
                    let k = 64 * word + next_bit::<UP>(words[word]);
                    let left = if UP { k..size } else { 0..k + 1 };
                    if count.scattered > DENSE_SOLVE_AFTER * left.len() {
                        rest = left;
                        words.fill(0);
                        groups.fill(0);
                        break 'sparse;
                    }
                    words[word] ^= 1 << (k % 64);
                    let solved = divided(k, std::mem::take(&mut values[k]));
                    if solved.abs() <= least {
                        continue;
                    }
                    emit(k, solved);
                    for &Entry { index, value } in &entries[count.take(spans[k])] {
                        values[index as usize] -= solved * value;
                        insert(words, groups, index as usize);
                    }
                }
                groups[group] &= !(1 << (word % 64));
            }
        }
        for step in 0..rest.len() {
            let k = if UP { rest.start + step } else { rest.end - 1 - step };
            if values[k] == 0.0 {
                continue;
            }
            let solved = divided(k, std::mem::take(&mut values[k]));
            if solved.abs() <= least {
                continue;
            }
            emit(k, solved);
            for &Entry { index, value } in &entries[count.take(spans[k])] {
                values[index as usize] -= solved * value;
            }
        }
        let Count { listed, scattered, added } = count;
        self.work += cost::LISTED * listed as f64
            + cost::SCATTERED * scattered as f64
            + cost::SCANNED * (rest.len() + groups.len()) as f64;
        self.excess += UPDATE_ENTRY_WEIGHT * cost::SCATTERED * added as f64;
    }
}
