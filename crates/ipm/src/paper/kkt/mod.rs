//! The paper's method's solvers for the augmented system: [`Verified`] is [`LdlKkt`] backed by
//! pivoted LU. The published figures depend on their rounding, so they are not tuned.

mod assembly;
mod choice;
mod ldl;
mod pivoted;
#[cfg(test)]
mod tests;
mod verified;

pub(super) use assembly::Regularisation;
pub(super) use ldl::LdlKkt;
pub(super) use verified::Verified;
