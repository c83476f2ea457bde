//! Comparisons that allow for rounding. Each is relative to the terms that were summed for the
//! numbers compared.

use actipm_lp::{Bounds, MAX_FORGIVEN, Side};

use crate::parameters::{CROSSING, NEGLIGIBLE};
use crate::stack::Tightened;

/// Whether a ≤ b up to the rounding of sums with these `terms`.
#[inline]
pub(crate) fn at_most(a: f64, b: f64, terms: f64) -> bool {
    a <= b || a - b < NEGLIGIBLE * (terms + a.abs().min(b.abs()))
}

/// Whether a > b by more than rounding could explain.
#[inline]
pub(crate) fn clearly_above(a: f64, b: f64, terms: f64) -> bool {
    let terms = terms + a.abs().min(b.abs());
    a - b > MAX_FORGIVEN.min(CROSSING * terms).max(NEGLIGIBLE * terms)
}

/// `value`, or zero if it is only the rounding of a sum with these `terms`.
#[inline]
pub(crate) fn unless_cancelled(value: f64, terms: f64) -> f64 {
    if value.abs() <= NEGLIGIBLE * terms { 0.0 } else { value }
}

/// `current` cut by `other`, and which sides that moved. Sides that meet become one point. The
/// error is the side of `other` that lies beyond `current`.
pub(crate) fn intersect(
    current: Bounds,
    other: Bounds,
    terms: f64,
) -> Result<(Bounds, Tightened), Side> {
    let moved = Tightened {
        lower: !at_most(other.lower, current.lower, terms),
        upper: !at_most(current.upper, other.upper, terms),
    };
    let lower = if moved.lower { other.lower } else { current.lower };
    let upper = if moved.upper { other.upper } else { current.upper };
    if clearly_above(lower, upper, terms) {
        return Err(if moved.lower { Side::Lower } else { Side::Upper });
    }
    if !at_most(upper, lower, terms) {
        return Ok((Bounds::new(lower, upper), moved));
    }
    Ok((Bounds::fixed(if moved.lower { upper } else { lower }), moved))
}
