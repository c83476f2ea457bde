//! Why a prediction or a solve could not be made.

use actipm_ipm::IpmError;
use actipm_lp::{Halt, NoOptimum};

use crate::{MAX_ITERATIONS, StepError};

/// Why a prediction or a solve could not be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option or argument is outside its range.
    #[error("{0}")]
    Setting(String),
    /// There is no optimum, and so no active set.
    #[error("{0}")]
    NoOptimum(String),
    /// The iterates are not approaching an optimum.
    #[error(
        "the IPM is not converging after {iterations} iterations, as on an infeasible or unbounded model"
    )]
    #[non_exhaustive]
    NotConverging {
        /// The steps taken.
        iterations: usize,
    },
    /// A computation failed in floating point, or is too large.
    #[error("{0}")]
    Numerical(String),
    /// The limits stopped it.
    #[error("{}", match .0 { Halt::TimeLimit => "the time limit passed", Halt::Interrupted => "interrupted" })]
    Halted(Halt),
    /// The quadratic objective is not convex, or not concave in a maximisation.
    #[error("{message}")]
    #[non_exhaustive]
    NotConvex {
        /// A column that shows it.
        column: usize,
        /// A message for people, with the column's name.
        message: String,
    },
}

impl Error {
    /// The same error, for people.
    // Not `From`, which would make the inner crate's error a part of `actipm`'s interface.
    #[doc(hidden)]
    pub fn of_ipm(error: IpmError) -> Self {
        let message = error.to_string();
        match error {
            IpmError::Setting { .. } | IpmError::NoOptimum(NoOptimum::Quadratic) => {
                Self::Setting(message)
            }
            IpmError::NotConvex { column, .. } => Self::NotConvex { column, message },
            IpmError::NoOptimum(_) | IpmError::InconsistentRows => Self::NoOptimum(message),
            _ => Self::Numerical(message),
        }
    }

    pub(crate) fn of_step(error: StepError) -> Self {
        match error {
            StepError::Halted(halt) => Self::Halted(halt),
            StepError::Exhausted => Self::NotConverging { iterations: MAX_ITERATIONS },
            StepError::Failed(..) => Self::Numerical(error.to_string()),
        }
    }

    pub(crate) fn unless_positive(name: &str, value: f64) -> Result<(), Self> {
        match value.is_finite() && value > 0.0 {
            true => Ok(()),
            false => {
                Err(Self::Setting(format!("{name} is {value}, but must be finite and above 0")))
            }
        }
    }
}
