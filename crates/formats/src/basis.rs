//! Writes a simplex basis for other solvers to start from.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use actipm_lp::{Basis, BasisStatus, Model};

use crate::mps::{FIXED_NAME_WIDTH, legal_name, write_title};
use crate::names::FileNames;

/// Writes `basis` in version 2 of HiGHS's basis format, with the names of [`write_mps`].
///
/// HiGHS reads no basis, not even its own, into a model that has spaces in its names. Give it such
/// a model through [`write_mps`], which replaces them in the same way.
///
/// # Errors
/// If writing fails, or `basis` is not of the model's size.
///
/// [`write_mps`]: crate::write_mps
pub fn write_highs_basis(model: &Model, basis: &Basis, out: impl Write) -> io::Result<()> {
    check_fits(model, basis)?;
    let names = FileNames::new(model, legal_name);
    let mut out = BufWriter::new(out);
    writeln!(out, "HiGHS_basis_file v2\nValid")?;
    let parts = [("Columns", &names.columns, &basis.columns), ("Rows", &names.rows, &basis.rows)];
    for (title, names, statuses) in parts {
        writeln!(out, "# {title} {}", names.len())?;
        for (name, status) in names.iter().zip(statuses) {
            let code = match status {
                BasisStatus::AtLower => 0,
                BasisStatus::Basic => 1,
                BasisStatus::AtUpper => 2,
                BasisStatus::Free => 3,
            };
            writeln!(out, "{name} {code}")?;
        }
    }
    out.flush()
}

/// Writes `basis` in the MPS basis format (BAS).
///
/// `XL` and `XU` pair a basic column with a row whose activity is at its lower or upper side, and
/// `UL` puts a column at its upper bound. Other rows are basic, and other columns at their lower
/// bound, or zero if free.
///
/// If all names fit the fields of fixed MPS, their spaces are left out, as Clp leaves them out when
/// it reads such a model. Otherwise the names are those of [`write_mps`](crate::write_mps).
///
/// # Errors
/// If writing fails, or `basis` is not of the model's size.
pub fn write_mps_basis(model: &Model, basis: &Basis, out: impl Write) -> io::Result<()> {
    check_fits(model, basis)?;
    let given = model.names();
    let is_fixed = given.columns.iter().chain(&given.rows).all(|name| fits_fixed_field(name));
    let names = FileNames::new(model, if is_fixed { without_spaces } else { legal_name });
    let mut out = BufWriter::new(out);
    write_title(model, &mut out)?;
    let rows = names.rows.iter().zip(&basis.rows);
    let nonbasic_rows = rows.filter(|row| *row.1 != BasisStatus::Basic);
    let columns_that_are = |wanted| {
        let columns = names.columns.iter().zip(&basis.columns);
        columns.filter(move |column| *column.1 == wanted).map(|column| column.0)
    };
    for (column, (row, &status)) in columns_that_are(BasisStatus::Basic).zip(nonbasic_rows) {
        let code = if status == BasisStatus::AtUpper { "XU" } else { "XL" };
        writeln!(out, " {code} {column:<8}  {row}")?;
    }
    for column in columns_that_are(BasisStatus::AtUpper) {
        // The second name means nothing, but CBC passes over a line without one.
        writeln!(out, " UL {column:<8}  _dummy_")?;
    }
    writeln!(out, "ENDATA")?;
    out.flush()
}

pub(crate) fn without_spaces(name: Cow<'_, str>) -> Cow<'_, str> {
    if name.contains(' ') { name.replace(' ', "").into() } else { name }
}

fn fits_fixed_field(name: &str) -> bool {
    (1..=FIXED_NAME_WIDTH).contains(&name.len())
        && name.trim() == name
        && name.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ')
}

fn check_fits(model: &Model, basis: &Basis) -> io::Result<()> {
    let found = (basis.columns.len(), basis.rows.len(), basis.basic_count());
    let (columns, rows) = (model.column_count(), model.row_count());
    if found == (columns, rows, rows) {
        return Ok(());
    }
    let cause = format!(
        "the basis has {} columns, {} rows and {} basic entries, not {columns}, {rows} and {rows}",
        found.0, found.1, found.2
    );
    Err(io::Error::new(io::ErrorKind::InvalidInput, cause))
}
