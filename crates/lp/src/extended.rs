//! Sums in double-double arithmetic, which has about 32 digits. They stay accurate where large terms
//! cancel.

pub use qd::Quad;

use crate::sparse::entries;
use crate::{CscMatrix, Model};

/// The same numbers in double-double.
pub fn widened(vector: &[f64]) -> Vec<Quad> {
    vector.iter().copied().map(Quad::from).collect()
}

/// The nearest doubles.
pub fn rounded(vector: &[Quad]) -> Vec<f64> {
    vector.iter().map(|entry| entry.0).collect()
}

/// The total of `terms`.
pub fn total(terms: impl IntoIterator<Item = Quad>) -> Quad {
    terms.into_iter().fold(Quad::ZERO, |sum, term| sum + term)
}

/// aᵀb.
pub fn dot(a: &[Quad], b: &[Quad]) -> Quad {
    total(a.iter().zip(b).map(|(a, b)| *a * *b))
}

/// Column j of `a` times `vector`.
pub fn column_dot(a: &CscMatrix<f64>, j: usize, vector: &[Quad]) -> Quad {
    total(entries(a, j).map(|(i, entry)| vector[i] * Quad::from(entry)))
}

/// Ax.
pub fn product(a: &CscMatrix<f64>, x: &[Quad]) -> Vec<Quad> {
    let mut out = vec![Quad::ZERO; a.nrows()];
    for (j, &value) in x.iter().enumerate().filter(|(_, value)| value.0 != 0.0) {
        entries(a, j).for_each(|(i, entry)| out[i] += value * Quad::from(entry));
    }
    out
}

/// Qx, which is zero in a linear program.
pub fn curvature(model: &Model, x: &[Quad]) -> Vec<Quad> {
    model.hessian().map_or_else(|| vec![Quad::ZERO; x.len()], |q| product(q, x))
}

/// c + Qx − Aᵀy.
pub fn reduced_costs(model: &Model, x: &[Quad], y: &[Quad]) -> Vec<Quad> {
    let slopes = curvature(model, x).into_iter().zip(model.costs()).enumerate();
    slopes.map(|(j, (q, &c))| q + Quad::from(c) - column_dot(model.matrix(), j, y)).collect()
}

/// ½xᵀQx + cᵀx plus the constant.
pub fn objective(model: &Model, x: &[Quad]) -> Quad {
    let slopes = curvature(model, x).into_iter().zip(model.costs());
    let terms = slopes.zip(x).map(|((q, &c), &x)| (q * Quad::from(0.5) + Quad::from(c)) * x);
    total(terms) + Quad::from(model.offset())
}
