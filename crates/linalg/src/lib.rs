//! The factorisations actipm takes from faer.
