//! Changes to the numbers of a kept model.

use std::mem;

use actipm::{Bounds, Model, ModelError, Variable};

use crate::boundary::Checked;
use crate::codes::{ActipmInt, sense_of};
use crate::handle::{Actipm, call, empty_model};
use crate::pointers::{array, bounds, count, place};

/// The status of a `change` to the model.
///
/// # Safety
/// `solver` is null or live.
pub unsafe fn edit(
    solver: *mut Actipm,
    change: impl FnOnce(&mut Model) -> Checked<()>,
) -> ActipmInt {
    // SAFETY: the caller vouches for it.
    unsafe { call(solver, |state| state.edit(change)) }
}

/// Sets all the `values` at their `places`, or after an error none.
fn set_all<Place: Copy, Value: Copy>(
    model: &mut Model,
    (places, values): (&[Place], &[Value]),
    get: impl Fn(&Model, Place) -> Value,
    set: impl Fn(&mut Model, Place, Value) -> Result<(), ModelError>,
) -> Checked<()> {
    let old: Vec<_> = places.iter().map(|&at| get(model, at)).collect();
    let mut write = |values: &[Value]| {
        places.iter().zip(values).try_for_each(|(&at, &value)| set(model, at, value))
    };
    Ok(write(values).or_else(|error| write(&old).and(Err(error)))?)
}

fn column(model: &Model, index: ActipmInt) -> Checked<usize> {
    place("column", index, model.column_count())
}

fn row(model: &Model, index: ActipmInt) -> Checked<usize> {
    place("row", index, model.row_count())
}

/// Sets the objective's sense to an ACTIPM_OBJ_SENSE_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_changeObjectiveSense(
    solver: *mut Actipm,
    sense: ActipmInt,
) -> ActipmInt {
    let change = |model: &mut Model| {
        let sense = sense_of(sense)?;
        *model = mem::replace(model, empty_model()).with_sense(sense);
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { edit(solver, change) }
}

/// Sets the objective's constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_changeObjectiveOffset(
    solver: *mut Actipm,
    offset: f64,
) -> ActipmInt {
    let change = |model: &mut Model| {
        // The empty model takes the error, if there is one.
        *model = mem::replace(model, empty_model().with_offset(offset)?).with_offset(offset)?;
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { edit(solver, change) }
}

/// Sets the cost of a column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_changeColCost(
    solver: *mut Actipm,
    col: ActipmInt,
    cost: f64,
) -> ActipmInt {
    // SAFETY: by the header's rules the solver is null or live, and each array has one entry.
    unsafe { actipm_changeColsCostBySet(solver, 1, &col, &cost) }
}

/// Sets the bounds of a column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_changeColBounds(
    solver: *mut Actipm,
    col: ActipmInt,
    lower: f64,
    upper: f64,
) -> ActipmInt {
    // SAFETY: by the header's rules the solver is null or live, and each array has one entry.
    unsafe { actipm_changeColsBoundsBySet(solver, 1, &col, &lower, &upper) }
}

/// Sets the bounds of a row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_changeRowBounds(
    solver: *mut Actipm,
    row: ActipmInt,
    lower: f64,
    upper: f64,
) -> ActipmInt {
    // SAFETY: by the header's rules the solver is null or live, and each array has one entry.
    unsafe { actipm_changeRowsBoundsBySet(solver, 1, &row, &lower, &upper) }
}

/// Sets the costs of the columns in `set`. Both arrays have `num_set_entries` entries, in any
/// order; the last for a column holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_changeColsCostBySet(
    solver: *mut Actipm,
    num_set_entries: ActipmInt,
    set: *const ActipmInt,
    cost: *const f64,
) -> ActipmInt {
    let change = |model: &mut Model| {
        let length = count("num_set_entries", num_set_entries)?;
        // SAFETY: this is the length that the header asks for.
        let (set, costs) = unsafe { (array("set", set, length)?, array("cost", cost, length)?) };
        let columns = set.iter().map(|&it| column(model, it)).collect::<Checked<Vec<_>>>()?;
        set_all(model, (&columns, costs), |model, j: usize| model.costs()[j], Model::set_cost)
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { edit(solver, change) }
}

/// # Safety
/// `solver` is null or live, and each array is null or has `num_set_entries` entries.
unsafe fn change_bounds(
    solver: *mut Actipm,
    (num_set_entries, set): (ActipmInt, *const ActipmInt),
    (lower, upper): (*const f64, *const f64),
    variable: impl Fn(&Model, ActipmInt) -> Checked<Variable>,
) -> ActipmInt {
    let change = |model: &mut Model| {
        let length = count("num_set_entries", num_set_entries)?;
        // SAFETY: the caller vouches for this length.
        let (set, new): (_, Vec<Bounds>) =
            unsafe { (array("set", set, length)?, bounds("", lower, upper, length)?) };
        let variables = set.iter().map(|&it| variable(model, it)).collect::<Checked<Vec<_>>>()?;
        set_all(model, (&variables, &new), Model::bounds, Model::set_bounds)
    };
    // SAFETY: the caller vouches for it.
    unsafe { edit(solver, change) }
}

/// Sets the bounds of the columns in `set`, as actipm_changeColsCostBySet does their costs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_changeColsBoundsBySet(
    solver: *mut Actipm,
    num_set_entries: ActipmInt,
    set: *const ActipmInt,
    lower: *const f64,
    upper: *const f64,
) -> ActipmInt {
    let variable = |model: &Model, index| column(model, index).map(Variable::Column);
    // SAFETY: the header asks for just what this needs.
    unsafe { change_bounds(solver, (num_set_entries, set), (lower, upper), variable) }
}

/// Sets the bounds of the rows in `set`, as actipm_changeColsCostBySet does costs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_changeRowsBoundsBySet(
    solver: *mut Actipm,
    num_set_entries: ActipmInt,
    set: *const ActipmInt,
    lower: *const f64,
    upper: *const f64,
) -> ActipmInt {
    let variable = |model: &Model, index| row(model, index).map(Variable::Row);
    // SAFETY: the header asks for just what this needs.
    unsafe { change_bounds(solver, (num_set_entries, set), (lower, upper), variable) }
}

/// Sets an entry of A. A new entry, or a zero, takes a pass over the matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_changeCoeff(
    solver: *mut Actipm,
    row: ActipmInt,
    col: ActipmInt,
    value: f64,
) -> ActipmInt {
    let change = |model: &mut Model| {
        let entry = (self::row(model, row)?, column(model, col)?, value);
        Ok(model.set_entries(&[entry])?)
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { edit(solver, change) }
}
