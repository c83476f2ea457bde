//! Reads an earlier answer, to start another solve from.

mod basis;
mod solution;

use std::io::Read;
use std::path::Path;

use actipm_lp::{Model, Start};

use crate::error::{ErrorKind, Fault, ReadError};
use crate::warning::Warnings;
use crate::{ReadOptions, encoding, reading, unpack};

/// Reads a solution file (JSON or CSV) or a basis file (MPS BAS, or HiGHS's), known by its content.
///
/// `model` is the one to be solved. Basis files need it, as they change some names and leave others
/// out.
pub fn read_start(
    source: impl Read,
    label: &str,
    model: &Model,
    options: &ReadOptions,
) -> Result<Start, ReadError> {
    let refuse = |kind| ReadError::new(label, kind);
    let bytes = unpack::unpack(source, options.max_unpacked_bytes).map_err(refuse)?;
    let text = encoding::decode(bytes, &mut Warnings::default()).map_err(refuse)?;
    let mut lines = (1..).zip(text.lines().map(str::trim));
    let first = lines.find(|(_, line)| !line.is_empty() && !line.starts_with('*'));
    let parsed = match first.ok_or_else(|| refuse(ErrorKind::Empty))? {
        (_, first) if first.starts_with('{') => solution::parse_json(&text),
        (_, first) if first.contains(',') && first.contains("kind") => solution::parse_csv(&text),
        (_, first) if first.starts_with("HiGHS") => basis::parse_highs(&text, model),
        (_, first) if first.starts_with("NAME") => basis::parse_mps(&text, model),
        (line, _) => Err(Fault { line, kind: ErrorKind::UnknownStart }),
    };
    parsed.map_err(|fault| match fault.kind {
        ErrorKind::NoOptimum(_) => refuse(fault.kind),
        _ => ReadError::in_text(label, &text, fault),
    })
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
