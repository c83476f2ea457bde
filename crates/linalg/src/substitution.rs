//! Forward and back substitution through faer's LDLᵀ factors, for one right-hand side.
//!
//! faer's own solves set up a matrix product for each supernode, which costs more than the
//! arithmetic on the thousands of narrow ones that an LP has.

use std::ops::{Add, Div, Mul, Sub};

use faer::sparse::linalg::cholesky::simplicial::SymbolicSimplicialCholesky;
use faer::sparse::linalg::cholesky::supernodal::SymbolicSupernodalCholesky;
use pulp::{Arch, Simd, WithSimd};

/// Each column of `factor` holds its pivot, then its entries of L.
pub(crate) fn by_columns<T>(symbolic: &SymbolicSimplicialCholesky<u32>, factor: &[T], x: &mut [T])
where
    T: Copy + From<f64> + Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
{
    let rows = symbolic.row_idx();
    let spans = symbolic.col_ptr().windows(2).map(|pair| (pair[0] as usize, pair[1] as usize));
    for (j, (start, end)) in spans.clone().enumerate() {
        let value = x[j];
        for (&i, &entry) in rows[start + 1..end].iter().zip(&factor[start + 1..end]) {
            x[i as usize] = x[i as usize] - entry * value;
        }
        x[j] = value / factor[start];
    }
    for (j, (start, end)) in spans.enumerate().rev() {
        let below = rows[start + 1..end].iter().zip(&factor[start + 1..end]);
        x[j] = x[j] - below.fold(T::from(-0.0), |sum, (&i, &entry)| sum + entry * x[i as usize]);
    }
}

/// One supernode: `width` dense columns over their own rows and then the rows `below`.
#[derive(Clone, Copy)]
pub(crate) struct Panel<'a> {
    start: usize,
    pub(crate) width: usize,
    height: usize,
    below: &'a [u32],
    values: &'a [f64],
}

impl<'a> Panel<'a> {
    #[inline(always)]
    pub(crate) fn new(
        symbolic: &'a SymbolicSupernodalCholesky<u32>,
        factor: &'a [f64],
        s: usize,
    ) -> Self {
        let node = symbolic.supernode(s);
        let (start, below) = (node.start(), node.pattern());
        let width = symbolic.supernode_end()[s] as usize - start;
        let values = &factor[symbolic.col_ptr_for_val()[s] as usize..];
        Self { start, width, height: width + below.len(), below, values }
    }

    /// Column `j` from its pivot down.
    #[inline(always)]
    pub(crate) fn column(&self, j: usize) -> &'a [f64] {
        &self.values[j * self.height + j..(j + 1) * self.height]
    }
}

pub(crate) fn by_panels(
    symbolic: &SymbolicSupernodalCholesky<u32>,
    factor: &[f64],
    x: &mut [f64],
    gathered: &mut [f64],
) {
    Arch::new().dispatch(PanelSolve { symbolic, factor, x, gathered });
}

struct PanelSolve<'a> {
    symbolic: &'a SymbolicSupernodalCholesky<u32>,
    factor: &'a [f64],
    x: &'a mut [f64],
    gathered: &'a mut [f64],
}

impl WithSimd for PanelSolve<'_> {
    type Output = ();

    /// Inlined into a copy for each instruction set, of which one is chosen at run time.
    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self { symbolic, factor, x, gathered } = self;
        for s in 0..symbolic.n_supernodes() {
            forward(Panel::new(symbolic, factor, s), x, gathered);
        }
        for s in (0..symbolic.n_supernodes()).rev() {
            backward(Panel::new(symbolic, factor, s), x, gathered);
        }
    }
}

#[inline(always)]
fn forward(panel: Panel<'_>, x: &mut [f64], gathered: &mut [f64]) {
    if panel.width == 1 {
        let (value, column) = (x[panel.start], panel.column(0));
        x[panel.start] = value / column[0];
        for (&i, entry) in panel.below.iter().zip(&column[1..]) {
            x[i as usize] -= entry * value;
        }
        return;
    }
    let update = &mut gathered[..panel.height];
    update.fill(0.0);
    for j in 0..panel.width {
        let (value, column) = (x[panel.start + j] - update[j], panel.column(j));
        x[panel.start + j] = value / column[0];
        for (sum, entry) in update[j + 1..].iter_mut().zip(&column[1..]) {
            *sum += entry * value;
        }
    }
    for (&i, sum) in panel.below.iter().zip(&update[panel.width..]) {
        x[i as usize] -= sum;
    }
}

#[inline(always)]
fn backward(panel: Panel<'_>, x: &mut [f64], gathered: &mut [f64]) {
    let known = &mut gathered[..panel.height];
    for (slot, &i) in known[panel.width..].iter_mut().zip(panel.below) {
        *slot = x[i as usize];
    }
    for j in (0..panel.width).rev() {
        x[panel.start + j] -= dot(&panel.column(j)[1..], &known[j + 1..]);
        known[j] = x[panel.start + j];
    }
}

/// Eight partial sums, so that the compiler may use vector instructions.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for k in 0..8 {
            sums[k] += a[k] * b[k];
        }
    }
    let mut total =
        ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
    for (a, b) in a_rest.iter().zip(b_rest) {
        total += a * b;
    }
    total
}
