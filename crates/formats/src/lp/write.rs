//! Writes CPLEX LP.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use actipm_lp::sparse::entries;
use actipm_lp::{Bounds, Model, Names, Sense};

use super::keyword::is_keyword;
use crate::names::{portable, repaired};
use crate::number::Exact;
use crate::{escape, stand_in};

/// Keeps lines within the 560 characters that some readers allow.
const TERMS_A_LINE: usize = 6;

/// Writes `model` in the CPLEX LP format, with every number exact, for HiGHS, Clp and GLPK alike.
///
/// They share no way to write the objective's constant, or a row with two sides or none. Each gets
/// a column whose name starts with `~`, which [`read`](crate::read) turns back.
///
/// A character that one of them forbids in a name becomes `_`, a name that looks like a number or
/// a keyword gets `_` in front, a very long name is cut, and a repeated name gets a suffix.
pub fn write_lp(model: &Model, out: impl Write) -> io::Result<()> {
    let needs_column = |it: Bounds| !it.is_fixed() && it.lower.is_finite() == it.upper.is_finite();
    let model = &stand_in::add(model, legal_name, needs_column)?;
    let names = model.names();
    let mut out = BufWriter::new(out);
    if !names.model.is_empty() {
        writeln!(out, "\\ Problem name: {}", escape::printable(&names.model))?;
    }
    if stand_in::has_any(model) {
        writeln!(out, "\\ {}", stand_in::MARK)?;
    }
    let sense = if model.sense() == Sense::Maximize { "Maximize" } else { "Minimize" };
    write!(out, "{sense}\n {}:", names.objective)?;
    // Zero costs too, because the order of first mention is the order of the columns.
    write_terms(model.costs().iter().copied().enumerate(), names, &mut out)?;
    write_bracket(model, &mut out)?;
    writeln!(out, "\nSubject To")?;
    write_rows(model, &mut out)?;
    writeln!(out, "Bounds")?;
    for (&bounds, name) in model.column_bounds().iter().zip(&names.columns) {
        write_bound(bounds, name, &mut out)?;
    }
    writeln!(out, "End")?;
    out.flush()
}

fn legal_name(name: Cow<'_, str>) -> Cow<'_, str> {
    let starts_badly = |name: &str| {
        let starts = |word: &str| name.get(..3).is_some_and(|it| it.eq_ignore_ascii_case(word));
        name.starts_with(|c: char| c.is_ascii_digit() || ".,;()".contains(c))
            || starts("inf")
            || starts("nan")
            || name.starts_with("__pwl(")
            || name.eq_ignore_ascii_case("free")
            || is_keyword(name)
    };
    let is_legal = |c: char| c.is_ascii_alphanumeric() || "!\"#$%&(),.;?@_'`{}~".contains(c);
    portable(repaired(name, is_legal, starts_badly))
}

fn sign(value: f64) -> char {
    if value < 0.0 { '-' } else { '+' }
}

fn write_terms(
    terms: impl Iterator<Item = (usize, f64)>,
    names: &Names,
    out: &mut impl Write,
) -> io::Result<()> {
    for (count, (j, value)) in terms.enumerate() {
        if count > 0 && count % TERMS_A_LINE == 0 {
            write!(out, "\n  ")?;
        }
        write!(out, " {} {} {}", sign(value), Exact(value.abs()), names.columns[j])?;
    }
    Ok(())
}

fn write_bracket(model: &Model, out: &mut impl Write) -> io::Result<()> {
    let (Some(hessian), names) = (model.hessian(), &model.names().columns) else { return Ok(()) };
    write!(out, "\n   + [")?;
    for (count, (i, j, &value)) in hessian.triplet_iter().filter(|(i, j, _)| i >= j).enumerate() {
        // A product has two names, so half as many fit on a line.
        if count > 0 && count % (TERMS_A_LINE / 2) == 0 {
            write!(out, "\n  ")?;
        }
        let (sign, size, first, second) = (sign(value), value.abs(), &names[j], &names[i]);
        if i == j {
            write!(out, " {sign} {} {first} ^ 2", Exact(size))?;
        } else if (2.0 * size).is_finite() {
            write!(out, " {sign} {} {first} * {second}", Exact(2.0 * size))?;
        } else {
            let cause = format!("the coefficient of {first} * {second} overflows");
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
    }
    write!(out, " ] / 2")
}

/// Each row has one side or is an equation, and there is a column.
fn write_rows(model: &Model, out: &mut impl Write) -> io::Result<()> {
    let (by_row, names) = (model.matrix().transpose(), model.names());
    for (i, (&Bounds { lower, upper }, name)) in
        model.row_bounds().iter().zip(&names.rows).enumerate()
    {
        write!(out, " {name}:")?;
        match entries(&by_row, i).next() {
            Some(_) => write_terms(entries(&by_row, i), names, out)?,
            None => write!(out, " 0 {}", names.columns[0])?,
        }
        match upper.is_finite() {
            true if lower == upper => writeln!(out, " = {}", Exact(upper))?,
            true => writeln!(out, " <= {}", Exact(upper))?,
            false => writeln!(out, " >= {}", Exact(lower))?,
        }
    }
    Ok(())
}

fn write_bound(bounds: Bounds, name: &str, out: &mut impl Write) -> io::Result<()> {
    let (lower, upper) = (Exact(bounds.lower), Exact(bounds.upper));
    match (bounds.lower.is_finite(), bounds.upper.is_finite()) {
        _ if bounds == Bounds::NONNEGATIVE => Ok(()),
        _ if bounds.is_fixed() => writeln!(out, " {name} = {lower}"),
        (false, false) => writeln!(out, " {name} free"),
        (false, true) => writeln!(out, " -inf <= {name} <= {upper}"),
        (true, false) => writeln!(out, " {name} >= {lower}"),
        (true, true) => writeln!(out, " {lower} <= {name} <= {upper}"),
    }
}
