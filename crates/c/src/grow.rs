//! New columns and rows for a kept model.

use actipm::{Bounds, Model};

use crate::boundary::Checked;
use crate::codes::ActipmInt;
use crate::edit::edit;
use crate::handle::Actipm;
use crate::matrix::{Compressed, Entry, Layout, assembled, entries_of};
use crate::pointers::{array, bounds, count};

/// `model` with more columns and rows at its end, in one pass however many they are.
fn grown(
    model: &Model,
    (costs, columns): (&[f64], &[Bounds]),
    rows: &[Bounds],
    entries: impl Iterator<Item = Entry>,
) -> Checked<Model> {
    let (m, n) = (model.row_count() + rows.len(), model.column_count() + columns.len());
    let mut names = model.names().clone();
    if !names.columns.is_empty() {
        names.columns.extend((model.column_count()..n).map(|j| model.column_name(j).into_owned()));
    }
    if !names.rows.is_empty() {
        names.rows.extend((model.row_count()..m).map(|i| model.row_name(i).into_owned()));
    }
    let linear = Model::new(
        assembled(m, n, entries_of(model.matrix()).chain(entries)),
        [model.costs(), costs].concat(),
        [model.column_bounds(), columns].concat(),
        [model.row_bounds(), rows].concat(),
    )?;
    let q = assembled(n, n, model.hessian().into_iter().flat_map(entries_of));
    let whole = linear.with_symmetric_hessian(q)?.with_sense(model.sense());
    Ok(whole.with_offset(model.offset())?.with_names(names)?)
}

/// Adds a column with `num_new_nz` entries. It takes a pass over the matrix, so add many by
/// actipm_addCols.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_addCol(
    solver: *mut Actipm,
    cost: f64,
    lower: f64,
    upper: f64,
    num_new_nz: ActipmInt,
    index: *const ActipmInt,
    value: *const f64,
) -> ActipmInt {
    let change = |model: &mut Model| {
        let new =
            Compressed { layout: Layout::Columns, num_nz: num_new_nz, start: &0, index, value };
        // SAFETY: there is one start, and the header asks for the other lengths.
        let entries = unsafe { new.entries(model.row_count(), 1) }?;
        let entries: Vec<_> = entries.into_iter().map(|(i, _, value)| (i, value)).collect();
        model.add_column(None, cost, Bounds::new(lower, upper), &entries)?;
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { edit(solver, change) }
}

/// Adds a row with `num_new_nz` entries. It takes a pass over the matrix, so add many by
/// actipm_addRows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_addRow(
    solver: *mut Actipm,
    lower: f64,
    upper: f64,
    num_new_nz: ActipmInt,
    index: *const ActipmInt,
    value: *const f64,
) -> ActipmInt {
    let change = |model: &mut Model| {
        let new = Compressed { layout: Layout::Rows, num_nz: num_new_nz, start: &0, index, value };
        // SAFETY: there is one start, and the header asks for the other lengths.
        let entries = unsafe { new.entries(1, model.column_count()) }?;
        let entries: Vec<_> = entries.into_iter().map(|(_, j, value)| (j, value)).collect();
        model.add_row(None, Bounds::new(lower, upper), &entries)?;
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { edit(solver, change) }
}

/// Adds columns, with their entries as in actipm_passLp. `cost`, `lower`, `upper` and `start` have
/// `num_new_col` entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_addCols(
    solver: *mut Actipm,
    num_new_col: ActipmInt,
    cost: *const f64,
    lower: *const f64,
    upper: *const f64,
    num_new_nz: ActipmInt,
    start: *const ActipmInt,
    index: *const ActipmInt,
    value: *const f64,
) -> ActipmInt {
    let change = |model: &mut Model| {
        let (more, n) = (count("num_new_col", num_new_col)?, model.column_count());
        let new = Compressed { layout: Layout::Columns, num_nz: num_new_nz, start, index, value };
        // SAFETY: these are the lengths that the header asks for.
        let (costs, columns, entries) = unsafe {
            (
                array("cost", cost, more)?,
                bounds("", lower, upper, more)?,
                new.entries(model.row_count(), more)?,
            )
        };
        let entries = entries.into_iter().map(|(i, j, value)| (i, n + j, value));
        *model = grown(model, (costs, &columns), &[], entries)?;
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { edit(solver, change) }
}

/// Adds rows, with their entries as in actipm_passLp. `lower`, `upper` and `start` have
/// `num_new_row` entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_addRows(
    solver: *mut Actipm,
    num_new_row: ActipmInt,
    lower: *const f64,
    upper: *const f64,
    num_new_nz: ActipmInt,
    start: *const ActipmInt,
    index: *const ActipmInt,
    value: *const f64,
) -> ActipmInt {
    let change = |model: &mut Model| {
        let (more, m) = (count("num_new_row", num_new_row)?, model.row_count());
        let new = Compressed { layout: Layout::Rows, num_nz: num_new_nz, start, index, value };
        // SAFETY: these are the lengths that the header asks for.
        let (rows, entries) =
            unsafe { (bounds("", lower, upper, more)?, new.entries(more, model.column_count())?) };
        let entries = entries.into_iter().map(|(i, j, value)| (m + i, j, value));
        *model = grown(model, (&[], &[]), &rows, entries)?;
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { edit(solver, change) }
}
