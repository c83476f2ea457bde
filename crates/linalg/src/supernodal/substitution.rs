//! Forward and back substitution through the panels, for one right-hand side.

use pulp::{Arch, Simd, WithSimd};

use super::memory::prefetch;
use super::symbolic::Panel;
use crate::parameters::FETCHED_AHEAD;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pass {
    /// x ← D⁻¹L⁻¹x.
    Forward,
    /// x ← L⁻ᵀx.
    Backward,
}

/// One pass through some of the panels.
pub(super) struct Substitution<'a> {
    /// Those of the panels, as places in `x`.
    pub rows: &'a [u32],
    pub values: &'a [f64],
    pub panels: &'a [Panel],
    pub pass: Pass,
    pub x: &'a mut [f64],
    /// As long as the tallest panel.
    pub gathered: &'a mut [f64],
}

impl Substitution<'_> {
    pub fn run(self) {
        Arch::new().dispatch(self);
    }
}

impl WithSimd for Substitution<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { rows, values, panels, pass, x, gathered } = self;
        let parts = |panel: Panel| {
            (
                &rows[panel.first_row as usize..][..panel.height as usize],
                &values[panel.first_value..][..panel.length()],
            )
        };
        match pass {
            Pass::Forward => {
                for &panel in panels {
                    match parts(panel) {
                        (rows, l) if panel.width == 1 => forward_by::<1>(rows, l, x),
                        (rows, l) if panel.width == 2 => forward_by::<2>(rows, l, x),
                        (rows, l) if panel.width == 3 => forward_by::<3>(rows, l, x),
                        (rows, l) if panel.width == 4 => forward_by::<4>(rows, l, x),
                        (rows, l) => forward(simd, rows, l, x, &mut gathered[..rows.len()]),
                    }
                }
            }
            Pass::Backward => {
                for &panel in panels.iter().rev() {
                    match parts(panel) {
                        (rows, l) if panel.width == 1 => backward_by::<1>(rows, l, x),
                        (rows, l) if panel.width == 2 => backward_by::<2>(rows, l, x),
                        (rows, l) if panel.width == 3 => backward_by::<3>(rows, l, x),
                        (rows, l) if panel.width == 4 => backward_by::<4>(rows, l, x),
                        (rows, l) => backward(simd, rows, l, x, &mut gathered[..rows.len()]),
                    }
                }
            }
        }
    }
}

/// Asks for the values that the `pass` reaches some way after these `columns`.
#[inline(always)]
fn look_ahead(columns: &[f64], pass: Pass) {
    let (length, ahead) = (columns.len() as isize, FETCHED_AHEAD as isize);
    match pass {
        Pass::Forward => prefetch(columns, ahead.max(length)..ahead + length),
        Pass::Backward => prefetch(columns, -ahead..(length - ahead).min(0)),
    }
}

/// `WIDTH` columns of `height` entries, each from the row `from` on.
#[inline(always)]
fn columns<const WIDTH: usize>(l: &[f64], height: usize, from: usize) -> [&[f64]; WIDTH] {
    std::array::from_fn(|t| &l[t * height + from..][..height - from])
}

/// Solves with the triangle at the top of `columns`, and returns the entries before their division.
#[inline(always)]
fn forward_triangle<const WIDTH: usize>(
    columns: &[&[f64]; WIDTH],
    own: &mut [f64],
) -> [f64; WIDTH] {
    let mut solved = [0.0; WIDTH];
    for j in 0..WIDTH {
        solved[j] = (0..j).fold(own[j], |rest, t| rest - columns[t][j] * solved[t]);
        own[j] = solved[j] / columns[j][j];
    }
    solved
}

#[inline(always)]
fn backward_triangle<const WIDTH: usize>(
    columns: &[&[f64]; WIDTH],
    sums: [f64; WIDTH],
    own: &mut [f64],
) {
    for j in (0..WIDTH).rev() {
        own[j] = (j + 1..WIDTH).fold(own[j] - sums[j], |rest, i| rest - columns[j][i] * own[i]);
    }
}

#[inline(always)]
fn forward_by<const WIDTH: usize>(rows: &[u32], l: &[f64], x: &mut [f64]) {
    look_ahead(l, Pass::Forward);
    let columns = columns::<WIDTH>(l, rows.len(), 0);
    let solved = forward_triangle(&columns, &mut x[rows[0] as usize..][..WIDTH]);
    for i in WIDTH..rows.len() {
        let first = columns[0][i] * solved[0];
        x[rows[i] as usize] -= (1..WIDTH).fold(first, |sum, t| sum + columns[t][i] * solved[t]);
    }
}

#[inline(always)]
fn backward_by<const WIDTH: usize>(rows: &[u32], l: &[f64], x: &mut [f64]) {
    look_ahead(l, Pass::Backward);
    let (columns, mut sums) = (columns::<WIDTH>(l, rows.len(), 0), [0.0; WIDTH]);
    for i in WIDTH..rows.len() {
        let known = x[rows[i] as usize];
        (0..WIDTH).for_each(|t| sums[t] += columns[t][i] * known);
    }
    backward_triangle(&columns, sums, &mut x[rows[0] as usize..][..WIDTH]);
}

/// The columns from `start` of a panel whose entries of x are in `dense`.
#[inline(always)]
fn forward_dense<S: Simd, const WIDTH: usize>(simd: S, l: &[f64], start: usize, dense: &mut [f64]) {
    look_ahead(&l[start * dense.len()..][..WIDTH * dense.len()], Pass::Forward);
    let columns = columns::<WIDTH>(&l[start * dense.len()..], dense.len(), start);
    let (own, below) = dense[start..].split_at_mut(WIDTH);
    let solved = forward_triangle(&columns, own);
    let (vectors, rest) = S::as_mut_simd_f64s(below);
    let parts = columns.map(|column| S::as_simd_f64s(&column[WIDTH..]));
    let entries = parts.map(|part| &part.0[..vectors.len()]);
    let weights = solved.map(|value| simd.splat_f64s(-value));
    for (i, sum) in vectors.iter_mut().enumerate() {
        for t in 0..WIDTH {
            *sum = simd.mul_add_e_f64s(entries[t][i], weights[t], *sum);
        }
    }
    for (i, sum) in rest.iter_mut().enumerate() {
        (0..WIDTH).for_each(|t| *sum -= parts[t].1[i] * solved[t]);
    }
}

#[inline(always)]
fn backward_dense<S: Simd, const WIDTH: usize>(
    simd: S,
    l: &[f64],
    start: usize,
    dense: &mut [f64],
) {
    look_ahead(&l[start * dense.len()..][..WIDTH * dense.len()], Pass::Backward);
    let columns = columns::<WIDTH>(&l[start * dense.len()..], dense.len(), start);
    let (own, below) = dense[start..].split_at_mut(WIDTH);
    let (vectors, rest) = S::as_simd_f64s(below);
    let parts = columns.map(|column| S::as_simd_f64s(&column[WIDTH..]));
    let entries = parts.map(|part| &part.0[..vectors.len()]);
    let mut lanes = [simd.splat_f64s(0.0); WIDTH];
    for (i, &known) in vectors.iter().enumerate() {
        for t in 0..WIDTH {
            lanes[t] = simd.mul_add_e_f64s(entries[t][i], known, lanes[t]);
        }
    }
    let mut sums = [0.0; WIDTH];
    for t in 0..WIDTH {
        sums[t] = simd.reduce_sum_f64s(lanes[t]);
        rest.iter().zip(parts[t].1).for_each(|(known, entry)| sums[t] += known * entry);
    }
    backward_triangle(&columns, sums, own);
}

#[inline(always)]
fn forward<S: Simd>(simd: S, rows: &[u32], l: &[f64], x: &mut [f64], dense: &mut [f64]) {
    let width = l.len() / rows.len();
    dense.iter_mut().zip(rows).for_each(|(value, &row)| *value = x[row as usize]);
    for start in (0..width).step_by(4) {
        match width - start {
            1 => forward_dense::<S, 1>(simd, l, start, dense),
            2 => forward_dense::<S, 2>(simd, l, start, dense),
            3 => forward_dense::<S, 3>(simd, l, start, dense),
            _ => forward_dense::<S, 4>(simd, l, start, dense),
        }
    }
    dense.iter().zip(rows).for_each(|(&value, &row)| x[row as usize] = value);
}

#[inline(always)]
fn backward<S: Simd>(simd: S, rows: &[u32], l: &[f64], x: &mut [f64], dense: &mut [f64]) {
    let width = l.len() / rows.len();
    dense.iter_mut().zip(rows).for_each(|(value, &row)| *value = x[row as usize]);
    for start in (0..width).step_by(4).rev() {
        match width - start {
            1 => backward_dense::<S, 1>(simd, l, start, dense),
            2 => backward_dense::<S, 2>(simd, l, start, dense),
            3 => backward_dense::<S, 3>(simd, l, start, dense),
            _ => backward_dense::<S, 4>(simd, l, start, dense),
        }
    }
    x[rows[0] as usize..][..width].copy_from_slice(&dense[..width]);
}
