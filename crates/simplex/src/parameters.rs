//! Every tuning constant of the simplex method. Sizes are those of a scaled model.

// What counts as a violation.

/// The share of its terms by which a sum may miss: a tenth of what the final check allows.
pub const RELATIVE_TOLERANCE: f64 = 1e-10;
/// ε, with room for signs that happen to cancel in the estimate of the rounding error.
pub const NOISE: f64 = 1e-14;
/// While a violation is larger than this, those below half of it are left alone.
pub const ROUGH_TOLERANCE: f64 = 1e-7;
/// Within a round, values and duals drift by about this share of the largest violation at its start.
pub const DRIFT: f64 = 1e-6;
/// A violation below this may come from noise in the data, and proves nothing. It is a tenth of the
/// absolute part of the final check's tolerance.
pub const NEGLIGIBLE_VIOLATION: f64 = 1e-11;
/// A dual ray's margin, as a share of its terms, below which it may come from rounding.
pub const NARROW_MARGIN: f64 = 1e-9;

// Rounds.

/// Nearly all models take three at most; one that takes this many goes round in circles.
pub const MAX_ROUNDS: usize = 20;
/// A round is cut short after so many iterations, and so many more for each variable.
pub const LONGEST_ROUND: (usize, f64) = (1000, 20.0);
/// Noise in the data perturbs every degenerate vertex, and following it can take as long as the whole
/// solve. So negligible violations get only so many rounds, of this length.
pub const ROUNDS_ON_NOISE: usize = 2;
pub const ROUND_ON_NOISE: (usize, f64) = (50, 0.002);
/// A basis with more violations than so many, and so many more a row, is treated as a cold start.
pub const FEW_VIOLATIONS: (usize, f64) = (50, 0.05);
/// The bounds of a free variable in phase 1. Wide ones bring it into the basis early, where it stays.
pub const FREE_IN_PHASE_ONE: f64 = 1000.0;

// Degeneracy.

/// The change of a cost or a bound, relative to one plus its size, in a rough round and in a fine one.
pub const ROUGH_PERTURBATION: f64 = 5e-6;
pub const FINE_PERTURBATION: f64 = 1e-9;
/// Each round perturbs by this share of the last, so that there is ever less to clean up.
pub const PERTURBATION_DECAY: f64 = 0.5;
/// So many degenerate iterations in a row bring a perturbation, and twice as many the next.
pub const STALL: usize = 10;

// Ratio tests.

/// How far a step may take a variable past its bound for the sake of a larger pivot, in a rough round
/// and in a fine one.
pub const ROUGH_OVERSHOOT: f64 = 2e-8;
pub const FINE_OVERSHOOT: f64 = 1e-12;
/// A smaller entry of the tableau is rounding.
pub const NEGLIGIBLE_ENTRY: f64 = 1e-13;
/// A smaller entry does not block a step, unless nothing else does and there is no ray either.
pub const MIN_PIVOT: f64 = 1e-8;
pub const LAST_RESORT_PIVOT: f64 = 1e-11;
/// A smaller pivot is taken only if no other row or column offers a better one.
pub const SMALL_PIVOT: f64 = 1e-6;
/// The bound-flipping test stops short rather than take a pivot below this share of one it passed.
pub const ACCEPTABLE_PIVOT: f64 = 0.1;
/// A row counts as unblocked if all its flips leave this share of its violation. Less may be rounding.
pub const LEFT_UNBLOCKED: f64 = 1e-3;

// Pricing.

/// An edge whose weight was underestimated by more than this factor has to compete again.
pub const MISJUDGED: f64 = 4.0;
/// After so many of those in a row, the next is taken as it is.
pub const MAX_REJECTIONS: usize = 8;
/// Cancellation can take an updated weight to zero or below.
pub const LEAST_WEIGHT: f64 = 1e-4;
/// Updating the weights takes one more solve, about as dense as the pivot's row or column. It is left
/// out if one of those has over so many times the entries of the other, and so many more.
pub const LOPSIDED: (usize, usize) = (30, 200);
/// A row of the tableau is formed by columns so many times before A is copied by rows, which costs
/// about as much.
pub const PRICES_BEFORE_ROW_COPY: usize = 3;
/// Once a row visits this many entries for each column, a scan costs less than listing its nonzeros.
pub const DENSE_PRICE_FROM: f64 = 0.3;

// Factors.

/// A basis is singular if elimination leaves a column no larger entry.
pub const SINGULAR_BELOW: f64 = 1e-11;
/// A pivot is computed from its row and from its column. If they differ by the first share, the basis
/// is factored afresh; if they then differ by the second, the pivot is refused.
pub const PIVOT_MISMATCH: (f64, f64) = (1e-7, 1e-3);
/// If refinement corrects a solve by more than this share, updated factors are not good enough.
pub const INACCURATE_SOLVE: f64 = 1e-9;
/// A run gives up once so many factorisations have found the basis singular.
pub const MAX_REPAIRS: usize = 100;
/// What solving for the iterate costs after a factorisation, in passes over the matrix.
pub const PASSES_IN_REBUILD: f64 = 3.75;

/// What the method's own steps cost, in the nanoseconds of [`actipm_linalg::cost`]. They are a
/// least-squares fit to the times of crossovers and simplex runs.
pub mod work {
    use crate::tableau::Matrix;

    /// An entry of A that is added into a dense vector or multiplied with one, in a pass over many.
    pub const SCATTERED: f64 = 1.6;
    /// In PRICE: a row of A, one of its entries if the result is dense or sparse, and a column that is
    /// looked at for a dense result.
    pub const PRICED_ROW: f64 = 8.0;
    pub const PRICED_DENSE: f64 = 1.1;
    pub const PRICED_SPARSE: f64 = 3.2;
    pub const SCANNED: f64 = 0.5;
    /// All that is done with an entry of a row of the tableau, and with one of a column.
    pub const ROW_ENTRY: f64 = 3.0;
    pub const COLUMN_ENTRY: f64 = 6.0;
    /// A new weight and score for a nonbasic variable.
    pub const RESCORED: f64 = 5.0;
    /// What an iteration costs however sparse it is.
    pub const EXCHANGE: f64 = 500.0;
    /// Copying A by columns and setting up the vectors, most of it in page faults; copying it by rows.
    pub const PASSES_IN_SET_UP: f64 = 4.0;
    pub const PASSES_IN_ROW_COPY: f64 = 3.0;

    /// A pass over the columns of [A I].
    pub fn pass(matrix: &Matrix) -> f64 {
        SCATTERED * (matrix.size() + 2 * matrix.variable_count()) as f64
    }
}
