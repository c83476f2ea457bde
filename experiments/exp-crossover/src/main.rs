//! Figures 9 to 11 and Tables 1 to 3 of the paper: simplex iterations after an early crossover.

mod claims;
mod measure;
mod summary;
mod table3;
mod tables;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use exp_common::{Experiment, Options, Set, exit_code};

use crate::measure::Row;
use crate::summary::Summary;

/// Figures 9 to 11 and Tables 1 to 3: simplex iterations after an early crossover.
#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: Options,
}

const PROBLEMS: &str = "crossover_problems.csv";

fn run(options: &Options) -> Result<()> {
    let mut run = Experiment::start("crossover", options, Set::PAPER)?;
    let mut rows = run.map(&run.problems(), measure::problem);
    rows.extend(run.kept_rows(PROBLEMS, |row: &Row| row.set)?);
    let sets: Vec<_> = rows.chunk_by(|a, b| a.set == b.set).collect();
    let summaries: Vec<_> = sets.iter().map(|rows| Summary::of(rows)).collect();
    let output = &mut run.output;
    output.csv(PROBLEMS, &rows)?;
    output.csv("profiles.csv", sets.iter().flat_map(|rows| summary::bars(rows)))?;
    let (random, files): (Vec<_>, Vec<_>) = summaries.iter().partition(|one| one.set.is_random());
    for (stem, summaries) in [("table1", random), ("table2", files)] {
        if !summaries.is_empty() {
            output.csv(&format!("{stem}.csv"), &summaries)?;
            output.table(stem, &tables::means(&summaries));
        }
    }
    let files: Vec<_> = rows.iter().filter(|row| !row.set.is_random()).collect();
    if !files.is_empty() {
        output.csv("table3.csv", files.iter().map(|row| table3::Printed::of(row)))?;
        output.table("table3", &tables::problems(&files));
    }
    output.csv("crossover_claims.csv", claims::all(&rows, &summaries)?)?;
    run.finish(&summaries.iter().map(Summary::sentence).collect::<String>())
}

fn main() -> ExitCode {
    exit_code(run(&Arguments::parse().options))
}
