//! The standard form, on models small enough to convert by hand.

use actipm_lp::BasisStatus::{AtLower, AtUpper, Basic, Free};
use actipm_lp::Side::{Lower, Upper};
use actipm_lp::Variable::{Column, Row};
use actipm_lp::{Basis, Bounds, ModelError, NoOptimum, Origin, Sense, StandardForm, Standardized};

use crate::{matrix, model};

const ANY: Bounds = Bounds::NONNEGATIVE;

fn form(rows: &[&[f64]], rhs: &[f64], costs: &[f64]) -> Result<StandardForm, ModelError> {
    StandardForm::new(matrix(costs.len(), rows), rhs.to_vec().into(), costs.to_vec().into())
}

#[test]
fn each_kind_of_bound_gets_its_columns() {
    let columns = [(1.0, Bounds::new(1.0, 4.0)), (2.0, Bounds::at_most(5.0)), (3.0, Bounds::FREE)];
    let rows: [(&[f64], _); 2] = [(&[1.0; 3], Bounds::at_most(9.0)), (&[7.0; 3], Bounds::FREE)];
    let model = model(&columns, &rows).with_sense(Sense::Maximize).with_offset(10.0).unwrap();
    let standard = Standardized::new(&model).unwrap();
    // The model's columns are 1 + x₀, 5 − x₁ and x₂ − x₃.
    let rows: [&[f64]; 2] = [&[1.0, -1.0, 1.0, -1.0, 1.0, 0.0], &[1.0, 0.0, 0.0, 0.0, 0.0, 1.0]];
    let expected = form(&rows, &[3.0, 3.0], &[-1.0, 2.0, -3.0, 3.0, 0.0, 0.0]).unwrap();
    assert_eq!((standard.form(), standard.offset()), (&expected, -21.0));
    let origins = [
        Origin::Bound(Column(0), Lower),
        Origin::Bound(Column(1), Upper),
        Origin::FreePart(2),
        Origin::FreePart(2),
        Origin::Bound(Row(0), Upper),
        Origin::Bound(Column(0), Upper),
    ];
    assert_eq!(standard.origins(), origins);
    let basis = Basis::new(vec![AtUpper, AtUpper, Basic], vec![AtUpper, Basic]);
    assert_eq!(standard.basis(&[0, 3]), basis);
    assert_eq!(standard.basis(&[4, 5]), Basis::new(vec![AtLower, AtUpper, Free], vec![Basic; 2]));
}

#[test]
fn fixed_empty_and_singleton_columns_are_settled() {
    let columns =
        [(1.0, Bounds::fixed(2.0)), (-1.0, Bounds::new(0.0, 7.0)), (0.0, Bounds::FREE), (5.0, ANY)];
    let model = model(&columns, &[(&[1.0, 0.0, 0.0, 2.0], Bounds::fixed(8.0))]);
    let standard = Standardized::new(&model).unwrap();
    let settled = [(Column(0), 2.0), (Column(1), 7.0), (Column(2), 0.0), (Column(3), 3.0)];
    assert_eq!((standard.settled(), standard.offset()), (&settled[..], 10.0));
    assert_eq!((standard.form().row_count(), standard.form().column_count()), (0, 0));
    assert_eq!(standard.basis(&[]), Basis::new(vec![AtLower, AtUpper, Free, Basic], vec![AtLower]));
}

#[test]
fn plain_evidence_of_no_optimum_names_its_place() {
    let error = |column, entry: f64, row| {
        Standardized::new(&model(&[(-1.0, column)], &[(&[entry], row)])).unwrap_err()
    };
    let infeasible = |name: &str| NoOptimum::Infeasible(name.into());
    assert_eq!(error(Bounds::new(2.0, 1.0), 1.0, ANY), infeasible("column c0"));
    assert_eq!(error(Bounds::fixed(1.0), 1.0, Bounds::fixed(2.0)), infeasible("row r0"));
    assert_eq!(error(ANY, 1.0, Bounds::fixed(-1.0)), infeasible("row r0"));
    assert_eq!(error(ANY, 0.0, ANY), NoOptimum::UnboundedColumn("column c0".into()));
}

#[test]
fn rounding_is_no_evidence() {
    let columns = [0.1, 0.2].map(|value| (0.0, Bounds::fixed(value)));
    assert!(
        Standardized::new(&model(&columns, &[(&[1e12; 2], Bounds::fixed(3e11 + 1e-4))])).is_ok()
    );
}

#[test]
fn a_dropped_row_is_basic_in_the_model() {
    let rows = [1.0, 2.0, 3.0].map(|k| ([k; 2], Bounds::fixed(k)));
    let rows = rows.each_ref().map(|(entries, bounds)| (&entries[..], *bounds));
    let mut standard = Standardized::new(&model(&[(1.0, ANY); 2], &rows)).unwrap();
    // The second index counts the rows that the first call left.
    standard.drop_rows(&[0]);
    standard.drop_rows(&[1]);
    assert_eq!(standard.form(), &form(&[&[2.0; 2]], &[2.0], &[1.0; 2]).unwrap());
    assert_eq!(standard.basis(&[1]), Basis::new(vec![AtLower, Basic], vec![Basic, AtLower, Basic]));
}

#[test]
fn a_form_is_checked_perturbed_and_turned_into_a_model() {
    let rows: [&[f64]; 1] = [&[1.0, 2.0]];
    assert!(matches!(form(&rows, &[], &[0.0; 2]), Err(ModelError::Length { expected: 1, .. })));
    let plain = form(&rows, &[3.0], &[4.0, 5.0]).unwrap();
    assert_eq!(Ok(plain.perturbed(&vec![0.5, 0.25].into())), form(&rows, &[4.0], &[4.5, 5.25]));
    let general = model(&[(4.0, ANY), (5.0, ANY)], &[(rows[0], Bounds::fixed(3.0))]);
    assert_eq!(plain.to_model(), Ok(general));
    assert_eq!(plain.basis(&[1]), Basis::new(vec![AtLower, Basic], vec![AtLower]));
}
