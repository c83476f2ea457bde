//! The optimum, or the point at which a run was stopped.

use actipm::{BasisStatus, BoundStatus, Report, Solution};

use crate::boundary::Checked;
use crate::codes::{
    ACTIPM_BASIS_STATUS_BASIC, ACTIPM_BASIS_STATUS_LOWER, ACTIPM_BASIS_STATUS_UPPER,
    ACTIPM_BASIS_STATUS_ZERO, ACTIPM_SIDE_NONE, ActipmInt, side_code,
};
use crate::handle::{Actipm, State, ask, call, call_with_warnings};
use crate::pointers::fill;
use crate::run::ending;

/// The error that the last run has left no `what`.
pub fn lacking(report: &Report, what: &str) -> String {
    format!("there is no {what}: the run ended as \"{}\"", ending(report).1)
}

pub fn vertex(state: &State) -> Checked<&Solution> {
    let report = state.report()?;
    match report.solution() {
        Some(solution) => Ok(solution),
        None if state.model().is_quadratic() => Err("a quadratic program has no basis".into()),
        None if report.interior().is_some() => Err("a basis needs the crossover".into()),
        None => Err(lacking(report, "basis").into()),
    }
}

/// x, the reduced costs, Ax and y.
fn point(report: &Report) -> Option<[&Vec<f64>; 4]> {
    macro_rules! arrays {
        ($found:expr) => {
            $found.map(|it| [&it.values, &it.reduced_costs, &it.activities, &it.duals])
        };
    }
    arrays!(report.solution())
        .or(arrays!(report.active_set_solution()))
        .or(arrays!(report.interior()))
        .or(arrays!(report.last_iterate.as_ref()))
}

/// Returns the objective at the point that actipm_getSolution gives, or NaN if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getObjectiveValue(solver: *const Actipm) -> f64 {
    let work = |state: &mut State| {
        let report = state.report()?;
        let found = report.objective().or(report.last_iterate.as_ref().map(|it| it.objective));
        Ok(found.ok_or_else(|| lacking(report, "objective"))?)
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { ask(solver, work) }.unwrap_or(f64::NAN)
}

/// Gives x, the reduced costs c + Qx - A'y, Ax, and y. A dual is the rate at which the objective,
/// in the model's own sense, changes with the active bound. After a stop it gives the last iterate,
/// if there was one, and warns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getSolution(
    solver: *const Actipm,
    col_value: *mut f64,
    col_dual: *mut f64,
    row_value: *mut f64,
    row_dual: *mut f64,
) -> ActipmInt {
    let work = |state: &mut State| {
        let report = state.report()?;
        let found = point(report).ok_or_else(|| lacking(report, "solution"))?;
        for (out, values) in [col_value, col_dual, row_value, row_dual].into_iter().zip(found) {
            // SAFETY: the report is of the present model, whose size the header asks room for.
            unsafe { fill(out, values.iter().copied()) };
        }
        let warning = || "the run was stopped, so the point need not be feasible or optimal".into();
        Ok(report.values().is_none().then(warning).into_iter().collect())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call_with_warnings(solver, work) }
}

fn basis_code(status: &BasisStatus) -> ActipmInt {
    match status {
        BasisStatus::AtLower => ACTIPM_BASIS_STATUS_LOWER,
        BasisStatus::Basic => ACTIPM_BASIS_STATUS_BASIC,
        BasisStatus::AtUpper => ACTIPM_BASIS_STATUS_UPPER,
        BasisStatus::Free => ACTIPM_BASIS_STATUS_ZERO,
    }
}

/// Gives the optimal basis of an LP, as ACTIPM_BASIS_STATUS_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getBasis(
    solver: *const Actipm,
    col_status: *mut ActipmInt,
    row_status: *mut ActipmInt,
) -> ActipmInt {
    let work = |state: &mut State| {
        let basis = &vertex(state)?.basis;
        for (out, statuses) in [(col_status, &basis.columns), (row_status, &basis.rows)] {
            // SAFETY: the basis is of the present model, whose size the header asks room for.
            unsafe { fill(out, statuses.iter().map(basis_code)) };
        }
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}

/// Gives the ACTIPM_SIDE_* that holds each column and row at the exact optimum of a QP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getActiveSet(
    solver: *const Actipm,
    col_side: *mut ActipmInt,
    row_side: *mut ActipmInt,
) -> ActipmInt {
    let work = |state: &mut State| {
        let found = state.report()?.active_set_solution();
        let set = &found.ok_or("only the exact optimum of a QP has an active set")?.active_set;
        let code = |status: &BoundStatus| status.side().map_or(ACTIPM_SIDE_NONE, side_code);
        for (out, statuses) in [(col_side, &set.columns), (row_side, &set.rows)] {
            // SAFETY: the set is of the present model, whose size the header asks room for.
            unsafe { fill(out, statuses.iter().map(code)) };
        }
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}
