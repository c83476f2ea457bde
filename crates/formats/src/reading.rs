//! From a path or a stream to a model: unpack, decode, recognise, parse.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use actipm_lp::Model;

use crate::draft::Draft;
use crate::error::{ErrorKind, Fault, ReadError};
use crate::warning::{Warning, Warnings};
use crate::{encoding, foreign, lp, mps, unpack};

/// How to read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Input of more bytes than this, once unpacked, is refused.
    pub max_unpacked_bytes: u64,
}

impl ReadOptions {
    /// 1 GiB, which holds some 25 million nonzeros of MPS.
    pub const DEFAULT_MAX_UNPACKED_BYTES: u64 = 1 << 30;

    /// Sets the limit on the unpacked size, in bytes.
    #[must_use]
    pub fn with_max_unpacked_bytes(mut self, limit: u64) -> Self {
        self.max_unpacked_bytes = limit;
        self
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { max_unpacked_bytes: Self::DEFAULT_MAX_UNPACKED_BYTES }
    }
}

/// A file that was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadOutcome {
    /// Its linear or quadratic program.
    pub model: Model,
    /// What was dropped or interpreted, in the order of the file.
    pub warnings: Vec<Warning>,
}

/// Reads the MPS or LP file at `path`, whatever its extension.
pub fn read_path(path: impl AsRef<Path>, options: &ReadOptions) -> Result<ReadOutcome, ReadError> {
    let (file, label) = open(path.as_ref(), options)?;
    read(file, &label, options)
}

/// The file, and its label.
pub(crate) fn open(path: &Path, options: &ReadOptions) -> Result<(File, String), ReadError> {
    let label = path.display().to_string();
    let file = File::open(path).map_err(|cause| ReadError::new(&label, ErrorKind::Io(cause)))?;
    let limit = options.max_unpacked_bytes;
    if file.metadata().is_ok_and(|found| found.is_file() && found.len() > limit) {
        return Err(ReadError::new(&label, ErrorKind::TooLarge { limit }));
    }
    Ok((file, label))
}

/// Reads MPS or LP from a stream, which errors call `label`. It needs no buffering.
pub fn read(
    source: impl Read,
    label: &str,
    options: &ReadOptions,
) -> Result<ReadOutcome, ReadError> {
    let refuse = |kind| ReadError::new(label, kind);
    let bytes = unpack::unpack(source, options.max_unpacked_bytes).map_err(refuse)?;
    let mut warnings = Warnings::default();
    let draft = parse(encoding::decode(bytes, &mut warnings).map_err(refuse)?, label)?;
    let (model, of_model) = draft.into_model().map_err(|cause| refuse(ErrorKind::Model(cause)))?;
    let mut warnings = warnings.into_vec();
    warnings.extend(of_model.into_vec());
    warnings.sort_by_key(|warning| warning.line);
    Ok(ReadOutcome { model, warnings })
}

fn parse(text: String, label: &str) -> Result<Draft, ReadError> {
    encoding::check_for_nul(&text).map_err(|fault| ReadError::in_text(label, &text, fault))?;
    let mut lines = (1..).zip(text.lines().map(str::trim));
    let first = lines.find(|(_, line)| !line.is_empty() && !line.starts_with(['*', '\\']));
    let parsed = match first.ok_or_else(|| ReadError::new(label, ErrorKind::Empty))? {
        (_, first) if mps::starts_model(first) => mps::parse(&text),
        (_, first) if lp::starts_model(first) => lp::parse(&text),
        (line, _) => Err(Fault { line, kind: ErrorKind::UnknownFormat }),
    };
    parsed.map_err(|fault| {
        ReadError::in_text(label, &text, foreign::recognise(&text).unwrap_or(fault))
    })
}
