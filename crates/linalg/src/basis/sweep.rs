//! One triangular solve, at a cost that follows its nonzeros.
//!
//! Unknowns are numbered in pivot order, so a set of bits is a priority queue of those that may be
//! nonzero. That takes the place of Gilbert and Peierls's depth-first search: it needs no symbolic
//! pass, follows no entry that has cancelled, and can turn into a dense solve at any point.

use super::lines::{Entry, Lines, Span};
use super::work;
use crate::parameters::{DENSE_SOLVE_AFTER, DENSE_SOLVE_FROM};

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

/// The unknowns whose `bits` are set in this `word`, from the last.
#[inline(always)]
fn descending(word: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = bits.checked_ilog2()?;
        bits ^= 1 << bit;
        Some(64 * word + bit as usize)
    })
}

/// A bit for each of 64 `values` that is not zero.
#[inline(always)]
fn nonzeros(values: &[f64]) -> u64 {
    let byte = |eight: &[f64; 8]| {
        (0..8).fold(0, |bits: u8, k: usize| bits | u8::from(eight[k] != 0.0) << k)
    };
    u64::from_le_bytes(std::array::from_fn(|k| byte(&values.as_chunks::<8>().0[k])))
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

/// What a solve has handled.
#[derive(Default)]
struct Count {
    words: u32,
    leaves: u32,
    /// Its lines, their entries, and those of them that came with updates.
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

/// What becomes of an unknown once all that it depends on has been subtracted.
struct Outlet<D, E> {
    divided: D,
    least: f64,
    emit: E,
}

impl<D: Fn(usize, f64) -> f64, E: FnMut(usize, f64)> Outlet<D, E> {
    /// Takes unknown `k` out of the `values`, and emits and returns it unless it is too small.
    #[inline(always)]
    fn give(&mut self, values: &mut [f64], k: usize) -> Option<f64> {
        let solved = (self.divided)(k, std::mem::take(&mut values[k]));
        if solved.abs() <= self.least {
            return None;
        }
        (self.emit)(k, solved);
        Some(solved)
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
        emit: impl FnMut(usize, f64),
    ) {
        let values = &mut self.values[..];
        let (words, groups) = (&mut self.pending.words[..], &mut self.pending.groups[..]);
        let size = values.len();
        let (spans, entries) = (&lines.spans[..size], &lines.entries[..]);
        // The *leaves* come last and change no other unknown, so they are taken a word at a time.
        let leaf_words = if UP { 0 } else { lines.leading_empty / 64 };
        let leaves = 64 * leaf_words;
        let mut count = Count::default();
        let mut out = Outlet { divided, least, emit };
        let mut rest = 0..if self.is_dense { size } else { 0 };
        'sparse: for step in 0..if self.is_dense { 0 } else { groups.len() } {
            let group = if UP { step } else { groups.len() - 1 - step };
            while groups[group] != 0 {
                let word = 64 * group + next_bit::<UP>(groups[group]);
                count.words += 1;
                if word < leaf_words {
                    count.leaves += words[word].count_ones();
                    descending(word, std::mem::take(&mut words[word]))
                        .for_each(|k| _ = out.give(values, k));
                }
                while words[word] != 0 {
                    let k = 64 * word + next_bit::<UP>(words[word]);
                    let left = if UP { k..size } else { 0..k + 1 };
                    if count.scattered * DENSE_SOLVE_AFTER > left.len() - leaves / 2 {
                        rest = left;
                        words.fill(0);
                        groups.fill(0);
                        break 'sparse;
                    }
                    words[word] ^= 1 << (k % 64);
                    let Some(solved) = out.give(values, k) else { continue };
                    for &Entry { index, value } in &entries[count.take(spans[k])] {
                        values[index as usize] -= solved * value;
                        insert(words, groups, index as usize);
                    }
                }
                groups[group] &= !(1 << (word % 64));
            }
        }
        for step in 0..rest.len().saturating_sub(leaves) {
            let k = if UP { rest.start + step } else { rest.end - 1 - step };
            if values[k] == 0.0 {
                continue;
            }
            let Some(solved) = out.give(values, k) else { continue };
            for &Entry { index, value } in &entries[count.take(spans[k])] {
                values[index as usize] -= solved * value;
            }
        }
        for word in (0..if rest.is_empty() { 0 } else { leaf_words }).rev() {
            let bits = nonzeros(&values[64 * word..][..64]);
            count.leaves += bits.count_ones();
            descending(word, bits).for_each(|k| _ = out.give(values, k));
        }
        self.work += work::SOLVE
            + work::WORD * f64::from(count.words)
            + work::LEAF * f64::from(count.leaves)
            + work::LINE * count.listed as f64
            + work::ENTRY * count.scattered as f64
            + work::SCANNED * (rest.len() + groups.len()) as f64;
        self.excess += work::LOST_TO_UPDATE * count.added as f64;
    }
}
