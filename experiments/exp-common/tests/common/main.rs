//! Downloads, output, tables and verdicts.

mod download;
mod output;
#[cfg(unix)]
mod prerequisites;
mod simplex;
mod text;
