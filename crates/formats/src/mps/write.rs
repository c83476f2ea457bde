//! Writes free MPS.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use actipm_lp::sparse::entries;
use actipm_lp::{Bounds, Model, Sense};

use super::section::Section;
use crate::names::{FileNames, portable, repaired};
use crate::number::Exact;
use crate::{escape, stand_in};

/// Writes `model` as free MPS, with every number exact.
///
/// The lower triangle of a Q goes under `QUADOBJ`.
///
/// White space in a name becomes `_`, and a repeated name gets a suffix. MPS holds a row with two
/// sides as one side and a width, which can move the other side by a rounding error.
///
/// The file has the model's own rows and columns, so a basis file fits it. Clp and GLPK misread
/// some such files: see [`write_portable_mps`].
///
/// # Errors
/// If writing fails, or a row's lower side exceeds its upper side, which MPS cannot say.
pub fn write_mps(model: &Model, out: impl Write) -> io::Result<()> {
    let names = FileNames::new(model, legal_name);
    if let Some(row) = model.row_bounds().iter().position(|sides| sides.lower > sides.upper) {
        let cause = format!("MPS cannot hold row {}, whose sides cross", names.rows[row]);
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    let rows: Vec<_> = model.row_bounds().iter().map(|&sides| RowForm::of(sides)).collect();
    let mut out = BufWriter::new(out);
    write_title(model, &mut out)?;
    if model.sense() == Sense::Maximize {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    writeln!(out, "ROWS\n N  {}", names.objective)?;
    for (row, name) in rows.iter().zip(&names.rows) {
        writeln!(out, " {}  {name}", row.kind)?;
    }
    write_columns(model, &names, &mut out)?;
    write_sides(model.offset(), &rows, &names, &mut out)?;
    write_bounds(model, &names, &mut out)?;
    write_hessian(model, &names, &mut out)?;
    writeln!(out, "ENDATA")?;
    out.flush()
}

/// Writes `model` as free MPS that HiGHS, Clp and GLPK all read alike.
///
/// They share no way to say "maximise", so a maximisation's objective is negated: the solution
/// is the same, and the objective has the other sign. The objective's constant, and a row that is
/// free or whose sides cross, each get a column whose name starts with `~`.
pub fn write_portable_mps(model: &Model, mut out: impl Write) -> io::Result<()> {
    let needs_column = |sides: Bounds| sides.is_free() || sides.lower > sides.upper;
    let model = stand_in::add(model, portable_name, needs_column)?;
    if model.sense() == Sense::Maximize {
        writeln!(out, "* The costs of a maximisation are negated.")?;
    }
    let costs = model.costs().iter().map(|cost| cost * model.sense().sign()).collect();
    let (columns, rows) = (model.column_bounds().to_vec(), model.row_bounds().to_vec());
    let mut names = model.names().clone();
    names.model = portable_name(names.model.into()).into_owned();
    let mut minimised = Model::new(model.matrix().clone(), costs, columns, rows);
    if let Some(hessian) = model.hessian() {
        minimised = minimised.and_then(|it| it.with_hessian(hessian * model.sense().sign()));
    }
    write_mps(&minimised.and_then(|it| it.with_names(names)).map_err(io::Error::other)?, out)
}

/// To GLPK a `$` starts a comment, Clp joins a lone sign to the next word and seeks `'MARKER'`
/// anywhere, and HiGHS takes a column called `NAME` for a header.
fn portable_name(name: Cow<'_, str>) -> Cow<'_, str> {
    let starts_badly = |name: &str| {
        name.starts_with(['$', '*']) || ["+", "-"].contains(&name) || Section::named(name).is_some()
    };
    portable(repaired(name, |c| c != '\'', starts_badly))
}

pub(crate) fn write_title(model: &Model, out: &mut impl Write) -> io::Result<()> {
    let title = format!("NAME          {}", escape::printable(&model.names().model));
    writeln!(out, "{}", title.trim_end())
}

pub(crate) fn legal_name(name: Cow<'_, str>) -> Cow<'_, str> {
    repaired(name, |_| true, |name| name == "*" || name == "'MARKER'")
}

struct RowForm {
    kind: char,
    side: f64,
    range: Option<f64>,
}

impl RowForm {
    fn of(Bounds { lower, upper }: Bounds) -> Self {
        let width = upper - lower;
        let (kind, side, range) = match (lower.is_finite(), upper.is_finite()) {
            // A free row too, since readers drop further N rows.
            (false, _) => ('L', upper, None),
            (true, false) => ('G', lower, None),
            _ if lower == upper => ('E', lower, None),
            // From the smaller side, rounding is relative to the larger one, and mostly cancels.
            _ if lower.abs() <= upper.abs() => ('G', lower, Some(width)),
            _ => ('L', upper, Some(width)),
        };
        Self { kind, side, range }
    }
}

fn write_value(out: &mut impl Write, owner: &str, row: &str, value: f64) -> io::Result<()> {
    writeln!(out, "    {owner:<8}  {row:<8}  {}", Exact(value))
}

fn write_columns(model: &Model, names: &FileNames, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "COLUMNS")?;
    for (j, (name, &cost)) in names.columns.iter().zip(model.costs()).enumerate() {
        if cost != 0.0 || entries(model.matrix(), j).next().is_none() {
            write_value(out, name, &names.objective, cost)?;
        }
        for (i, value) in entries(model.matrix(), j) {
            write_value(out, name, &names.rows[i], value)?;
        }
    }
    Ok(())
}

fn write_sides(
    offset: f64,
    rows: &[RowForm],
    names: &FileNames,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "RHS")?;
    // HiGHS takes a set's name for a row or column if there is one of that name.
    let set = names.unused("RHS");
    if offset != 0.0 {
        write_value(out, &set, &names.objective, -offset)?;
    }
    for (row, name) in rows.iter().zip(&names.rows).filter(|(row, _)| row.side != 0.0) {
        write_value(out, &set, name, row.side)?;
    }
    if rows.iter().any(|row| row.range.is_some()) {
        writeln!(out, "RANGES")?;
    }
    let mut ranges =
        rows.iter().zip(&names.rows).filter_map(|(row, name)| Some((name, row.range?)));
    ranges.try_for_each(|(name, range)| write_value(out, "RNG", name, range))
}

fn write_hessian(model: &Model, names: &FileNames, out: &mut impl Write) -> io::Result<()> {
    let Some(hessian) = model.hessian() else { return Ok(()) };
    writeln!(out, "QUADOBJ")?;
    let mut lower = hessian.triplet_iter().filter(|(i, j, _)| i >= j);
    lower.try_for_each(|(i, j, &value)| {
        write_value(out, &names.columns[j], &names.columns[i], value)
    })
}

fn write_bounds(model: &Model, names: &FileNames, out: &mut impl Write) -> io::Result<()> {
    if model.column_bounds().iter().any(|&bounds| bounds != Bounds::NONNEGATIVE) {
        writeln!(out, "BOUNDS")?;
    }
    let set = names.unused("BND");
    for (&bounds, name) in model.column_bounds().iter().zip(&names.columns) {
        let mut write = |kind: &str, value: f64| match value.is_finite() {
            true => writeln!(out, " {kind} {set:<8}  {name:<8}  {}", Exact(value)),
            false => writeln!(out, " {kind} {set:<8}  {name}"),
        };
        if bounds.is_free() || bounds.is_fixed() {
            write(if bounds.is_free() { "FR" } else { "FX" }, bounds.lower)?;
            continue;
        }
        if bounds.lower != 0.0 || bounds.upper < 0.0 {
            write(if bounds.lower.is_finite() { "LO" } else { "MI" }, bounds.lower)?;
        }
        if bounds.upper.is_finite() {
            write("UP", bounds.upper)?;
        }
    }
    Ok(())
}
