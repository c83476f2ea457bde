//! The crate's tuning constants. Errors are relative to the terms of their sums plus one natural unit.

pub const TOLERANCE: f64 = 1e-12;
pub const PASSABLE: f64 = 1e-10;
pub const ROUNDING: f64 = 2e-16;
pub const NEAR_ROUNDING: f64 = 1e-14;
pub const FIRMNESS: f64 = 1e7;
pub const LEAST_WEIGHT: f64 = 1e-9;
pub const ROW_REGULARISATION: f64 = 1e-9;
pub const MAX_ROW_REGULARISATION: f64 = 5e-6;
pub const REGULARISATION_RISE: f64 = 100.0;
pub const RAY_IMAGE: f64 = 0.3;
pub const MAX_REFINEMENTS: usize = 10;
pub const SLOW: f64 = 0.03;
pub const CLEARLY_WRONG: f64 = 1e4;
pub const KRYLOV_STEPS: usize = 20;
pub const KRYLOV_IDLE_STEPS: usize = 4;
pub const KRYLOV_GAIN: f64 = 1e-6;
pub const NULL_IMAGE: f64 = 1e-9;
pub const TIED: f64 = 1.01;
pub const RAY_LENGTH: f64 = 1e9;
pub const SWAMPING: f64 = 1e7;
