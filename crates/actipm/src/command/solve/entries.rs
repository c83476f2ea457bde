//! The columns and rows of a listing, with what a solve found for each.

use std::borrow::Cow;

use crate::{
    ActiveSetSolution, Activity, Basis, BasisStatus, Bounds, Certificate, LastIterate, Model,
    Point, Ranging, Solution, Variable,
};
use serde::Serialize;

use crate::command::bound::side_name;
use crate::command::input::identify;

/// A column or a row. For a row the value is its activity, and for a column the dual is its
/// reduced cost.
#[derive(Serialize)]
pub struct Entry<'a> {
    #[serde(skip)]
    pub kind: &'static str,
    pub name: Cow<'a, str>,
    pub value: Option<f64>,
    dual: Option<f64>,
    pub basis: Option<&'static str>,
    /// Its status at the exact optimum of a QP.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active_set: Option<&'static str>,
    lower: f64,
    upper: f64,
    pub ray: Option<f64>,
    /// x of a column, or y of a row, at an iterate on the way: for `--start`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub iterate: Option<f64>,
    /// At a last iterate, the side that is predicted to be active.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prediction: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost_range: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower_range: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper_range: Option<[f64; 2]>,
}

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
            prediction: None,
            cost_range: None,
            lower_range: None,
            upper_range: None,
        }
    }

    /// The cells after the kind and the name.
    pub fn cells(&self, number: fn(f64) -> String) -> [String; 12] {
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
    pub columns: Vec<Entry<'a>>,
    pub rows: Vec<Entry<'a>>,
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
    pub fn blank(model: &'a Model) -> Self {
        let all = |variable: fn(usize) -> Variable, bounds: &[Bounds]| {
            (0..).zip(bounds).map(|(k, &bounds)| Entry::blank(model, variable(k), bounds)).collect()
        };
        Self {
            certificate: None,
            columns: all(Variable::Column, model.column_bounds()),
            rows: all(Variable::Row, model.row_bounds()),
        }
    }

    pub fn at(mut self, [values, reduced_costs, activities, duals]: [&Vec<f64>; 4]) -> Self {
        fill(&mut self.columns, values, |entry| &mut entry.value);
        fill(&mut self.columns, reduced_costs, |entry| &mut entry.dual);
        fill(&mut self.rows, activities, |entry| &mut entry.value);
        fill(&mut self.rows, duals, |entry| &mut entry.dual);
        self
    }

    pub fn with_iterate(mut self, iterate: &Point) -> Self {
        fill(&mut self.columns, &iterate.values, |entry| &mut entry.iterate);
        fill(&mut self.rows, &iterate.duals, |entry| &mut entry.iterate);
        self
    }

    pub fn ranged(mut self, ranging: &Ranging) -> Self {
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

    pub fn solved(self, solution: &Solution) -> Self {
        let Solution { values, reduced_costs, activities, duals, .. } = solution;
        self.at([values, reduced_costs, activities, duals]).with_basis(&solution.basis)
    }

    /// The prediction at `last`, and its basis if it has one, but none of its numbers.
    pub fn predicted(model: &'a Model, last: &LastIterate) -> Self {
        let mut entries = last.basis.iter().fold(Self::blank(model), Self::with_basis);
        for bound in &last.predicted {
            let entry = match bound.variable {
                Variable::Column(j) => &mut entries.columns[j],
                Variable::Row(i) => &mut entries.rows[i],
            };
            // Of two bounds, an active one decides, and then an undetermined one.
            entry.prediction = Some(match (bound.activity, entry.prediction) {
                (Activity::Active, _) => side_name(bound.kind),
                (Activity::Undetermined, None | Some("inactive")) => "undetermined",
                (_, other) => other.unwrap_or("inactive"),
            });
        }
        entries
    }

    fn with_basis(mut self, basis: &Basis) -> Self {
        let statuses = basis.columns.iter().chain(&basis.rows);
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

    pub fn with_active_set(mut self, solution: &ActiveSetSolution) -> Self {
        let ActiveSetSolution { values, reduced_costs, activities, duals, active_set, .. } =
            solution;
        self = self.at([values, reduced_costs, activities, duals]);
        let statuses = active_set.columns.iter().chain(&active_set.rows);
        for (entry, status) in self.columns.iter_mut().chain(&mut self.rows).zip(statuses) {
            entry.active_set = Some(status.name());
        }
        self
    }

    pub fn proved(mut self, certificate: &Certificate) -> Self {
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
