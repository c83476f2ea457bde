//! Numbers as the files spell them.

use std::fmt;

use actipm_lp::Bounds;

use crate::error::{ErrorKind, excerpt};

/// The whole of `text` as a number, which may be infinite or have Fortran's `D` exponent.
pub(crate) fn parse(text: &str) -> Result<f64, ErrorKind> {
    let value = text.parse().or_else(|_| text.replacen(['d', 'D'], "e", 1).parse::<f64>());
    value.ok().filter(|value| !value.is_nan()).ok_or_else(|| ErrorKind::NotANumber(excerpt(text)))
}

/// A coefficient or constant.
pub(crate) fn parse_finite(text: &str) -> Result<f64, ErrorKind> {
    let value = parse(text)?;
    if value.is_finite() { Ok(value) } else { Err(ErrorKind::Infinite(excerpt(text))) }
}

/// Refuses a lower side of +∞ and an upper side of −∞, blaming `text`.
pub(crate) fn check_sides(bounds: Bounds, text: &str) -> Result<Bounds, ErrorKind> {
    match bounds.lower < Bounds::INFINITE_FROM && bounds.upper > -Bounds::INFINITE_FROM {
        true => Ok(bounds),
        false => Err(ErrorKind::Infinite(excerpt(text))),
    }
}

/// Prints the shortest text that reads back exactly, and infinity as 1e30, which all solvers know.
pub(crate) struct Exact(pub f64);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = if self.0.is_infinite() { 1e30_f64.copysign(self.0) } else { self.0 };
        match value == 0.0 || (1e-5..1e15).contains(&value.abs()) {
            true => fmt::Display::fmt(&value, f),
            false => fmt::LowerExp::fmt(&value, f),
        }
    }
}
