//! The public items of release `ed6b7fd`.

mod actipm;
mod crossover;
mod formats;
mod generators;
mod ipm;
mod linalg;
mod lp;
mod metrics;
mod plots;
mod predict;
mod presolve;
mod reference;
mod solver;
mod testdata;
mod theory;
