//! A solution or a certificate by the model's own names, as text, CSV and JSON.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::{
    ActiveSetSolution, BasisStatus, Bounds, Certificate, Model, Outcome, Point, Ranging, Report,
    Solution, Variable,
};
use actipm_formats::escape;
use serde::Serialize;

use crate::command::input::{Outline, identify};
use crate::command::json;
use crate::command::status::Status;
use crate::command::text::{self, cells};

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
    /// Its status at the exact optimum of a QP.
    #[serde(skip_serializing_if = "Option::is_none")]
    active_set: Option<&'static str>,
    lower: f64,
    upper: f64,
    ray: Option<f64>,
    /// x of a column, or y of a row, at an iterate on the way: for `--start`.
    #[serde(skip_serializing_if = "Option::is_none")]
    iterate: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost_range: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_range: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper_range: Option<[f64; 2]>,
}

/// Among the cells, the status in the basis. Text for people has that in the active set there too.
const STATUS_CELL: usize = 2;
/// In CSV the iterate follows the ray. Text for people leaves it out.
const ITERATE_COLUMN: usize = 8;
/// The CSV columns that `--ranging` adds.
const RANGE_COLUMNS: [&str; 6] =
    ["cost_from", "cost_to", "lower_from", "lower_to", "upper_from", "upper_to"];

impl<'a> Entry<'a> {
    fn blank(model: &'a Model, variable: Variable, Bounds { lower, upper }: Bounds) -> Self {
        let (kind, name) = identify(model, variable);
        Self {
            kind,
            name,
            value: None,
            dual: None,
            basis: None,
            active_set: None,
            lower,
            upper,
            ray: None,
            iterate: None,
            cost_range: None,
            lower_range: None,
            upper_range: None,
        }
    }

    /// The cells after the kind and the name.
    fn cells(&self, number: fn(f64) -> String) -> [String; 12] {
        let optional = |value: Option<f64>| value.map(number).unwrap_or_default();
        let end = |range: Option<[f64; 2]>, k: usize| optional(range.map(|ends| ends[k]));
        [
            optional(self.value),
            optional(self.dual),
            self.basis.unwrap_or_default().into(),
            number(self.lower),
            number(self.upper),
            optional(self.ray),
            end(self.cost_range, 0),
            end(self.cost_range, 1),
            end(self.lower_range, 0),
            end(self.lower_range, 1),
            end(self.upper_range, 0),
            end(self.upper_range, 1),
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

    fn at(mut self, [values, reduced_costs, activities, duals]: [&Vec<f64>; 4]) -> Self {
        fill(&mut self.columns, values, |entry| &mut entry.value);
        fill(&mut self.columns, reduced_costs, |entry| &mut entry.dual);
        fill(&mut self.rows, activities, |entry| &mut entry.value);
        fill(&mut self.rows, duals, |entry| &mut entry.dual);
        self
    }

    fn with_iterate(mut self, iterate: &Point) -> Self {
        fill(&mut self.columns, &iterate.values, |entry| &mut entry.iterate);
        fill(&mut self.rows, &iterate.duals, |entry| &mut entry.iterate);
        self
    }

    fn ranged(mut self, ranging: &Ranging) -> Self {
        let ends = |range: &Bounds| Some([range.lower + 0.0, range.upper + 0.0]);
        self.columns
            .iter_mut()
            .zip(&ranging.costs)
            .for_each(|(it, range)| it.cost_range = ends(range));
        for (i, row) in self.rows.iter_mut().enumerate() {
            (row.lower_range, row.upper_range) =
                (ends(&ranging.lower_sides[i]), ends(&ranging.upper_sides[i]));
        }
        self
    }

    fn solved(mut self, solution: &Solution) -> Self {
        let Solution { values, reduced_costs, activities, duals, .. } = solution;
        self = self.at([values, reduced_costs, activities, duals]);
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

    fn with_active_set(mut self, solution: &ActiveSetSolution) -> Self {
        let ActiveSetSolution { values, reduced_costs, activities, duals, active_set, .. } =
            solution;
        self = self.at([values, reduced_costs, activities, duals]);
        let statuses = active_set.columns.iter().chain(&active_set.rows);
        for (entry, status) in self.columns.iter_mut().chain(&mut self.rows).zip(statuses) {
            entry.active_set = Some(status.name());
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
            objective: report.objective().map(|value| value + 0.0),
            objective_name: &model.names().objective,
            model: Outline::of(model),
            is_ranged: ranging.is_some(),
            is_vertex: report.objective().map(|_| report.solution().is_some()),
            is_exact: report.objective().map(|_| report.interior().is_none()),
            entries: ranging.into_iter().fold(entries, Entries::ranged),
        })
    }

    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        json::write_indented(self, out)
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut header =
            cells(["kind", "name", "value", "dual", "basis", "lower", "upper", "ray", "iterate"]);
        header.extend(cells(RANGE_COLUMNS).into_iter().filter(|_| self.is_ranged));
        // A QP has no ranges, so this column takes their place.
        header.extend(self.model.is_quadratic().then(|| "active_set".into()));
        let short = |kind, name: &str, value: &str| cells([kind, &escape::csv(name), value]);
        let status = short("status", &json::word(self.status), "");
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
            row
        });
        let width = header.len();
        let records = [header, status].into_iter().chain(objective).chain(entries);
        let fitted = |mut record: Vec<String>| {
            record.resize(width, String::new());
            record
        };
        text::write_csv(records.map(fitted), out)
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
