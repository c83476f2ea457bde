//! What `actipm predict` prints.

use std::io::{self, Write};

use crate::{Activity, Ending, Model, PredictOptions, PredictedBound, Source};
use actipm_formats::escape;
use serde::Serialize;

use super::families;
use super::findings::{ByReference, Findings, Ratios, Score};
use crate::command::arguments::{rates, sizes};
use crate::command::bound::NamedBound;
use crate::command::input::Outline;
use crate::command::session::Session;
use crate::command::status::{Status, Verdict};
use crate::command::text::{self, brief, cells};
use crate::command::unfinished::Shown;

fn word(activity: Activity) -> &'static str {
    match activity {
        Activity::Active => "active",
        Activity::Inactive => "inactive",
        Activity::Undetermined => "undetermined",
    }
}

/// A terminal gets a table by families in place of a list of more bounds than this.
const LISTED_UP_TO: usize = 100;

#[derive(Serialize)]
struct Entry<'a> {
    #[serde(flatten)]
    named: NamedBound<'a>,
    source: &'static str,
    confidence: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    actual: Option<ByReference<&'static str>>,
}

impl<'a> Entry<'a> {
    fn new(
        model: &'a Model,
        bound: &PredictedBound,
        actual: Option<ByReference<&'static str>>,
    ) -> Self {
        let source = match bound.source {
            Source::Conversion => "conversion",
            Source::Model => "model",
            Source::Presolve => "presolve",
            Source::Solver => "solver",
            _ => "predictor",
        };
        let confidence = (bound.confidence * 1e4).round() / 1e4;
        Self {
            named: NamedBound::new(model, bound.variable, bound.kind),
            source,
            confidence,
            actual,
        }
    }

    fn at_solver(&self) -> &'static str {
        self.actual.and_then(|it| it.solver).unwrap_or_default()
    }

    fn cells(&self, activity: Activity, name: &str, number: fn(f64) -> String) -> Vec<String> {
        let NamedBound { kind, side, bound, .. } = self.named;
        let bound = if bound.is_finite() { number(bound) } else { String::new() };
        let actual = self.actual.map_or([None; 2], |it| [it.simplex, it.ipm]);
        let ([simplex, ipm], confidence) =
            (actual.map(Option::unwrap_or_default), number(self.confidence));
        cells([word(activity), kind, name, side, &bound, self.source, simplex, ipm, &confidence])
    }
}

#[derive(Serialize)]
struct Parameters {
    lambda: Option<f64>,
    phi: Option<f64>,
    eta: Option<f64>,
    zeta: Option<f64>,
    cutoff: f64,
}

#[derive(Serialize)]
struct Seconds {
    read: f64,
    predict: f64,
}

#[derive(Serialize)]
pub struct Summary<'a> {
    #[serde(flatten)]
    verdict: &'a Verdict,
    /// Whether the run ended before its stopping rule was met.
    partial: bool,
    ipm: &'static str,
    predictor: &'static str,
    parameters: Parameters,
    iteration: Option<usize>,
    mu: Option<f64>,
    relative_residual: Option<f64>,
    stopped_by: Option<&'static str>,
    pub last_iterate: Option<Shown<'a>>,
    seconds: Seconds,
    model: Option<Outline>,
    warnings: Vec<String>,
    write_errors: Vec<String>,
    active: Vec<Entry<'a>>,
    inactive: Vec<Entry<'a>>,
    undetermined: Vec<Entry<'a>>,
    check: Option<&'a [Score]>,
}

impl<'a> Summary<'a> {
    pub fn new(
        model: Option<&'a Model>,
        options: &PredictOptions,
        findings: &'a Findings,
        session: &Session,
    ) -> Self {
        let prediction = findings.prediction.as_ref();
        let entries = |activity| {
            let Some((model, prediction)) = model.zip(prediction) else { return Vec::new() };
            let own = prediction.bounds.iter().enumerate().filter(|it| it.1.activity == activity);
            let actual = |k: usize| {
                let sets = findings.actual.as_ref();
                sets.map(|sets| sets.map(|set| Some(word(set.bounds()[k].activity))))
            };
            own.map(|(k, bound)| Entry::new(model, bound, actual(k))).collect()
        };
        let (lambda, phi) = sizes(options.perturbation).unzip();
        let (eta, zeta) = rates(options.perturbation).unzip();
        Self {
            verdict: &findings.verdict,
            last_iterate: None,
            partial: prediction.is_some() && findings.verdict.status != Status::Predicted,
            ipm: if options.is_large_scale() { "large-scale" } else { "paper" },
            predictor: options.predictor.name(),
            parameters: Parameters { lambda, phi, eta, zeta, cutoff: options.cutoff },
            iteration: prediction.map(|it| it.iteration),
            mu: prediction.map(|it| it.mu),
            relative_residual: prediction.map(|it| it.relative_residual),
            stopped_by: prediction.and_then(|it| it.ending).map(|ending| match ending {
                Ending::Iteration => "iteration",
                Ending::Mu => "mu",
                Ending::Residual => "residual",
                Ending::Settled => "settled",
                Ending::Clear => "clear",
                Ending::Stalled => "stalled",
                Ending::Solved => "solved",
                _ => "converged",
            }),
            seconds: Seconds { read: session.read_seconds, predict: findings.seconds },
            model: model.map(Outline::of),
            warnings: session.warnings.clone(),
            write_errors: session.write_errors.clone(),
            active: entries(Activity::Active),
            inactive: entries(Activity::Inactive),
            undetermined: entries(Activity::Undetermined),
            check: findings.scores.as_deref(),
        }
    }

    /// Takes in what the session has said since.
    pub fn take_messages(&mut self, session: &Session) {
        self.warnings.clone_from(&session.warnings);
        self.write_errors.clone_from(&session.write_errors);
    }

    fn is_quadratic(&self) -> bool {
        self.model.as_ref().is_some_and(Outline::is_quadratic)
    }

    fn lists(&self) -> [(Activity, &[Entry<'a>]); 3] {
        [
            (Activity::Active, &self.active),
            (Activity::Inactive, &self.inactive),
            (Activity::Undetermined, &self.undetermined),
        ]
    }

    fn entries(&self) -> impl Iterator<Item = (Activity, &Entry<'a>)> {
        self.lists()
            .into_iter()
            .flat_map(|(activity, list)| list.iter().map(move |it| (activity, it)))
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let header =
            "prediction,kind,name,side,bound,source,actual_simplex,actual_ipm,confidence,status";
        let mut header: Vec<_> = header.split(',').map(str::to_owned).collect();
        header.extend(self.is_quadratic().then(|| "actual_solver".into()));
        let status = crate::command::json::word(self.verdict.status);
        let row = |(activity, it): (_, &Entry)| {
            let mut row = it.cells(activity, &escape::csv(&it.named.name), text::exact);
            row.push(status.clone());
            row.extend(self.is_quadratic().then(|| it.at_solver().into()));
            row
        };
        text::write_csv(std::iter::once(header).chain(self.entries().map(row)), out)
    }

    fn list(&self) -> Vec<Vec<String>> {
        let header = [
            "Prediction",
            "Kind",
            "Name",
            "Side",
            "Bound",
            "Source",
            "Simplex",
            "IPM",
            "Confidence",
        ];
        let rows =
            self.entries().map(|(activity, it)| it.cells(activity, &it.named.name, text::rounded));
        let mut rows: Vec<_> = std::iter::once(cells(header)).chain(rows).collect();
        if self.check.is_none() || self.is_quadratic() {
            rows.iter_mut().for_each(|row| drop(row.drain(6..8)));
        }
        if self.check.is_some() && self.is_quadratic() {
            let actual = ["Actual"].into_iter().chain(self.entries().map(|it| it.1.at_solver()));
            rows.iter_mut().zip(actual).for_each(|(row, word)| row.insert(6, word.into()));
        }
        rows
    }

    pub fn write_text(&self, is_terminal: bool, out: &mut dyn Write) -> io::Result<()> {
        let is_abridged = is_terminal && self.entries().count() > LISTED_UP_TO;
        let bounds = match is_abridged {
            true => families::table(self.entries().map(|(activity, it)| (activity, &it.named))),
            false => self.list(),
        };
        for table in [bounds, score_table(self.check.unwrap_or_default())] {
            if table.len() > 1 {
                text::write_table(&table, out)?;
                writeln!(out)?;
            }
        }
        let mut lines = self.last_lines();
        if is_abridged {
            lines.push(cells([
                "Full list",
                "--output FILE.csv writes every bound, and so does a pipe",
            ]));
        }
        text::write_table(&lines, out)
    }

    fn last_lines(&self) -> Vec<Vec<String>> {
        let mut lines = vec![cells(["Status", &self.verdict.text()])];
        let Some(((iteration, mu), residual)) =
            self.iteration.zip(self.mu).zip(self.relative_residual)
        else {
            return lines;
        };
        let sizes = self.parameters.lambda.zip(self.parameters.phi);
        let sizes = sizes
            .filter(|_| self.ipm == "paper")
            .map(|(lambda, phi)| format!(", lambda {lambda}, phi {phi}"));
        lines.push(cells(["Predictor", &(self.predictor.to_owned() + &sizes.unwrap_or_default())]));
        let place = match self.stopped_by {
            Some("settled") => "none: every value was found without the IPM".into(),
            Some("solved") => "none: the IPM failed, and these are the solver's bounds".into(),
            _ => format!("{iteration}, mu {}, relative residual {}", brief(mu), brief(residual)),
        };
        lines.push(cells(["Iteration", &place]));
        let counts =
            self.lists().map(|(activity, list)| format!("{} {}", list.len(), word(activity)));
        lines.push(cells(["Bounds", &counts.join(", ")]));
        if self.partial {
            lines.push(cells(["Partial", "this is only the prediction so far"]));
        }
        lines
    }
}

fn score_table(scores: &[Score]) -> Vec<Vec<String>> {
    let three = |ratios: Option<Ratios>| match ratios {
        Some(it) => {
            [it.correction_ratio, it.false_ratio, it.missed_ratio].map(|r| format!("{r:.3}"))
        }
        None => ["-"; 3].map(str::to_owned),
    };
    let is_own = scores.iter().any(|score| score.ratios.solver.is_some());
    let titles: &[_] = if is_own { &["Correct"] } else { &["Correct (simplex)", "Correct (IPM)"] };
    let mut header = cells(["Iteration", "Mu"]);
    header.extend(titles.iter().flat_map(|title| cells([title, "False", "Missed"])));
    let rows = scores.iter().map(|score| {
        let mut row = vec![score.iteration.to_string(), brief(score.mu)];
        let ByReference { simplex, ipm, solver } = score.ratios;
        row.extend([solver.or(simplex), ipm].into_iter().take(titles.len()).flat_map(three));
        row
    });
    std::iter::once(header).chain(rows).collect()
}
