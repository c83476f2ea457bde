//! The rows or the columns of a matrix, laid out for many products with it.
//!
//! A line that is dense between its ends is stored with its zeros, and needs no indices.

use std::ops::Range;

use pulp::{Arch, Simd, WithSimd};

use crate::cost;
use crate::parameters::MAX_PADDING;
use crate::skyline::dots;

#[derive(Clone, Copy)]
enum Places {
    /// Side by side, from this one on.
    From(usize),
    /// Listed in `indices`, from this one on.
    Listed(usize),
}

/// The lines of a matrix.
pub struct Lines {
    lines: Vec<(Range<usize>, Places)>,
    values: Vec<f64>,
    indices: Vec<usize>,
}

/// Sums in double-double arithmetic, by Ogita, Rump and Oishi's compensated dot product.
pub struct Totals {
    /// Each sum as double precision has it.
    pub high: Vec<f64>,
    /// What that lacks.
    pub low: Vec<f64>,
    /// The absolute total of its terms.
    pub terms: Vec<f64>,
}

/// Adds a · b to the sum `high` + `low`, and returns that term's size.
#[inline(always)]
fn add_product(high: &mut f64, low: &mut f64, a: f64, b: f64) -> f64 {
    let term = a * b;
    let sum = *high + term;
    let taken = sum - *high;
    *low += (*high - (sum - taken)) + a.mul_add(b, -taken);
    *high = sum;
    term.abs()
}

impl Totals {
    /// So many zeros.
    pub fn new(count: usize) -> Self {
        let [high, low, terms] = [(); 3].map(|()| vec![0.0; count]);
        Self { high, low, terms }
    }

    /// Sets each sum to zero.
    pub fn clear(&mut self) {
        [&mut self.high, &mut self.low, &mut self.terms].into_iter().for_each(|it| it.fill(0.0));
    }

    /// The double that is nearest to sum `k`.
    #[inline]
    pub fn value(&self, k: usize) -> f64 {
        self.high[k] + self.low[k]
    }

    /// Adds a · b to sum `k`.
    #[inline(always)]
    fn add(&mut self, k: usize, a: f64, b: f64) {
        self.terms[k] += add_product(&mut self.high[k], &mut self.low[k], a, b);
    }

    /// Adds `factor` · `values` to the sums from `first` on: [`add_product`], a vector at a time.
    #[inline(always)]
    fn add_run<S: Simd>(&mut self, simd: S, first: usize, factor: f64, values: &[f64]) {
        let ((vectors, rest), a) = (S::as_simd_f64s(values), simd.splat_f64s(factor));
        let end = first + values.len() - rest.len();
        let highs = S::as_mut_simd_f64s(&mut self.high[first..end]).0;
        let lows = S::as_mut_simd_f64s(&mut self.low[first..end]).0;
        let terms = S::as_mut_simd_f64s(&mut self.terms[first..end]).0;
        for (((high, low), terms), &b) in highs.iter_mut().zip(lows).zip(terms).zip(vectors) {
            let term = simd.mul_f64s(a, b);
            let sum = simd.add_f64s(*high, term);
            let taken = simd.sub_f64s(sum, *high);
            let lost = simd.sub_f64s(*high, simd.sub_f64s(sum, taken));
            let left = simd.mul_add_f64s(a, b, simd.neg_f64s(taken));
            *low = simd.add_f64s(*low, simd.add_f64s(lost, left));
            (*high, *terms) = (sum, simd.add_f64s(*terms, simd.abs_f64s(term)));
        }
        for (k, &value) in (end..).zip(rest) {
            self.add(k, factor, value);
        }
    }

    /// For sums s, gives ½sᵀx + cᵀx both without and with the `constant`, and then adds c to them.
    pub fn add_costs(&mut self, costs: &[f64], x: &[f64], constant: f64) -> [f64; 2] {
        vectorised(
            #[inline(always)]
            || {
                let (mut high, mut low) = (0.0, 0.0);
                for (k, (&cost, &x)) in costs.iter().zip(x).enumerate() {
                    add_product(&mut high, &mut low, 0.5 * self.high[k], x);
                    add_product(&mut high, &mut low, cost, x);
                    low += 0.5 * self.low[k] * x;
                    self.add(k, cost, 1.0);
                }
                let without = high + low;
                add_product(&mut high, &mut low, constant, 1.0);
                [without, high + low]
            },
        )
    }
}

impl Lines {
    /// From compressed lines, whose indices increase.
    pub fn new((offsets, indices, values): (&[usize], &[usize], &[f64])) -> Self {
        let lines = Vec::with_capacity(offsets.len());
        let mut all = Self { lines, values: Vec::with_capacity(values.len()), indices: Vec::new() };
        for ends in offsets.windows(2) {
            let (indices, values) = (&indices[ends[0]..ends[1]], &values[ends[0]..ends[1]]);
            let (start, first) = (all.values.len(), indices.first().copied().unwrap_or(0));
            let span = indices.last().map_or(0, |last| last + 1 - first);
            let mut places = Places::From(first);
            if span == values.len() {
                all.values.extend_from_slice(values);
            } else if span <= MAX_PADDING * values.len() {
                all.values.resize(start + span, 0.0);
                indices.iter().zip(values).for_each(|(k, &it)| all.values[start + k - first] = it);
            } else {
                places = Places::Listed(all.indices.len());
                all.values.extend_from_slice(values);
                all.indices.extend_from_slice(indices);
            }
            all.lines.push((start..all.values.len(), places));
        }
        all
    }

    #[inline(always)]
    fn line(&self, k: usize) -> (&[f64], Places) {
        let (range, places) = &self.lines[k];
        (&self.values[range.clone()], *places)
    }

    /// The counted work of a pass over line `k`.
    #[inline]
    pub fn work(&self, k: usize) -> f64 {
        match &self.lines[k] {
            (range, Places::From(_)) => cost::CONTIGUOUS.of(range.len() as f64, 1.0),
            (range, Places::Listed(_)) => cost::PASS.of(range.len() as f64, 1.0),
        }
    }

    /// Line `k` times `vector`.
    pub fn dot(&self, k: usize, vector: &[f64]) -> f64 {
        match self.line(k) {
            (values, Places::From(first)) => {
                Arch::new().dispatch(Dot(values, &vector[first..first + values.len()]))
            }
            (values, Places::Listed(start)) => {
                values.iter().zip(&self.indices[start..]).map(|(value, &i)| value * vector[i]).sum()
            }
        }
    }

    /// Adds each line from `first` on, times its weight, to `out`. Returns the counted work.
    pub fn add(&self, first: usize, weights: &[f64], out: &mut [f64]) -> f64 {
        vectorised(
            #[inline(always)]
            || {
                let mut work = cost::SCANNED * weights.len() as f64;
                for (k, &weight) in (first..).zip(weights) {
                    if weight == 0.0 {
                        continue;
                    }
                    work += self.work(k);
                    match self.line(k) {
                        (values, Places::From(first)) => {
                            for (out, value) in out[first..].iter_mut().zip(values) {
                                *out += weight * value;
                            }
                        }
                        (values, Places::Listed(start)) => {
                            for (&i, value) in self.indices[start..].iter().zip(values) {
                                out[i] += weight * value;
                            }
                        }
                    }
                }
                work
            },
        )
    }

    /// Adds each line, times its weight and this `sign`, to `totals`.
    pub fn add_precisely(&self, sign: f64, weights: &[f64], totals: &mut Totals) {
        Arch::new().dispatch(AddPrecisely { lines: self, sign, weights, totals });
    }
}

/// Runs `work` in a copy for the machine's instruction set. The bound makes the closure one that is called only
/// once, since any other would be called through a shim that is not inlined.
#[inline(always)]
fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    Arch::new().dispatch(work)
}

struct AddPrecisely<'a> {
    lines: &'a Lines,
    sign: f64,
    weights: &'a [f64],
    totals: &'a mut Totals,
}

impl WithSimd for AddPrecisely<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { lines, sign, weights, totals } = self;
        for (k, &weight) in weights.iter().enumerate() {
            match lines.line(k) {
                _ if weight == 0.0 => {}
                (values, Places::From(first)) => totals.add_run(simd, first, sign * weight, values),
                (values, Places::Listed(start)) => {
                    for (&i, &value) in lines.indices[start..].iter().zip(values) {
                        totals.add(i, sign * weight, value);
                    }
                }
            }
        }
    }
}

struct Dot<'a>(&'a [f64], &'a [f64]);

impl WithSimd for Dot<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        dots(simd, [self.0], self.1)[0]
    }
}
