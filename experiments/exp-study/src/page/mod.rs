//! `STUDY.md` and `STUDY_SWEEPS.md`: the words of `study.md` and `sweeps.md`, with the results put in.

mod cells;
mod conclusion;
mod coverage;
mod large;
mod self_dual;
mod tables;

use actipm_predict::PredictorKind;
use exp_common::{Failure, Scope, Table};

use crate::choice::{self, Candidate};
use crate::plan::{
    CHOICE_COUNT, DENSE_SIZE, Depth, FACTOR_WORK, SIMPLEX_WORK, SWEEP_COUNT, SWEEP_SIZE,
};
use crate::rows::{Results, Sample};
use crate::suite::Suite;
use crate::trace::MAX_STEPS;

/// The name and the template of each page.
const PAGES: [(&str, &str); 2] =
    [("STUDY.md", include_str!("study.md")), ("STUDY_SWEEPS.md", include_str!("sweeps.md"))];

pub struct Page<'a> {
    pub results: &'a Results,
    pub suite: &'a Suite,
    pub large: &'a crate::large::Results,
    pub self_dual: &'a [crate::self_dual::Row],
    pub candidates: &'a [Candidate],
    pub failures: &'a [Failure],
    /// The stems of the figures that were drawn.
    pub figures: Vec<&'static str>,
    pub figures_link: &'static str,
    pub scope: Scope,
}

fn predictor_list() -> String {
    let mut table = Table::new("", ["Predictor", "A bound is active if"]).with_text_columns(2);
    PredictorKind::ALL.iter().for_each(|kind| table.push([kind.name(), kind.description()]));
    table.to_markdown()
}

impl Page<'_> {
    /// The findings that this run has results for, as a list.
    pub fn findings(&self) -> String {
        let samples = self.results.at_depth(Depth::Main);
        let findings = [
            large::default_finding(&self.large.problems),
            large::choice_finding(&self.large.race),
            large::calibration_finding(&self.large.bins),
            self_dual::finding(self.self_dual),
            conclusion::choice_finding(&samples),
            conclusion::pivot_finding(&samples),
            conclusion::perturbation_finding(&samples),
        ];
        findings.into_iter().flatten().map(|finding| format!("- {finding}\n")).collect()
    }

    /// The text, or that there was nothing to make it from.
    fn filled(&self, name: &str) -> String {
        let text = self.part(name);
        let is_missing = text.is_empty() && name != "scope";
        if is_missing { "This run has no results here.".into() } else { text.trim_end().into() }
    }

    /// What `{{name}}` stands for in the template.
    fn part(&self, name: &str) -> String {
        let Self { results, failures, .. } = self;
        let each = |depth, table: fn(&Sample) -> String| {
            results.at_depth(depth).iter().map(table).collect()
        };
        let starred = || results.samples(|row| row.starred && row.depth == Depth::Sweeps);
        match name {
            "scope" if !self.suite.missing.is_empty() => {
                let missing: Vec<_> = self.suite.missing.iter().map(ToString::to_string).collect();
                format!(" **This was a partial run**, without {}.", cells::listed(&missing))
            }
            "scope" if self.scope == Scope::Partial => " **This was a partial run.**".into(),
            "scope" => String::new(),
            "highs" => actipm_reference::version(),
            "findings" => self.findings(),
            "time limit" => self.suite.time_limit.as_secs_f64().to_string(),
            "zero" => format!("{:e}", exp_common::label::ZERO),
            "large sets" => large::sets(&self.large.problems),
            "large failures" => large::failures(&self.large.problems),
            "large predictors" => large::predictors(&self.large.race),
            "reliability" => large::reliability(&self.large.bins),
            "self-dual" => self_dual::summary(self.self_dual),
            "control size" => crate::self_dual::MAX_NONZEROS.to_string(),
            "self-dual steps" => crate::self_dual::MAX_STEPS.to_string(),
            "sure" => crate::self_dual::SURE.to_string(),
            "conclusion" if results.problems.is_empty() => String::new(),
            "conclusion" => conclusion::markdown(&results.at_depth(Depth::Main)),
            "unperturbed" => tables::unperturbed(&results.at_depth(Depth::Main)),
            "scaled" => conclusion::scaled(&starred()),
            "headline" => {
                let samples = results.at_depth(Depth::Main);
                tables::headline(results, &samples) + &tables::losses(&samples)
            }
            "predictor list" => predictor_list(),
            "predictors" => each(Depth::Main, tables::predictors),
            "bases" => each(Depth::Main, tables::bases),
            "rule" => choice::RULE.into(),
            "verdict" => choice::verdict(self.candidates),
            "counts" => coverage::counts(results, failures),
            "left out" => coverage::left_out(results, failures),
            "max steps" => MAX_STEPS.to_string(),
            "choice count" => CHOICE_COUNT.to_string(),
            "sweep count" => SWEEP_COUNT.to_string(),
            "sweep size" => format!("{SWEEP_SIZE:e}"),
            "dense size" => format!("{DENSE_SIZE:e}"),
            "factor work" => format!("{FACTOR_WORK:e}"),
            "simplex work" => format!("{SIMPLEX_WORK:e}"),
            stem if self.figures.contains(&stem) => {
                format!("![{stem}]({}/{stem}.svg)", self.figures_link)
            }
            _ => "There is nothing to draw here.".into(),
        }
    }

    /// The file name and the text of each page.
    pub fn markdown(&self) -> [(&'static str, String); 2] {
        let filled = |piece: &str| match piece.split_once("}}") {
            Some((name, rest)) => format!("{}{rest}", self.filled(name)),
            None => piece.into(),
        };
        PAGES.map(|(name, template)| (name, template.split("{{").map(filled).collect()))
    }
}
