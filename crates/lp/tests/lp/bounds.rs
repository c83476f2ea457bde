//! Arithmetic on intervals.

use actipm_lp::Bounds;

#[test]
fn a_negative_factor_swaps_the_sides() {
    let range = Bounds::new(-2.0, 6.0);
    assert_eq!(range.scaled(0.5), Bounds::new(-1.0, 3.0));
    assert_eq!(range.scaled(-2.0), Bounds::new(-12.0, 4.0));
    assert_eq!(range.divided(-2.0), Bounds::new(-3.0, 1.0));
    assert_eq!(range.shifted(2.0), Bounds::new(0.0, 8.0));
}

#[test]
fn infinite_sides_stay_infinite() {
    assert_eq!(Bounds::at_least(3.0).scaled(-1.0), Bounds::at_most(-3.0));
    assert_eq!(Bounds::at_most(3.0).divided(-3.0), Bounds::at_least(-1.0));
    assert!(Bounds::FREE.scaled(-2.0).divided(7.0).shifted(1.0).is_free());
    assert!(!Bounds::NONNEGATIVE.is_free() && !Bounds::at_most(0.0).is_free());
}

#[test]
fn division_is_not_multiplication_by_a_rounded_inverse() {
    assert_ne!(Bounds::fixed(49.0).scaled(1.0 / 49.0), Bounds::fixed(1.0));
    assert_eq!(Bounds::fixed(49.0).divided(49.0), Bounds::fixed(1.0));
}

#[test]
fn a_violation_is_the_distance_to_the_interval() {
    let violations = [-1.0, 1.0, 2.0, 4.0, 4.5].map(|x| Bounds::new(1.0, 4.0).violation(x));
    assert_eq!(violations, [2.0, 0.0, 0.0, 0.0, 0.5]);
    assert_eq!(Bounds::FREE.violation(-1e300), 0.0);
    assert!(Bounds::fixed(1.0).is_fixed() && !Bounds::new(1.0, 1.0 + f64::EPSILON).is_fixed());
}
