//! The perturbations λ of x ≥ −λ and φ of s ≥ −φ: their start, and how they shrink.

use actipm_lp::{DVector, StandardForm};

use crate::IpmError;

/// The perturbations at the start.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Initial {
    /// λ⁰ = `primal` · e and φ⁰ = `dual` · e.
    Uniform {
        /// Each entry of λ⁰.
        primal: f64,
        /// Each entry of φ⁰.
        dual: f64,
    },
}

/// How a perturbation changes after a step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shrink {
    /// With t = min x: λ ← (1 − ζ)λ + ζ(−t)e if t < 0, else λ ← ηλ. Likewise φ from s.
    Paper {
        /// η in (0, 1].
        eta: f64,
        /// ζ in (0, 1).
        zeta: f64,
    },
}

/// A rule for the perturbations.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Perturbation {
    /// Their start.
    pub initial: Initial,
    /// Their change after each step.
    pub shrink: Shrink,
}

fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    range: &'static str,
) -> Result<(), IpmError> {
    if holds { Ok(()) } else { Err(IpmError::Setting { name, value, range }) }
}

impl Perturbation {
    /// Algorithm 6.1: λ⁰ = φ⁰ = 10⁻² e, η = 1, ζ = 0.5.
    pub const PAPER: Self = Self::uniform(1e-2);
    /// Algorithm 6.2: no perturbation.
    pub const NONE: Self = Self::uniform(0.0);

    /// Any start with any shrinking.
    pub const fn new(initial: Initial, shrink: Shrink) -> Self {
        Self { initial, shrink }
    }

    /// λ⁰ = φ⁰ = `size` · e, shrunk as in the paper.
    pub const fn uniform(size: f64) -> Self {
        Self::new(
            Initial::Uniform { primal: size, dual: size },
            Shrink::Paper { eta: 1.0, zeta: 0.5 },
        )
    }

    /// An error that names the first parameter outside its range.
    pub fn validate(&self) -> Result<(), IpmError> {
        let Initial::Uniform { primal, dual } = self.initial;
        for (name, size) in [("lambda", primal), ("phi", dual)] {
            require(size.is_finite() && size >= 0.0, name, size, "finite and at least 0")?;
        }
        let Shrink::Paper { eta, zeta } = self.shrink;
        require(eta > 0.0 && eta <= 1.0, "eta", eta, "above 0 and at most 1")?;
        require(zeta > 0.0 && zeta < 1.0, "zeta", zeta, "between 0 and 1")
    }

    /// λ⁰ and φ⁰.
    pub(crate) fn start(&self, form: &StandardForm) -> [DVector<f64>; 2] {
        let Initial::Uniform { primal, dual } = self.initial;
        [primal, dual].map(|size| DVector::repeat(form.column_count(), size))
    }

    /// Shrinks λ given the new x, or φ given the new s.
    pub(crate) fn shrink(&self, perturbation: &mut DVector<f64>, values: &[f64]) {
        let Shrink::Paper { eta, zeta } = self.shrink;
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        if least < 0.0 {
            perturbation.apply(|entry| *entry = (1.0 - zeta) * *entry - zeta * least);
        } else {
            *perturbation *= eta;
        }
    }
}
