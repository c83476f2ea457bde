//! What the pipeline does differently for a quadratic program.
//!
//! Its exact optimum travels as a [`Solution`](actipm_lp::Solution) in which every inactive variable is
//! basic. That is how it shares the checks and the rule on noise with a vertex.

pub mod dense;
pub mod doubt;
mod extended;
pub mod finish;
pub mod proofs;
pub mod recovery;
