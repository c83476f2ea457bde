//! The command as users run it, and the library.

mod cases;
mod explain;
mod files;
mod forecast;
mod library;
mod names;
mod noise;
mod predict;
mod quadratic;
mod released;
mod start;
mod stopping;
mod support;
mod unfinished;
mod units;
mod usage;
mod verdicts;
