//! What a model refuses, and what it tidies.

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, Model, ModelError, Names, Sense, Variable};

use crate::{matrix, model};

const ANY: Bounds = Bounds::NONNEGATIVE;

/// Why one row with these `entries` and the rest make no model.
fn refusal(entries: [f64; 2], costs: &[f64], columns: &[Bounds], rows: &[Bounds]) -> ModelError {
    Model::new(matrix(2, &[&entries]), costs.into(), columns.into(), rows.into()).unwrap_err()
}

fn small() -> Model {
    model(&[(2.0, ANY), (-3.0, ANY)], &[(&[1.0, 1.0], ANY)])
}

#[test]
fn a_wrong_length_is_named() {
    let named = |columns, rows| {
        let names = Names::new(vec![String::new(); columns], vec![String::new(); rows]);
        small().with_names(names).unwrap_err()
    };
    for (error, what, expected, found) in [
        (refusal([1.0; 2], &[1.0], &[ANY; 2], &[ANY]), "costs", 2, 1),
        (refusal([1.0; 2], &[1.0; 2], &[ANY; 3], &[ANY]), "column bounds", 2, 3),
        (refusal([1.0; 2], &[1.0; 2], &[ANY; 2], &[]), "row bounds", 1, 0),
        (named(1, 1), "column names", 2, 1),
        (named(0, 2), "row names", 1, 2),
    ] {
        assert_eq!(error, ModelError::Length { what, expected, found });
    }
}

#[test]
fn a_number_that_is_not_finite_is_refused_with_its_place() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let cost = refusal([1.0; 2], &[0.0, bad], &[ANY; 2], &[ANY]);
        assert!(matches!(cost, ModelError::Cost { column: 1, .. }));
        let entry = refusal([1.0, bad], &[0.0; 2], &[ANY; 2], &[ANY]);
        assert!(matches!(entry, ModelError::Entry { row: 0, column: 1, .. }));
        assert!(matches!(small().with_offset(bad), Err(ModelError::Offset(_))));
    }
}

#[test]
fn bounds_that_hold_no_finite_value_are_refused() {
    let sides = [f64::NAN, f64::INFINITY, Bounds::INFINITE_FROM];
    for bad in sides.into_iter().flat_map(|side| [Bounds::at_least(side), Bounds::at_most(-side)]) {
        let column = refusal([1.0; 2], &[0.0; 2], &[ANY, bad], &[ANY]);
        assert!(matches!(column, ModelError::ColumnBounds { column: 1, .. }), "{bad:?}");
        let row = refusal([1.0; 2], &[0.0; 2], &[ANY; 2], &[bad]);
        assert!(matches!(row, ModelError::RowBounds { row: 0, .. }), "{bad:?}");
    }
}

#[test]
fn huge_sides_become_infinite_and_crossed_ones_stay() {
    let (large, crossed) = (Bounds::new(-9e19, 9e19), Bounds::new(2.0, 1.0));
    let columns = [Bounds::new(-1e20, 1e30), large, crossed].map(|bounds| (0.0, bounds));
    let model = model(&columns, &[(&[1.0], Bounds::new(0.0, 1e20))]);
    assert_eq!(model.column_bounds(), [Bounds::FREE, large, crossed]);
    assert_eq!(model.row_bounds(), [Bounds::NONNEGATIVE]);
}

#[test]
fn stored_zeros_are_dropped_and_tiny_entries_kept() {
    let mut stored = ColumnBuilder::with_capacity(3);
    stored.push([(0, 0.0), (1, 1e-300), (2, -0.0)]);
    let model = Model::new(stored.finish(3), vec![0.0], vec![ANY], vec![ANY; 3]).unwrap();
    assert_eq!(model.matrix(), &matrix(1, &[&[0.0], &[1e-300], &[0.0]]));
}

#[test]
fn the_objective_is_in_the_models_own_sense() {
    let model = small().with_sense(Sense::Maximize).with_offset(10.0).unwrap();
    assert_eq!((model.objective(&[1.0, 2.0]), model.sense().sign()), (6.0, -1.0));
}

#[test]
fn what_has_no_name_is_called_by_its_index() {
    let model = small().with_names(Names::new(Vec::new(), vec!["flour".into()])).unwrap();
    let described = [Variable::Column(1), Variable::Row(0)].map(|it| model.describe(it));
    assert_eq!(described, ["column c1", "row flour"]);
    assert_eq!(small().row_name(0), "r0");
}
