//! The names of columns and rows.

use std::ffi::c_char;

use crate::boundary::{Checked, c_string};
use crate::codes::{ACTIPM_MAXIMUM_STRING_LENGTH, ActipmInt};
use crate::handle::{Actipm, State, call};
use crate::pointers::{fill, place};

/// # Safety
/// `out` is null, or has room for `ACTIPM_MAXIMUM_STRING_LENGTH` bytes.
unsafe fn copy(name: &str, out: *mut c_char) -> Checked<()> {
    let bytes = c_string(name).into_bytes_with_nul();
    if bytes.len() > ACTIPM_MAXIMUM_STRING_LENGTH as usize {
        return Err(
            format!("the name needs {} bytes, more than its buffer has", bytes.len()).into()
        );
    }
    // SAFETY: the caller vouches for the room, and the bytes fit into it.
    unsafe { fill(out.cast::<u8>(), bytes) };
    Ok(())
}

/// Copies a column's name into a buffer of ACTIPM_MAXIMUM_STRING_LENGTH bytes; a longer name is an
/// error. Columns that are not from a file are c0, c1 and so on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getColName(
    solver: *const Actipm,
    col: ActipmInt,
    name: *mut c_char,
) -> ActipmInt {
    let work = |state: &mut State| {
        let found = state.model().column_name(place("column", col, state.shape().1)?);
        // SAFETY: the header asks for a buffer of that size.
        unsafe { copy(&found, name) }
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}

/// Copies a row's name, as actipm_getColName does a column's. Rows that are not from a file are
/// r0, r1 and so on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getRowName(
    solver: *const Actipm,
    row: ActipmInt,
    name: *mut c_char,
) -> ActipmInt {
    let work = |state: &mut State| {
        let found = state.model().row_name(place("row", row, state.shape().0)?);
        // SAFETY: the header asks for a buffer of that size.
        unsafe { copy(&found, name) }
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}
