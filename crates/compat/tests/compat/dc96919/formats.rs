//! What `actipm-formats` gained.

use std::io;
use std::io::{Read, Write};
use std::path::Path;

use actipm_formats::{
    ErrorKind, ReadError, ReadOptions, read_start, read_start_path, write_portable_mps,
};
use actipm_lp::{Model, Start};

variants! {
    open ErrorKind {
        NotOneFile(usize), LpSolve, PackedMps, UnknownStart, NotASolution(String),
        NoOptimum(String)
    }
}

calls! {
    [fn f] write_portable_mps[a: &Model, b: impl Write] -> io::Result<()>;
    [fn f] read_start[
        a: impl Read, b: &str, c: &Model, d: &ReadOptions
    ] -> Result<Start, ReadError>;
    [fn f] read_start_path[
        a: impl AsRef<Path>, b: &Model, c: &ReadOptions
    ] -> Result<Start, ReadError>;
}
