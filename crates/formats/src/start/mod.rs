//! Reads an earlier answer, to start another solve from.

mod basis;
mod cell;
mod highs;
mod sheet;
mod solution;
mod words;

use std::io::Read;
use std::path::Path;

use actipm_lp::{Model, Start};

use self::sheet::Sheet;
use crate::error::{ErrorKind, Fault, ReadError};
use crate::warning::Warnings;
use crate::{ReadOptions, encoding, reading, unpack};

/// Reads a solution file (JSON, CSV, or HiGHS's) or a basis file (MPS BAS, or HiGHS's), known by its
/// content.
///
/// `model` is the one to be solved. Basis files need it, as they change some names and leave others
/// out.
pub fn read_start(
    source: impl Read,
    label: &str,
    model: &Model,
    options: &ReadOptions,
) -> Result<Start, ReadError> {
    let refuse = |kind| match kind {
        ErrorKind::NotText(what) => ReadError::new(label, ErrorKind::StartNotText(what)),
        other => ReadError::new(label, other),
    };
    let bytes = unpack::unpack(source, options.max_unpacked_bytes).map_err(refuse)?;
    let text = encoding::decode(bytes, &mut Warnings::default()).map_err(refuse)?;
    parse(&text, model).map_err(|fault| match fault.kind {
        ErrorKind::Empty | ErrorKind::NoOptimum(_) | ErrorKind::IncompleteStart(_) => {
            refuse(fault.kind)
        }
        _ => ReadError::in_text(label, &text, fault),
    })
}

fn parse(text: &str, model: &Model) -> Result<Start, Fault> {
    encoding::check_for_nul(text)?;
    let (line, first) =
        words::lines(text).next().ok_or(Fault { line: 1, kind: ErrorKind::Empty })?;
    let starts_with =
        |word: &str| first.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    if starts_with("{") {
        solution::parse_json(text)
    } else if let Some(sheet) = Sheet::find(text, &solution::CSV_TITLES) {
        solution::parse_csv(&sheet)
    } else if starts_with("HiGHS") {
        highs::parse_basis(text, model)
    } else if first.split_whitespace().map(str::to_lowercase).eq(["model", "status"]) {
        highs::parse_solution(text, model)
    } else if first.split_whitespace().next().is_some_and(|it| it.eq_ignore_ascii_case("NAME")) {
        basis::parse_mps(text, model)
    } else {
        Err(Fault { line, kind: ErrorKind::UnknownStart })
    }
}

/// As [`read_start`], from the file at `path`.
pub fn read_start_path(
    path: impl AsRef<Path>,
    model: &Model,
    options: &ReadOptions,
) -> Result<Start, ReadError> {
    let (file, label) = reading::open(path.as_ref(), options)?;
    read_start(file, &label, model, options)
}
