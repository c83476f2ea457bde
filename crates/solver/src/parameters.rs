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
pub const OFF_BY_GAPS: f64 = 10.0;
pub const OFF_BY_SHARE: f64 = 1e-6;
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

/// Presolve and scaling count as so many passes over the model, and the analysis as so many iterations.
pub const PRESOLVE_PASSES: f64 = 30.0;
pub const ANALYSIS_ITERATIONS: f64 = 5.0;

/// Without the crossover, the IPM may go this far past the tolerances to meet them on the original
/// model.
pub const PAST_TOLERANCES: f64 = 1e-4;
/// An iterate is checked on the original model once its own measures are within so many times the
/// tolerances.
pub const WORTH_CHECKING: f64 = 10.0;
/// The iterate that is kept for a later solve is the first with an error below this.
pub const KEPT_ERROR: f64 = 1e-3;
/// A start is given up unless so many iterations take μ down to this share.
pub const TRIAL_ITERATIONS: usize = 10;
pub const TRIAL_SHARE: f64 = 0.5;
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

/// The concurrent simplex method. Its *saving* is the work that is spared if it wins.
pub mod concurrent {
    /// The saving before the analysis, in IPM iterations without their factorisation. The analysis and the
    /// crossover are part of it.
    pub const FIRST_TURN: f64 = 50.0;
    /// In that estimate, a row or column is dense from so many times the mean length.
    pub const DENSE_OVER_MEAN: usize = 5;
    /// The saving after it, in whole iterations. It is low, since a method that is still running seldom wins.
    pub const SECOND_TURN: f64 = 7.0;
    /// The saving on a second thread, where a loss costs little.
    pub const RACE: f64 = 40.0;
    /// A smaller saving, about a millisecond, is left to the IPM.
    pub const LEAST_WORK: f64 = 1.3e6;
    /// From a slack basis that is not dual feasible it seldom wins, and so starts only for a saving of so
    /// many iterations without their factor.
    pub const PHASE_ONE_FROM: f64 = 100.0;
    /// It gets this share of the saving whatever its progress.
    pub const FREE_SHARE: f64 = 0.02;
    /// It never gets more than this share of the saving, which bounds a loss.
    pub const MAX_SHARE: f64 = 0.55;
    /// Its progress is judged whenever its work has grown by this share.
    pub const SLICE: f64 = 0.4;
    /// Beside an IPM iteration it gets this share of that one's work, so as not to keep it waiting.
    pub const SHARE_BESIDE: f64 = 0.5;
    /// The violations that are left take this many times as long as those that have gone.
    pub const SLOWDOWN: f64 = 5.0;
}

/// The working-set route.
pub mod working_set {
    /// It is taken where at least so many rows for each column may be left out, or so many columns for each row.
    pub const TALL: f64 = 2.0;
    pub const WIDE: f64 = 60.0;
    /// A model with fewer nonzeros is solved whole in a few milliseconds.
    pub const LEAST_NONZEROS: usize = 10_000;
    /// It gives way once the smaller model has this share of the nonzeros.
    pub const LARGEST_SHARE: f64 = 1.0 / 3.0;
    /// Its first budget, in IPM iterations on the whole model without their factor.
    pub const FIRST_BUDGET: f64 = 10.0;
    /// It gives way after so many rounds in a row that leave no fewer violated.
    pub const STALL: usize = 8;
    /// After so many halvings its last basis is a better start than none.
    pub const NEAR_HALVINGS: f64 = 4.0;
    /// A round's simplex iterations may take so many times the work that a kept solver would give them.
    pub const PATIENCE: f64 = 20.0;
    /// Pricing the whole model and taking out the members count as so many passes over it.
    pub const PASSES_A_ROUND: f64 = 4.0;
    /// The groups of rows for each column, and of columns for each row. A round brings in one of each.
    pub const ROW_GROUPS: usize = 1;
    pub const COLUMN_GROUPS: usize = 3;
    /// With fewer groups to choose from, it brings in up to this many for each column, or row, and so many more.
    pub const FILL: f64 = 0.1;
    pub const LEAST_ADDED: usize = 20;
    /// Idle members are dropped once they are so many for each column, or for each row.
    pub const IDLE: [f64; 2] = [1.0, 10.0];
    /// A violation below this share of the largest entry of x, or of y, times its length may be rounding.
    pub const NEGLIGIBLE: f64 = 1e-12;
}

// The simplex method.

/// A start from nothing may take this many times the iterations of one from a basis: far more than it
/// needs, unless it cycles.
pub const COLD_PATIENCE: usize = 100;
/// From an earlier basis with up to so many violations, the simplex method gets as much work as the IPM would
/// take. So a wrong guess at most doubles a solve.
pub const FEW_VIOLATIONS: usize = 200;
/// With more, it gets this share of that.
pub const SHARE_FOR_MANY: f64 = 0.25;
/// The IPM's work is taken as at least so many iterations with a factor that costs nothing. Presolve and the
/// crossover come with any solve, and the IPM may not have run yet.
pub const LEAST_IPM_ITERATIONS: f64 = 45.0;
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
/// One run gets this share of the budget for recovery, and at most about half a second.
pub const EXACT_SHARE: f64 = 0.25;
pub const MAX_EXACT_WORK: f64 = 5e8;
/// What it costs to update an entry, however short.
pub const ENTRY_WORK: u64 = 80;
/// What it costs to pass over an entry, in a pivot and in the choice of the next.
pub const SCAN_WORK: u64 = 4;

/// The dense active-set method, which gets a share of the work that the pipeline is expected to need.
pub mod dense {
    /// That is this much for any model, so many IPM iterations without their factor, this much for each entry of Q,
    /// and so many factorisations of Q. Presolve, the ordering and the checks are part of it.
    pub const PIPELINE: f64 = 2e5;
    /// Where one pass over the model is more work than this, a working set goes first.
    pub const SCREENED_PASS: f64 = 5.0 * PIPELINE;
    pub const IPM_ITERATIONS: f64 = 25.0;
    pub const HESSIAN_ENTRY: f64 = 120.0;
    pub const IPM_FACTORS: f64 = 12.0;
    /// The share of a single solve, which bounds what a wrong guess costs.
    pub const COLD_SHARE: f64 = 0.7;
    /// That of a kept solver's step. Giving way would cost the working set as well.
    pub const KEPT_SHARE: f64 = 2.0;
    /// That for its factors, which the later steps repay.
    pub const KEPT_SETUP_SHARE: f64 = 4.0;
    /// After failures in a row, it sits out at most so many solves.
    pub const MAX_RESTS: usize = 31;
    /// Its own estimate of the gain counts so many times, since the usual one has the rounding of its sums too.
    pub const GAIN_MARGIN: f64 = 4.0;
}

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
    /// An earlier optimum gets more, since it may spare the whole run of the IPM. So does the last try.
    pub const CORRECTIONS_OF_A_START: usize = 6;
    /// When the IPM can go no further, its best iterate gets so many, if its error is below this.
    pub const LAST_CORRECTIONS: usize = 100;
    pub const USABLE: f64 = 1e-6;
    /// An optimum that stays in doubt still counts as exact if a further step would gain at most this share
    /// of its objective. The estimate is of first order, and so mostly far too high.
    pub const TOLERABLE_GAIN: f64 = 1e-7;
    /// For an interior point, that share is so many times the tolerance on its gap.
    pub const INTERIOR_GAIN: f64 = 1e3;
    /// A point is no optimum at all if a step might gain this share of the objective's linear terms.
    pub const HOPELESS_GAIN: f64 = 1e-2;
    /// Where Q is concave along a direction by rounding, the objective must fall by this share of the costs'
    /// terms. That is ten times the rounding of Q that is accepted.
    pub const CLEAR_DESCENT: f64 = 1e-4;
    /// Where the objective's terms are this many times its size, it may rest on the rounding of Q.
    pub const CANCELLING: f64 = 1e4;
    /// A convex model has so many times the least diagonal that makes Q definite. The search for a ray has less,
    /// so that the concave directions grow fastest, and takes so many proximal steps.
    pub const SHIFT_FOR_OPTIMUM: f64 = 2.0;
    pub const SHIFT_FOR_RAY: f64 = 1.2;
    pub const PROXIMAL_STEPS: usize = 4;
}
