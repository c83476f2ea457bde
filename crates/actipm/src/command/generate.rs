//! `actipm generate`.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::files::{write_lp, write_mps};
use crate::{Model, RandomSet};
use anyhow::{Context, Result, ensure};
use serde::Serialize;

use crate::command::input::Outline;
use crate::command::output::Output;
use crate::command::status::Status;
use crate::command::{Style, json, terminal};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Set {
    /// Built around a feasible point
    Ts1,
    /// Built around a primal and dual degenerate solution
    Ts2,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The test set
    #[arg(ignore_case = true)]
    set: Set,
    /// The seed of the set
    #[arg(long, value_name = "N", default_value_t = crate::DEFAULT_SEED)]
    seed: u64,
    /// Which of the set's problems, from 0
    #[arg(long, value_name = "K", default_value_t = 0)]
    index: u32,
    /// Write to this .mps or .lp file, and not as MPS to standard output
    #[arg(short, long, alias = "out", value_name = "PATH")]
    output: Option<PathBuf>,
}

type Writer = fn(&Model, &mut dyn Write) -> io::Result<()>;
const FORMATS: &[(&str, Writer)] =
    &[("mps", |model, out| write_mps(model, out)), ("lp", |model, out| write_lp(model, out))];

#[derive(Serialize)]
struct Summary {
    status: Status,
    model: Outline,
}

pub fn run(arguments: &Arguments, style: Style) -> Result<i32> {
    let output = Output::checked("--output", arguments.output.as_deref(), FORMATS, None)?;
    let set = match arguments.set {
        Set::Ts1 => RandomSet::Ts1,
        Set::Ts2 => RandomSet::Ts2,
    };
    let model = crate::generate(set, arguments.seed, arguments.index);
    let summary = Summary { status: Status::Generated, model: Outline::of(&model) };
    match &output {
        Some(output) => output.write(|out| (output.format)(&model, out))?,
        None => ensure!(style == Style::Text, "--json needs --output, as the place for the model"),
    }
    terminal::print(|out| match (output, style) {
        (None, _) => write_mps(&model, out),
        (Some(_), Style::Json) => json::write_line(&summary, out),
        (Some(_), Style::Text) => Ok(()),
    })
    .context("standard output could not be written")?;
    Ok(summary.status.exit_code())
}
