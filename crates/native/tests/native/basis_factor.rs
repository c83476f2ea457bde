//! The earlier interface to the basis's LU, against dense arithmetic.

#![allow(deprecated, reason = "it has to keep working")]

use actipm_native::{BasisFactor, PackedColumns, SparseView};
use nalgebra::{DMatrix, DVector};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::assert_near;

/// Sparse, with a large entry in row `strong`.
fn column(size: usize, strong: usize, random: &mut ChaCha8Rng) -> DVector<f64> {
    let mut entry =
        |_, _| if random.random_bool(0.2) { random.random_range(-1.0..1.0) } else { 0.0 };
    let mut column = DVector::from_fn(size, &mut entry);
    column[strong] = size as f64;
    column
}

fn nonzeros(dense: &[f64]) -> impl Iterator<Item = (usize, f64)> {
    dense.iter().copied().enumerate().filter(|entry| entry.1 != 0.0)
}

fn packed(matrix: &DMatrix<f64>) -> PackedColumns {
    let mut packed = PackedColumns::default();
    matrix.as_slice().chunks(matrix.nrows()).for_each(|column| packed.push(nonzeros(column)));
    packed
}

fn dense(view: SparseView, size: usize) -> Vec<f64> {
    let mut dense = vec![0.0; size];
    view.entries().for_each(|(i, value)| dense[i] = value);
    dense
}

fn assert_solves(factor: &mut BasisFactor, matrix: &DMatrix<f64>) {
    let x = DVector::from_fn(matrix.nrows(), |i, _| i as f64 - 1.5);
    let (mut plain, mut transposed) = (matrix * &x, matrix.tr_mul(&x));
    factor.solve(plain.as_mut_slice()).unwrap();
    factor.solve_transposed(transposed.as_mut_slice()).unwrap();
    assert_near(plain.as_slice(), x.as_slice());
    assert_near(transposed.as_slice(), x.as_slice());
}

#[test]
fn a_dense_matrix_is_factored() {
    let (size, random) = (200, &mut ChaCha8Rng::seed_from_u64(0));
    let entry = |i, j| if i == j { 200.0 } else { f64::from(random.random_bool(0.7)) };
    let matrix = DMatrix::from_fn(size, size, entry);
    let columns = packed(&matrix);
    let mut factor = BasisFactor::new(size).unwrap();
    assert_eq!(factor.factor(&columns, 1e-11), Ok(Vec::new()));
    assert_solves(&mut factor, &matrix);
}

#[test]
fn solves_and_updates_agree_with_the_dense_inverse() {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for size in [1, 2, 7, 40] {
        let strong = |j| (3 * j + 1) % size;
        let columns: Vec<_> = (0..size).map(|j| column(size, strong(j), &mut random)).collect();
        let mut matrix = DMatrix::from_columns(&columns);
        let mut factor = BasisFactor::new(size).unwrap();
        assert_eq!(factor.factor(&packed(&matrix), 1e-9).unwrap(), []);
        assert!(!factor.is_stale());
        let mut updates = 0;
        while !factor.is_stale() && updates < 200 {
            let position = random.random_range(0..size);
            let new = column(size, strong(position), &mut random);
            let inverse = matrix.clone().try_inverse().unwrap();
            let (tableau, row) = (&inverse * &new, inverse.row(position).transpose());
            if updates % 2 == 0 {
                let entering = factor.entering(nonzeros(new.as_slice())).unwrap();
                assert_near(&dense(entering, size), tableau.as_slice());
                assert_near(&dense(factor.leaving(position).unwrap(), size), row.as_slice());
            } else {
                factor.mark_entering(nonzeros(new.as_slice())).unwrap();
                factor.mark_leaving(position).unwrap();
            }
            factor.update(tableau[position]).unwrap();
            matrix.set_column(position, &new);
            assert_solves(&mut factor, &matrix);
            updates += 1;
        }
        assert!(size < 7 || factor.is_stale(), "{size}");
    }
}

#[test]
fn dependent_columns_are_replaced_by_unit_columns() {
    let mut matrix = DMatrix::from_fn(5, 5, |i, j| (1 + i * j + (i * j).pow(2)) as f64);
    let mut factor = BasisFactor::new(5).unwrap();
    let replaced = factor.factor(&packed(&matrix), 1e-9).unwrap();
    assert_eq!(replaced.len(), 2, "the matrix is a sum of three of rank one");
    for pivot in replaced {
        matrix.set_column(pivot.column, &DVector::from_fn(5, |i, _| f64::from(i == pivot.row)));
    }
    assert_solves(&mut factor, &matrix);
}

#[test]
fn misuse_is_an_error_and_leaves_the_factors_whole() {
    assert!(BasisFactor::new(0).is_err() && BasisFactor::new(usize::MAX).is_err());
    let (mut factor, identity) = (BasisFactor::new(2).unwrap(), DMatrix::identity(2, 2));
    assert!(factor.solve(&mut [1.0; 2]).is_err(), "not yet factored");
    assert!(factor.factor(&packed(&DMatrix::identity(3, 3)), 1e-9).is_err());
    assert!(factor.factor(&packed(&DMatrix::repeat(3, 2, 1.0)), 1e-9).is_err());
    factor.factor(&packed(&identity), 1e-9).unwrap();
    assert!(factor.solve(&mut [1.0; 3]).is_err());
    assert!(factor.update(1.0).is_err(), "no column was marked");
    assert!(factor.entering([(2, 1.0)]).is_err() && factor.leaving(2).is_err());
    factor.mark_entering([(1, 1.0)]).unwrap();
    factor.mark_leaving(0).unwrap();
    assert!(factor.update(0.0).is_err(), "the new matrix is singular");
    assert_solves(&mut factor, &identity);
}
