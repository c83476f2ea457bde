//! The solution files that `actipm solve --solution` writes.

use actipm_lp::{Basis, BasisStatus, Names, Point, Start};
use serde::Deserialize;

use crate::error::{ErrorKind, Fault, excerpt};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Basic,
    Lower,
    Upper,
    Free,
}

#[derive(Deserialize)]
struct Entry {
    /// Only in CSV.
    #[serde(default)]
    kind: String,
    name: String,
    value: Option<f64>,
    dual: Option<f64>,
    basis: Option<Status>,
    /// x of a column, y of a row.
    iterate: Option<f64>,
}

#[derive(Default, Deserialize)]
struct Listing {
    status: String,
    columns: Vec<Entry>,
    rows: Vec<Entry>,
}

fn statuses(entries: &[Entry]) -> Option<Vec<BasisStatus>> {
    let status = |entry: &Entry| {
        Some(match entry.basis? {
            Status::Basic => BasisStatus::Basic,
            Status::Lower => BasisStatus::AtLower,
            Status::Upper => BasisStatus::AtUpper,
            Status::Free => BasisStatus::Free,
        })
    };
    entries.iter().map(status).collect()
}

/// One field of every entry, if each has a finite number there.
fn numbers(entries: &[Entry], field: fn(&Entry) -> Option<f64>) -> Option<Vec<f64>> {
    entries.iter().map(|entry| field(entry).filter(|it| it.is_finite())).collect()
}

impl Listing {
    fn into_start(self) -> Result<Start, Fault> {
        let Self { status, columns, rows } = self;
        let basis = statuses(&columns).zip(statuses(&rows)).map(|it| Basis::new(it.0, it.1));
        let point = numbers(&columns, |it| it.value).zip(numbers(&rows, |it| it.dual));
        let iterate = numbers(&columns, |it| it.iterate).zip(numbers(&rows, |it| it.iterate));
        let [point, iterate] = [point, iterate].map(|it| it.map(|(x, y)| Point::new(x, y)));
        if status != "optimal" || (basis.is_none() && point.is_none()) {
            return Err(Fault { line: 1, kind: ErrorKind::NoOptimum(excerpt(&status)) });
        }
        let [columns, rows] =
            [columns, rows].map(|all| all.into_iter().map(|it| it.name).collect());
        Ok(Start::new(Names::new(columns, rows), basis, point).with_iterate(iterate))
    }
}

fn malformed(line: usize, cause: impl ToString) -> Fault {
    Fault { line, kind: ErrorKind::NotASolution(excerpt(&cause.to_string())) }
}

pub(super) fn parse_json(text: &str) -> Result<Start, Fault> {
    let listing = serde_json::from_str::<Listing>(text);
    listing.map_err(|cause| malformed(cause.line(), cause))?.into_start()
}

pub(super) fn parse_csv(text: &str) -> Result<Start, Fault> {
    let mut listing = Listing::default();
    for entry in csv::Reader::from_reader(text.as_bytes()).into_deserialize::<Entry>() {
        let mut entry = entry.map_err(|cause| {
            let line = cause.position().map_or(1, |it| it.line() as usize);
            match cause.kind() {
                csv::ErrorKind::Deserialize { err, .. } => malformed(line, err.kind()),
                _ => malformed(line, "this line has another number of cells than the first"),
            }
        })?;
        // The reverse of `escape::csv`.
        if entry.name.starts_with('\'') {
            entry.name.remove(0);
        }
        match entry.kind.as_str() {
            "status" => listing.status = entry.name,
            "column" => listing.columns.push(entry),
            "row" => listing.rows.push(entry),
            _ => {}
        }
    }
    listing.into_start()
}
