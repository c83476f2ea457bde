//! The random test sets TS1 and TS2.
