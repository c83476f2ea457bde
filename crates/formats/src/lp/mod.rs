//! The CPLEX LP format.

mod bounds;
mod bracket;
mod keyword;
mod lexer;
mod parser;
mod rows;
mod write;

pub(crate) use parser::{parse, starts_model};
pub use write::write_lp;
