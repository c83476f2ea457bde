//! What a caller can choose.

use actipm_lp::Limits;

/// When to leave the interior point method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exit {
    /// As soon as the predicted active set has settled.
    #[default]
    Settled,
    /// At a relative gap and residuals of 10⁻⁸, as other solvers do.
    Converged,
}

/// The solver's settings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The deadline and the interrupt flag.
    pub limits: Limits,
    /// Threads for the factorisation.
    pub threads: usize,
    /// The most bytes the IPM's factor may need. Past it the simplex method answers instead.
    pub memory_limit: u64,
    /// When to leave the IPM.
    pub exit: Exit,
    /// The paper's λ = φ, held fixed, on the scaled model. Zero measures best.
    pub perturbation: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            limits: Limits::default(),
            threads: 1,
            memory_limit: actipm_ipm::Factoring::default().memory_limit,
            exit: Exit::default(),
            perturbation: 0.0,
        }
    }
}
