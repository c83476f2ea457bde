//! The solution files that `actipm solve --solution` writes, also after another program has saved
//! them.

use actipm_lp::{Basis, BasisStatus, Names, Point, Start};
use serde::Deserialize;

use super::cell::{self, DecimalMark};
use super::sheet::Sheet;
use crate::error::{ErrorKind, Fault, excerpt};

/// The titles by which the header of a CSV file is known.
pub(super) const CSV_TITLES: [&str; 2] = ["kind", "name"];

/// A column or a row.
#[derive(Deserialize)]
#[serde(try_from = "JsonEntry")]
struct Entry {
    name: String,
    value: Option<f64>,
    dual: Option<f64>,
    basis: Option<BasisStatus>,
    /// x of a column, y of a row.
    iterate: Option<f64>,
}

#[derive(Default, Deserialize)]
struct Listing {
    status: Option<String>,
    columns: Vec<Entry>,
    rows: Vec<Entry>,
}

fn basis_status(word: &str) -> Result<Option<BasisStatus>, ErrorKind> {
    Ok(Some(match word.trim().to_ascii_lowercase().as_str() {
        "basic" => BasisStatus::Basic,
        "lower" => BasisStatus::AtLower,
        "upper" => BasisStatus::AtUpper,
        "free" => BasisStatus::Free,
        other if cell::is_blank(other) => return Ok(None),
        _ => return Err(ErrorKind::unexpected("basic, lower, upper or free", word)),
    }))
}

/// One field of every entry, if each has it.
fn of_all<T>(entries: &[Entry], field: impl Fn(&Entry) -> Option<T>) -> Option<Vec<T>> {
    entries.iter().map(field).collect()
}

impl Listing {
    fn point(&self, x: fn(&Entry) -> Option<f64>, y: fn(&Entry) -> Option<f64>) -> Option<Point> {
        let [x, y] = [(&self.columns, x), (&self.rows, y)]
            .map(|(all, field)| of_all(all, |entry| field(entry).filter(|it| it.is_finite())));
        Some(Point::new(x?, y?))
    }

    /// Why there is neither a basis nor a point.
    fn gap(&self, is_unfinished: bool) -> ErrorKind {
        let lacks = |it: &&Entry| match is_unfinished {
            true => !it.iterate.is_some_and(f64::is_finite),
            false => it.basis.is_none(),
        };
        let first = self.columns.iter().chain(&self.rows).find(lacks);
        ErrorKind::IncompleteStart(first.map_or("it has no columns or rows".into(), |it| {
            let name = excerpt(&it.name);
            if is_unfinished {
                return format!("it is an unfinished solve, and \"{name}\" has no iterate");
            }
            format!("\"{name}\" has no basis, and some column has no value or some row no dual")
        }))
    }

    /// The status may have been filtered out, but must be that of an optimum or an unfinished solve.
    fn into_start(self) -> Result<Start, ErrorKind> {
        let is = |status: &str, word| status.trim().eq_ignore_ascii_case(word);
        let is_unfinished = match self.status.as_deref() {
            Some(status) if is(status, "optimal") => false,
            Some(status) if is(status, "unfinished") => true,
            Some(status) => return Err(ErrorKind::NoOptimum(excerpt(status))),
            None => {
                let all = || self.columns.iter().chain(&self.rows);
                all().all(|it| it.value.is_none()) && all().any(|it| it.iterate.is_some())
            }
        };
        let [columns, rows] = [&self.columns, &self.rows].map(|all| of_all(all, |it| it.basis));
        let basis = columns.zip(rows).map(|it| Basis::new(it.0, it.1));
        let iterate = self.point(|it| it.iterate, |it| it.iterate);
        let (point, iterate) = match is_unfinished {
            true => (iterate, None),
            false => (self.point(|it| it.value, |it| it.dual), iterate),
        };
        let is_empty = self.status.is_none() && self.columns.is_empty() && self.rows.is_empty();
        if is_empty || (basis.is_none() && point.is_none()) {
            return Err(self.gap(is_unfinished));
        }
        let [columns, rows] =
            [self.columns, self.rows].map(|all| all.into_iter().map(|it| it.name).collect());
        let start = Start::new(Names::new(columns, rows), basis, point).with_iterate(iterate);
        Ok(if is_unfinished { start.unfinished() } else { start })
    }
}

/// Scripts turn numbers into text, and names such as `17` into numbers.
#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a number or a string")]
enum Scalar {
    Number(f64),
    Text(String),
}

#[derive(Deserialize)]
struct JsonEntry {
    name: Scalar,
    value: Option<Scalar>,
    dual: Option<Scalar>,
    basis: Option<String>,
    iterate: Option<Scalar>,
}

impl TryFrom<JsonEntry> for Entry {
    type Error = ErrorKind;

    fn try_from(entry: JsonEntry) -> Result<Self, ErrorKind> {
        let number = |field| match field {
            Some(Scalar::Number(value)) => Ok(Some(value)),
            Some(Scalar::Text(text)) => cell::number(text.trim(), None),
            None => Ok(None),
        };
        Ok(Self {
            name: match entry.name {
                Scalar::Number(name) => name.to_string(),
                Scalar::Text(name) => name,
            },
            value: number(entry.value)?,
            dual: number(entry.dual)?,
            basis: basis_status(&entry.basis.unwrap_or_default())?,
            iterate: number(entry.iterate)?,
        })
    }
}

pub(super) fn parse_json(text: &str) -> Result<Start, Fault> {
    let listing = serde_json::from_str::<Listing>(text).map_err(|cause| Fault {
        line: cause.line(),
        kind: ErrorKind::NotASolution(excerpt(&cause.to_string())),
    })?;
    listing.into_start().map_err(|kind| Fault { line: 1, kind })
}

/// Records of other kinds, such as the objective, a total or a note, are passed over. One with a
/// basis is none of those, but has a mistyped kind.
pub(super) fn parse_csv(sheet: &Sheet) -> Result<Start, Fault> {
    let [kind, name] = CSV_TITLES.map(|title| sheet.column(title));
    let [value, dual, basis, iterate] =
        ["value", "dual", "basis", "iterate"].map(|title| sheet.column(title));
    let mark = sheet.records().find_map(|(_, record)| {
        let cells = [value, dual, iterate].into_iter().filter_map(|k| record.get(k?));
        cells.filter(|it| cell::number(it, None).is_ok()).find_map(DecimalMark::shown_by)
    });
    let mut listing = Listing::default();
    for (line, record) in sheet.records() {
        let text = |column: Option<usize>| column.and_then(|k| record.get(k)).unwrap_or_default();
        // The reverse of `escape::csv`.
        let name = text(name).strip_prefix('\'').unwrap_or(text(name)).to_owned();
        let entries = match text(kind).to_ascii_lowercase().as_str() {
            "column" => &mut listing.columns,
            "row" => &mut listing.rows,
            "status" => {
                listing.status = Some(name);
                continue;
            }
            _ if matches!(basis_status(text(basis)), Ok(Some(_))) => {
                return Err(Fault {
                    line,
                    kind: ErrorKind::unexpected("column or row", text(kind)),
                });
            }
            _ => continue,
        };
        let entry = || {
            let number = |column| cell::number(text(column), mark);
            let (value, dual, iterate) = (number(value)?, number(dual)?, number(iterate)?);
            Ok(Entry { name, value, dual, basis: basis_status(text(basis))?, iterate })
        };
        // A comma within a cell that has no quotes moves all the cells after it.
        let entry = match record.iter().skip(sheet.width()).any(|cell| !cell.is_empty()) {
            true => Err(ErrorKind::NotASolution(
                "this line has more cells than the header; put a cell that holds the separator in quotes".into(),
            )),
            false => entry(),
        };
        entries.push(entry.map_err(|kind| Fault { line, kind })?);
    }
    listing.into_start().map_err(|kind| Fault { line: sheet.line, kind })
}
