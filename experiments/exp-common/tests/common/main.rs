//! The Netlib sets, output, tables and verdicts.

mod netlib;
mod output;
#[cfg(unix)]
mod prerequisites;
mod simplex;
mod text;
