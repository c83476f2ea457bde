//! The paper's last question: do perturbations help to predict the active set of a QP?

mod figures;
mod fit;
mod measure;
mod page;
mod suite;
mod summary;
mod trace;
mod truth;
mod verdicts;

use std::num::NonZeroU16;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use actipm_generators::DEFAULT_SEED;
use anyhow::{Result, ensure};
use clap::Parser;
use exp_common::{Output, Scope, exit_code, seconds, workspace};
use indicatif::ProgressIterator;

use crate::measure::Finding;
use crate::summary::Study;

/// The problems in each random set.
const RANDOM_COUNT: u16 = 100;

/// Scores the predictors on QPs with and without perturbations, calibrates the confidence, and writes
/// results/QP_STUDY.md.
///
/// The folders maros-meszaros and modern-qp come from ACTIPM_DATA_DIR.
#[derive(Parser)]
struct Arguments {
    /// Write DIR/results and DIR/figures [default: the workspace]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The seed of the random problems
    #[arg(long, default_value_t = DEFAULT_SEED)]
    seed: u64,
    /// Problems to take from each set [default: 100 random ones, and every file]
    #[arg(long, value_name = "N")]
    count: Option<NonZeroU16>,
    /// Give a problem up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    time_limit: Duration,
}

fn run(Arguments { out, seed, count, time_limit }: Arguments) -> Result<()> {
    let (mut folders, count) =
        ([suite::maros_meszaros()?, suite::modern()?], count.map(NonZeroU16::get));
    folders.iter_mut().for_each(|files| files.truncate(count.map_or(usize::MAX, usize::from)));
    let is_whole = count.is_none() && folders.iter().all(|files| !files.is_empty());
    let scope = if is_whole { Scope::Full } else { Scope::Partial };
    let mut output = Output::new("qp", out.as_deref().unwrap_or(workspace()), scope)?;
    let mut cases = suite::random(seed, count.unwrap_or(RANDOM_COUNT).into());
    cases.extend(folders.into_iter().flatten());
    let findings: Vec<_> =
        cases.iter().progress().map(|it| measure::problem(it, time_limit)).collect();
    let failed = findings.iter().filter(|it| matches!(it, Finding::Failed(_))).count();
    let description = format!("Problems: {}. Failed: {failed}. Seed {seed}.", cases.len());
    let study = Study(cases.into_iter().zip(findings).collect());
    ensure!(!study.sets().is_empty(), "every problem failed, so nothing was written");

    output.text("QP_STUDY.md", page::markdown(&study, seed, output.figures_link()));
    output.figure("qp_ratios", figures::ratios(&study));
    output.figure("qp_calibration", figures::calibration(&study));
    output.csv("qp_curves.csv", study.curve_rows())?;
    output.csv("qp_problems.csv", study.problem_rows())?;
    println!("{description}\n\n{}", page::findings(&study));
    output.describe(description)?;
    output.commit()
}

fn main() -> ExitCode {
    exit_code(run(Arguments::parse()))
}
