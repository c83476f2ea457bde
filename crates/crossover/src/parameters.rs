//! The crate's tuning constants. Sizes are those of a scaled model.

// The pushes.

/// A column with only smaller pivots stays out of the starting basis, and is pushed instead.
pub const MIN_STARTING_PIVOT: f64 = 1e-3;
/// A smaller entry of the tableau does not block a push.
pub const MIN_PIVOT: f64 = 1e-5;
/// How far a push may take a variable past its bound, for the sake of a larger pivot.
pub const OVERSHOOT: f64 = 1e-12;
/// Pushes whose lengths agree but for so many low bits (within a factor of 16) go in the model's
/// order. Neighbours touch the same data, and keep the basis sparser than a strict order does.
pub const IGNORED_LENGTH_BITS: u32 = 54;
/// The limits and the budget are polled once in this many pushes.
pub const POLL_EVERY: usize = 32;
/// Giving up means pushing again, so a budget of work grows by this share of what that took.
pub const SHARE_OF_PUSHES: f64 = 0.5;

// The paper's basis and the ranked one.

/// The relative size below which a column of the paper's basis counts as dependent.
pub const RANK_TOLERANCE: f64 = 1e-9;
/// The most entries of the dense block that its QR works on: 400 MB.
pub const MAX_BLOCK: usize = 50_000_000;
/// The tolerance of a second pass, which only completes a basis left short by the first.
pub const LAST_RANK_TOLERANCE: f64 = 1e-11;

// Ranging.

/// A smaller entry of the tableau is taken for rounding.
pub const NEGLIGIBLE_RATE: f64 = 1e-11;
