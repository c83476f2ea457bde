//! Past the paper: which predictor, which basis and which perturbations win.

mod choice;
mod compare;
mod figures;
mod measure;
mod methods;
mod page;
mod plan;
mod rows;
mod summary;
mod trace;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use exp_common::{Experiment, Options, Scope, Set, exit_code};

use crate::plan::{Depth, FURTHER_SEEDS, Plan};
use crate::rows::{CurveRow, PivotRow, ProblemRow, Results, ScoreRow};
use crate::summary::SummaryRow;

/// Compares predictors, starting bases and perturbations, and writes results/STUDY.md.
///
/// The two seeds after --seed each add half as many random problems again.
#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
    /// Go no deeper than this; each depth includes those before it
    #[arg(long, value_enum, default_value_t = Depth::Sweeps)]
    depth: Depth,
}

const SETS: &[Set] = &[Set::Ts1, Set::Ts2, Set::Ts3, Set::NetlibRest];
const PROBLEMS: &str = "study_problems.csv";
const SCORES: &str = "study_predictions.csv";
const CURVES: &str = "study_curves.csv";
const PIVOTS: &str = "study_crossovers.csv";

fn run(Arguments { mut options, depth }: Arguments) -> Result<()> {
    if depth < Depth::Sweeps && options.scope() == Scope::Full {
        // Naming the sets makes the run partial, so that it replaces no full results.
        options.sets = SETS.to_vec();
    }
    let mut run = Experiment::start("study", &options, SETS)?;
    let plan = Plan::new(&run.problems(), options.seed, depth);
    let parts = run.map(&plan.problems, |problem, limits| measure::problem(&plan, problem, limits));
    let mut results = Results::merged(parts);
    results.problems.extend(run.kept_rows(PROBLEMS, |row: &ProblemRow| row.set)?);
    results.scores.extend(run.kept_rows(SCORES, |row: &ScoreRow| row.set)?);
    results.curves.extend(run.kept_rows(CURVES, |row: &CurveRow| row.set)?);
    results.pivots.extend(run.kept_rows(PIVOTS, |row: &PivotRow| row.set)?);
    let candidates = choice::candidates(&results);
    let summary: Vec<_> = results.at_depth(Depth::Main).iter().flat_map(summary::rows).collect();
    let figures = figures::all(&results);
    let page = page::Page {
        results: &results,
        candidates: &candidates,
        failures: run.failures(),
        figures: figures.iter().map(|figure| figure.0).collect(),
        figures_link: run.output.figures_link(),
        scope: options.scope(),
    };
    let page = page.markdown();
    let output = &mut run.output;
    output.text("STUDY.md", page);
    figures.into_iter().for_each(|(stem, figure)| output.figure(stem, figure));
    output.csv(PROBLEMS, &results.problems)?;
    output.csv(SCORES, &results.scores)?;
    output.csv(CURVES, &results.curves)?;
    output.csv(PIVOTS, &results.pivots)?;
    output.csv("study_choice.csv", &candidates)?;
    output.csv("study_summary.csv", &summary)?;
    let further = match plan.problems.len() - run.problems().len() {
        0 => String::new(),
        count => format!("The next {FURTHER_SEEDS} seeds gave {count} more random problems.\n"),
    };
    let sentences: String = summary.iter().map(SummaryRow::sentence).collect();
    run.finish(&format!("{further}{}\n{}\n{sentences}", choice::RULE, choice::verdict(&candidates)))
}

fn main() -> ExitCode {
    exit_code(run(Arguments::parse()))
}
