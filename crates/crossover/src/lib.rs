//! From an interior iterate to a basis.
