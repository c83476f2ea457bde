//! What follows from an answer: rays, conflicts and ranging.

use actipm::{Certificate, Explanation, Status};

use crate::boundary::Checked;
use crate::callback::Watch;
use crate::codes::{ACTIPM_SIDE_NONE, ActipmInt, side_code};
use crate::handle::{Actipm, State, call, call_with_warnings};
use crate::pointers::{fill, fill_both};
use crate::solution::{lacking, vertex};

/// # Safety
/// Each pointer is null, or a live solver, room for one number, and room for the ray.
unsafe fn give_ray(
    solver: *const Actipm,
    has_ray: *mut ActipmInt,
    out: *mut f64,
    ray_of: impl Fn(&Certificate) -> Option<&Vec<f64>>,
) -> ActipmInt {
    let work = |state: &mut State| {
        let ray = state.report()?.certificate().and_then(ray_of);
        // SAFETY: the caller vouches for the room.
        unsafe {
            fill(has_ray, [ray.is_some().into()]);
            fill(out, ray.into_iter().flatten().copied());
        }
        Ok(())
    };
    // SAFETY: the caller vouches for it.
    unsafe { call(solver, work) }
}

/// Says whether the last run proved the model infeasible by multipliers y, and gives them. The
/// largest y'Ax within the column bounds is below the smallest y'r for r within the row bounds. A
/// model in which a lower bound exceeds its upper bound has a conflict, but no ray.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getDualRay(
    solver: *const Actipm,
    has_dual_ray: *mut ActipmInt,
    row_ray: *mut f64,
) -> ActipmInt {
    // SAFETY: the ray has an entry for each row, and the header asks room for that.
    unsafe {
        give_ray(solver, has_dual_ray, row_ray, |proof| match proof {
            Certificate::DualRay(ray) => Some(ray),
            _ => None,
        })
    }
}

/// Says whether the last run proved the model unbounded, and gives a direction along which x stays
/// feasible and the objective improves for ever.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getPrimalRay(
    solver: *const Actipm,
    has_primal_ray: *mut ActipmInt,
    col_ray: *mut f64,
) -> ActipmInt {
    // SAFETY: the ray has an entry for each column, and the header asks room for that.
    unsafe {
        give_ray(solver, has_primal_ray, col_ray, |proof| match proof {
            Certificate::PrimalRay { direction, .. } => Some(direction),
            _ => None,
        })
    }
}

/// The sides in the conflict of each column and then of each row, and whether it is irreducible.
fn conflict(state: &State) -> Checked<(Vec<ActipmInt>, bool)> {
    let (model, report) = (state.model(), state.report()?);
    let proof = report.certificate().filter(|_| report.status() == Status::Infeasible);
    let proof = proof.ok_or_else(|| lacking(report, "conflict"))?;
    let found = Watch::new(state).run(|link| actipm::explain(model, proof, &link.limits))?;
    let Explanation::Conflict(conflict) = found else {
        return Err("the proof could not be narrowed down to a conflict".into());
    };
    let mut sides = vec![ACTIPM_SIDE_NONE; model.column_count() + model.row_count()];
    for &(variable, side) in &conflict.bounds {
        sides[model.position(variable)] |= side_code(side);
    }
    Ok((sides, conflict.is_irreducible))
}

/// After a run that ended as infeasible, finds bounds that cannot all hold, though without any one
/// of them the others can. It gives the ACTIPM_SIDE_* bits of each column and row. It warns if
/// fewer bounds might do, as when the time limit ends the search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getConflict(
    solver: *const Actipm,
    col_sides: *mut ActipmInt,
    row_sides: *mut ActipmInt,
) -> ActipmInt {
    let work = |state: &mut State| {
        let (sides, is_irreducible) = conflict(state)?;
        // SAFETY: the header asks room for each column, and for each row.
        unsafe { fill_both(col_sides, row_sides, &sides, state.shape().1) };
        let warning = || "the conflict was not shown to be irreducible".into();
        Ok((!is_irreducible).then(warning).into_iter().collect())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call_with_warnings(solver, work) }
}

/// Gives the ends of the range over which each cost, each row's lower bound and each row's upper
/// bound can move alone, while the optimal basis of an LP stays optimal. The two bounds of an
/// equation move together. It can take longer than the run did.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getRanging(
    solver: *const Actipm,
    col_cost_down: *mut f64,
    col_cost_up: *mut f64,
    row_lower_down: *mut f64,
    row_lower_up: *mut f64,
    row_upper_down: *mut f64,
    row_upper_up: *mut f64,
) -> ActipmInt {
    let work = |state: &mut State| {
        let (model, basis) = (state.model(), &vertex(state)?.basis);
        let found = Watch::new(state).run(|link| actipm::ranging(model, basis, &link.limits))??;
        for (down, up, ranges) in [
            (col_cost_down, col_cost_up, &found.costs),
            (row_lower_down, row_lower_up, &found.lower_sides),
            (row_upper_down, row_upper_up, &found.upper_sides),
        ] {
            // SAFETY: the header asks room for each column, or for each row.
            unsafe {
                fill(down, ranges.iter().map(|it| it.lower));
                fill(up, ranges.iter().map(|it| it.upper));
            }
        }
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}
