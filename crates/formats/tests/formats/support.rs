//! What the test modules share.

use std::path::{Path, PathBuf};

use actipm_formats::{ReadError, ReadOptions, ReadOutcome, WarningKind, read, read_path};
use actipm_lp::{Model, Names};

pub const INF: f64 = f64::INFINITY;

pub fn fixture(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(path)
}

pub fn try_read(bytes: impl AsRef<[u8]>) -> Result<ReadOutcome, ReadError> {
    read(bytes.as_ref(), "input", &ReadOptions::default())
}

pub fn load(path: impl AsRef<Path>) -> ReadOutcome {
    read_path(path, &ReadOptions::default()).unwrap_or_else(|error| panic!("{error}"))
}

/// The model of a text that must give exactly the warnings `expected`.
#[track_caller]
pub fn warned(bytes: impl AsRef<[u8]>, expected: &[WarningKind]) -> Model {
    let text = String::from_utf8_lossy(bytes.as_ref());
    let outcome = try_read(&bytes).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let found: Vec<_> = outcome.warnings.iter().map(|warning| warning.kind).collect();
    assert_eq!(found, expected, "{text}");
    outcome.model
}

/// The model of a text that must give no warning.
#[track_caller]
pub fn model(bytes: impl AsRef<[u8]>) -> Model {
    warned(bytes, &[])
}

#[track_caller]
pub fn assert_refused(text: &str, line: usize, word: &str) {
    let Err(error) = try_read(text) else { panic!("accepted:\n{text}") };
    assert_eq!(error.line(), Some(line), "{error}");
    assert!(error.kind().to_string().contains(word), "no {word} in: {error}");
    assert!(error.to_string().starts_with(&format!("input, line {line}: ")), "{error}");
}

pub fn nameless(model: &Model) -> Model {
    model.clone().with_names(Names::default()).unwrap()
}

/// What `write` writes.
pub fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}
