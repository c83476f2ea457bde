//! The bounds that an IPM need not see.

use actipm_presolve::without_implied_bounds;

use crate::read;

/// Which of x, y and z, each within [0, 1], lose their upper bounds to these rows.
fn dropped(rows: &str) -> Option<Vec<bool>> {
    let model = read(&format!("min; x + y + z;st; {rows};bounds; x <= 1; y <= 1; z <= 1"));
    let lean = without_implied_bounds(&model)?;
    Some(lean.column_bounds().iter().map(|it| it.upper.is_infinite()).collect())
}

#[test]
fn a_bound_goes_only_if_a_row_implies_it() {
    assert_eq!(dropped("2 x + 3 y + z <= 2"), Some(vec![true, true, false]));
    assert_eq!(dropped("- 2 x - y - z >= -2"), Some(vec![true, false, false]));
    assert_eq!(dropped("x + y - z <= 1; x + y + z >= 1"), None);
}

#[test]
fn bounds_that_imply_each_other_do_not_all_go() {
    assert_eq!(dropped("x - y <= 0; y - z <= 0; z - x <= 0"), Some(vec![true, true, false]));
}
