//! The numbers that stand for words. Where HiGHS has the same word, it has the same number.

use actipm::{Sense, Side};

use crate::boundary::Checked;

/// Counts, indices, codes and truth values.
pub type ActipmInt = i32;

/// What a call returns.
pub const ACTIPM_STATUS_ERROR: ActipmInt = -1;
pub const ACTIPM_STATUS_OK: ActipmInt = 0;
pub const ACTIPM_STATUS_WARNING: ActipmInt = 1;

/// The objective's sense.
pub const ACTIPM_OBJ_SENSE_MINIMIZE: ActipmInt = 1;
pub const ACTIPM_OBJ_SENSE_MAXIMIZE: ActipmInt = -1;

/// Whether A is given column by column, or row by row.
pub const ACTIPM_MATRIX_FORMAT_COLWISE: ActipmInt = 1;
pub const ACTIPM_MATRIX_FORMAT_ROWWISE: ActipmInt = 2;

/// Whether the columns of Q are given from the diagonal down, or whole.
pub const ACTIPM_HESSIAN_FORMAT_TRIANGULAR: ActipmInt = 1;
pub const ACTIPM_HESSIAN_FORMAT_SQUARE: ActipmInt = 2;

/// How a run ended. Later releases may add to these.
pub const ACTIPM_MODEL_STATUS_NOTSET: ActipmInt = 0;
pub const ACTIPM_MODEL_STATUS_SOLVE_ERROR: ActipmInt = 4;
pub const ACTIPM_MODEL_STATUS_OPTIMAL: ActipmInt = 7;
pub const ACTIPM_MODEL_STATUS_INFEASIBLE: ActipmInt = 8;
pub const ACTIPM_MODEL_STATUS_UNBOUNDED: ActipmInt = 10;
pub const ACTIPM_MODEL_STATUS_TIME_LIMIT: ActipmInt = 13;
pub const ACTIPM_MODEL_STATUS_ITERATION_LIMIT: ActipmInt = 14;
pub const ACTIPM_MODEL_STATUS_INTERRUPT: ActipmInt = 17;

/// Where a column, or a row's activity, stands in a basis. ZERO is for a free one. NONBASIC is
/// only for input, and means the bound that is nearest to zero.
pub const ACTIPM_BASIS_STATUS_LOWER: ActipmInt = 0;
pub const ACTIPM_BASIS_STATUS_BASIC: ActipmInt = 1;
pub const ACTIPM_BASIS_STATUS_UPPER: ActipmInt = 2;
pub const ACTIPM_BASIS_STATUS_ZERO: ActipmInt = 3;
pub const ACTIPM_BASIS_STATUS_NONBASIC: ActipmInt = 4;

/// The bounds of a column or a row, as bits.
pub const ACTIPM_SIDE_NONE: ActipmInt = 0;
pub const ACTIPM_SIDE_LOWER: ActipmInt = 1;
pub const ACTIPM_SIDE_UPPER: ActipmInt = 2;

/// What is predicted of a bound. An infinite one is ABSENT.
pub const ACTIPM_ACTIVITY_ABSENT: ActipmInt = -1;
pub const ACTIPM_ACTIVITY_INACTIVE: ActipmInt = 0;
pub const ACTIPM_ACTIVITY_ACTIVE: ActipmInt = 1;
pub const ACTIPM_ACTIVITY_UNDETERMINED: ActipmInt = 2;

/// Why the callback is called: with a line of the log; only to ask whether to stop; or after an
/// interior point iteration. Later releases may add to these.
pub const ACTIPM_CALLBACK_LOGGING: ActipmInt = 0;
pub const ACTIPM_CALLBACK_POLL: ActipmInt = 1;
pub const ACTIPM_CALLBACK_ITERATION: ActipmInt = 2;

/// The bytes of a buffer for a name.
pub const ACTIPM_MAXIMUM_STRING_LENGTH: ActipmInt = 512;

/// A count for C, or the largest that it can hold.
pub fn int(count: usize) -> ActipmInt {
    count.try_into().unwrap_or(ActipmInt::MAX)
}

/// The error for an argument `name` whose `code` is none of the constants `ACTIPM_family_*`.
pub fn unknown<T>(name: &str, code: ActipmInt, family: &str) -> Checked<T> {
    Err(format!("{name} is {code}, which is no ACTIPM_{family}_*").into())
}

pub fn sense_of(code: ActipmInt) -> Checked<Sense> {
    match code {
        ACTIPM_OBJ_SENSE_MINIMIZE => Ok(Sense::Minimize),
        ACTIPM_OBJ_SENSE_MAXIMIZE => Ok(Sense::Maximize),
        _ => unknown("sense", code, "OBJ_SENSE"),
    }
}

pub fn side_code(side: Side) -> ActipmInt {
    if side == Side::Lower { ACTIPM_SIDE_LOWER } else { ACTIPM_SIDE_UPPER }
}
