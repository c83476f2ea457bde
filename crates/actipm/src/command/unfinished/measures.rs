//! The key `last_iterate`, and its lines in a summary.

use serde::Serialize;

use crate::command::solve::entries::Entry;
use crate::command::text::{brief, cells, rounded};
use crate::{Activity, LastIterate};

#[derive(Clone, Copy, Serialize)]
struct Counts {
    active: usize,
    inactive: usize,
    undetermined: usize,
}

/// How far a point is from being an optimum.
#[derive(Clone, Copy, Serialize)]
pub struct Measures {
    objective: f64,
    relative_gap: f64,
    primal_violation: f64,
    dual_violation: f64,
    has_basis: bool,
    prediction: Counts,
}

impl Measures {
    pub fn of(last: &LastIterate) -> Self {
        let [active, inactive, undetermined] =
            [Activity::Active, Activity::Inactive, Activity::Undetermined]
                .map(|wanted| last.predicted.iter().filter(|it| it.activity == wanted).count());
        Self {
            objective: last.objective + 0.0,
            relative_gap: last.accuracy.gap,
            primal_violation: last.accuracy.primal + 0.0,
            dual_violation: last.accuracy.dual + 0.0,
            has_basis: last.basis.is_some(),
            prediction: Counts { active, inactive, undetermined },
        }
    }
}

/// The measures, with the file that holds the point, and its columns and rows if they are asked for.
#[derive(Serialize)]
pub struct Shown<'a> {
    #[serde(flatten)]
    pub measures: Measures,
    pub solution_file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<&'a [Entry<'a>]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<&'a [Entry<'a>]>,
}

impl Shown<'_> {
    pub fn new(last: &LastIterate, solution_file: Option<String>) -> Self {
        Self { measures: Measures::of(last), solution_file, columns: None, rows: None }
    }

    /// Lines of a table, each with a label and a value.
    pub fn lines(&self) -> Vec<Vec<String>> {
        let Measures { objective, relative_gap, primal_violation, dual_violation, .. } =
            self.measures;
        let Counts { active, inactive, undetermined } = self.measures.prediction;
        let (primal, dual) = (brief(primal_violation), brief(dual_violation));
        let counts = format!("{active} active, {inactive} inactive, {undetermined} undetermined");
        let mut lines = vec![
            cells(["Last iterate", &format!("not an optimum; objective {}", rounded(objective))]),
            cells(["  Violations", &format!("{primal} primal, {dual} dual")]),
            cells(["  Relative gap", &brief(relative_gap)]),
            cells(["  Prediction", &counts]),
        ];
        lines.extend(self.solution_file.iter().map(|path| cells(["  Saved in", path])));
        lines
    }
}
