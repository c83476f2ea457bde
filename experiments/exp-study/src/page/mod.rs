//! `STUDY.md`: the words of `template.md`, with the results put in.

mod cells;
mod conclusion;
mod coverage;
mod tables;

use actipm_predict::PredictorKind;
use exp_common::{Failure, Scope, Table};

use crate::choice::{self, Candidate};
use crate::methods::Simplex;
use crate::plan::{
    CHOICE_COUNT, DENSE_SIZE, Depth, FACTOR_WORK, SIMPLEX_WORK, SWEEP_COUNT, SWEEP_SIZE,
};
use crate::rows::{Results, Sample};
use crate::trace::MOST_STEPS;

const TEMPLATE: &str = include_str!("template.md");

pub struct Page<'a> {
    pub results: &'a Results,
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
    /// What `{{name}}` stands for in the template.
    fn part(&self, name: &str) -> String {
        let Self { results, failures, .. } = self;
        let each = |depth, table: fn(&Sample) -> String| {
            results.at_depth(depth).iter().map(table).collect()
        };
        let starred = || results.samples(|row| row.starred && row.depth == Depth::Sweeps);
        match name {
            "scope" if self.scope == Scope::Partial => " **This was a partial run.**".into(),
            "scope" => String::new(),
            "highs" => actipm_reference::version(),
            "conclusion" => conclusion::markdown(&results.at_depth(Depth::Main), &starred()),
            "headline" => tables::headline(results, &results.at_depth(Depth::Main)),
            "losses" => tables::losses(&results.at_depth(Depth::Main)),
            "predictor list" => predictor_list(),
            "predictors" => each(Depth::Main, tables::predictors),
            "bases" => each(Depth::Main, tables::bases),
            "caps" => each(Depth::Sweeps, |s| {
                Simplex::BOTH.map(|simplex| tables::caps(s, simplex)).concat()
            }),
            "rules" => each(Depth::Sweeps, tables::rules),
            "starred" => starred().iter().map(tables::starred).collect(),
            "rule" => choice::RULE.into(),
            "verdict" => choice::verdict(self.candidates),
            "candidates" if self.candidates.is_empty() => String::new(),
            "candidates" => tables::candidates(self.candidates),
            "counts" => coverage::counts(results, failures),
            "left out" => coverage::left_out(results, failures),
            "most steps" => MOST_STEPS.to_string(),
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

    pub fn markdown(&self) -> String {
        let filled = |piece: &str| match piece.split_once("}}") {
            Some((name, rest)) => format!("{}{rest}", self.part(name).trim_end()),
            None => piece.into(),
        };
        TEMPLATE.split("{{").map(filled).collect()
    }
}
