//! The crate's tuning constants. An error is relative to the terms of its sum plus a floor, which is the
//! mean of such terms at the guess, and at most one natural unit.

// When a face is the optimum.

/// Its residuals and violations must be below this. A bound that is met with a zero multiplier falls on
/// either side by rounding, so less would cycle.
pub const TOLERANCE: f64 = 1e-12;
/// If the last corrections do not get there, their best face passes below this: a tenth of what the check
/// on the original model allows.
pub const PASSABLE: f64 = 1e-10;
/// Terms count up to so many times the sum's own cost or bound, plus one natural unit.
pub const MAX_CANCELLATION: f64 = 1e7;

// The linear system.

/// An active variable's weight is so many times its weight in the IPM, and an inactive one's so many times
/// less. Each solve then gains about as many digits as this has.
pub const FIRMNESS: f64 = 1e7;
/// The least weight, relative to the sizes of the duals and the values. With less, the factor would lose its digits.
pub const LEAST_WEIGHT: f64 = 1e-9;
/// The proximal term on y, relative to the sizes of the values and the duals.
pub const ROW_REGULARISATION: f64 = 1e-9;
/// Where rounding spoils the factor all the same, that rises by this factor while it is below this.
pub const REGULARISATION_RISE: f64 = 100.0;
pub const MAX_ROW_REGULARISATION: f64 = 5e-6;

// Solving a face.

/// Refinement ends at the last digit, or where it stalls near that, or after so many rounds. A value
/// that near to its bound is put on it.
pub const LAST_DIGIT: f64 = 2e-16;
pub const NEAR_LAST_DIGIT: f64 = 1e-14;
pub const MAX_REFINEMENTS: usize = 10;
/// A round that leaves more than this share of the residual has stalled.
pub const STALLED: f64 = 0.5;
/// It also ends at a violation of so many times the residual, which further rounds would not remove. After
/// the first round, that needs the residual to have fallen to this share.
pub const CLEARLY_WRONG: f64 = 1e4;
pub const FIRST_GAIN: f64 = 1e-3;
/// Once a round leaves this share of the residual, the next ones use a Krylov method.
pub const SLOW: f64 = 0.03;
/// That takes at most so many steps, and so many in a row that stall, to cut the residual to this share.
pub const KRYLOV_STEPS: usize = 20;
pub const KRYLOV_IDLE_STEPS: usize = 4;
pub const KRYLOV_GAIN: f64 = 1e-6;
/// A direction that changes the residual by less than this share is a ray, and is not followed there.
pub const NULL_IMAGE: f64 = 1e-9;

// Correcting the set.

/// Corrections all at once go on while each divides the violations by this, or leaves only so few. At a
/// slower rate the IPM gets there first.
pub const CORRECTION_GAIN: usize = 2;
pub const FEW_VIOLATIONS: usize = 3;
/// Variables that block within this factor of the first change with it.
pub const TIED: f64 = 1.01;
/// Corrections one by one are in a cycle once they have come to the same set so many times.
pub const CYCLE_VISITS: usize = 3;
/// On a face that stays unsolved, a step is a ray if it changes the residual by less than this share.
pub const RAY_IMAGE: f64 = 0.3;
/// What blocks a ray is looked for within so many of its steps.
pub const RAY_LENGTH: f64 = 1e9;

/// The dense method. Lengths are in the norm of the Hessian's diagonal, which no change of units alters.
pub mod dense {
    /// Q is definite enough to do without proximal terms if each pivot keeps this share of its diagonal entry.
    pub const DEFINITE: f64 = 1e-10;
    /// Otherwise it is clearly convex if this share of its diagonal makes it definite. That is no more than the
    /// IPM's check of Q puts down to double precision.
    pub const CONVEX_WITHIN: f64 = 1e-13;
    /// A proximal term is this share of its column's curvature. A round gains about as many digits as this has,
    /// and the factor of the working set loses as many.
    pub const PROXIMAL: f64 = 1e-6;
    /// A column without curvature takes that of the columns in its rows, through at most so many rows in turn.
    pub const CURVATURE_PASSES: usize = 4;
    /// A constraint depends on the working set if its pivot is below this share of its diagonal entry.
    pub const DEPENDENT: f64 = 1e-12;
    /// In that dependence, a weight below this share is rounding.
    pub const LEAST_WEIGHT: f64 = 1e-9;
    /// What is below this share of a round's longest step is its rounding: a violation is left to the next round,
    /// and a value or a dual becomes zero.
    pub const STEP_NOISE: f64 = 1e-12;
    /// So does one below this share of the longest step of all rounds. Proximal steps only ever approach a zero.
    pub const VANISHED: f64 = 1e-26;
    /// A bound may be missed by this share of its terms, since x is rounded.
    pub const TERM_NOISE: f64 = 4.0 * f64::EPSILON;
    /// A dependent constraint may be missed by so many times as much: rounded data makes such rows disagree.
    pub const DEPENDENT_NOISE: f64 = 100.0;
    /// Definite problems take two rounds, and singular ones about five.
    pub const MAX_ROUNDS: usize = 25;
    /// Rounds that have stalled are at the optimum only if their steps are below this share of the longest.
    pub const CONVERGED: f64 = 1e-13;
    /// About this share of the violated constraints is taken to enter, in judging whether the budget will last.
    pub const ENTERING_SHARE: f64 = 0.5;
    /// A column without curvature needs an active constraint, which takes about so many changes to find.
    pub const CHANGES_A_FLAT_COLUMN: f64 = 2.0;
    /// The limits are polled after so much work, about a tenth of a millisecond.
    pub const POLLED_AFTER: f64 = 1e5;
    /// The factor of the working set has room for so many entries from the start, so that it seldom has to grow.
    pub const RESERVED_ENTRIES: usize = 12_000;
}

/// The methods in double-double arithmetic. Sizes are those of the scaled model.
pub mod extended {
    /// The proximal term on a column, relative to its curvature, or to one if it has none. It is far below
    /// what a double can hold of Q, and leaves the factor twelve digits where Q is singular.
    pub const COLUMN_REGULARISATION: f64 = 1e-20;
    /// That on a row, relative to its diagonal in the normal equations. The first resolves rows that differ
    /// in their twelfth digit. The second is for dependent rows that rounding has made contradictory.
    pub const ROW_REGULARISATIONS: [f64; 2] = [1e-26, 1e-10];
    /// The weight that holds a variable where it is.
    pub const HELD: f64 = 1e80;
    /// The shares of its diagonal that are added to Q, in turn, until it is definite. They cover rounding in
    /// double precision.
    pub const SHIFTS: [f64; 7] = [0.0, 1e-16, 3e-16, 1e-15, 4e-15, 2e-14, 2e-13];

    /// A face is the optimum once its residuals and violations are below this share of their terms.
    pub const TOLERANCE: f64 = 1e-21;
    /// Terms count as at least this share of the largest of their kind, or of one.
    pub const FLOOR: f64 = 1e-6;
    /// An active row may keep a residual in the last digits of its data, if the duals do not make that cost
    /// more than this share of the objective's terms.
    pub const ROW_EFFECT: f64 = 1e-14;
    /// Refinement ends after so many rounds, or one that leaves this share of the residual.
    pub const MAX_REFINEMENTS: usize = 12;
    pub const STALLED: f64 = 0.5;
    /// The faces that are solved from one guess.
    pub const MAX_FACES: usize = 4;

    /// The IPM takes at most so many steps, each this share of the way to the boundary.
    pub const MAX_ITERATIONS: usize = 100;
    pub const STEP_SHARE: f64 = 0.99;
    /// It is started only if the work allows so many.
    pub const USUAL_ITERATIONS: usize = 25;
    /// It has stalled at a shorter step.
    pub const LEAST_STEP: f64 = 1e-4;
    /// Its prediction is tried whenever μ has fallen by this factor.
    pub const TRIED_AFTER: f64 = 1e-4;
    /// It ends at this μ, or once τ/κ is this small and so shows a ray.
    pub const LEAST_MU: f64 = 1e-60;
    pub const RAY_RATIO: f64 = 1e-24;
}
