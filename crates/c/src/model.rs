//! A whole model, from arrays or a file.

use std::ffi::c_char;
use std::path::Path;

use actipm::{Model, files};

use crate::boundary::Checked;
use crate::codes::{
    ACTIPM_HESSIAN_FORMAT_SQUARE, ACTIPM_HESSIAN_FORMAT_TRIANGULAR, ACTIPM_MATRIX_FORMAT_COLWISE,
    ACTIPM_MATRIX_FORMAT_ROWWISE, ACTIPM_STATUS_ERROR, ActipmInt, int, sense_of, unknown,
};
use crate::edit::edit;
use crate::handle::{Actipm, State, ask, call, call_with_warnings};
use crate::matrix::{Compressed, Entry, Layout, assembled};
use crate::pointers::{array, bounds, count, text};

/// Replaces the model by an LP. `a_start` has an entry for each column or each row, as `a_format`
/// says; the last vector ends at `num_nz`. Within a vector the indices may come in any order, but
/// each only once. If `num_nz` is 0, the three arrays of A may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_passLp(
    solver: *mut Actipm,
    num_col: ActipmInt,
    num_row: ActipmInt,
    num_nz: ActipmInt,
    a_format: ActipmInt,
    sense: ActipmInt,
    offset: f64,
    col_cost: *const f64,
    col_lower: *const f64,
    col_upper: *const f64,
    row_lower: *const f64,
    row_upper: *const f64,
    a_start: *const ActipmInt,
    a_index: *const ActipmInt,
    a_value: *const f64,
) -> ActipmInt {
    let work = |state: &mut State| {
        let (n, m) = (count("num_col", num_col)?, count("num_row", num_row)?);
        let layout = match a_format {
            ACTIPM_MATRIX_FORMAT_COLWISE => Layout::Columns,
            ACTIPM_MATRIX_FORMAT_ROWWISE => Layout::Rows,
            _ => return unknown("a_format", a_format, "MATRIX_FORMAT"),
        };
        let a = Compressed { layout, num_nz, start: a_start, index: a_index, value: a_value };
        // SAFETY: these are the lengths that the header asks for.
        let (costs, columns, rows, entries) = unsafe {
            (
                array("col_cost", col_cost, n)?,
                bounds("col_", col_lower, col_upper, n)?,
                bounds("row_", row_lower, row_upper, m)?,
                a.entries(m, n)?,
            )
        };
        let model = Model::new(assembled(m, n, entries), costs.to_vec(), columns, rows)?;
        state.load(model.with_sense(sense_of(sense)?).with_offset(offset)?);
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}

fn both_triangles(mut entries: Vec<Entry>, format: ActipmInt) -> Checked<Vec<Entry>> {
    match format {
        ACTIPM_HESSIAN_FORMAT_SQUARE => {}
        ACTIPM_HESSIAN_FORMAT_TRIANGULAR => {
            if let Some((i, j, _)) = entries.iter().find(|it| it.0 < it.1) {
                let cause = format!("the entry of Q in row {i}, column {j} is above the diagonal");
                return Err(cause.into());
            }
            let below = entries.iter().filter(|it| it.0 > it.1);
            let above: Vec<_> = below.map(|&(i, j, value)| (j, i, value)).collect();
            entries.extend(above);
        }
        _ => return unknown("format", format, "HESSIAN_FORMAT"),
    }
    Ok(entries)
}

/// Replaces Q, given by columns as A is. `dim` is the number of columns, or 0. With no entries the
/// model becomes an LP. The next run starts from the last optimum, and checks that Q is convex.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_passHessian(
    solver: *mut Actipm,
    dim: ActipmInt,
    num_nz: ActipmInt,
    format: ActipmInt,
    start: *const ActipmInt,
    index: *const ActipmInt,
    value: *const f64,
) -> ActipmInt {
    let change = |model: &mut Model| {
        let n = model.column_count();
        if count("dim", dim)? != n && (dim, num_nz) != (0, 0) {
            return Err(format!("dim is {dim}, but the model has {n} columns").into());
        }
        let q = Compressed { layout: Layout::Columns, num_nz, start, index, value };
        // SAFETY: the header asks for `dim` starts, which is `n` if any are read.
        let entries = both_triangles(unsafe { q.entries(n, n) }?, format)?;
        *model = model.clone().with_hessian(assembled(n, n, entries))?;
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { edit(solver, change) }
}

/// Replaces the model by that of an MPS or LP file, plain or compressed. What was dropped or
/// interpreted, such as an integer column, is a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_readModel(
    solver: *mut Actipm,
    filename: *const c_char,
) -> ActipmInt {
    let work = |state: &mut State| {
        // SAFETY: by the header's rules it is null or a string.
        let file = actipm::read(unsafe { text("filename", filename) }?)?;
        state.load(file.model);
        Ok(file.warnings.iter().map(ToString::to_string).collect())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call_with_warnings(solver, work) }
}

fn write(model: &Model, path: &str) -> Checked<()> {
    let has_ending =
        |it| Path::new(path).extension().is_some_and(|own| own.eq_ignore_ascii_case(it));
    let written = if has_ending("mps") {
        actipm_formats::write_atomically(path, |out| files::write_mps(model, out))
    } else if has_ending("lp") {
        actipm_formats::write_atomically(path, |out| files::write_lp(model, out))
    } else {
        return Err(format!("{path} must end in .mps or .lp").into());
    };
    written.map_err(|cause| format!("{path} cannot be written: {cause}").into())
}

/// Writes the model to a file whose name ends in .mps or .lp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_writeModel(
    solver: *const Actipm,
    filename: *const c_char,
) -> ActipmInt {
    // SAFETY: by the header's rules each is null, or a live solver and a string.
    unsafe { call(solver, |state| write(state.model(), text("filename", filename)?)) }
}

/// Returns the number of columns, or ACTIPM_STATUS_ERROR.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getNumCol(solver: *const Actipm) -> ActipmInt {
    // SAFETY: by the header's rules it is null or live.
    unsafe { ask(solver, |it| Ok(it.model().column_count())) }.map_or(ACTIPM_STATUS_ERROR, int)
}

/// Returns the number of rows, or ACTIPM_STATUS_ERROR.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getNumRow(solver: *const Actipm) -> ActipmInt {
    // SAFETY: by the header's rules it is null or live.
    unsafe { ask(solver, |it| Ok(it.model().row_count())) }.map_or(ACTIPM_STATUS_ERROR, int)
}

/// Returns the number of nonzeros in A, or ACTIPM_STATUS_ERROR.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getNumNz(solver: *const Actipm) -> ActipmInt {
    // SAFETY: by the header's rules it is null or live.
    unsafe { ask(solver, |it| Ok(it.model().matrix().nnz())) }.map_or(ACTIPM_STATUS_ERROR, int)
}
