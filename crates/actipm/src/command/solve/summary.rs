//! What `actipm solve` prints.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::{Adjusted, Adjustment, Model, Report, Route, Statistics, Variable};
use serde::Serialize;

use super::arguments::Method;
use super::entries::Entries;
use super::listing::Listing;
use super::reason::Reason;
use super::start::Fit;
use super::work::Work;
use crate::command::input::Outline;
use crate::command::session::Session;
use crate::command::status::Verdict;
use crate::command::text::{self, brief, cells, counted};
use crate::command::unfinished::Shown;

#[derive(Serialize)]
struct Pushes {
    primal: usize,
    dual: usize,
    pivots: usize,
}

#[derive(Serialize)]
struct NamedAdjustment<'a> {
    kind: &'static str,
    name: Cow<'a, str>,
    number: &'static str,
    amount: f64,
}

impl<'a> NamedAdjustment<'a> {
    fn new(model: &'a Model, adjustment: &Adjustment) -> Option<Self> {
        let (variable, number) = match adjustment.number {
            Adjusted::Bound(variable) => (variable, "bound"),
            Adjusted::Cost(j) => (Variable::Column(j), "cost"),
            _ => return None,
        };
        let (kind, name) = kind_and_name(model, variable);
        Some(Self { kind, name, number, amount: adjustment.amount })
    }
}

#[derive(Serialize)]
struct NamedShortfall<'a> {
    kind: &'static str,
    name: Cow<'a, str>,
    amount: f64,
}

fn kind_and_name(model: &Model, variable: Variable) -> (&'static str, Cow<'_, str>) {
    match variable {
        Variable::Row(i) => ("row", model.row_name(i)),
        Variable::Column(j) => ("column", model.column_name(j)),
    }
}

#[derive(Serialize)]
struct Seconds {
    read: f64,
    solve: f64,
}

#[derive(Serialize)]
struct PhaseSeconds {
    presolve: f64,
    analysis: f64,
    ipm: f64,
    crossover: f64,
    simplex: f64,
    postsolve: f64,
}

#[derive(Serialize)]
pub struct Summary<'a> {
    #[serde(flatten)]
    verdict: Verdict,
    objective: Option<f64>,
    method: Method,
    route: &'static str,
    ipm_iterations: usize,
    simplex_iterations: usize,
    active_set_iterations: usize,
    working_set_rounds: usize,
    pushes: Pushes,
    last_resorts: usize,
    primal_violation: Option<f64>,
    dual_violation: Option<f64>,
    is_vertex: Option<bool>,
    is_exact: Option<bool>,
    /// The size of a QP's active set.
    active_bounds: Option<usize>,
    relative_gap: Option<f64>,
    adjustments: Vec<NamedAdjustment<'a>>,
    shortfall: Option<NamedShortfall<'a>>,
    last_iterate: Option<Shown<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<&'a Fit>,
    seconds: Seconds,
    phase_seconds: PhaseSeconds,
    model: Option<Outline>,
    warnings: &'a [String],
    write_errors: &'a [String],
    #[serde(flatten)]
    entries: Option<&'a Entries<'a>>,
    #[serde(flatten)]
    reason: Option<&'a Reason<'a>>,
}

impl<'a> Summary<'a> {
    pub fn new(
        verdict: Verdict,
        method: Method,
        model: Option<&'a Model>,
        report: Option<&Report>,
        work: &Work,
        session: &'a Session,
    ) -> Self {
        let Statistics { ipm_iterations, simplex_iterations, pushes, times, .. } = work.statistics;
        let (interior, exact) =
            (report.and_then(Report::interior), report.and_then(Report::active_set_solution));
        let accuracy = interior.map(|it| it.accuracy).or(exact.map(|it| it.accuracy));
        let violations = report.and_then(Report::violations).map(|it| (it.primal, it.dual));
        let violations = violations.or(accuracy.map(|it| (it.primal, it.dual)));
        let adjustments = model.zip(report).into_iter().flat_map(|(model, report)| {
            report.adjustments.iter().filter_map(move |it| NamedAdjustment::new(model, it))
        });
        let shortfall = model.zip(report).and_then(|(model, report)| {
            let found = report.shortfall(model)?;
            let (kind, name) = kind_and_name(model, found.variable);
            Some(NamedShortfall { kind, name, amount: found.amount })
        });
        Self {
            adjustments: adjustments.collect(),
            shortfall,
            last_iterate: None,
            last_resorts: work.statistics.last_resorts,
            verdict,
            objective: report.and_then(Report::objective).map(|value| value + 0.0),
            method,
            route: match work.route {
                Route::Ipm => "ipm",
                Route::Presolve => "presolve",
                Route::WarmStart => "warm_start",
                Route::Simplex => "simplex",
                Route::WorkingSet => "working_set",
                _ => "fallback",
            },
            ipm_iterations,
            simplex_iterations,
            active_set_iterations: work.statistics.active_set_iterations,
            working_set_rounds: work.statistics.working_set_rounds,
            pushes: Pushes { primal: pushes.primal, dual: pushes.dual, pivots: pushes.pivots },
            primal_violation: violations.map(|found| found.0 + 0.0),
            dual_violation: violations.map(|found| found.1 + 0.0),
            is_vertex: violations.map(|_| accuracy.is_none()),
            is_exact: violations.map(|_| interior.is_none()),
            active_bounds: exact.map(|it| it.active_set.bounds().count()),
            relative_gap: accuracy.map(|found| found.gap),
            start: None,
            seconds: Seconds { read: session.read_seconds, solve: work.elapsed.as_secs_f64() },
            phase_seconds: PhaseSeconds {
                presolve: times.presolve.as_secs_f64(),
                analysis: times.analysis.as_secs_f64(),
                ipm: times.ipm.as_secs_f64(),
                crossover: times.crossover.as_secs_f64(),
                simplex: times.simplex.as_secs_f64(),
                postsolve: times.postsolve.as_secs_f64(),
            },
            model: model.map(Outline::of),
            warnings: &session.warnings,
            write_errors: &session.write_errors,
            entries: None,
            reason: None,
        }
    }

    pub fn with_start(self, start: Option<&'a Fit>) -> Self {
        Self { start, ..self }
    }

    pub fn with_last_iterate(self, last_iterate: Option<Shown<'a>>) -> Self {
        Self { last_iterate, ..self }
    }

    /// The summary with the columns and rows of `listing`, and the keys of `--explain`.
    pub fn with(mut self, listing: Option<&'a Listing>, reason: Option<&'a Reason>) -> Self {
        match (listing.map(|listing| &listing.entries), &mut self.last_iterate) {
            (Some(entries), Some(last)) => {
                (last.columns, last.rows) = (Some(&entries.columns[..]), Some(&entries.rows[..]));
            }
            (entries, _) => self.entries = entries,
        }
        Self { reason, ..self }
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut lines = vec![cells(["Status", &self.verdict.text()])];
        lines.extend(self.last_iterate.iter().flat_map(Shown::lines));
        let mut add = |label, value: String| lines.push(cells([label, &value]));
        if let Some(objective) = self.objective {
            add("Objective", text::rounded(objective));
        }
        if let Some(count) = self.active_bounds {
            add("Active set", format!("{}, met exactly", counted(count, "bound")));
        }
        if let Some((primal, dual)) = self.primal_violation.zip(self.dual_violation) {
            add("Violations", format!("{} primal, {} dual", brief(primal), brief(dual)));
        }
        if let Some(gap) = self.relative_gap {
            add("Relative gap", brief(gap));
        }
        if let Some(start) = self.start {
            add("Start", start.text());
        }
        let last_resort =
            if self.last_resorts > 0 { ", with HiGHS as the last resort" } else { "" };
        add("Route", format!("{}{last_resort}", self.route));
        let Self { ipm_iterations, simplex_iterations, .. } = self;
        let pushes = self.pushes.primal + self.pushes.dual;
        let mut iterations = format!("{ipm_iterations} IPM");
        let is_quadratic = self.model.as_ref().is_some_and(Outline::is_quadratic);
        if is_quadratic {
            iterations += &format!(", {} active-set", self.active_set_iterations);
        }
        if !is_quadratic || pushes + simplex_iterations > 0 {
            iterations += &format!(", {pushes} push, {simplex_iterations} simplex");
        }
        if self.working_set_rounds > 0 {
            iterations += &format!(", in {}", counted(self.working_set_rounds, "round"));
        }
        add("Iterations", iterations);
        add("Seconds", format!("{:.3} read, {:.3} solve", self.seconds.read, self.seconds.solve));
        text::write_table(&lines, out)
    }
}
