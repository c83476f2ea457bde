//! Every tuning constant of the two methods, with its reason. The large-scale method's sizes are
//! those of the scaled model. What work costs is in `actipm_linalg::cost`.

/// The default limit on the bytes of a factor: what a laptop can spare.
pub(crate) const MEMORY_LIMIT: u64 = 8 << 30;
/// The iterations over which the first analysis has to pay for itself: those of a typical run.
pub(crate) const EXPECTED_ITERATIONS: f64 = 20.0;
/// A column is dense from so many times the mean length, …
pub(crate) const DENSE_OVER_MEAN: usize = 5;
/// … and never below this length, whose clique costs little.
pub(crate) const MIN_DENSE_LENGTH: usize = 30;

/// Rounding may take Q so far below semidefinite, relative to the length of each row once the diagonal is
/// one: in double precision, and at most in six digits.
pub(crate) const CURVATURE_ROUNDING: [f64; 2] = [1e-13, 1e-5];
/// The least share that makes Q definite is found to within this factor.
pub(crate) const SHIFT_PRECISION: f64 = 1.1;
/// Entries of Q this far below the largest are what rounding left of a zero.
pub(crate) const CURVATURE_NOISE: f64 = 1e-13;

/// The paper's method. Its published figures depend on the rounding of each solve, and so on the
/// elimination order. These, and the two lengths above, are therefore frozen, and its costs do not
/// follow the cost model.
pub(crate) mod paper {
    /// A row is dependent if its squared distance from the span of the earlier ones is below this
    /// share of its squared length: Cholesky resolves little less.
    pub const DEPENDENT_BELOW: f64 = 1e-11;
    /// The share of its terms by which a dependent row may be missed: about the root of that.
    pub const CONSISTENT_WITHIN: f64 = 1e-6;
    /// Iterative refinement that has not converged by then will not.
    pub const MAX_REFINEMENTS: usize = 6;
    /// The backward error that a solve by the reduced system must reach, to pass for one by LU.
    pub const BACKWARD_ERROR: f64 = 1e-12;
    /// Past this many rows and columns together, or this many flops, one LU takes seconds to minutes, …
    pub const LARGE_SIZE: usize = 20_000;
    pub const LARGE_FLOPS: f64 = 3e8;
    /// … so such a system turns to it only at this error.
    pub const BACKWARD_ERROR_IF_LARGE: f64 = 1e-4;
    /// Gives a row a pivot if it is eliminated before all of its columns.
    pub const ROW_REGULARISATION: f64 = 1e-12;
    /// A smaller pivot of the unit diagonal has no correct digit.
    pub const MIN_PIVOT: f64 = 1e-18;

    /// The weights by which plans are compared: of a flop and an entry of the factor, of a product
    /// in the normal matrix, of a kept column, and of an entry that minimum degree has to order.
    pub const FLOP_WEIGHT: f64 = 0.04;
    pub const FACTOR_ENTRY_WEIGHT: f64 = 12.0;
    pub const PRODUCT_WEIGHT: f64 = 1.0;
    pub const KEPT_COLUMN_WEIGHT: f64 = 100.0;
    pub const ORDERING_WEIGHT: f64 = 150.0;
    /// Eliminating more columns is the more stable way, so it may cost a little more, and keeping
    /// more has to cost clearly less.
    pub const ELIMINATING_ALLOWANCE: f64 = 1.3;
    pub const KEEPING_ALLOWANCE: f64 = 0.7;
}

/// The large-scale method's starting point.
pub(crate) mod start {
    /// Columns are sorted by their length up to this, so that loops over them branch predictably.
    pub const SORTED_LENGTHS: usize = 32;
    /// The least distance of a cold start from any bound: a tenth of a natural unit.
    pub const MARGIN: f64 = 0.1;
    /// The error of its least-squares solves, relative to the data. The point is shifted anyway.
    pub const ACCURACY: f64 = 1e-6;
    /// If both first steps are shorter than this, the start was too small.
    pub const BLOCKED_STEP: f64 = 0.02;
    /// With Q the multipliers start so many times larger. The gradient at the start says little of that at
    /// the optimum, and a multiplier falls much faster than it rises.
    pub const QUADRATIC_MULTIPLIERS: f64 = 3.0;
    /// A warm start's λ and φ over the typical x and s, and its μ over their product, are this many
    /// times the misfit, so that the first steps can absorb the change.
    pub const REACH: f64 = 2.0;
    /// An unchanged model still needs a point off the boundary.
    pub const MIN_MISFIT: f64 = 1e-6;
    /// From here on the perturbations would be as large as the point itself.
    pub const MAX_MISFIT: f64 = 1.0 / REACH;
    /// The share of the cold start in a mix, as Skajaa, Andersen and Ye have it.
    pub const MIXED_SHARE: f64 = 0.01;
    /// Its share in a typical size, which would otherwise be zero at the origin.
    pub const SIZE_SHARE: f64 = 1e-3;
    /// A point is taken for an iterate if its μ, over the typical x and s, is at least this share of its misfit.
    pub const LEAST_MU: f64 = 1e-5;
    /// Each product xⱼsⱼ of such a point is brought between these multiples of μ.
    pub const PRODUCTS: [f64; 2] = [0.1, 1e3];
}

/// Its direction and step lengths.
pub(crate) mod step {
    /// The least centring: with none, a full affine step would end on the boundary.
    pub const MIN_SIGMA: f64 = 1e-6;
    /// The affine direction only guides the next one, and may be this much less accurate.
    pub const AFFINE_SLACK: f64 = 100.0;
    /// Dense kernels do about this many flops in the time a solve takes for one entry.
    pub const FLOPS_PER_SOLVE_STEP: f64 = 8.0;
    /// Steps this long get no further corrector, which could add too little.
    pub const LONG_ENOUGH: f64 = 0.9;
    /// A corrector that lengthens the product of the steps by less than this is the last.
    pub const WORTH_ANOTHER: f64 = 1.05;
    /// Steps shorter than this waste the factorisation, and get up to so many correctors more.
    pub const JAMMED_BELOW: f64 = 0.3;
    pub const EXTRA_CORRECTORS: usize = 2;
    /// So many weights of a corrector are tried in one pass: two vector registers' worth.
    pub const WEIGHTS: usize = 8;
    /// The largest of them. The least is the product of the steps that the corrector starts from.
    pub const MAX_WEIGHT: f64 = 1.5;
    /// A corrector aims at a step of this multiple of the present one, plus this much, as Colombo
    /// and Gondzio propose.
    pub const HOPED_MULTIPLE: f64 = 1.5;
    pub const HOPED_GAIN: f64 = 0.3;
    /// Gondzio's correctors move products into this range around σμ.
    pub const CENTRED: (f64, f64) = (0.1, 10.0);
    /// The blocking pair's product after a step, as a share of the mean, so that it stays centred.
    pub const BLOCKING_SHARE: f64 = 0.05;
    /// With Q, unequal steps add to the dual residual. They still save iterations, so the two are made
    /// equal only once that residual is so many times the other errors.
    pub const DUAL_LAG: f64 = 100.0;
    /// The least and the most of the way to the boundary that a step goes.
    pub const STEP_SHARE: (f64, f64) = (0.9, 0.99999);
}

/// How it keeps its iterates bounded, and its measures true, where the optimal face has no end.
pub(crate) mod drift {
    /// An entry of x or s is damped from so many times the typical one at the start. Its square costs
    /// the factor six digits. A lower limit would slow down models whose optimum has such entries.
    pub const LIMIT: f64 = 1e3;
    /// The perturbations add at most this share of the complementarity to the gap. Drift alone asks
    /// for less, since it leaves φx near μ.
    pub const MAX_GAP_SHARE: f64 = 1.0;
    /// An entry is an outlier from so many times the geometric mean. Below that, the plain mean is the
    /// better guide to the rounding of a solve.
    pub const OUTLIER: f64 = 100.0;
    /// The share by which an outlier counts in its own equations. Times the default tolerance, that
    /// is the rounding of its term.
    pub const OUTLIER_SHARE: f64 = actipm_lp::ROUNDING / 1e-8;
}

/// The accuracy and the regularisation of its solves.
pub(crate) mod accuracy {
    /// A solve's error may be this share of the residual that it is to remove.
    pub const SOLVE_SHARE: f64 = 1e-2;
    /// Relative to the iterate it may also be this share of the relative μ, which later steps remove.
    pub const SOLVE_SHARE_OF_MU: f64 = 1e-4;
    /// It need never be below this, a hundredth of the default tolerances.
    pub const SOLVE_FLOOR: f64 = 1e-10;
    /// A free column's diagonal, relative to that of a bounded column of the same size. A larger one
    /// holds the column back, and a smaller one spoils the factor.
    pub const FREE_WEIGHT: f64 = 1e-2;
    /// The proximal term on y, relative to the sizes of x and y. A larger one stalls the primal residual.
    pub const DUAL_REGULARISATION: f64 = 1e-10;
    /// It is weighed again once a solve uses this share of its tolerance.
    pub const STRAINED: f64 = 0.1;
    /// It stays within this range of its first value, and moves by at most this factor at a time,
    /// because one solve says little.
    pub const BALANCE: (f64, f64) = (1e-2, 1e4);
    pub const BALANCE_STEP: f64 = 10.0;
    /// A pivot is known only to this share of what was added into it. It is raised by as much, and
    /// counts as lost below that.
    pub const PIVOT_ERROR: f64 = 1e-15;
    /// Conjugate gradients give up after so many steps in all, or without halving the residual: a
    /// new factor is then the cheaper.
    pub const MAX_STEPS: usize = 10;
    pub const MAX_IDLE_STEPS: usize = 2;
    /// Once a solve is this far inside its tolerance, the lesser solves go unchecked.
    pub const TRUSTED: f64 = 0.3;
    /// A solve that misses its tolerance by more than this factor would undo the step's gain. It is
    /// repeated with a floor under D that is so many times higher, for so many factorisations in all.
    pub const HARMLESS_EXCESS: f64 = 100.0;
    pub const FLOOR_RISE: f64 = 100.0;
    pub const MAX_FACTORISATIONS: usize = 3;
    /// The floor's rise for the next iteration, where a solve needed conjugate gradients.
    pub const GENTLE_RISE: f64 = 4.0;
    /// In an LP so many steps of those cause no rise. They cost less than a floor, which can stall the dual residual
    /// for many iterations. A QP's floor has the cap below instead.
    pub const FORGIVEN_STEPS: usize = 1;
    /// It stays below this share of Q's mean diagonal entry. Above that it would change the objective's
    /// shape, and stall the iterations.
    pub const FLOOR_OF_CURVATURE: f64 = 1e-3;
    /// Its fall in each iteration, because it slows the large variables down.
    pub const FLOOR_DECAY: f64 = 0.5;
}

/// Its choice of a linear system and an order.
pub(crate) mod ordering {
    /// The share of a factor's flops that nested dissection may be hoped to save.
    pub const HOPE_OF_DISSECTION: f64 = 0.4;
    /// The share of a factor's cost that minimum degree may be hoped to save on a pattern that has lost entries.
    pub const HOPE_OF_REORDERING: f64 = 0.4;
    /// The share that the other of the two normal equations may be hoped to save, where that saves at all.
    pub const HOPE_OF_OTHER_FORM: f64 = 0.5;
    /// From this mean number of neighbours, minimum degree is the slower way to order the dual's.
    pub const DISSECTED_FROM: usize = 80;
    /// With fewer nodes the order hardly matters, and plain minimum degree serves.
    pub const SMALL_PATTERN: usize = 500;
    /// Dense columns are eliminated too, which is more stable, if that costs at most this factor.
    pub const BARELY_DENSE: f64 = 1.2;
    /// For the same reason, keeping more columns has to cost less by this factor.
    pub const KEEPING_PENALTY: f64 = 1.3;
    /// The dual's form is tried only if the model's own pattern is larger by this factor, or the rows
    /// outnumber the columns.
    pub const DUAL_TRIED_FROM: f64 = 1.15;
    /// It is taken unseen if that factor, times the root of the rows for each column, is above this.
    pub const DUAL_FIRST_FROM: f64 = 2.3;
}

/// When it leaves columns and rows out of the factor, and which.
pub(crate) mod thinning {
    /// Thinning is tried only if an iteration's factor costs more than so many passes over the matrix.
    pub const MIN_PASSES: f64 = 20.0;
    /// It adds this many passes itself, and has to bring the cost down to this share.
    pub const ADDED_PASSES: f64 = 8.0;
    pub const MAX_COST_SHARE: f64 = 0.7;
    /// A matrix that keeps more of its entries is not worth a new analysis.
    pub const MAX_ENTRY_SHARE: f64 = 0.6;
    /// The solves that estimate the leverages. Their order of magnitude is all that matters.
    pub const PROBES: usize = 4;
    /// The leverage below which things are left out at first.
    pub const THRESHOLD: f64 = 0.01;
    /// What is left out of one row or column may add up to so many thresholds, met in so many passes.
    pub const BUDGET: f64 = 5.0;
    pub const BUDGET_PASSES: usize = 3;
    /// A thinned system that gives a shorter step has left out something that matters, and the
    /// threshold is divided by this.
    pub const POOR_STEP: f64 = 0.25;
    pub const RETREAT: f64 = 5.0;
    /// A variable that was left out matters once its error in complementarity is this many times μ.
    pub const MISS: f64 = 10.0;
    /// Leverages change with μ. This is its fall before the first look at them, and before the next
    /// after a poor step, after a look that found no gain, and after one that did.
    pub const FIRST_LOOK: f64 = 10.0;
    pub const SOON: f64 = 3.0;
    pub const AFTER_NO_GAIN: f64 = 4.0;
    pub const AFTER_GAIN: f64 = 100.0;
    /// The wait after no gain grows by this factor with each such look in a row.
    pub const BACK_OFF: f64 = 1.5;
    /// A look takes so many passes, and setting up a system so many over the entries that are in it.
    pub const LOOK_PASSES: f64 = 15.0;
    pub const SET_UP_PASSES: f64 = 40.0;
    /// It is taken only if this share of the factors still to come costs more.
    pub const HOPED_SAVING: f64 = 0.6;
    /// The guess at those: so many for each digit of the error down to where a prediction has often
    /// settled, and at most so many, since a choice seldom lasts longer.
    pub const ITERATIONS_A_DIGIT: f64 = 2.0;
    pub const SETTLED_ERROR: f64 = 1e-4;
    pub const MAX_ITERATIONS_LEFT: f64 = 7.0;
}
