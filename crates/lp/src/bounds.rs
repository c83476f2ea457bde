//! Intervals.

use crate::Side;

/// The interval of a column or of a row's activity. A missing side is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The lower side.
    pub lower: f64,
    /// The upper side.
    pub upper: f64,
}

impl Bounds {
    /// [0, ∞).
    pub const NONNEGATIVE: Self = Self::at_least(0.0);
    /// (−∞, ∞).
    pub const FREE: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    /// A [`Model`](crate::Model) takes a side of this size or more as infinite, as HiGHS and CPLEX do.
    pub const INFINITE_FROM: f64 = 1e20;

    /// [lower, upper].
    pub const fn new(lower: f64, upper: f64) -> Self {
        Self { lower, upper }
    }

    /// [lower, ∞).
    pub const fn at_least(lower: f64) -> Self {
        Self::new(lower, f64::INFINITY)
    }

    /// (−∞, upper].
    pub const fn at_most(upper: f64) -> Self {
        Self::new(f64::NEG_INFINITY, upper)
    }

    /// The single point `value`.
    pub const fn fixed(value: f64) -> Self {
        Self::new(value, value)
    }

    /// Whether both sides are the same.
    #[inline]
    pub fn is_fixed(self) -> bool {
        self.lower == self.upper
    }

    /// Whether both sides are infinite.
    #[inline]
    pub fn is_free(self) -> bool {
        self.lower == f64::NEG_INFINITY && self.upper == f64::INFINITY
    }

    /// How far `value` lies outside; zero inside.
    #[inline]
    pub fn violation(self, value: f64) -> f64 {
        (self.lower - value).max(value - self.upper).max(0.0)
    }

    /// The point of the interval that is nearest to `value`.
    #[inline]
    pub fn clamp(self, value: f64) -> f64 {
        value.max(self.lower).min(self.upper)
    }

    /// One of the two sides.
    #[inline]
    pub fn side(self, side: Side) -> f64 {
        if side == Side::Lower { self.lower } else { self.upper }
    }

    /// The steps that no side ever stops.
    pub fn recession(self) -> Self {
        let open = |side: f64| if side.is_finite() { 0.0 } else { side };
        Self::new(open(self.lower), open(self.upper))
    }

    /// The values that a minimisation allows the dual of a variable with these bounds: above zero
    /// only with a lower bound, and below zero only with an upper one.
    pub fn dual_signs(self) -> Self {
        let reach = |side: f64| if side.is_finite() { f64::INFINITY } else { 0.0 };
        Self::new(-reach(self.upper), reach(self.lower))
    }

    /// The image of the interval under multiplication by a nonzero `factor`.
    #[inline]
    pub fn scaled(self, factor: f64) -> Self {
        if factor > 0.0 {
            Self::new(self.lower * factor, self.upper * factor)
        } else {
            Self::new(self.upper * factor, self.lower * factor)
        }
    }

    /// The image of the interval under division by a nonzero `divisor`.
    #[inline]
    pub fn divided(self, divisor: f64) -> Self {
        Self::new(self.lower / divisor.abs(), self.upper / divisor.abs()).scaled(divisor.signum())
    }

    /// The interval moved by `shift`.
    #[inline]
    pub fn shifted(self, shift: f64) -> Self {
        Self::new(self.lower + shift, self.upper + shift)
    }

    pub(crate) fn with_huge_as_infinite(self) -> Self {
        let widen = |side: f64| match side.abs() >= Self::INFINITE_FROM {
            true => f64::INFINITY.copysign(side),
            false => side,
        };
        Self::new(widen(self.lower), widen(self.upper))
    }

    pub(crate) fn is_usable(self) -> bool {
        self.lower < f64::INFINITY && self.upper > f64::NEG_INFINITY
    }
}
