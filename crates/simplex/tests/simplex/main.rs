//! The simplex method, judged by the checks of `actipm-lp` and by published optima.

mod degenerate;
mod edits;
mod netlib;
mod random;
mod starts;
mod support;
