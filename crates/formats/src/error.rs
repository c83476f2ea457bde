//! Why a file was refused, and where.

use std::{fmt, io};

use actipm_lp::ModelError;

use crate::escape;

/// What is wrong with a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message describes its variant and fields")]
pub enum ErrorKind {
    #[error("cannot be read: {0}")]
    Io(io::Error),
    #[error("the {compression} data is damaged or cut short: {cause}")]
    Damaged { compression: &'static str, cause: io::Error },
    #[error("is larger than the limit of {limit} bytes on the unpacked size")]
    TooLarge { limit: u64 },
    #[error(
        "is {0}, not an MPS or LP file, plain or packed with gzip, bzip2, xz, zstd, zip or tar"
    )]
    NotText(&'static str),
    #[error("is not valid {0} text")]
    Encoding(&'static str),
    #[error("is empty, or holds only comments")]
    Empty,
    #[error(
        "the file is neither MPS, which starts with NAME or ROWS, nor LP, which starts with Minimize or Maximize"
    )]
    UnknownFormat,
    #[error("the file ends without {0}, so it may be cut short")]
    Truncated(&'static str),
    #[error("expected {expected}, found \"{found}\"")]
    Unexpected { expected: &'static str, found: String },
    #[error("\"{0}\" is not a number")]
    NotANumber(String),
    #[error("\"{0}\" is infinite, where a finite number is needed")]
    Infinite(String),
    #[error("row \"{0}\" is not declared in ROWS")]
    UnknownRow(String),
    #[error("column \"{0}\" is not declared in COLUMNS")]
    UnknownColumn(String),
    #[error("row \"{0}\" is declared twice")]
    RepeatedRow(String),
    #[error(
        "{feature} ({keyword}) are not supported: only linear constraints with a linear or quadratic objective are"
    )]
    Unsupported { feature: &'static str, keyword: String },
    #[error("has more than {} rows or columns", u32::MAX)]
    TooManyNames,
    #[error("{0}")]
    Model(ModelError),
    #[error("is an archive of {0} files, not of one: unpack it, and give the file to read")]
    NotOneFile(usize),
    #[error(
        "the file is in lp_solve's LP format, not CPLEX's: convert it with `lp_solve FILE -parse_only -wfmps FILE.mps`"
    )]
    LpSolve,
    #[error(
        "the file is in Netlib's packed format, not MPS: expand it with `emps FILE > FILE.mps`, compiling emps.c from Netlib's lp/data"
    )]
    PackedMps,
    #[error(
        "the file is neither a solution file (JSON, CSV with the columns kind and name, or HiGHS's in its default style) nor a basis file"
    )]
    UnknownStart,
    #[error("this is not a solution file: {0}")]
    NotASolution(String),
    #[error("holds no optimum to start from; its status is \"{0}\"")]
    NoOptimum(String),
    #[error("holds no optimum to start from: {0}")]
    IncompleteStart(String),
    #[error("is {0}, not a solution file (JSON or CSV) or a basis file")]
    StartNotText(&'static str),
    #[error("this line holds a NUL character, so the file is damaged or is not text")]
    Nul,
    #[error("is a zip archive that actipm cannot open ({0}): unpack it, and give the file to read")]
    UnsupportedZip(String),
    #[error("there is not enough memory to unpack and hold it")]
    OutOfMemory,
    #[error(
        "Q is not symmetric: \"{first}\" with \"{second}\" has {}, but \"{second}\" with \"{first}\" has {}; QMATRIX holds both triangles, and QUADOBJ one",
        values[0], values[1], first = columns[0], second = columns[1]
    )]
    Asymmetric { columns: [String; 2], values: [f64; 2] },
}

impl ErrorKind {
    pub(crate) fn unexpected(expected: &'static str, found: &str) -> Self {
        Self::Unexpected { expected, found: excerpt(found) }
    }

    pub(crate) fn unsupported(feature: Feature, keyword: &str) -> Self {
        let feature = match feature {
            Feature::Quadratic => "quadratic constraints",
            Feature::Sos => "SOS constraints",
            Feature::SemiContinuous => "semi-continuous variables",
            Feature::Indicator => "indicator constraints",
            Feature::Cone => "cone constraints",
            Feature::General => "general constraints",
            Feature::Piecewise => "piecewise-linear terms",
            Feature::Several => "multiple objectives or scenarios",
        };
        Self::Unsupported { feature, keyword: excerpt(keyword) }
    }
}

/// A part of the file formats that goes beyond linear and quadratic programming.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    Quadratic,
    Sos,
    SemiContinuous,
    Indicator,
    Cone,
    General,
    Piecewise,
    Several,
}

/// A parser's error, with the line counted from 1.
#[derive(Debug)]
pub(crate) struct Fault {
    pub line: usize,
    pub kind: ErrorKind,
}

/// A refused file. It prints as one line: the file, the line, the cause and the line's text.
#[derive(Debug)]
pub struct ReadError {
    label: String,
    place: Option<(usize, String)>,
    kind: Box<ErrorKind>,
}

impl ReadError {
    pub(crate) fn new(label: &str, kind: ErrorKind) -> Self {
        Self { label: label.to_owned(), place: None, kind: Box::new(kind) }
    }

    pub(crate) fn in_text(label: &str, text: &str, Fault { line, kind }: Fault) -> Self {
        let offending = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
        Self { place: Some((line, excerpt(offending.trim()))), ..Self::new(label, kind) }
    }

    /// The path or label of the input.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The line, counted from 1; `None` if the fault is the whole file's.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.0)
    }

    /// The text of that line, shortened if it is long.
    pub fn text(&self) -> Option<&str> {
        self.place.as_ref().map(|place| place.1.as_str())
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { label, kind, place } = self;
        match place {
            Some((line, text)) => write!(f, "{label}, line {line}: {kind}; the line is \"{text}\""),
            None => write!(f, "{label}: {kind}"),
        }
    }
}

impl std::error::Error for ReadError {}

/// The start of `text`, fit to print in a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 120;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", escape::printable(&text[..end])),
        None => escape::printable(text).into_owned(),
    }
}
