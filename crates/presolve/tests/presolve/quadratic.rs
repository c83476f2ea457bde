//! What Q changes about the rules.

use actipm_lp::{Model, Units};
use actipm_presolve::{Evidence, Factors, Prepared, Presolved};

use crate::read;

/// The model with these entries in Q.
fn with_q(text: &str, entries: &[(usize, usize, f64)]) -> Model {
    let mut model = read(text);
    model.set_hessian_entries(entries).unwrap();
    model
}

#[test]
fn a_fixed_column_leaves_its_terms_in_the_costs_and_the_constant() {
    let q = [(0, 0, 2.0), (0, 1, 1.0), (1, 1, 4.0), (1, 2, 1.0), (2, 2, 2.0)];
    let presolved = Presolved::new(&with_q("min; x + y + z;st; 2 x = 6", &q)).unwrap();
    let reduced = presolved.model();
    assert_eq!(
        (reduced.row_count(), reduced.costs(), reduced.offset()),
        (0, &[4.0, 1.0][..], 12.0)
    );
    assert_eq!(reduced.hessian().unwrap().values(), [4.0, 1.0, 1.0, 2.0]);
}

#[test]
fn a_separable_column_goes_to_the_top_of_its_parabola_or_to_a_bound() {
    let q = [(0, 0, -2.0), (1, 1, -2.0), (2, 2, -2.0)];
    let model = with_q("max; 3 x + 8 y - z;st; x + y + z >= -1;bounds; y <= 1", &q);
    assert_eq!(Presolved::new(&model).unwrap().restore_values(&[]), [1.5, 1.0, 0.0]);
}

#[test]
fn only_linear_columns_make_a_direction() {
    let text = "min; - 3 x + s + 2 t;st; x - s - t <= 1";
    let direction = |q| match Presolved::or_evidence(&with_q(text, q), Units::Natural) {
        Err(Evidence::Direction(direction)) => Some(direction),
        _ => None,
    };
    assert_eq!(direction(&[(1, 1, 1.0)]), Some(vec![1.0, 0.0, 1.0]));
    assert_eq!(direction(&[(0, 0, 1.0)]), None);
    assert_eq!(direction(&[(1, 1, 1.0), (2, 2, 1.0)]), None);
}

#[test]
fn hiding_far_bounds_keeps_q() {
    let text = "min; x + y;st; x + y >= 1; x - 2 y <= 1; 2 x - y >= -1;bounds; x <= 1e15";
    let model = with_q(text, &[(0, 0, 1.0), (1, 1, 1.0)]);
    let prepared = Prepared::new(&model, Presolved::new(&model).unwrap(), Factors::Exact).unwrap();
    assert!(prepared.model().is_quadratic());
    assert_eq!(prepared.without_far_bounds().unwrap().hessian(), prepared.model().hessian());
}
