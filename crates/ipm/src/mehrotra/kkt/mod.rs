//! The large-scale method's solver for the augmented system. [`ShrinkingKkt`] chooses between the
//! whole system and a thinned one, and each of those is a factor with conjugate gradients on top.

mod analysis;
mod choice;
mod factor;
mod krylov;
mod leverage;
mod shrinking;
mod thinned;

pub use analysis::Analysis;
pub(super) use krylov::{Check, KrylovKkt, Needs};
pub(super) use shrinking::ShrinkingKkt;
