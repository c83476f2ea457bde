//! The attempts that work on a basis: the crossover and the simplex method.

pub mod crossover;
#[cfg(feature = "highs")]
pub mod highs;
pub mod restart;
pub mod simplex;
