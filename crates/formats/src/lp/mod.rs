//! The CPLEX LP format.

mod write;

pub use write::write_lp;
