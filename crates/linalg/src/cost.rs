//! What work costs, in rough nanoseconds on one core.
//!
//! Every choice between methods, and every budget, weighs counted work by these numbers. Only their
//! ratios matter. No choice reads a clock, so runs repeat.

/// A flop of a dense kernel.
pub const FLOP: f64 = 0.03;

/// A product and a sum in double-double arithmetic.
#[doc(hidden)]
pub const EXTENDED_PRODUCT: f64 = 8.0;

/// An entry of an LDLᵀ factor, over one factorisation and the solves that follow it.
pub const FACTOR_ENTRY: f64 = 7.0;
/// A product of two entries of A, in forming the normal equations.
pub const PRODUCT: f64 = 0.8;
/// A column that stays in the linear system, instead of being eliminated into the normal equations.
pub const KEPT_COLUMN: f64 = 60.0;

/// An entry of a supernode's update that is scattered into a later supernode.
pub const SUPERNODE_SCATTERED: f64 = 0.7;
/// An entry that a supernode stores, with its part in the solves.
pub const SUPERNODE_STORED: f64 = 5.0;
/// A row below a supernode's diagonal block.
pub const SUPERNODE_ROW: f64 = 10.0;
/// A supernode, however small.
pub const SUPERNODE: f64 = 40.0;

/// The cost of work that is linear in the size of a sparse matrix.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Linear {
    /// Of each entry.
    pub entry: f64,
    /// Of each node of a pattern, or each row and column of a model.
    pub line: f64,
}

impl Linear {
    /// The cost for so many entries and lines.
    pub fn of(self, entries: f64, lines: f64) -> f64 {
        self.entry * entries + self.line * lines
    }
}

/// One pass over a model's matrix and vectors.
pub const PASS: Linear = Linear { entry: 1.5, line: 4.0 };
/// A pass with vector instructions over entries that lie side by side.
#[doc(hidden)]
pub const CONTIGUOUS: Linear = Linear { entry: 0.15, line: 5.0 };
/// An iteration of the interior point method, apart from its factor.
pub const IPM_ITERATION: Linear = Linear { entry: 14.0, line: 40.0 };
/// Ordering a pattern by minimum degree or minimum fill.
pub const MINIMUM_DEGREE: Linear = Linear { entry: 100.0, line: 200.0 };
/// Ordering a pattern by nested dissection.
pub const DISSECTION: Linear = Linear { entry: 300.0, line: 3500.0 };

/// An LDLᵀ factorisation of so many flops and entries, and the solves that follow it.
pub fn factor(flops: f64, entries: f64) -> f64 {
    FLOP * flops + FACTOR_ENTRY * entries
}

/// An entry of a dense vector that is looked at, in order.
pub const SCANNED: f64 = 0.7;
/// An entry of a sparse row or column that is added into a dense vector, or multiplied with one.
pub const SCATTERED: f64 = 1.2;
/// A nonzero of a sparse vector that is found, listed and acted on.
pub const LISTED: f64 = 8.0;
/// Taking a basis in, and laying its LU factors out: for each of their entries and rows.
pub const LU_LAYOUT: Linear = Linear { entry: 6.0, line: 25.0 };
/// Markowitz elimination: for each entry that it visits, and each row or column that it changes.
pub const LU_ELIMINATION: Linear = Linear { entry: 1.5, line: 20.0 };
