//! The kernels on compressed columns.

use actipm_lp::sparse::{self, ColumnBuilder};

use crate::matrix;

const ROWS: &[&[f64]] = &[&[2.0, 0.0, 0.0], &[0.0, 0.0, 5.0], &[-3.0, 0.0, 7.0], &[0.0; 3]];

#[test]
fn the_builder_keeps_empty_columns_and_rows() {
    let mut builder = ColumnBuilder::with_capacity(0);
    builder.push([(0, 2.0), (2, -3.0)]);
    builder.push([]);
    builder.push([(1, 5.0), (2, 7.0)]);
    let built = builder.finish(4);
    assert_eq!(built, matrix(3, ROWS));
    assert_eq!(sparse::column(&built, 2), (&[1, 2][..], &[5.0, 7.0][..]));
    assert!(sparse::entries(&built, 0).eq([(0, 2.0), (2, -3.0)]));
    assert_eq!(sparse::entries(&built, 1).count(), 0);
}

#[test]
#[should_panic(expected = "increasing rows")]
fn the_builder_refuses_a_repeated_row() {
    let mut builder = ColumnBuilder::with_capacity(2);
    builder.push([(1, 1.0), (1, 1.0)]);
    builder.finish(2);
}

#[test]
fn products_are_those_of_the_dense_matrix() {
    let (a, mut y) = (matrix(3, ROWS), [1.0, 10.0, 100.0, 1000.0]);
    assert_eq!(sparse::product(&a, &[1.0, 9.0, -2.0]), [2.0, -10.0, -17.0, 0.0]);
    assert_eq!([0, 1, 2].map(|j| sparse::column_dot(&a, j, &y)), [-298.0, 0.0, 750.0]);
    sparse::add_column(&a, 0, -2.0, &mut y);
    assert_eq!(y, [-3.0, 10.0, 106.0, 1000.0]);
}

#[test]
fn the_largest_magnitude_passes_over_nan() {
    assert_eq!(sparse::largest_magnitude([f64::NAN, 2.0, -3.0, f64::NAN]), 3.0);
    assert_eq!(sparse::largest_magnitude([]), 0.0);
}
