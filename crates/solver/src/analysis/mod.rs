//! What follows from an answer: the cause of a missing optimum, and ranging.

pub mod conflict;
pub mod ranging;
