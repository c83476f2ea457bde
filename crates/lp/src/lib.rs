//! Linear programs, their solutions and their standard form.

mod basis;
mod model;
pub mod sparse;

pub use basis::{Basis, BasisStatus};
pub use model::{Bounds, Model, ModelError, Names, Sense};
pub use nalgebra::DVector;
pub use nalgebra_sparse::{CooMatrix, CscMatrix};
