//! The crate's tuning constants. Sizes are those of a scaled model.

// The pushes.

/// A column with only smaller pivots stays out of the starting basis, and is pushed instead.
pub const MIN_STARTING_PIVOT: f64 = 1e-3;
/// A smaller entry of the tableau does not block a push.
pub const MIN_PIVOT: f64 = 1e-5;
/// The variable that enters from a batch has at least this share of the largest pivot on offer.
pub const ACCEPTABLE_PIVOT: f64 = 0.1;
/// How far a push may take a variable past its bound, for the sake of a larger pivot.
pub const OVERSHOOT: f64 = 1e-12;
/// Pushes whose lengths agree but for so many low bits (within a factor of 16) go in the model's
/// order. Neighbours touch the same data, and keep the basis sparser than a strict order does.
pub const IGNORED_LENGTH_BITS: u32 = 54;
/// So many primal pushes go together. More cause fewer pivots, but more basic variables to watch.
pub const BATCH: usize = 256;
/// A batch is credited with this many times the solves that it saves, since it also keeps the basis
/// sparser.
pub const BATCH_CREDIT: f64 = 1.5;
/// Where batches have not paid, this share of the single pushes' work goes into trying them again.
pub const BATCH_RETRY: f64 = 0.05;
/// The limits and the budget are polled once in this many dual pushes.
pub const POLL_EVERY: usize = 32;

// The clean-up.

/// Giving up means pushing again, so a budget of work grows by this share of what that took.
pub const SHARE_OF_PUSHES: f64 = 0.5;
/// Progress is judged after each such share of a budget of work.
pub const SLICE: f64 = 0.25;
/// A clean-up that is near its end may take this many budgets. A new attempt would cost more.
pub const MAX_OVERRUN: f64 = 2.0;
/// A clean-up seldom takes fewer iterations than the first for each violation at its start. Those
/// that outlast a budget tend to take the second.
pub const ITERATIONS_PER_VIOLATION: (f64, f64) = (0.25, 5.0);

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

/// What the pushes' own steps cost, in the nanoseconds of [`actipm_linalg::cost`].
pub mod work {
    /// An entry of a batch's columns that is listed by its row, or visited there.
    pub const LINK: f64 = 4.0;
    /// A basic variable that is looked at in the search for the next to reach its bound.
    pub const BLOCKER: f64 = 4.0;
}
