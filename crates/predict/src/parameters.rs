//! The tuning constants of the predictors and of the rules that stop an IPM.

use crate::{Calibration, Patience};

// The forecast.

/// A trend is measured from an iterate whose μ was at least so many times the current one.
pub const FORECAST_WINDOW: f64 = 3.0;
/// Fitted on the tuning sets of `results/STUDY.md`.
pub const LINEAR: Calibration =
    Calibration { since_start: 0.25, recent: 0.45, recent_a_digit: 0.22, doubt: 0.02 };
/// Fitted on the tuning set of `results/QP_STUDY.md`.
pub const QUADRATIC: Calibration =
    Calibration { since_start: 0.18, recent: 0.0, recent_a_digit: 0.21, doubt: 0.16 };
/// Where only the recent movement is known, that since the start is taken as so many times it.
pub const WINDOWS_SINCE_START: f32 = 3.0;
/// A finished prediction names a bound from these log-odds, a confidence of 0.975.
pub const CLEAR: f32 = 3.66;
/// One that was cut short names it from these, a confidence of 0.6.
pub const LEANING: f32 = 0.41;
/// About every third bound below these log-odds costs a simplex iteration.
pub const SETTLED: f32 = 1.0;
/// Completing a step takes no entry below this share of its value.
pub const MIN_SHARE: f64 = 0.05;

// A prediction by the large-scale IPM.

/// The earlier of the two points that are restored has a μ at least this many times the later's.
pub const SNAPSHOT_WINDOW: f64 = 8.0;
/// A distance is zero below this share of its bound plus its natural unit, and a reduced cost below
/// this share of its terms.
pub const VANISHED: f64 = 1e-10;
/// A prediction is clear below this relative gap and these relative residuals, …
pub const CLEAR_GAP: f64 = 1e-2;
pub const CLEAR_RESIDUAL: f64 = 1e-4;
/// … if at most this share of the bounds is undetermined.
pub const MAX_UNDETERMINED: f64 = 0.15;
/// A model with fewer bounds is iterated to the last digits. That takes microseconds, and each of
/// its bounds is too large a share to leave in doubt.
pub const FEW_BOUNDS: usize = 100;
pub const LAST_DIGITS: f64 = 1e-13;
/// A basic variable is at a bound if it is within this share of it.
pub const AT_BOUND: f64 = 1e-9;

// The solver's exit from the IPM.

/// The default tolerance, as in other solvers.
pub const CONVERGED: f64 = 1e-8;
/// No prediction is acted on above this error.
pub const TRUSTED_BELOW: f64 = 3e-2;
/// The unsettled bounds that cost as much as an iteration without its factor, over the root of the number
/// of rows: the larger a model, the smaller the part of it that a simplex iteration touches.
pub const UNSETTLED_A_ROOT: f64 = 4.0;
/// They fall with this power of the basis's triangular share, since the rest fills in.
pub const KERNEL_POWER: i32 = 4;
/// So many are worth an iteration on any model.
pub const FEW: f64 = 5.0;
/// The error hides about this many more, for each unit of it and each variable.
pub const HIDDEN: f64 = 5.0;
/// With more than this many for the root of the rows, even a slow IPM beats the simplex method.
pub const FAR_FROM_SETTLED: f64 = 6.0;
/// The iterates converge just off the optimum once the residuals and the complementarity are below these,
/// and the gap is this many times the latter. Rounding then keeps them from coming nearer.
pub const OFF_OPTIMUM_RESIDUAL: f64 = 1e-6;
pub const OFF_OPTIMUM_COMPLEMENTARITY: f64 = 1e-3;
pub const OFF_OPTIMUM_GAP: f64 = 100.0;
/// The crossover is then tried with up to this many unsettled bounds for the root of the rows.
pub const OFF_OPTIMUM_A_ROOT: f64 = 2.0;
/// The simplex method may work as long as so many iterations of the IPM, before that resumes.
pub const CLEAN_UP_ITERATIONS: f64 = 5.0;
/// Where work cannot be counted, it gets this many iterations, and one more for so many flops of
/// the factor to each entry of the model.
pub const CLEAN_UP_STEPS: (f64, f64) = (300.0, 120.0);
/// After each early crossover that fails, the error has to fall by this factor. Once the list has run out,
/// none is tried again.
pub const EARLY_FALLS: [f64; 1] = [1e3];
/// After any other, the IPM first cuts its error by this factor, but not below the floor.
pub const RESUMED_FALL: f64 = 100.0;
pub const ERROR_FLOOR: f64 = 1e-12;

// An IPM that is getting nowhere.

/// A stalled iterate still says much about the optimum below this error.
pub const USABLE: f64 = 1e-2;
/// An LP's IPM gives way sooner if the crossover can take over from it.
pub const SHORT_PATIENCE: Patience = Patience { near_below: 1e-4, near: 3, far: 15 };
pub const LONG_PATIENCE: Patience = Patience { near: 10, ..SHORT_PATIENCE };
/// A QP has no simplex method to fall back on.
pub const QUADRATIC_PATIENCE: Patience = Patience { near_below: 1e-8, near: 5, far: 25 };
/// A measure has made progress once it is below this share of its record, and above rounding.
pub const PROGRESS: f64 = 0.8;
pub const ROUNDING_LEVEL: f64 = 1e-14;
/// In a QP, it must be above this share of the error too: far below the others, its fall helps nothing.
pub const LEADING_SHARE: f64 = 1e-6;
/// μ has exploded at this many times its least.
pub const EXPLODED: f64 = 1e12;

// The paper's IPM.

/// The paper's crossover starts once μ, or the relative residual, is below these.
pub const PAPER_MU: f64 = 1e-3;
pub const PAPER_RESIDUAL: f64 = 1e-6;
/// The paper's figures keep the last values of a run once μ is below this.
pub const CONVERGED_MU: f64 = 1e-9;
/// The IPM is not converging once its residual is this many times the least it has had.
pub const MAX_GROWTH: f64 = 1e10;
/// An iterate below this relative residual is a solution, whatever the next step does.
pub const SOLVED_RESIDUAL: f64 = 1e-8;
/// The step after which the test is first recorded; indices first move one step later.
pub const FIRST_TESTED: usize = 4;
/// A value that the conversion found is at a bound if it is within this share of 1 + its size.
pub const CONVERTED_AT_BOUND: f64 = 1e-9;
