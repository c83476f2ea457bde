//! The attempts that run an interior point method (IPM).

pub mod concurrent;
mod estimate;
pub mod finish;
pub mod iterations;
pub mod paper;
pub mod proofs;
pub mod restored;
