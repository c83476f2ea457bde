//! The actual solution does not depend on the units of a row.

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Limits, StandardForm};
use actipm_reference::{Reference, actual_solution};

/// Minimises x + 2y with x + y − s = 2, times `unit`, and x − y + t = 1.
fn form(unit: f64) -> StandardForm {
    let mut matrix = ColumnBuilder::with_capacity(6);
    for column in [[unit, 1.0], [unit, -1.0], [-unit, 0.0], [0.0, 1.0]] {
        matrix.push(column.into_iter().enumerate().filter(|entry| entry.1 != 0.0));
    }
    let (rhs, costs) = (vec![2.0 * unit, 1.0], vec![1.0, 2.0, 0.0, 0.0]);
    StandardForm::new(matrix.finish(2), rhs.into(), costs.into()).unwrap()
}

#[test]
fn a_row_in_any_unit_gives_the_same_solution() {
    for unit in (-30..20).map(|power| 10.0_f64.powi(power)) {
        for reference in [Reference::Simplex, Reference::Ipm] {
            let found = actual_solution(&form(unit), reference, &Limits::default()).unwrap();
            assert_eq!(found.active(), [false, false, true, true], "{unit}");
            let values = [found.objective, found.x[0], found.y[0] * unit, found.s[3]];
            for (value, expected) in values.into_iter().zip([2.5, 1.5, 1.5, 0.5]) {
                assert!((value - expected).abs() < 1e-7, "{unit}: {values:?}");
            }
        }
    }
}
