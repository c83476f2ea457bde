//! Numbers and tables, for people and for CSV.

use std::io::{self, Write};

use actipm_formats::escape::printable;

pub use crate::numbers::{brief, counted, exact, rounded, shape};

/// One long name does not widen its whole column beyond this.
const WIDEST_PADDING: usize = 40;

/// Writes `rows` in aligned columns, without the control characters of their cells.
pub fn write_table(rows: &[Vec<String>], out: &mut dyn Write) -> io::Result<()> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (k, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[k] = cell.chars().count().clamp(widths[k], WIDEST_PADDING);
    }
    for row in rows {
        let padded = |(cell, width): (&String, &usize)| format!("{:width$}  ", printable(cell));
        writeln!(out, "{}", row.iter().zip(&widths).map(padded).collect::<String>().trim_end())?;
    }
    Ok(())
}

/// A row of a table.
pub fn cells<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).into()
}

/// Writes `rows` as CSV.
pub fn write_csv(rows: impl Iterator<Item = Vec<String>>, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    for row in rows {
        writer.write_record(row)?;
    }
    writer.flush()
}
