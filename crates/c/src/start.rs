//! What the next run starts from.

use actipm::{Basis, BasisStatus, Bounds, Point, Start};

use crate::boundary::Checked;
use crate::codes::{
    ACTIPM_BASIS_STATUS_BASIC, ACTIPM_BASIS_STATUS_LOWER, ACTIPM_BASIS_STATUS_NONBASIC,
    ACTIPM_BASIS_STATUS_UPPER, ACTIPM_BASIS_STATUS_ZERO, ActipmInt, unknown,
};
use crate::handle::{Actipm, State, call};
use crate::pointers::array;

/// # Safety
/// `codes` is null, or has an entry for each of the `bounds`.
unsafe fn statuses(
    name: &str,
    codes: *const ActipmInt,
    bounds: &[Bounds],
) -> Checked<Vec<BasisStatus>> {
    let status = |(k, &code): (usize, &ActipmInt)| match code {
        ACTIPM_BASIS_STATUS_LOWER => Ok(BasisStatus::AtLower),
        ACTIPM_BASIS_STATUS_BASIC => Ok(BasisStatus::Basic),
        ACTIPM_BASIS_STATUS_UPPER => Ok(BasisStatus::AtUpper),
        ACTIPM_BASIS_STATUS_ZERO | ACTIPM_BASIS_STATUS_NONBASIC => {
            Ok(BasisStatus::nearest(bounds[k], 0.0))
        }
        _ => unknown(&format!("{name}[{k}]"), code, "BASIS_STATUS"),
    };
    // SAFETY: the caller vouches for this length.
    unsafe { array(name, codes, bounds.len()) }?.iter().enumerate().map(status).collect()
}

fn finite(name: &str, values: &[f64]) -> Checked<Vec<f64>> {
    match values.iter().position(|it| !it.is_finite()) {
        Some(k) => Err(format!("{name}[{k}] is {}, not a finite number", values[k]).into()),
        None => Ok(values.to_vec()),
    }
}

/// Makes the next run of an LP start from this basis. One that is singular, or has too many or too
/// few basic entries, is repaired.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_setBasis(
    solver: *mut Actipm,
    col_status: *const ActipmInt,
    row_status: *const ActipmInt,
) -> ActipmInt {
    let work = |state: &mut State| {
        let model = state.model();
        if model.is_quadratic() {
            return Err("a quadratic program has no basis: use actipm_setSolution".into());
        }
        // SAFETY: the header asks for an entry for each column, and for each row.
        let basis = unsafe {
            Basis::new(
                statuses("col_status", col_status, model.column_bounds())?,
                statuses("row_status", row_status, model.row_bounds())?,
            )
        };
        let start = Start::new(model.names().clone(), Some(basis), None);
        state.solver.set_start(Some(start));
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}

/// Makes the next run start from this point, which need not be feasible. `row_dual` is optional.
/// `row_value` and `col_dual` follow from the other two, and are never read. The arguments are in
/// HiGHS's order, which is not that of actipm_getSolution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_setSolution(
    solver: *mut Actipm,
    col_value: *const f64,
    row_value: *const f64,
    col_dual: *const f64,
    row_dual: *const f64,
) -> ActipmInt {
    _ = (row_value, col_dual);
    let work = |state: &mut State| {
        let (m, n) = state.shape();
        // SAFETY: the header asks for an entry for each column.
        let values = finite("col_value", unsafe { array("col_value", col_value, n) }?)?;
        let duals = match row_dual.is_null() {
            true => vec![0.0; m],
            // SAFETY: the header asks for an entry for each row.
            false => finite("row_dual", unsafe { array("row_dual", row_dual, m) }?)?,
        };
        let start =
            Start::new(state.model().names().clone(), None, Some(Point::new(values, duals)));
        state.solver.set_start(Some(start));
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}

/// Forgets the answer, the prediction and the start, so that the next run is a cold one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_clearSolver(solver: *mut Actipm) -> ActipmInt {
    let work = |state: &mut State| {
        state.load(state.model().clone());
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}
