//! The last iterate of a stopped solve, or of a prediction, as the command shows and saves it.

mod files;
mod measures;

pub use self::files::{save_basis, save_solution, write_unfinished_csv};
pub use self::measures::{Measures, Shown};
