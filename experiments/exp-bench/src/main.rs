//! Times actipm beside HiGHS's dual simplex and IPX, all to an optimal basis.

mod figures;
mod grid;
mod headlines;
mod hipo;
mod machine;
mod page;
mod race;
mod record;
mod suite;
mod summary;
mod worker;

use std::num::NonZeroU8;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};
use exp_common::{Output, Scope};

use crate::record::{Solver, Status};
use crate::suite::Suite;
use crate::worker::Job;

const TIME_LIMIT: Duration = Duration::from_secs(20);
const REPEATS: u8 = 3;

/// Times actipm beside HiGHS, one solve at a time, each in a process of its own.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// Folders or files of models; each folder is one set [default: Netlib, the sets in
    /// ACTIPM_DATA_DIR if that is set, and the generated grid family]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The same as PATH
    #[arg(long, value_name = "PATH", num_args = 1..)]
    problems: Vec<PathBuf>,
    /// Write DIR/results and DIR/figures [default: the workspace]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Give a solve up after this long, and count it as this long [default: 20]
    #[arg(long, value_name = "SECONDS", value_parser = exp_common::seconds)]
    time_limit: Option<Duration>,
    /// Run only these [default: all]
    #[arg(long, value_name = "SOLVER", value_delimiter = ',')]
    solvers: Vec<Solver>,
    /// Keep the fastest of this many solves, of those that start within a second [default: 3]
    #[arg(long, value_name = "N")]
    repeats: Option<NonZeroU8>,
    /// Take HiGHS's solves from this bench.csv where it has them, to save time while tuning
    #[arg(long, value_name = "FILE")]
    reuse: Option<PathBuf>,
    /// One measurement, as JSON
    #[arg(long, hide = true)]
    job: Option<String>,
}

fn run(arguments: Arguments) -> Result<()> {
    if let Some(job) = &arguments.job {
        let measurement = serde_json::from_str::<Job>(job)?.measure()?;
        println!("{}", serde_json::to_string(&measurement)?);
        return Ok(());
    }
    let paths = [arguments.paths, arguments.problems].concat();
    let mut suite = if paths.is_empty() { Suite::standard()? } else { Suite::of(&paths)? };
    let untouched =
        arguments.solvers.is_empty() && arguments.time_limit.is_none() && arguments.reuse.is_none();
    let scope = if suite.is_complete() && untouched { Scope::Full } else { Scope::Partial };
    let out = arguments.out.as_deref().unwrap_or(exp_common::workspace());
    let mut output = Output::new("bench", out, scope)?;
    let chosen = |solver: &Solver| match arguments.solvers.is_empty() {
        true => *solver != Solver::HighsHipo || hipo::is_installed(),
        false => arguments.solvers.contains(solver),
    };
    if let Some(path) = &arguments.reuse {
        let bytes =
            std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        suite.reused = exp_common::read_rows(&bytes)?;
    }
    suite.solvers = Solver::value_variants().iter().copied().filter(chosen).collect();
    suite.time_limit = arguments.time_limit.unwrap_or(TIME_LIMIT);
    suite.repeats = arguments.repeats.map_or(REPEATS, NonZeroU8::get);

    let ticks = machine::Ticks::now();
    let records = suite.measure();
    let readable = records.iter().any(|record| record.status != Status::Unreadable);
    ensure!(readable, "no problem could be read, so nothing was written");
    let growth = if paths.is_empty() { suite.measure_growth()? } else { Vec::new() };
    let sets = summary::by_set(&records, |set| suite.time_limit_of(set));
    output.csv("bench.csv", &records)?;
    output.csv("bench_summary.csv", sets.iter().flat_map(summary::SetResults::means))?;
    output.csv("bench_growth.csv", &growth)?;
    output.figure("bench_profiles", figures::profiles(&sets));
    let description = format!(
        "HiGHS {}, on {}. Time limit {} s{}.{}",
        actipm_reference::version(),
        machine::description(),
        suite.time_limit.as_secs_f64(),
        if suite.is_complete() {
            format!(", and {} s on `hard`", suite.time_limit_of("hard").as_secs_f64())
        } else {
            String::new()
        },
        ticks.and_then(machine::Ticks::warning).unwrap_or_default()
    );
    output.text("BENCH.md", page::page(&description, &sets, &growth, output.figures_link()));
    println!("{description}\n\n{}", headlines::ratios(&sets).to_markdown());
    output.describe(description)?;
    output.commit()
}

fn main() -> ExitCode {
    exp_common::exit_code(run(Arguments::parse()))
}
