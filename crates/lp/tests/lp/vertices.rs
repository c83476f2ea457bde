//! The map back from the standard form, on every small model of a family: each feasible basis of
//! the form must give a feasible basis of the model, with the same objective.

use actipm_lp::{Basis, Bounds, Model, Sense, StandardForm, Standardized};
use nalgebra::{DMatrix, DVector};

use crate::model;

const ROUNDING: f64 = 1e-9;
const KINDS: [Bounds; 5] = [
    Bounds::at_least(-1.0),
    Bounds::at_most(3.0),
    Bounds::new(-2.0, 4.0),
    Bounds::fixed(1.0),
    Bounds::FREE,
];

/// The basic columns and the objective of each feasible basis.
fn vertices(form: &StandardForm) -> impl Iterator<Item = (Vec<usize>, f64)> {
    let (a, n) = (DMatrix::from(form.matrix()), form.column_count());
    let subsets = (0..1u32 << n).filter(|set| set.count_ones() as usize == form.row_count());
    subsets.filter_map(move |set| {
        let basic: Vec<_> = (0..n).filter(|j| set >> j & 1 == 1).collect();
        if basic.is_empty() {
            return Some((basic, 0.0));
        }
        let lu = Some(a.select_columns(&basic).lu()).filter(|lu| lu.determinant().abs() > 0.5)?;
        let x = lu.solve(form.rhs()).filter(|x| x.min() > -ROUNDING)?;
        let objective = form.costs().select_rows(&basic).dot(&x);
        Some((basic, objective))
    })
}

/// The columns' values, from the equations that hold each nonbasic variable at its bound.
fn feasible_point(model: &Model, basis: &Basis) -> DVector<f64> {
    let a = DMatrix::from(model.matrix());
    let normals =
        DMatrix::from_fn(4, 2, |k, j| if k < 2 { f64::from(k == j) } else { a[(k - 2, j)] });
    let bounds = [model.column_bounds(), model.row_bounds()].concat();
    let statuses = basis.columns.iter().chain(&basis.rows).enumerate();
    let (held, values): (Vec<_>, Vec<_>) =
        statuses.filter_map(|(k, status)| Some((k, status.value(bounds[k])?))).unzip();
    assert_eq!(held.len(), 2, "{basis:?} of {model:?}");
    let x = normals.select_rows(&held).lu().solve(&DVector::from(values)).expect("a basis");
    for (bounds, &value) in bounds.iter().zip(&(normals * &x)) {
        assert!(bounds.violation(value) < ROUNDING, "{basis:?} of {model:?}");
    }
    x
}

#[test]
fn every_vertex_maps_back_to_one_of_the_same_objective() {
    let matrices = [[1.0, 2.0, 3.0, -1.0], [2.0, 0.0, 1.0, 1.0], [1.0, 0.0, -2.0, 0.0]];
    let mut checked = 0;
    for (a, code) in matrices.iter().flat_map(|a| (0..5usize.pow(4)).map(move |code| (a, code))) {
        let [x, y, first, second] = [0, 1, 2, 3].map(|digit| KINDS[code / 5usize.pow(digit) % 5]);
        for sense in [Sense::Minimize, Sense::Maximize] {
            let model = model(&[(2.0, x), (-3.0, y)], &[(&a[..2], first), (&a[2..], second)]);
            let model = model.with_sense(sense).with_offset(7.0).unwrap();
            let Ok(standard) = Standardized::new(&model) else { continue };
            for (basic, objective) in vertices(standard.form()) {
                let point = feasible_point(&model, &standard.basis(&basic));
                let expected = sense.sign() * (objective + standard.offset());
                assert!(
                    (model.objective(point.as_slice()) - expected).abs() < ROUNDING,
                    "{model:?}"
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 5000, "only {checked} vertices");
}
