//! The crate's tolerances and tuning constants. Only [`MAX_FORGIVEN`] depends on the model's units.

// The checks.

/// A sum this small relative to its terms is zero.
pub const CANCELLED: f64 = 1e-9;
/// An error this small relative to its terms is the rounding of our own arithmetic.
pub const ROUNDING: f64 = 1e-12;
/// A few units in the last place: what storing the terms of a sum in double precision can change it by.
pub const DOUBLE_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// The most that a bound or a cost may be missed by, in the user's own units, unless the miss is within
/// [`DOUBLE_ROUNDING`]. Other solvers' tolerances are of this size.
pub const MAX_FORGIVEN: f64 = 1e-6;
/// The largest violation of an interior point is so many times its feasibility tolerance. At the default
/// tolerance, that is [`MAX_FORGIVEN`].
pub(crate) const FORGIVEN_PER_TOLERANCE: f64 = 100.0;
/// A term this small relative to the others could be dropped with hardly a trace.
pub(crate) const LOST_TERM: f64 = 1e-7;
/// The usual feasibility tolerance of a simplex method on a scaled model. The check is stricter.
pub const TOLERANCE: f64 = 1e-7;
/// The violation an optimal solution may have beyond rounding, in the model's natural units.
pub(crate) const FLOOR: f64 = 1e-10;
/// In the check of an interior point, terms that cancel count in full up to so many natural units, …
pub(crate) const LARGE_TERMS: f64 = 1e4;
/// … and beyond that by this share. Times the default tolerance, it is [`ROUNDING`].
pub(crate) const CANCELLING_SHARE: f64 = 1e-4;
/// The share of its terms by which a dual ray's contradiction must hold, unless the ray is exact.
pub(crate) const MIN_MARGIN: f64 = 1e-12;
/// A sum is added up again once it loses more than this share of its terms.
pub(crate) const RESUMMED_FROM: f64 = 0.1;

// Scaling.

/// The weight of a right-hand side, a bound or a cost in the geometric means; an entry's is one.
pub(crate) const DATA_WEIGHT: f32 = 0.1;
/// That of a diagonal entry of Q, for each entry of its column. Curvature tells a column's size better
/// than entries do, of which many may be tiny.
pub(crate) const CURVATURE_WEIGHT: f32 = 1.0;
/// If at least one column in so many has curvature, the unit of x is at most so many times the size that
/// the costs and the sides give it. Wider limits often stand for infinity.
pub(crate) const CURVED_ONE_IN: usize = 4;
pub(crate) const LIMITS_OVER_MINIMA: f64 = 100.0;
/// Equilibration does the rest, so more passes gain nothing.
pub(crate) const GEOMETRIC_PASSES: usize = 3;
/// The user's units are sound if the entries are, in the mean, at most so many powers of two further
/// from one than in natural units. For a QP it is enough that each row's and column's largest is so near one.
pub(crate) const SOUND_WITHIN: f32 = 3.0;
/// A model with fewer entries says too little about its units.
pub(crate) const MIN_ENTRIES_TO_TELL: usize = 200;
/// Equilibration stops once no row's largest entry is further than this factor from one.
pub(crate) const BALANCED_WITHIN: f64 = 2.1;
/// Each pass halves the logarithm of the imbalance.
pub(crate) const MAX_RUIZ_PASSES: usize = 8;
/// The cost at this quantile becomes one: a low one, so that penalties do not hide the real costs.
pub(crate) const UNIT_COST_QUANTILE: f64 = 0.1;

// Rounding in the data.

/// The relative precision of data that has been through single precision.
pub const SINGLE_PRECISION: f64 = f32::EPSILON as f64;
/// What a long computation in double precision leaves of a zero, relative to its inputs.
pub(crate) const DOUBLE_NOISE: f64 = 1e-10;
/// What a short computation leaves of a zero. Big-M models have real entries, and real costs, down to about here.
pub(crate) const CLEAR_NOISE: f64 = 1e-13;
/// A number this small relative to another is lost when the two are added.
pub(crate) const LAST_DIGIT: f64 = 4.0 * f64::EPSILON;
/// Numbers belong to two groups if none lies between them over so many powers of two.
pub(crate) const GROUP_GAP: i32 = 7;
/// The quantile of the limits that stands for their size: a low one, as many may stand for infinity.
pub(crate) const LIMIT_QUANTILE: f64 = 0.25;
/// An amount is small beside its part of the model up to this share of that part's largest number.
pub(crate) const SMALL_SHARE: f64 = 1e-6;
/// A model is infeasible by very little up to this share of the numbers that are involved.
pub(crate) const NARROW_SHORTFALL: f64 = 1e-4;
/// A number whose mantissa ends within so many bits was not rounded.
pub(crate) const EXACT_BITS: u32 = 12;
