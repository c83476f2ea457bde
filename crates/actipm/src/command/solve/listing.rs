//! A solution, a certificate or a last iterate by the model's own names, as text, CSV and JSON.

use std::io::{self, Write};

use crate::{LastIterate, Model, Outcome, Point, Ranging, Report};
use actipm_formats::escape;
use serde::Serialize;

use super::entries::{Entries, Entry};
use crate::command::input::Outline;
use crate::command::json;
use crate::command::output::TableFormat;
use crate::command::status::Status;
use crate::command::text::{self, cells};
use crate::command::unfinished::Measures;

/// The cell of the status in the basis. Text for people shows a QP's active set in it.
const STATUS_CELL: usize = 2;
/// In CSV the iterate follows the ray. Text for people leaves it out.
const ITERATE_COLUMN: usize = 8;
/// The CSV columns that `--ranging` adds.
const RANGE_COLUMNS: [&str; 6] =
    ["cost_from", "cost_to", "lower_from", "lower_to", "upper_from", "upper_to"];

#[derive(Serialize)]
pub struct Listing<'a> {
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped_by: Option<Status>,
    #[serde(skip_serializing_if = "Option::is_none")]
    last_iterate: Option<Measures>,
    objective: Option<f64>,
    #[serde(skip)]
    objective_name: &'a str,
    #[serde(skip)]
    is_ranged: bool,
    is_vertex: Option<bool>,
    is_exact: Option<bool>,
    model: Outline,
    #[serde(flatten)]
    pub entries: Entries<'a>,
}

impl<'a> Listing<'a> {
    /// `None` if the report has neither a solution nor a certificate.
    pub fn new(model: &'a Model, report: &Report, ranging: Option<&Ranging>) -> Option<Self> {
        let entries = match &report.outcome {
            Outcome::Optimal(solution, _) => Entries::blank(model).solved(solution),
            Outcome::ActiveSet(solution) => Entries::blank(model).with_active_set(solution),
            Outcome::Interior(it) => {
                Entries::blank(model).at([&it.values, &it.reduced_costs, &it.activities, &it.duals])
            }
            _ => Entries::blank(model).proved(report.certificate()?),
        };
        let iterate = report.iterate.iter().filter(|_| report.objective().is_some());
        let entries = iterate.fold(entries, Entries::with_iterate);
        Some(Self {
            status: report.status().into(),
            stopped_by: None,
            last_iterate: None,
            objective: report.objective().map(|value| value + 0.0),
            objective_name: &model.names().objective,
            model: Outline::of(model),
            is_ranged: ranging.is_some(),
            is_vertex: report.objective().map(|_| report.solution().is_some()),
            is_exact: report.objective().map(|_| report.interior().is_none()),
            entries: ranging.into_iter().fold(entries, Entries::ranged),
        })
    }

    /// For a file. The point is under `iterate` alone, so that whoever reads `value` and `dual`
    /// without the status cannot take it for an optimum.
    pub fn unfinished(model: &'a Model, last: &LastIterate, stopped_by: Status) -> Self {
        let point = Point::new(last.values.clone(), last.duals.clone());
        Self {
            status: Status::Unfinished,
            stopped_by: Some(stopped_by),
            last_iterate: Some(Measures::of(last)),
            objective: None,
            objective_name: &model.names().objective,
            model: Outline::of(model),
            is_ranged: false,
            is_vertex: None,
            is_exact: None,
            entries: Entries::predicted(model, last).with_iterate(&point),
        }
    }

    /// For `--values`, which shows all the numbers of `last` under a heading that says what they are.
    pub fn of_last_iterate(model: &'a Model, last: &LastIterate, stopped_by: Status) -> Self {
        let numbers = [&last.values, &last.reduced_costs, &last.activities, &last.duals];
        let entries = Entries::predicted(model, last).at(numbers);
        Self { entries, ..Self::unfinished(model, last, stopped_by) }
    }

    pub fn write(&self, format: TableFormat, out: &mut dyn Write) -> io::Result<()> {
        match format {
            TableFormat::Csv => self.write_csv(out),
            TableFormat::Json => json::write_indented(self, out),
        }
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut header =
            cells(["kind", "name", "value", "dual", "basis", "lower", "upper", "ray", "iterate"]);
        header.extend(cells(RANGE_COLUMNS).into_iter().filter(|_| self.is_ranged));
        // A QP has no ranges, so this column takes their place.
        header.extend(self.model.is_quadratic().then(|| "active_set".into()));
        header.extend(self.last_iterate.map(|_| "prediction".into()));
        let width = header.len();
        let short = |kind, name: &str, value: &str| cells([kind, &escape::csv(name), value]);
        let status = short("status", &json::word(self.status), "");
        let stopped_by = self.stopped_by.map(|it| short("stopped_by", &json::word(it), ""));
        let objective = self
            .objective
            .map(|value| short("objective", self.objective_name, &text::exact(value)));
        let entries = self.entries.columns.iter().chain(&self.entries.rows).map(|entry| {
            let mut row = cells([entry.kind, &escape::csv(&entry.name)]);
            row.extend(entry.cells(text::exact));
            row.insert(ITERATE_COLUMN, entry.iterate.map(text::exact).unwrap_or_default());
            if let Some(status) = entry.active_set {
                row[ITERATE_COLUMN + 1] = status.into();
            }
            if let Some(side) = entry.prediction {
                row[width - 1] = side.into();
            }
            row
        });
        let records =
            [header, status].into_iter().chain(stopped_by).chain(objective).chain(entries);
        let fitted = |mut record: Vec<String>| {
            record.resize(width, String::new());
            record
        };
        text::write_csv(records.map(fitted), out)
    }

    /// One table of the columns and one of the rows, each with the fields that it has values in.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.last_iterate.is_some() {
            writeln!(out, "The last iterate, which is not an optimum:\n")?;
        }
        let tables = [
            (["Column", "Value", "Reduced cost"], &self.entries.columns),
            (["Row", "Activity", "Dual"], &self.entries.rows),
        ];
        for ([name, value, dual], entries) in tables {
            let Some(first) = entries.first().filter(|it| it.value.or(it.ray).is_some()) else {
                continue;
            };
            let shown = |entry: &Entry| {
                let mut cells = entry.cells(text::rounded);
                cells[STATUS_CELL] = entry.basis.or(entry.active_set).unwrap_or_default().into();
                cells
            };
            let used = shown(first).map(|cell| !cell.is_empty());
            let row = |name: &str, cells: [String; 12]| {
                let kept = cells.into_iter().zip(used).filter(|cell| cell.1).map(|cell| cell.0);
                std::iter::once(name.to_owned()).chain(kept).collect()
            };
            let header = [
                value,
                dual,
                if self.model.is_quadratic() { "Active set" } else { "Basis" },
                "Lower",
                "Upper",
                "Ray",
                "Cost from",
                "Cost to",
                "Lower from",
                "Lower to",
                "Upper from",
                "Upper to",
            ]
            .map(str::to_owned);
            let mut rows = vec![row(name, header)];
            rows.extend(entries.iter().map(|entry| row(&entry.name, shown(entry))));
            text::write_table(&rows, out)?;
            writeln!(out)?;
        }
        Ok(())
    }
}
