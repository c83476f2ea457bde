//! The MPS format, fixed and free.

mod bounds;
mod columns;
mod fields;
mod parser;
mod rows;
mod section;
mod write;

use crate::draft::Draft;
use crate::error::Fault;
use fields::Layout;
use parser::Parser;
pub use write::write_mps;

/// Reads free MPS or, failing that, fixed MPS, which differs only in allowing spaces in names.
/// If both fail, the one that came further has the real fault.
pub(crate) fn parse(text: &str) -> Result<Draft, Fault> {
    Parser::parse(text, Layout::Free).or_else(|free| {
        Parser::parse(text, Layout::Fixed)
            .map_err(|fixed| if fixed.line > free.line { fixed } else { free })
    })
}
