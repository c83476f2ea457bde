//! The solver's tuning constants. Those of the IPM, the exit from it and the simplex method are in
//! their own crates.

// Trust in an answer.

/// A proof by a smaller share of its numbers is narrow: a vertex within tolerance outranks it.
pub const CLEAR_MARGIN: f64 = 1e-7;
/// Exact arithmetic overrules an accurate vertex from this margin on.
pub const EXACT_MARGIN: f64 = 1e-9;
/// The optimum of a QP is in doubt if a further step might gain over this share of its objective.
pub const SETTLED_GAIN: f64 = 1e-9;
/// Exact arithmetic overrules an interior point whose objective is off by more than so many times its gap, and by
/// more than this share.
pub const OFF_OBJECTIVE: (f64, f64) = (10.0, 1e-6);
/// Up to so many entries of the tableau, exact arithmetic takes milliseconds, and settles even a
/// slight doubt.
pub const TINY_TABLEAU: usize = 2500;
/// The exact tableau is dense, so a larger one takes too long.
pub const MAX_EXACT_TABLEAU: usize = 250_000;

// Recovery.

/// After the first attempt, all others share one budget: so many passes over the model for each iteration
/// that a simplex run from a basis is allowed, and this much work however small the model is.
pub const RECOVERY_PASSES: f64 = 20.0;
pub const LEAST_RECOVERY_WORK: f64 = 2e7;

// Rounding in the data.

/// A repair relaxes a row by this share of its terms more than it must, so that our own rounding fits in.
pub const REPAIR_MARGIN: f64 = 1e-13;
/// A repair uses at most this share of what is forgiven, which leaves the rest for our own rounding.
pub const ALLOWANCE_USED: f64 = 0.9;
/// Where the least repair is not enough, every row is widened by these shares of its terms in turn. The last
/// is a little over the largest error of one rounding to single precision.
pub const WIDENINGS: [f64; 3] = [1e-10, 3e-9, 7e-8];
/// A repair is not enough if the last widening could move the objective by this share of its terms.
pub const SENSITIVE: f64 = 1e-5;
/// A miss by less than this share of its terms could come from the arithmetic of the check.
pub const VISIBLE_MISS: f64 = 1e-14;
/// Up to so many missed numbers, the optimum as written is a few simplex iterations away.
pub const FEW_MISSES: usize = 20;
/// The search for that optimum gets so many iterations where the answer will do without it.
pub const AS_WRITTEN_ITERATIONS: usize = 500;
/// Up to so many nonzeros, one more solve costs next to nothing.
pub const SMALL_MODEL: usize = 1000;

// The IPM.

/// Without the crossover, the IPM may go this far past the tolerances to meet them on the original
/// model.
pub const PAST_TOLERANCES: f64 = 1e-4;
/// An iterate is checked on the original model once its own measures are within so many times the
/// tolerances.
pub const WORTH_CHECKING: f64 = 10.0;
/// The iterate that is kept for a later solve is the first with an error below this.
pub const KEPT_ERROR: f64 = 1e-3;
/// A start is given up unless so many iterations take μ down to this share.
pub const TRIAL: (usize, f64) = (10, 0.5);
/// In a healthy run of the paper's IPM the residual falls as fast as μ. One that lags by this factor
/// suggests that there is no optimum.
pub const SUSPECT_LAG: f64 = 100.0;

// Rays from the IPM.

/// A residual below this is as good as none.
pub const FEASIBLE: f64 = 1e-9;
/// An iterate is tried as a ray once its objectives have crossed by so many times the smaller.
pub const CROSSED: f64 = 10.0;
/// An auxiliary LP's iterate is tried below this residual.
pub const WORTH_TRYING: f64 = 1e-6;
/// As a feasible point, it is tried only below this total violation.
pub const SMALL_VIOLATION: f64 = 1e-3;

/// The simplex method as the IPM's rival. What is at *stake* is the work that it saves if it wins.
pub mod rival {
    /// The stake before the analysis, in IPM iterations without their factor. The analysis and the
    /// crossover are part of it.
    pub const FIRST_TURN: f64 = 50.0;
    /// The stake after it, in whole iterations. It is low, since a rival that is still running seldom wins.
    pub const SECOND_TURN: f64 = 7.0;
    /// The stake on a second thread, where a loss costs little.
    pub const RACE: f64 = 40.0;
    /// A smaller stake, about a millisecond, is left to the IPM.
    pub const LEAST_WORK: f64 = 1.3e6;
    /// From a slack basis that is not dual feasible it seldom wins, and so starts only for a stake of so
    /// many iterations without their factor.
    pub const PHASE_ONE_FROM: f64 = 100.0;
    /// It gets this share of the stake whatever its progress.
    pub const FREE_SHARE: f64 = 0.02;
    /// It never gets more than this share of the stake, which bounds a loss.
    pub const MAX_SHARE: f64 = 0.55;
    /// Its progress is judged whenever its work has grown by this share.
    pub const SLICE: f64 = 0.4;
    /// Beside an IPM iteration it gets this share of that one's work, so as not to keep it waiting.
    pub const SHARE_BESIDE: f64 = 0.5;
    /// The violations that are left take this many times as long as those that have gone.
    pub const SLOWDOWN: f64 = 5.0;
}

// The simplex method.

/// A start from nothing may take this many times the iterations of one from a basis: far more than it
/// needs, unless it cycles.
pub const COLD_PATIENCE: usize = 100;
/// An earlier basis says little once more than one in so many variables has a violation.
pub const RESTART_ONE_IN: usize = 5;
/// That count is held within this range, since each violation costs a simplex iteration or two, and
/// forty of those about one of the IPM.
pub const RESTART_VIOLATIONS: (usize, usize) = (10, 200);
/// From an earlier basis the method gets this many iterations, and so many more for each violation.
pub const RESTART_ITERATIONS: (usize, usize) = (40, 2);
/// A kept solver's iterations get this share of the work that its IPM last took, if the violations are
/// few enough for a restart, and if they are not. So a wrong guess at most doubles a solve.
pub const KEPT_SHARES: (f64, f64) = (1.0, 0.25);
/// That work is taken as at least so many iterations with a factor that costs nothing. Presolve and the
/// crossover come with any solve, and the IPM may not have run yet.
pub const KEPT_UNKNOWN_ITERATIONS: f64 = 45.0;
/// The least tolerance that HiGHS meets reliably on a scaled model.
#[cfg(feature = "highs")]
pub const HIGHS_TOLERANCE: f64 = 1e-9;

// Conflicts.

/// A weight this small relative to its terms has cancelled. A proof allows more, but a set that lacks
/// a bound whose weight is 10⁻¹⁰ of its terms is feasible at a point within reach.
pub const CANCELLED_WEIGHT: f64 = 1e-13;
/// Bounds are no longer left out one at a time once the LPs solved add up to this size.
pub const MAX_DELETION_WORK: usize = 3_000_000;
/// A row dominates a conflict if it has this share of all rows' contributions, in magnitude.
pub const DOMINANT_SHARE: f64 = 0.25;
/// Terms and weights under these shares of their column's total are tried as noise, in turn.
pub const NOISE_LEVELS: [f64; 4] = [1e-8, 1e-11, CANCELLED_WEIGHT, 1e-15];
/// A smaller pivot, among shares of a column's total, shows a dependent row.
pub const MIN_PIVOT: f64 = 1e-11;
/// A multiplier that a correction shrinks by this factor was noise.
pub const VANISHED: f64 = 1e-7;

// Exact arithmetic.

/// After this many steps of length zero in a row, Bland's rule chooses until a step makes
/// progress. That rule cannot cycle, and no basis returns after progress.
pub const MAX_STALLED_STEPS: usize = 30;
/// Work is counted in products of two 64-bit words, each of which takes about so many nanoseconds.
pub const WORD_PRODUCT: f64 = 2.5;
/// One run gets this share of the budget for recovery, unless the model is tiny, and at most about half a
/// second.
pub const EXACT_SHARE: f64 = 0.25;
pub const MAX_EXACT_WORK: f64 = 5e8;
/// What it costs to update an entry, however short.
pub const ENTRY_WORK: u64 = 80;
/// What it costs to pass over an entry, in a pivot and in the choice of the next.
pub const SCAN_WORK: u64 = 4;

/// When a quadratic program leaves the IPM.
pub mod quadratic {
    /// A settled prediction is tried below this error. Above it the scores are confident too soon.
    pub const TRIED_BELOW: f64 = 1e-3;
    /// It is settled with so few unsettled bounds, and so many more for each root of the number of bounds,
    /// times the share of the columns that have curvature.
    pub const FEW_UNSETTLED: f64 = 3.0;
    pub const UNSETTLED_A_ROOT: f64 = 0.5;
    /// After a try that fails, the IPM cuts its error by this factor before the next.
    pub const RETRIED_AFTER: f64 = 30.0;
    /// A try gets so many corrections. More cost as much as the iterations that make them needless.
    pub const CORRECTIONS: usize = 4;
    /// An earlier optimum gets more, since the whole run of the IPM is at stake. So does the last try.
    pub const CORRECTIONS_OF_A_START: usize = 6;
    /// When the IPM can go no further, its best iterate gets so many, if its error is below this.
    pub const LAST_CORRECTIONS: usize = 100;
    pub const USABLE: f64 = 1e-6;
    /// A measure makes progress if it falls to this share of its record, unless it is already below this
    /// share of the error.
    pub const PROGRESS: (f64, f64) = (0.8, 1e-6);
    /// The IPM is given up after so many iterations without progress: below this error, and above it.
    pub const IDLE_ITERATIONS: (usize, usize) = (5, 25);
    pub const NEAR: f64 = 1e-8;
    /// An optimum that stays in doubt still counts as exact if a further step would gain at most this share
    /// of its objective. The estimate is of first order, and so mostly far too high.
    pub const TOLERABLE_GAIN: f64 = 1e-7;
    /// A point is no optimum at all if a step might gain this share of the objective's linear terms.
    pub const HOPELESS_GAIN: f64 = 1e-2;
    /// Where Q is concave along a direction by rounding, the objective must fall by this share of the costs'
    /// terms. That is ten times the rounding of Q that is accepted.
    pub const CLEAR_DESCENT: f64 = 1e-4;
    /// At this error only rounding is left.
    pub const EXHAUSTED: f64 = 1e-14;
}
