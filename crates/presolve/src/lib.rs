//! A light LP presolve whose postsolve restores the basis.
