//! `actipm-formats` as released.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::io;
use std::io::{Read, Write};
use std::path::Path;

use actipm_formats::{
    ErrorKind, ReadError, ReadOptions, ReadOutcome, Warning, WarningKind, escape, read, read_path,
    write_atomically, write_highs_basis, write_lp, write_mps, write_mps_basis,
};
use actipm_lp::{Basis, Model, ModelError};

fields! {
    ReadOptions { max_unpacked_bytes: u64 }
    ReadOutcome { model: Model, warnings: Vec<Warning> }
    Warning { kind: WarningKind, line: usize, subjects: Vec<String>, count: usize }
}

variants! {
    open ErrorKind {
        Io(io::Error), Damaged { compression: &'static str, cause: io::Error },
        TooLarge { limit: u64 }, NotText(&'static str), Encoding(&'static str), Empty,
        UnknownFormat, Truncated(&'static str),
        Unexpected { expected: &'static str, found: String }, NotANumber(String), Infinite(String),
        UnknownRow(String), UnknownColumn(String), RepeatedRow(String),
        Unsupported { feature: &'static str, keyword: String }, TooManyNames, Model(ModelError)
    }
    open WarningKind {
        LegacyEncoding, IntegerRelaxed, ImpliedBinary, ExtraObjective, NoObjective,
        NegativeUpperBound, CrossedBounds, RepeatedValue, ReplacedBound, SecondSet,
        ScatteredColumn, RangeOnObjective, LazyRows, UnusedColumn, RepeatedName, TrailingText
    }
}

traits! {
    ErrorKind, ReadError: [std::error::Error + Send + Sync];
    ReadOptions: [Clone + Debug + Default + Eq + Send + Sync];
    ReadOutcome: [Clone + Debug + Send + Sync];
    Warning: [Clone + Debug + Display + Eq + Send + Sync];
    WarningKind: [Copy + Debug + Eq + Send + Sync];
}

values! {
    escape::csv: fn(&str) -> Cow<'_, str>;
    escape::markdown: fn(&str) -> Cow<'_, str>;
    escape::latex: fn(&str) -> Cow<'_, str>;
    escape::printable: fn(&str) -> Cow<'_, str>;
    ReadError::label: fn(&ReadError) -> &str;
    ReadError::line: fn(&ReadError) -> Option<usize>;
    ReadError::text: fn(&ReadError) -> Option<&str>;
    ReadError::kind: fn(&ReadError) -> &ErrorKind;
    ReadOptions::DEFAULT_MAX_UNPACKED_BYTES: u64;
    ReadOptions::with_max_unpacked_bytes: fn(ReadOptions, u64) -> ReadOptions;
}

calls! {
    [fn f] write_atomically[
        a: impl AsRef<Path>, b: impl FnOnce(&mut dyn Write) -> io::Result<()>
    ] -> io::Result<()>;
    [fn f] write_highs_basis[a: &Model, b: &Basis, c: impl Write] -> io::Result<()>;
    [fn f] write_mps_basis[a: &Model, b: &Basis, c: impl Write] -> io::Result<()>;
    [fn f] write_lp[a: &Model, b: impl Write] -> io::Result<()>;
    [fn f] write_mps[a: &Model, b: impl Write] -> io::Result<()>;
    [fn f] read[a: impl Read, b: &str, c: &ReadOptions] -> Result<ReadOutcome, ReadError>;
    [fn f] read_path[a: impl AsRef<Path>, b: &ReadOptions] -> Result<ReadOutcome, ReadError>;
}
