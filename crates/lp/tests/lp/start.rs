//! Editing a model, and matching a start to it.

use actipm_lp::BasisStatus::{AtLower, AtUpper, Basic, Free};
use actipm_lp::{Basis, Bounds, CscMatrix, Model, ModelError, Names, Point, Start, Variable};

fn empty() -> Model {
    Model::new(CscMatrix::zeros(0, 0), vec![], vec![], vec![]).unwrap()
}

fn triplets(model: &Model) -> Vec<(usize, usize, f64)> {
    model.matrix().triplet_iter().map(|(i, j, &entry)| (i, j, entry)).collect()
}

#[test]
fn edits_build_a_model_and_a_refused_one_changes_nothing() {
    let mut model = empty();
    assert_eq!(model.add_column(None, 1.0, Bounds::NONNEGATIVE, &[]), Ok(0));
    assert_eq!(model.add_row(Some("cap"), Bounds::at_most(1e30), &[(0, 2.0)]), Ok(0));
    assert_eq!(model.add_column(Some("y"), 3.0, Bounds::FREE, &[(0, 4.0)]), Ok(1));
    assert_eq!(model.add_row(None, Bounds::fixed(1.0), &[(1, 5.0), (0, 6.0)]), Ok(1));
    assert_eq!(
        *model.names(),
        Names::new(vec!["c0".into(), "y".into()], vec!["cap".into(), "r1".into()])
    );
    assert_eq!(model.row_bounds()[0], Bounds::FREE);
    model.set_entries(&[(1, 1, 7.0), (1, 1, 8.0)]).unwrap();
    model.set_entries(&[(0, 0, 0.0)]).unwrap();
    assert_eq!(triplets(&model), [(1, 0, 6.0), (0, 1, 4.0), (1, 1, 8.0)]);

    let before = model.clone();
    let outside = ModelError::Index { what: "row", index: 2, count: 2 };
    assert_eq!(model.set_entries(&[(1, 1, 9.0), (2, 0, 1.0)]), Err(outside.clone()));
    assert_eq!(model.add_column(Some("z"), 0.0, Bounds::FREE, &[(2, 1.0)]), Err(outside.clone()));
    assert_eq!(model.set_bounds(Variable::Row(2), Bounds::FREE), Err(outside));
    assert!(model.set_cost(0, f64::NAN).is_err() && model.set_cost(2, 1.0).is_err());
    assert!(model.add_row(None, Bounds::FREE, &[(0, f64::INFINITY)]).is_err());
    assert!(model.set_bounds(Variable::Column(0), Bounds::at_least(f64::INFINITY)).is_err());
    assert_eq!(model, before);
}

#[test]
fn a_start_is_matched_by_name_and_fitted_to_the_bounds() {
    let mut model = empty();
    for (name, bounds) in [
        ("b", Bounds::at_most(3.0)),
        ("new", Bounds::new(2.0, 5.0)),
        ("a", Bounds::FREE),
        ("a", Bounds::FREE),
    ] {
        model.add_column(Some(name), 0.0, bounds, &[]).unwrap();
    }
    model.add_row(Some("cut"), Bounds::at_most(1.0), &[]).unwrap();
    let names = Names::new(["a", "gone", "b", "a"].map(String::from).into(), vec!["old".into()]);
    let basis = Basis::new(vec![Basic, AtLower, AtLower, AtUpper], vec![AtUpper]);
    let point = Point::new(vec![10.0, 20.0, 30.0, 40.0], vec![7.0]);
    let (start, differences) = Start::new(names, Some(basis), Some(point)).matched(&model);
    assert_eq!(start.basis, Some(Basis::new(vec![AtUpper, AtLower, Basic, Free], vec![Basic])));
    assert_eq!(start.point, Some(Point::new(vec![30.0, 2.0, 10.0, 40.0], vec![0.0])));
    assert_eq!(differences.new, [Variable::Column(1), Variable::Row(0)]);
    assert_eq!([&differences.gone_columns, &differences.gone_rows], [&["gone"], &["old"]]);
    assert!(!differences.is_unrelated() && Start::default().matched(&model).1.is_unrelated());
}
