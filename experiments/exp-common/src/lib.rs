//! What the experiments share: flags, problems, progress, output and tables.
//!
//! An experiment flattens [`Options`] into its arguments, starts an [`Experiment`], maps a
//! function over its problems, hands rows and figures to its [`Output`], and finishes. Nothing
//! reaches the disk before then.

pub mod claim;
mod experiment;
pub mod label;
pub mod netlib;
mod options;
mod output;
pub mod paper;
mod problem;
pub mod report;
pub mod simplex;
mod table;
pub mod testing;

pub use experiment::{Experiment, Failure, exit_code};
pub use options::{Options, seconds, workspace};
pub use output::{Output, Scope, read_rows, rounded};
pub use problem::{Problem, Set, data_folder, is_held_out};
pub use table::{Cell, Table};
