//! Figures 4 to 8 of the paper: how well the active set is predicted at each iteration.

mod claims;
mod means;
mod measure;
mod rows;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use exp_common::{Experiment, Options, Set, exit_code};

use crate::rows::{ActiveSets, Measured, Score};

/// Figures 4 to 8: prediction ratios with and without perturbations.
#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
}

const SCORES: &str = "curves_problems.csv";
const ACTIVE_SETS: &str = "active_sets.csv";

fn run(options: &Options) -> Result<()> {
    let mut run = Experiment::start("ratios", options, Set::PAPER)?;
    let mut all = Measured::default();
    run.map(&run.problems(), measure::problem).into_iter().for_each(|one| all.append(one));
    all.scores.extend(run.kept_rows(SCORES, |row: &Score| row.set)?);
    all.active_sets.extend(run.kept_rows(ACTIVE_SETS, |row: &ActiveSets| row.set)?);
    let (curves, sensitivity) = (means::curves(&all.scores), means::sensitivity(&all.sensitivity));
    run.output.csv(SCORES, &all.scores)?;
    run.output.csv(ACTIVE_SETS, &all.active_sets)?;
    run.output.csv("sensitivity_problems.csv", &all.sensitivity)?;
    run.output.csv("curves.csv", &curves)?;
    run.output.csv("sensitivity.csv", &sensitivity)?;
    run.output.csv("ratios_claims.csv", claims::all(&curves, &sensitivity, &all.active_sets))?;
    run.finish(&means::summary(&curves))
}

fn main() -> ExitCode {
    exit_code(run(&Arguments::parse().options))
}
