//! Statuses, sides and bases.

use actipm_lp::BasisStatus::{AtLower, AtUpper, Basic, Free};
use actipm_lp::{Basis, BasisStatus, Bounds, Side, Variable};

#[test]
fn the_nearest_status_is_at_a_finite_bound() {
    for (bounds, value, status, resting) in [
        (Bounds::new(1.0, 5.0), -9.0, AtLower, 1.0),
        (Bounds::new(1.0, 5.0), 3.0, AtLower, 1.0),
        (Bounds::new(1.0, 5.0), 3.5, AtUpper, 5.0),
        (Bounds::at_least(1.0), 1e300, AtLower, 1.0),
        (Bounds::at_most(5.0), -1e300, AtUpper, 5.0),
        (Bounds::FREE, 7.0, Free, 0.0),
    ] {
        assert_eq!(BasisStatus::nearest(bounds, value), status, "{value} in {bounds:?}");
        assert_eq!(status.value(bounds), Some(resting));
    }
    assert_eq!(Basic.value(Bounds::fixed(1.0)), None);
}

#[test]
fn a_side_and_its_status_name_each_other() {
    for (side, status, other) in
        [(Side::Lower, AtLower, Side::Upper), (Side::Upper, AtUpper, Side::Lower)]
    {
        assert_eq!((side.status(), Side::of(status)), (status, Some(side)));
        assert_eq!([side.flipped_if(false), side.flipped_if(true)], [side, other]);
    }
    assert_eq!([Basic, Free].map(Side::of), [None; 2]);
}

#[test]
fn columns_and_rows_are_indexed_apart_and_counted_together() {
    let mut basis = Basis::new(vec![Basic, Free], vec![AtUpper, AtLower]);
    basis[Variable::Row(1)] = Basic;
    assert_eq!([basis[Variable::Column(1)], basis[Variable::Row(0)]], [Free, AtUpper]);
    assert_eq!((basis.rows[1], basis.basic_count()), (Basic, 2));
}
