//! What the LU's steps cost, in the nanoseconds of [`crate::cost`]. They are a least-squares fit to
//! the times of crossovers and simplex runs, where cache misses and branches outweigh the arithmetic.

use crate::cost;

/// A triangular solve, however sparse.
pub const SOLVE: f64 = 50.0;
/// A word of the set of nonzeros. Its unknowns share their cache lines.
pub const WORD: f64 = 15.0;
/// A nonzero whose line is applied, an entry of that line, and a nonzero that has no line.
pub const LINE: f64 = 15.0;
pub const ENTRY: f64 = 1.6;
pub const LEAF: f64 = 4.0;
/// An unknown that a dense solve looks at.
pub const SCANNED: f64 = 0.5;
/// An entry that an update adds to the factors.
pub const UPDATED: f64 = 10.0;
/// A factorisation takes this many times what its passes would on data in the cache.
pub const UNCACHED: f64 = 2.0;
/// What each solve loses to an entry that an update has added. It brings unknowns of its own, and
/// nonzeros that cancel later.
pub const LOST_TO_UPDATE: f64 = UNCACHED * (3.0 * cost::SCATTERED);
