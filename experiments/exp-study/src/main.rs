//! Past the paper: which predictor, which basis and which perturbations win.

mod choice;
mod compare;
mod figures;
mod large;
mod measure;
mod methods;
mod page;
mod plan;
mod rows;
mod self_dual;
mod suite;
mod summary;
mod trace;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use exp_common::{Experiment, Options, Scope, Set, exit_code, netlib};

use crate::plan::{Depth, FURTHER_SEEDS, Plan};
use crate::rows::Results;
use crate::suite::Suite;
use crate::summary::SummaryRow;

/// Compares predictors, starting bases and perturbations, and writes results/STUDY.md.
///
/// The two seeds after --seed each add half as many random problems again. The folders large,
/// modern and infeasible come from ACTIPM_DATA_DIR. The large-scale IPM's time limit is 30 s.
#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
    /// Go no deeper than this; each depth includes those before it
    #[arg(long, value_enum, default_value_t = Depth::Sweeps)]
    depth: Depth,
    /// Run only these parts [default: all]
    #[arg(long = "part", value_name = "PART", value_delimiter = ',')]
    parts: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    /// The default prediction, the predictors and their confidence, on the large-scale IPM
    LargeScale,
    /// The verdict from the self-dual model
    SelfDual,
    /// Predictors, bases and perturbations on the paper's IPM
    Paper,
}

const SETS: &[Set] = &[Set::Ts1, Set::Ts2, Set::Ts3, Set::NetlibRest];

fn run(Arguments { mut options, depth, parts }: Arguments) -> Result<()> {
    let runs = |part| parts.is_empty() || parts.contains(&part);
    let mut suite = Suite::of_folders(&options)?;
    let is_whole = || {
        depth == Depth::Sweeps
            && parts.is_empty()
            && suite.missing.is_empty()
            && netlib::files(&netlib::entries(Set::Netlib)).is_ok()
    };
    if options.scope() == Scope::Full && !is_whole() {
        // Naming the sets makes the run partial, so that it replaces no full results.
        options.sets = SETS.to_vec();
    }
    let mut run = Experiment::start("study", &options, SETS)?;
    suite.add(run.problems());
    let threads = options.threads.map_or(0, |threads| threads.get().into());
    let large =
        if runs(Part::LargeScale) { large::measure(&suite, threads)? } else { Default::default() };
    let self_dual = if runs(Part::SelfDual) { self_dual::measure(&suite) } else { Vec::new() };
    let given = if runs(Part::Paper) { run.problems() } else { Vec::new() };
    let plan = Plan::new(&given, options.seed, depth);
    let results = Results::merged(
        run.map(&plan.problems, |problem, limits| measure::problem(&plan, problem, limits)),
    );
    let candidates = choice::candidates(&results);
    let summary: Vec<_> = results.at_depth(Depth::Main).iter().flat_map(summary::rows).collect();
    let mut figures = figures::all(&results);
    figures.extend(large::figures::all(&large));
    let page = page::Page {
        results: &results,
        suite: &suite,
        large: &large,
        self_dual: &self_dual,
        candidates: &candidates,
        failures: run.failures(),
        figures: figures.iter().map(|figure| figure.0).collect(),
        figures_link: run.output.figures_link(),
        scope: options.scope(),
    };
    let (pages, findings) = (page.markdown(), page.findings().replace("**", ""));
    let output = &mut run.output;
    pages.into_iter().for_each(|(name, text)| output.text(name, text));
    figures.into_iter().for_each(|(stem, figure)| output.figure(stem, figure));
    output.csv("study_problems.csv", &results.problems)?;
    output.csv("study_predictions.csv", &results.scores)?;
    output.csv("study_curves.csv", &results.curves)?;
    output.csv("study_crossovers.csv", &results.pivots)?;
    output.csv("study_choice.csv", &candidates)?;
    output.csv("study_summary.csv", &summary)?;
    output.csv("study_large.csv", &large.problems)?;
    output.csv("study_large_predictors.csv", &large.race)?;
    output.csv("study_calibration.csv", &large.bins)?;
    output.csv("study_self_dual.csv", &self_dual)?;
    let further = match plan.problems.len() - given.len() {
        0 => String::new(),
        count => format!("The next {FURTHER_SEEDS} seeds gave {count} more random problems.\n"),
    };
    let sentences: String = summary.iter().map(SummaryRow::sentence).collect();
    run.finish(&format!(
        "{further}{}\n{}\n{sentences}{findings}",
        choice::RULE,
        choice::verdict(&candidates)
    ))
}

fn main() -> ExitCode {
    exit_code(run(Arguments::parse()))
}
