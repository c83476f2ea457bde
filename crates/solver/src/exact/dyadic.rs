//! Numbers m · 2ᵉ of any length. Every finite `f64` is one, as are their sums and products.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::{Abs, BitTest, FloatEncoding, Sign, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::Relaxed;

/// The mantissa is odd or zero, so scaling a model by powers of two lengthens no number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Dyadic {
    mantissa: IBig,
    exponent: isize,
}

impl Dyadic {
    pub const ONE: Self = Self::power_of_two(0);

    pub const fn power_of_two(exponent: isize) -> Self {
        Self { mantissa: IBig::ONE, exponent }
    }

    fn new(mantissa: IBig, exponent: isize) -> Self {
        match mantissa.trailing_zeros() {
            None => Self::default(),
            Some(0) => Self { mantissa, exponent },
            Some(zeros) => {
                Self { mantissa: mantissa >> zeros, exponent: exponent + zeros as isize }
            }
        }
    }

    /// The exact value of a finite number.
    pub fn of(value: f64) -> Self {
        let (mantissa, exponent) = value.decode().expect("a finite number");
        Self::new(mantissa.into(), exponent.into())
    }

    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.mantissa.sign() == Sign::Negative
    }

    pub fn abs(&self) -> Self {
        Self { mantissa: (&self.mantissa).abs(), exponent: self.exponent }
    }

    pub fn negated_if(self, condition: bool) -> Self {
        if condition { -self } else { self }
    }

    /// The mantissa's length in 64-bit words.
    pub fn words(&self) -> u64 {
        self.mantissa.bit_len().div_ceil(64) as u64
    }

    /// log₂ of the magnitude, to within one; `None`, which sorts first, for zero.
    pub fn log2(&self) -> Option<isize> {
        (!self.is_zero()).then(|| self.mantissa.bit_len() as isize + self.exponent)
    }

    /// The quotient, which the caller knows to be a number of this kind.
    pub fn divided_exactly(self, divisor: &Self) -> Self {
        debug_assert!((&self.mantissa % &divisor.mantissa).is_zero());
        Self::new(self.mantissa / &divisor.mantissa, self.exponent - divisor.exponent)
    }

    /// The `f64` nearest to the quotient by a positive `denominator`.
    pub fn rounded_over(&self, denominator: &Self) -> f64 {
        let shift = self.exponent - denominator.exponent;
        let above = &self.mantissa << shift.max(0).unsigned_abs();
        let below = (&denominator.mantissa).unsigned_abs() << shift.min(0).unsigned_abs();
        Relaxed::from_parts(above, below).to_f64().value()
    }

    pub fn compare(self, other: Self) -> Ordering {
        (self - other).mantissa.cmp(&IBig::ZERO)
    }
}

impl Add for Dyadic {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if self.is_zero() {
            return other;
        } else if other.is_zero() {
            return self;
        }
        let (low, high) =
            if self.exponent < other.exponent { (self, other) } else { (other, self) };
        let aligned = high.mantissa << high.exponent.abs_diff(low.exponent);
        Self::new(aligned + low.mantissa, low.exponent)
    }
}

impl Neg for Dyadic {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, exponent: self.exponent }
    }
}

impl Sub for Dyadic {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;

    fn mul(self, other: Self) -> Dyadic {
        Dyadic::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent)
    }
}
