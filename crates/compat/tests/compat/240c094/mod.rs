//! The public items that release `240c094` added.

mod actipm;
mod crossover;
mod formats;
mod generators;
mod ipm;
mod linalg;
mod lp;
mod native;
mod predict;
mod presolve;
mod simplex;
mod solver;
mod testdata;
