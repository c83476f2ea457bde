//! A solution or a certificate by the model's own names, as text, CSV and JSON.

use std::borrow::Cow;
use std::io::{self, Write};

use actipm::{BasisStatus, Bounds, Certificate, Model, Report, Solution, Variable};
use actipm_formats::escape;
use serde::Serialize;

use crate::input::{Outline, identify};
use crate::json;
use crate::status::Status;
use crate::text::{self, cells};

/// A column or a row. For a row the value is its activity, and for a column the dual is its
/// reduced cost.
#[derive(Serialize)]
struct Entry<'a> {
    #[serde(skip)]
    kind: &'static str,
    name: Cow<'a, str>,
    value: Option<f64>,
    dual: Option<f64>,
    basis: Option<&'static str>,
    lower: f64,
    upper: f64,
    ray: Option<f64>,
}

impl<'a> Entry<'a> {
    fn blank(model: &'a Model, variable: Variable, Bounds { lower, upper }: Bounds) -> Self {
        let (kind, name) = identify(model, variable);
        Self { kind, name, value: None, dual: None, basis: None, lower, upper, ray: None }
    }

    /// The cells after the kind and the name.
    fn cells(&self, number: fn(f64) -> String) -> [String; 6] {
        let optional = |value: Option<f64>| value.map(number).unwrap_or_default();
        [
            optional(self.value),
            optional(self.dual),
            self.basis.unwrap_or_default().into(),
            number(self.lower),
            number(self.upper),
            optional(self.ray),
        ]
    }
}

#[derive(Serialize)]
pub struct Entries<'a> {
    certificate: Option<&'static str>,
    columns: Vec<Entry<'a>>,
    rows: Vec<Entry<'a>>,
}

/// Sets one field of each entry. Adding zero turns −0 into 0.
fn fill<'a>(
    entries: &mut [Entry<'a>],
    values: &[f64],
    field: for<'e> fn(&'e mut Entry<'a>) -> &'e mut Option<f64>,
) {
    entries.iter_mut().zip(values).for_each(|(entry, value)| *field(entry) = Some(value + 0.0));
}

impl<'a> Entries<'a> {
    fn blank(model: &'a Model) -> Self {
        let all = |variable: fn(usize) -> Variable, bounds: &[Bounds]| {
            (0..).zip(bounds).map(|(k, &bounds)| Entry::blank(model, variable(k), bounds)).collect()
        };
        Self {
            certificate: None,
            columns: all(Variable::Column, model.column_bounds()),
            rows: all(Variable::Row, model.row_bounds()),
        }
    }

    fn solved(mut self, solution: &Solution) -> Self {
        fill(&mut self.columns, &solution.values, |entry| &mut entry.value);
        fill(&mut self.columns, &solution.reduced_costs, |entry| &mut entry.dual);
        fill(&mut self.rows, &solution.activities, |entry| &mut entry.value);
        fill(&mut self.rows, &solution.duals, |entry| &mut entry.dual);
        let statuses = solution.basis.columns.iter().chain(&solution.basis.rows);
        for (entry, status) in self.columns.iter_mut().chain(&mut self.rows).zip(statuses) {
            entry.basis = Some(match status {
                BasisStatus::Basic => "basic",
                BasisStatus::AtLower => "lower",
                BasisStatus::AtUpper => "upper",
                BasisStatus::Free => "free",
            });
        }
        self
    }

    fn proved(mut self, certificate: &Certificate) -> Self {
        self.certificate = match certificate {
            Certificate::DualRay(multipliers) => {
                fill(&mut self.rows, multipliers, |entry| &mut entry.ray);
                Some("dual_ray")
            }
            Certificate::PrimalRay { point, direction } => {
                fill(&mut self.columns, point, |entry| &mut entry.value);
                fill(&mut self.columns, direction, |entry| &mut entry.ray);
                Some("primal_ray")
            }
            Certificate::CrossedBounds(_) => Some("crossed_bounds"),
            _ => None,
        };
        self
    }
}

#[derive(Serialize)]
pub struct Listing<'a> {
    status: Status,
    objective: Option<f64>,
    #[serde(skip)]
    objective_name: &'a str,
    model: Outline,
    #[serde(flatten)]
    pub entries: Entries<'a>,
}

impl<'a> Listing<'a> {
    /// `None` if the report has neither a solution nor a certificate.
    pub fn new(model: &'a Model, report: &Report) -> Option<Self> {
        let entries = match (report.solution(), report.certificate()) {
            (Some(solution), _) => Entries::blank(model).solved(solution),
            (None, certificate) => Entries::blank(model).proved(certificate?),
        };
        Some(Self {
            status: report.status().into(),
            objective: report.objective().map(|value| value + 0.0),
            objective_name: &model.names().objective,
            model: Outline::of(model),
            entries,
        })
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        json::write_indented(self, out)
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let short = |kind, name: &str, value: &str| {
            cells([kind, &escape::csv(name), value, "", "", "", "", ""])
        };
        let header = cells(["kind", "name", "value", "dual", "basis", "lower", "upper", "ray"]);
        let status = short("status", &json::word(self.status), "");
        let objective = self
            .objective
            .map(|value| short("objective", self.objective_name, &text::exact(value)));
        let entries = self.entries.columns.iter().chain(&self.entries.rows).map(|entry| {
            let mut row = cells([entry.kind, &escape::csv(&entry.name)]);
            row.extend(entry.cells(text::exact));
            row
        });
        text::write_csv([header, status].into_iter().chain(objective).chain(entries), out)
    }

    /// One table of the columns and one of the rows, each with the fields that it has values in.
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let tables = [
            (["Column", "Value", "Reduced cost"], &self.entries.columns),
            (["Row", "Activity", "Dual"], &self.entries.rows),
        ];
        for ([name, value, dual], entries) in tables {
            let Some(first) = entries.first().filter(|it| it.value.or(it.ray).is_some()) else {
                continue;
            };
            let used = first.cells(text::rounded).map(|cell| !cell.is_empty());
            let row = |name: &str, cells: [String; 6]| {
                let kept = cells.into_iter().zip(used).filter(|cell| cell.1).map(|cell| cell.0);
                std::iter::once(name.to_owned()).chain(kept).collect()
            };
            let header = [value, dual, "Basis", "Lower", "Upper", "Ray"].map(str::to_owned);
            let mut rows = vec![row(name, header)];
            rows.extend(entries.iter().map(|entry| row(&entry.name, entry.cells(text::rounded))));
            text::write_table(&rows, out)?;
            writeln!(out)?;
        }
        Ok(())
    }
}
