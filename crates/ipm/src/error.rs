//! Why an interior point method cannot start or go on.

use actipm_linalg::LinalgError;
use actipm_lp::{NoOptimum, Sense};

/// Why an interior point method cannot start or go on. A failed step leaves the iterate as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum IpmError {
    /// A setting is outside its range.
    #[error("{name} is {value}, but must be {range}")]
    Setting {
        /// The setting.
        name: &'static str,
        /// Its value.
        value: f64,
        /// What it may be.
        range: &'static str,
    },
    /// The conversion to standard form showed that there is no optimum.
    #[error(transparent)]
    NoOptimum(#[from] NoOptimum),
    /// Equality rows contradict each other.
    #[error("the model is infeasible: its equality rows contradict each other")]
    InconsistentRows,
    /// The problem has no variable to iterate on.
    #[error("no variable is left to iterate on")]
    Empty,
    /// The Newton system could not be factored.
    #[error("the Newton system could not be solved: {0}")]
    Factorisation(#[from] LinalgError),
    /// The symbolic analysis foresaw a factor over the memory limit.
    #[error("the factor would need {needed} bytes, over the limit of {limit}")]
    MemoryLimit {
        /// The estimate, in bytes.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
    },
    /// The step was not finite, or left the interior.
    #[error("the Newton step broke down in floating point")]
    Breakdown,
    /// The quadratic objective curves the wrong way.
    #[error("{}, but it curves the other way in a direction that moves column {name}", match .sense {
        Sense::Minimize => "the objective must be convex (Q positive semidefinite)",
        Sense::Maximize => "a maximised objective must be concave (its negative convex)",
    })]
    #[non_exhaustive]
    NotConvex {
        /// A column that shows it.
        column: usize,
        /// That column's name.
        name: String,
        /// The model's sense.
        sense: Sense,
    },
}
