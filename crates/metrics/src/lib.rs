//! Prediction ratios, means, performance profiles and bootstrap intervals.

mod bootstrap;
mod means;
mod profile;
mod ratios;

pub use bootstrap::{Bootstrap, Interval};
pub use means::{geometric_mean, mean, shifted_geometric_mean};
pub use profile::{Profile, performance_profiles, relative_profile};
pub use ratios::{Ratios, basis_difference};
