//! The perturbations λ of x ≥ −λ and φ of s ≥ −φ: their start, and how they shrink.

use actipm_lp::sparse::entries;
use actipm_lp::{DVector, StandardForm};

use crate::IpmError;
use crate::problem::PrimalDual;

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
    /// Scaled to b and c, as the paper suggests for large right-hand sides:
    /// λ⁰ⱼ = `share` · (1 + |aⱼ|ᵀ|b| / ‖aⱼ‖²) and φ⁰ⱼ = `share` · (1 + |cⱼ|).
    ShareOfData {
        /// At least 0.
        share: f64,
    },
    /// Scaled to the starting point: λ⁰ = `share` · x⁰ and φ⁰ = `share` · s⁰.
    ShareOfStart {
        /// At least 0.
        share: f64,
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
    /// λ is scaled down until its mean is at most `factor` · μ, and likewise φ.
    ///
    /// An active xᵢ lies close to −λᵢ, so λ can keep pace with μ only if x moves with it: x and s
    /// rise by what λ and φ lose. That keeps p, q and μ, and later steps remove the residual.
    WithMu {
        /// Above 0.
        factor: f64,
    },
    /// As [`WithMu`](Self::WithMu), with a mean of at most `factor` · √μ.
    WithRootMu {
        /// Above 0.
        factor: f64,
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
        let size = |name, size: f64| {
            require(size.is_finite() && size >= 0.0, name, size, "finite and at least 0")
        };
        match self.initial {
            Initial::Uniform { primal, dual } => size("lambda", primal).and(size("phi", dual))?,
            Initial::ShareOfData { share } | Initial::ShareOfStart { share } => {
                size("share", share)?;
            }
        }
        match self.shrink {
            Shrink::Paper { eta, zeta } => {
                require(eta > 0.0 && eta <= 1.0, "eta", eta, "above 0 and at most 1")?;
                require(zeta > 0.0 && zeta < 1.0, "zeta", zeta, "between 0 and 1")
            }
            Shrink::WithMu { factor } | Shrink::WithRootMu { factor } => {
                require(factor.is_finite() && factor > 0.0, "factor", factor, "finite and above 0")
            }
        }
    }

    /// λ⁰ and φ⁰.
    pub(crate) fn start(&self, form: &StandardForm, point: &PrimalDual) -> [DVector<f64>; 2] {
        let n = form.column_count();
        match self.initial {
            Initial::Uniform { primal, dual } => [primal, dual].map(|v| DVector::repeat(n, v)),
            Initial::ShareOfData { share } => [
                DVector::from_fn(n, |j, _| share * (1.0 + size_for_rhs(form, j))),
                form.costs().map(|cost| share * (1.0 + cost.abs())),
            ],
            Initial::ShareOfStart { share } => {
                [&point.x, &point.s].map(|values| share * DVector::from_column_slice(values))
            }
        }
    }

    /// Shrinks λ and φ after the step that led to `point`.
    pub(crate) fn shrink(&self, [lambda, phi]: [&mut DVector<f64>; 2], point: &mut PrimalDual) {
        let products = (0..lambda.len()).map(|j| (point.x[j] + lambda[j]) * (point.s[j] + phi[j]));
        let mu = products.sum::<f64>() / lambda.len() as f64;
        for (perturbation, values) in [(lambda, &mut point.x), (phi, &mut point.s)] {
            match self.shrink {
                Shrink::Paper { eta, zeta } => towards_violation(perturbation, values, eta, zeta),
                Shrink::WithMu { factor } => cap_mean(perturbation, values, factor * mu),
                Shrink::WithRootMu { factor } => cap_mean(perturbation, values, factor * mu.sqrt()),
            }
        }
    }
}

/// |aⱼ|ᵀ|b| / ‖aⱼ‖²: the xⱼ at which column j alone comes closest to b, in magnitudes.
fn size_for_rhs(form: &StandardForm, j: usize) -> f64 {
    let column = entries(form.matrix(), j);
    let along: f64 = column.clone().map(|(i, entry)| (entry * form.rhs()[i]).abs()).sum();
    along / column.map(|(_, entry)| entry * entry).sum::<f64>().max(f64::MIN_POSITIVE)
}

fn towards_violation(perturbation: &mut DVector<f64>, values: &[f64], eta: f64, zeta: f64) {
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    if least < 0.0 {
        perturbation.apply(|entry| *entry = (1.0 - zeta) * *entry - zeta * least);
    } else {
        *perturbation *= eta;
    }
}

fn cap_mean(perturbation: &mut DVector<f64>, values: &mut [f64], cap: f64) {
    let mean = perturbation.mean();
    if mean > cap {
        for (entry, value) in perturbation.iter_mut().zip(values) {
            let shifted = *value + *entry;
            *entry *= cap / mean;
            *value = shifted - *entry;
        }
    }
}
