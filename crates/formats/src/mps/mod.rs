//! The MPS format, fixed and free.

mod bounds;
mod columns;
mod fields;
mod hessian;
mod parser;
mod rows;
mod section;
mod write;

use crate::draft::Draft;
use crate::error::Fault;
pub(crate) use fields::FIXED_NAME_WIDTH;
use fields::Layout;
use parser::Parser;
use section::Section;
pub(crate) use write::{legal_name, write_title};
pub use write::{write_mps, write_portable_mps};

/// Whether `line` can be the first of an MPS file.
pub(crate) fn starts_model(line: &str) -> bool {
    line.split_ascii_whitespace().next().and_then(Section::named).is_some()
}

/// Reads free MPS or, failing that, fixed MPS, which differs only in allowing spaces in names.
/// If both fail, the one that came further has the real fault.
pub(crate) fn parse(text: &str) -> Result<Draft, Fault> {
    Parser::parse(text, Layout::Free).or_else(|free| {
        Parser::parse(text, Layout::Fixed)
            .map_err(|fixed| if fixed.line > free.line { fixed } else { free })
    })
}
