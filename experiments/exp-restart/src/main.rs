//! Solving again after a change: which start is best, and what it saves.

mod change;
mod figure;
mod measure;
mod page;
mod stopped;
mod suite;
mod summary;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use exp_common::{Experiment, Options, Scope, Set, exit_code};

use crate::suite::Modern;
use crate::summary::Summary;

/// Changes each problem's costs, sides and entries, solves it again from several starts, and writes
/// results/RESTART.md.
///
/// The folder modern comes from ACTIPM_DATA_DIR.
#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
    /// Measure only solves that are stopped and continued, and keep the rest of the page
    #[arg(long)]
    stopped: bool,
}

const SETS: &[Set] = &[Set::Ts1, Set::Ts2, Set::Ts3, Set::NetlibRest];

fn run(Arguments { mut options, stopped }: Arguments) -> Result<()> {
    let modern = Modern::find(&options)?;
    if options.scope() == Scope::Full && modern.problems.is_empty() {
        // Naming the sets makes the run partial, so that it replaces no full results.
        options.sets = SETS.to_vec();
    }
    if !stopped {
        after_changes(&options, &modern)?;
    }
    stopped::run(&options, &modern)
}

fn after_changes(options: &Options, modern: &Modern) -> Result<()> {
    let mut run = Experiment::start("restart", options, SETS)?;
    let problems = [run.problems(), modern.problems.clone()].concat();
    let rows = run.map(&problems, |problem, limits| {
        measure::problem(problem, modern.group_of(problem), options.seed, limits)
    });
    let rows: Vec<_> = rows.into_iter().flatten().collect();
    let summary = Summary::new(&rows, options.seed);
    let page = page::markdown(&summary, run.failures().len(), run.output.figures_link());
    run.output.text("RESTART.md", page);
    run.output.figure("restart", figure::iterations(&summary));
    run.output.csv("restart_runs.csv", rows.iter().flat_map(measure::Instance::records))?;
    run.output.csv("restart_summary.csv", summary.records())?;
    run.finish(&page::finding(&summary).replace("**", ""))
}

fn main() -> ExitCode {
    exit_code(run(Arguments::parse()))
}
