//! Downloads, output, tables and verdicts.

mod download;
mod output;
mod simplex;
mod text;
