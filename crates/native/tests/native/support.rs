//! What the test modules share.

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, Model, Sense};

/// A minimisation from dense rows.
pub fn model(costs: &[f64], columns: &[Bounds], rows: &[(&[f64], Bounds)]) -> Model {
    let mut matrix = ColumnBuilder::with_capacity(0);
    (0..costs.len()).for_each(|j| matrix.push(rows.iter().map(|row| row.0[j]).enumerate()));
    let sides = rows.iter().map(|row| row.1).collect();
    Model::new(matrix.finish(rows.len()), costs.to_vec(), columns.to_vec(), sides).unwrap()
}

/// The maximum is 36, at x = (3, 4) with y = (1.4, 0.8, 0).
pub fn shop() -> Model {
    let rows: [(&[f64], _); 3] = [
        (&[1.0, 3.0], Bounds::at_most(15.0)),
        (&[2.0, 1.0], Bounds::new(1.0, 10.0)),
        (&[1.0, -1.0], Bounds::at_least(-4.0)),
    ];
    let model = model(&[3.0, 5.0], &[Bounds::new(0.0, 9.0), Bounds::FREE], &rows);
    model.with_sense(Sense::Maximize).with_offset(7.0).unwrap()
}

/// x + 2y ≥ 5 and 2x + y ≤ 1, with x, y ≥ 0.
pub fn infeasible() -> Model {
    let rows: [(&[f64], _); 2] =
        [(&[1.0, 2.0], Bounds::at_least(5.0)), (&[2.0, 1.0], Bounds::at_most(1.0))];
    model(&[1.0, 1.0], &[Bounds::NONNEGATIVE; 2], &rows)
}

/// The objective falls along (2, 1), and along nothing else.
pub fn unbounded() -> Model {
    let rows: [(&[f64], _); 2] =
        [(&[1.0, -2.0], Bounds::new(1.0, 3.0)), (&[1.0, 1.0], Bounds::at_least(2.0))];
    model(&[-1.0, 1.0], &[Bounds::NONNEGATIVE; 2], &rows)
}

#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64]) {
    let near = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * b.abs().max(1.0);
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(near), "{found:?}");
}

/// The offsets and neighbours of a square grid.
pub fn grid(side: u32) -> (Vec<u32>, Vec<u32>) {
    let (mut offsets, mut neighbours) = (vec![0], Vec::new());
    for v in 0..side * side {
        let (row, column) = (v / side, v % side);
        neighbours.extend((row > 0).then(|| v - side));
        neighbours.extend((column > 0).then(|| v - 1));
        neighbours.extend((column + 1 < side).then_some(v + 1));
        neighbours.extend((row + 1 < side).then_some(v + side));
        offsets.push(neighbours.len() as u32);
    }
    (offsets, neighbours)
}
