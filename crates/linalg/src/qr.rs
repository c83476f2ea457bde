//! Rank-revealing choice of columns by dense QR.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::qr::col_pivoting::factor;
use faer::{Mat, Par, Spec};

/// The columns of a matrix in the order of QR with column pivoting, up to the first whose
/// diagonal entry of R is at most `tolerance` times the largest. Runs on one thread.
///
/// # Panics
/// If a `(row, column, value)` of `entries` lies outside the matrix.
pub fn independent_columns(
    rows: usize,
    columns: usize,
    entries: &[(usize, usize, f64)],
    tolerance: f64,
) -> Vec<usize> {
    let size = rows.min(columns);
    if size == 0 {
        return Vec::new();
    }
    let mut matrix = Mat::<f64>::zeros(rows, columns);
    entries.iter().for_each(|&(i, j, value)| matrix[(i, j)] = value);
    let mut reflectors = Mat::<f64>::zeros(1, size);
    let (mut order, mut position) = (vec![0usize; columns], vec![0usize; columns]);
    let scratch =
        factor::qr_in_place_scratch::<usize, f64>(rows, columns, 1, Par::Seq, Spec::default());
    factor::qr_in_place(
        matrix.as_mut(),
        reflectors.as_mut(),
        &mut order,
        &mut position,
        Par::Seq,
        MemStack::new(&mut MemBuffer::new(scratch)),
        Spec::default(),
    );
    let least = tolerance * matrix[(0, 0)].abs();
    order.truncate((0..size).take_while(|&k| matrix[(k, k)].abs() > least).count());
    order
}
