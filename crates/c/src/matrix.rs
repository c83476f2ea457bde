//! Sparse arrays as HiGHS takes them: the starts do not include the end of the last vector.

use actipm::CscMatrix;
use actipm_lp::CooMatrix;

use crate::boundary::Checked;
use crate::codes::ActipmInt;
use crate::pointers::{array, count, place};

/// A row, a column and a value.
pub type Entry = (usize, usize, f64);

/// Whether the vectors are columns or rows.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Columns,
    Rows,
}

impl Layout {
    /// What a vector is, and what its indices count.
    fn words(self) -> (&'static str, &'static str) {
        if self == Self::Columns { ("column", "row") } else { ("row", "column") }
    }
}

/// C's arguments for `num_nz` entries.
pub struct Compressed {
    pub layout: Layout,
    pub num_nz: ActipmInt,
    pub start: *const ActipmInt,
    pub index: *const ActipmInt,
    pub value: *const f64,
}

impl Compressed {
    /// The entries of a matrix of this size. With none, no array is read.
    ///
    /// # Safety
    /// `start` is null or has an entry for each vector. `index` and `value` are null or have `num_nz`.
    pub unsafe fn entries(&self, rows: usize, columns: usize) -> Checked<Vec<Entry>> {
        let (total, is_by_columns) =
            (count("the number of entries", self.num_nz)?, self.layout == Layout::Columns);
        if total == 0 {
            return Ok(Vec::new());
        }
        let (vectors, length) = if is_by_columns { (columns, rows) } else { (rows, columns) };
        // SAFETY: the caller vouches for these lengths.
        let (starts, indices, values) = unsafe {
            (
                array("the array of starts", self.start, vectors)?,
                array("the array of indices", self.index, total)?,
                array("the array of values", self.value, total)?,
            )
        };
        let ends: Vec<_> = starts.iter().copied().chain([self.num_nz]).collect();
        if ends[0] != 0 || !ends.is_sorted() {
            let cause = format!("the starts must rise from 0 to at most the {total} entries");
            return Err(cause.into());
        }
        let (outer, inner) = self.layout.words();
        let (mut entries, mut last_user) = (Vec::with_capacity(total), vec![usize::MAX; length]);
        for (vector, span) in ends.windows(2).enumerate() {
            for k in span[0] as usize..span[1] as usize {
                let at = place(inner, indices[k], length)?;
                if std::mem::replace(&mut last_user[at], vector) == vector {
                    return Err(format!("{inner} {at} is given twice for one {outer}").into());
                }
                let (row, column) = if is_by_columns { (at, vector) } else { (vector, at) };
                entries.push((row, column, values[k]));
            }
        }
        Ok(entries)
    }
}

pub fn entries_of(matrix: &CscMatrix<f64>) -> impl Iterator<Item = Entry> {
    matrix.triplet_iter().map(|(row, column, &value)| (row, column, value))
}

/// The matrix of this size, within which the `entries` lie.
pub fn assembled(
    rows: usize,
    columns: usize,
    entries: impl IntoIterator<Item = Entry>,
) -> CscMatrix<f64> {
    let mut matrix = CooMatrix::new(rows, columns);
    entries.into_iter().for_each(|(row, column, value)| matrix.push(row, column, value));
    CscMatrix::from(&matrix)
}
