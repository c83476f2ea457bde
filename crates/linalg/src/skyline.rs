//! An LDLᵀ that gains a last row, or loses any row, without being factored again.
//!
//! Each row of L is stored from its first nonzero to the diagonal. Neither change fills anything in before
//! that, so a diagonal, banded or dense matrix each cost only what they must.

use pulp::{Arch, Simd, WithSimd};

use crate::cost;

/// Rows that begin in the same column are substituted so many at a time, which shares their loads.
const BLOCK: usize = 4;

/// The factors of a positive definite matrix.
pub struct Skyline {
    /// Where each row begins in `entries`, and where the last ends.
    starts: Vec<usize>,
    entries: Vec<f64>,
    pivots: Vec<f64>,
    /// For each row after one that is removed: the p and β of Gill, Golub, Murray and Saunders's method C1.
    updates: Vec<(f64, f64)>,
}

/// `vector` from its first nonzero on.
pub fn without_leading_zeros(vector: &mut [f64]) -> &mut [f64] {
    let first = vector.iter().position(|&entry| entry != 0.0).unwrap_or(vector.len());
    &mut vector[first..]
}

impl Skyline {
    /// No rows yet, and room for so many `rows` and `entries`.
    pub fn with_capacity(rows: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        let (pivots, updates) = (Vec::with_capacity(rows), Vec::with_capacity(rows));
        Self { starts, entries: Vec::with_capacity(entries), pivots, updates }
    }

    /// Removes every row.
    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.entries.clear();
        self.pivots.clear();
    }

    /// The entries of L that are stored.
    pub fn stored(&self) -> usize {
        self.entries.len()
    }

    /// The counted work of one triangular solve that begins in the row `from`.
    pub fn work(&self, from: usize) -> f64 {
        let (entries, rows) = (self.stored() - self.starts[from], self.pivots.len() - from);
        match entries {
            0 => cost::SCANNED * rows as f64,
            _ => cost::CONTIGUOUS.of(entries.min(rows * rows / 2) as f64, rows as f64),
        }
    }

    #[inline(always)]
    fn row(&self, i: usize) -> &[f64] {
        &self.entries[self.starts[i]..self.starts[i + 1]]
    }

    /// The `BLOCK` rows from `i` on, each from the column `first`, if none has an entry between `from` and that.
    #[inline(always)]
    fn block(&self, i: usize, from: usize) -> Option<(usize, [&[f64]; BLOCK])> {
        let starts = self.starts.get(i..=i + BLOCK)?;
        let first = (i - (starts[1] - starts[0])).max(from);
        let mut rows = [&self.entries[..0]; BLOCK];
        for (t, row) in rows.iter_mut().enumerate() {
            if (i + t - (starts[t + 1] - starts[t])).max(from) != first {
                return None;
            }
            *row = &self.entries[starts[t + 1] - (i + t - first)..starts[t + 1]];
        }
        Some((first, rows))
    }

    /// For a new last row with this `diagonal`, whose other entries end with `tail`: its pivot. The tail becomes
    /// that of its row of L.
    pub fn eliminate(&self, tail: &mut [f64], diagonal: f64) -> f64 {
        diagonal - Arch::new().dispatch(Forward { factor: self, tail })
    }

    /// Adds the row that [`Self::eliminate`] has prepared.
    pub fn push(&mut self, tail: &[f64], pivot: f64) {
        self.entries.extend_from_slice(tail);
        self.starts.push(self.entries.len());
        self.pivots.push(pivot);
    }

    /// v ← (LDLᵀ)⁻¹v. Returns the counted work.
    pub fn solve(&self, vector: &mut [f64]) -> f64 {
        let tail = without_leading_zeros(vector);
        let from = self.pivots.len() - tail.len();
        if tail.is_empty() {
            return cost::SCANNED * from as f64;
        }
        self.eliminate(tail, 0.0);
        self.substitute_back(vector);
        self.work(from) + self.work(0)
    }

    /// v ← L⁻ᵀv.
    pub fn substitute_back(&self, vector: &mut [f64]) {
        if !self.entries.is_empty() {
            Arch::new().dispatch(Backward { factor: self, vector });
        }
    }

    /// Removes row and column `gone`. The later rows take over its part, as an update of rank one. Returns the
    /// counted work.
    pub fn remove(&mut self, gone: usize) -> f64 {
        let (mut weight, mut end) = (self.pivots[gone], self.starts[gone]);
        let moved = self.stored() - end;
        self.updates.clear();
        for i in gone + 1..self.pivots.len() {
            let (start, stop) = (self.starts[i], self.starts[i + 1]);
            let (mut later, mut part) = (start, 0.0);
            self.starts[i - 1] = end;
            if stop - start >= i - gone {
                later = stop - (i - gone) + 1;
                part = self.entries[later - 1];
                self.entries.copy_within(start..later - 1, end);
                end += later - 1 - start;
            }
            self.entries.copy_within(later..stop, end);
            let row = &mut self.entries[end..end + stop - later];
            let updates = &self.updates[self.updates.len() - row.len()..];
            for (entry, (p, beta)) in row.iter_mut().zip(updates) {
                part -= p * *entry;
                *entry += beta * part;
            }
            end += stop - later;
            let pivot = self.pivots[i] + weight * part * part;
            self.updates.push((part, weight * part / pivot));
            weight *= self.pivots[i] / pivot;
            self.pivots[i - 1] = pivot;
        }
        self.pivots.pop();
        self.starts.truncate(self.pivots.len());
        self.starts.push(end);
        self.entries.truncate(end);
        cost::SCATTERED * moved as f64
    }
}

/// The products of several `rows` with a `vector` that is no longer than any of them.
#[inline(always)]
pub(crate) fn dots<S: Simd, const N: usize>(
    simd: S,
    rows: [&[f64]; N],
    vector: &[f64],
) -> [f64; N] {
    let (vectors, rest) = S::as_simd_f64s(vector);
    let mut totals = [0.0; N];
    if !vectors.is_empty() {
        let (mut parts, mut sums) = ([vectors; N], [simd.splat_f64s(0.0); N]);
        for t in 0..N {
            parts[t] = &S::as_simd_f64s(rows[t]).0[..vectors.len()];
        }
        for (k, &entries) in vectors.iter().enumerate() {
            for t in 0..N {
                sums[t] = simd.mul_add_e_f64s(parts[t][k], entries, sums[t]);
            }
        }
        for t in 0..N {
            totals[t] = simd.reduce_sum_f64s(sums[t]);
        }
    }
    for (k, entry) in (vector.len() - rest.len()..).zip(rest) {
        for t in 0..N {
            totals[t] += rows[t][k] * entry;
        }
    }
    totals
}

/// v ← D⁻¹L⁻¹v, for a v that is zero before its `tail`. It gives vᵀ(LDLᵀ)⁻¹v.
struct Forward<'a> {
    factor: &'a Skyline,
    tail: &'a mut [f64],
}

impl WithSimd for Forward<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let Self { factor, tail } = self;
        let from = factor.pivots.len() - tail.len();
        let mut k = if factor.entries.is_empty() { tail.len() } else { 0 };
        while k < tail.len() {
            let (known, unknown) = tail.split_at_mut(k);
            if let Some((first, rows)) = factor.block(from + k, from) {
                let known = &known[first - from..];
                let (sums, at) = (dots(simd, rows, known), known.len());
                let a = unknown[0] - sums[0];
                let b = unknown[1] - sums[1] - rows[1][at] * a;
                let c = unknown[2] - sums[2] - rows[2][at] * a - rows[2][at + 1] * b;
                let d = unknown[3] - sums[3] - rows[3][at] * a - rows[3][at + 1] * b;
                unknown[..BLOCK].copy_from_slice(&[a, b, c, d - rows[3][at + 2] * c]);
                k += BLOCK;
            } else {
                let row = factor.row(from + k);
                let length = row.len().min(k);
                unknown[0] -= dots(simd, [&row[row.len() - length..]], &known[k - length..])[0];
                k += 1;
            }
        }
        let mut explained = 0.0;
        for (entry, pivot) in tail.iter_mut().zip(&factor.pivots[from..]) {
            let multiplier = *entry / pivot;
            explained += multiplier * std::mem::replace(entry, multiplier);
        }
        explained
    }
}

struct Backward<'a> {
    factor: &'a Skyline,
    vector: &'a mut [f64],
}

impl WithSimd for Backward<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self { factor, vector } = self;
        let mut end = vector.len();
        while end > 0 {
            if end >= BLOCK
                && let Some((first, [p, q, r, s])) = factor.block(end - BLOCK, 0)
            {
                end -= BLOCK;
                let (earlier, own) = vector[first..].split_at_mut(p.len());
                let (at, d) = (p.len(), own[3]);
                let c = own[2] - s[at + 2] * d;
                let b = own[1] - s[at + 1] * d - r[at + 1] * c;
                let a = own[0] - s[at] * d - r[at] * c - q[at] * b;
                own[..3].copy_from_slice(&[a, b, c]);
                for ((((out, p), q), r), s) in earlier.iter_mut().zip(p).zip(q).zip(r).zip(s) {
                    *out -= (p * a + q * b) + (r * c + s * d);
                }
            } else {
                end -= 1;
                let (row, own) = (factor.row(end), vector[end]);
                for (out, entry) in vector[end - row.len()..end].iter_mut().zip(row) {
                    *out -= entry * own;
                }
            }
        }
    }
}
