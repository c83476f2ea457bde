//! The dual and the primal simplex method, from any basis to an optimum or a ray.
//!
//! The model is a scaled minimisation, and may have no rows or no columns. It must be an LP: Q is
//! not read, and `actipm-solver` is the crate for a QP. It is solved as
//! [A I](x, t) = 0: variable j < n is column j, and variable n + i is the *logical* of row i, whose
//! column is eᵢ and whose value is minus the row's activity. Only [`Tableau`] and [`Vertex`] use
//! that sign; all else is in the model's terms.
//!
//! ```
//! use actipm_lp::{Bounds, CscMatrix, Limits, Model};
//! use actipm_simplex::{Budget, Ending, Simplex};
//!
//! // Minimise -x subject to x ≤ 2.
//! let (columns, rows) = (vec![Bounds::NONNEGATIVE], vec![Bounds::at_most(2.0)]);
//! let model = Model::new(CscMatrix::identity(1), vec![-1.0], columns, rows)?;
//! let mut simplex = Simplex::new(&model);
//! assert_eq!(simplex.run(Budget::UNLIMITED, &Limits::default()), Ending::Optimal);
//! assert_eq!(simplex.solution(&model).objective, -2.0);
//! # Ok::<(), actipm_lp::ModelError>(())
//! ```

mod basic_solution;
mod dual;
mod edit;
mod ending;
mod iterate;
mod maximum;
mod parameters;
mod primal;
mod progress;
mod rays;
mod rounds;
mod run;
mod simplex;
mod tableau;

pub use basic_solution::Infeasibilities;
pub use ending::{Budget, Ending, Failure};
pub use simplex::{Simplex, Vertex};
pub use tableau::Tableau;
