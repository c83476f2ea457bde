//! The public items that release `dc96919` added.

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
mod reference;
mod solver;
mod testdata;
