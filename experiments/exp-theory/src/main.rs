//! Figures 1 to 3 of the paper, and the worked example of its section 5.2.

mod example;
mod paths;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use exp_common::claim::Verdict;
use exp_common::{Options, Output, Scope, exit_code, report};

/// Figures 1 to 3, and the worked example of section 5.2.
///
/// Its two small problems are fixed, so only --out has an effect. It accepts the other flags so
/// that one command line serves every experiment.
#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
}

fn run(options: &Options) -> Result<()> {
    let mut output = Output::new("theory", options.out_dir(), Scope::Full)?;
    output.csv("paths.csv", paths::rows()?)?;
    let claims = example::claims()?;
    output.csv("theory_claims.csv", &claims)?;
    output.describe(paths::description())?;
    report::refresh(&mut output)?;
    let agreeing = claims.iter().filter(|claim| claim.verdict == Verdict::Agrees).count();
    println!("The worked example: {agreeing} of {} values agree with the paper.", claims.len());
    output.commit()
}

fn main() -> ExitCode {
    exit_code(run(&Arguments::parse().options))
}
