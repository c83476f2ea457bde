//! Reads and checks C's arguments, and fills its arrays. An error gives the argument's `name`.

use std::ffi::{CStr, c_char};

use actipm::Bounds;

use crate::boundary::Checked;
use crate::codes::ActipmInt;

pub fn count(name: &str, value: ActipmInt) -> Checked<usize> {
    value.try_into().map_err(|_| format!("{name} is {value}, but cannot be negative").into())
}

/// `value` as the index of one of `count` of `what`, columns or rows.
pub fn place(what: &str, value: ActipmInt, count: usize) -> Checked<usize> {
    let found = usize::try_from(value).ok().filter(|&it| it < count);
    let error = || format!("there is no {what} {value}: the model has {count}, counted from 0");
    Ok(found.ok_or_else(error)?)
}

/// # Safety
/// `data` is null, or points to `length` values that do not change during `'a`.
pub unsafe fn array<'a, T>(name: &str, data: *const T, length: usize) -> Checked<&'a [T]> {
    match (length, data.is_null()) {
        (0, _) => Ok(&[]),
        (_, true) => Err(format!("{name} is a null pointer, but needs {length} entries").into()),
        // SAFETY: it is not null, and the caller vouches for the rest.
        (_, false) => Ok(unsafe { std::slice::from_raw_parts(data, length) }),
    }
}

/// The bounds from two arrays whose names start with `prefix`.
///
/// # Safety
/// As for [`array`], for both.
pub unsafe fn bounds(
    prefix: &str,
    lower: *const f64,
    upper: *const f64,
    length: usize,
) -> Checked<Vec<Bounds>> {
    let names = [format!("{prefix}lower"), format!("{prefix}upper")];
    // SAFETY: the caller vouches for both.
    let (lower, upper) =
        unsafe { (array(&names[0], lower, length)?, array(&names[1], upper, length)?) };
    Ok(lower.iter().zip(upper).map(|(&lower, &upper)| Bounds::new(lower, upper)).collect())
}

/// # Safety
/// `data` is null, or points to bytes that end with a zero and do not change during `'a`.
pub unsafe fn text<'a>(name: &str, data: *const c_char) -> Checked<&'a str> {
    if data.is_null() {
        return Err(format!("{name} is a null pointer").into());
    }
    // SAFETY: it is not null, and the caller vouches for the rest.
    unsafe { CStr::from_ptr(data) }.to_str().map_err(|_| format!("{name} is not UTF-8").into())
}

/// Writes `values` to `out`, unless that is null.
///
/// # Safety
/// `out` is null, or has room for all the `values`.
pub unsafe fn fill<T>(out: *mut T, values: impl IntoIterator<Item = T>) {
    if !out.is_null() {
        for (k, value) in values.into_iter().enumerate() {
            // SAFETY: the caller vouches for the room.
            unsafe { out.add(k).write(value) };
        }
    }
}

/// Writes the first `columns` of `all` to `col_out`, and the others to `row_out`.
///
/// # Safety
/// As for [`fill`], for both.
pub unsafe fn fill_both<T: Copy>(col_out: *mut T, row_out: *mut T, all: &[T], columns: usize) {
    // SAFETY: the caller vouches for both.
    unsafe {
        fill(col_out, all[..columns].iter().copied());
        fill(row_out, all[columns..].iter().copied());
    }
}
