//! Times actipm beside HiGHS's dual simplex, IPX and HiPO, all to an optimal basis.

mod expansion;
mod figures;
mod gains;
mod grid;
mod headlines;
mod hipo;
mod journal;
mod machine;
mod noise;
mod page;
mod plan;
mod python;
mod race;
mod rates;
mod record;
mod runner;
mod suite;
mod summary;
mod threads;
mod topics;
mod worker;

use std::num::NonZeroU8;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use actipm_plots::Figure;
use anyhow::{Result, ensure};
use clap::{Parser, ValueEnum};
use exp_common::{Output, Scope};

use crate::grid::Growth;
use crate::journal::Journal;
use crate::plan::{GRID, TIME_LIMIT};
use crate::record::{Record, Solver, Status};
use crate::runner::{Cast, Runner};
use crate::suite::{Group, Standard};
use crate::worker::Job;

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
    /// Run only on these standard sets, in this order; `grid` is one
    #[arg(long, value_name = "SET", value_delimiter = ',')]
    sets: Vec<String>,
    /// Write DIR/results and DIR/figures [default: the workspace]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Give a solve up after this long, and count it as this long [default: 20]
    #[arg(long, value_name = "SECONDS", value_parser = exp_common::seconds)]
    time_limit: Option<Duration>,
    /// Run only these; with PATH or --sets, all of these [default: those that the page needs]
    #[arg(long, value_name = "SOLVER", value_delimiter = ',')]
    solvers: Vec<Solver>,
    /// Keep the fastest of this many solves, of those that start within a tenth of a second
    /// [default: 3]
    #[arg(long, value_name = "N")]
    repeats: Option<NonZeroU8>,
    /// Keep every solve in this CSV file, make only those that it lacks, and report all that it has
    #[arg(long, value_name = "FILE")]
    resume: Option<PathBuf>,
    /// With --resume, also make the chosen solves that the file has
    #[arg(long, requires = "resume")]
    again: bool,
    /// Take HiGHS's solves from this bench.csv where it has them, to save time while tuning
    #[arg(long, value_name = "FILE")]
    reuse: Option<PathBuf>,
    /// Keep the expansion models in this folder, once they are written [default: target/expansion]
    #[arg(long, value_name = "DIR")]
    models: Option<PathBuf>,
    /// Also time the default solve of another build of this program, such as the last release's
    #[arg(long, value_name = "PROGRAM")]
    earlier: Option<PathBuf>,
    /// One measurement, as JSON
    #[arg(long, hide = true)]
    job: Option<String>,
}

impl Arguments {
    fn runner(&self, names_sets: bool) -> Result<Runner> {
        let has_hipo = || {
            hipo::is_installed() || {
                eprintln!("HiPO is left out: Python lacks highspy or highspy-extras.");
                false
            }
        };
        ensure!(
            self.earlier.is_some() || !self.solvers.contains(&Solver::ActipmEarlier),
            "the solver actipm-earlier needs --earlier"
        );
        if let Some(program) = &self.earlier {
            ensure!(program.is_file(), "{} is no program", program.display());
        }
        let is_chosen = |solver: &Solver| match self.solvers.is_empty() {
            true if *solver == Solver::ActipmEarlier => self.earlier.is_some(),
            true => *solver != Solver::HighsHipo || has_hipo(),
            false => self.solvers.contains(solver),
        };
        Ok(Runner {
            solvers: Solver::value_variants().iter().copied().filter(is_chosen).collect(),
            cast: if names_sets && !self.solvers.is_empty() {
                Cast::AsNamed
            } else {
                Cast::Planned
            },
            time_limit: self.time_limit.unwrap_or(TIME_LIMIT),
            repeats: self.repeats.map_or(REPEATS, NonZeroU8::get),
            again: self.again,
            reused: self.reuse.as_deref().map(journal::read).transpose()?.unwrap_or_default(),
            earlier: self.earlier.clone(),
        })
    }
}

/// Whether the journal holds a full run: all that the plans need but HiPO and an earlier build, with the usual limit.
fn is_full(standard: &Standard, journal: &Journal, runner: Runner) -> bool {
    let solvers = Solver::value_variants()
        .iter()
        .copied()
        .filter(|it| ![Solver::HighsHipo, Solver::ActipmEarlier].contains(it));
    let usual = Runner {
        solvers: solvers.collect(),
        cast: Cast::Planned,
        time_limit: TIME_LIMIT,
        ..runner
    };
    standard.is_complete && standard.groups.iter().all(|group| usual.has_finished(group, journal))
}

fn write(mut output: Output, records: Vec<Record>, warning: Option<String>) -> Result<()> {
    let (grids, records): (Vec<_>, Vec<_>) = records.into_iter().partition(|it| it.set == GRID);
    let readable = records.iter().chain(&grids).any(|it| it.status != Status::Unreadable);
    ensure!(readable, "no problem could be read, so nothing was written");
    let growth = Growth::of_all(&grids)?;
    let (sets, grid_sets) = (summary::by_set(&records), summary::by_set(&grids));
    output.csv("bench.csv", &records)?;
    output.csv("bench_summary.csv", sets.iter().flat_map(summary::SetResults::means))?;
    output.csv("bench_growth.csv", &growth)?;
    let mut link = |stem: &str, text: &str, figure: Option<Figure>| {
        figure.map_or(String::new(), |figure| {
            output.figure(stem, figure);
            format!("\n![{text}]({}/{stem}.svg)\n", output.figures_link())
        })
    };
    let with_grids: Vec<_> = sets.iter().chain(&grid_sets).collect();
    let links = page::Figures {
        held_out: link(
            "bench_held_out",
            "The lead on each model that was not tuned on",
            figures::held_out(&sets),
        ),
        profiles: link("bench_profiles", "Performance profiles", figures::profiles(&sets)),
        sizes: link("bench_sizes", "Time and memory against size", figures::sizes(&with_grids)),
    };
    let description = page::description(&sets) + &warning.unwrap_or_default();
    output.text("BENCH.md", page::page(&description, &sets, &growth, links));
    let ratios = headlines::ratios(&sets).to_markdown();
    println!("{description}\n\n{ratios}{}{}", page::gains(&sets), topics::all(&sets));
    output.describe(description)?;
    output.commit()
}

fn run(arguments: Arguments) -> Result<()> {
    if let Some(job) = &arguments.job {
        let measurement = serde_json::from_str::<Job>(job)?.measure()?;
        println!("{}", serde_json::to_string(&measurement)?);
        return Ok(());
    }
    let kept = arguments.models.clone().unwrap_or(exp_common::workspace().join("target/expansion"));
    let own = suite::of_paths(&[&arguments.paths[..], &arguments.problems].concat(), &kept)?;
    let names_sets = !(own.is_empty() && arguments.sets.is_empty());
    let standard = match own.is_empty() || !arguments.sets.is_empty() {
        true => suite::standard(&kept)?,
        false => Standard { groups: Vec::new(), is_complete: false },
    };
    let mut chosen: Vec<&Group> = standard.groups.iter().filter(|_| !names_sets).collect();
    for name in &arguments.sets {
        let found = standard.groups.iter().find(|group| group.name == *name);
        chosen.push(found.ok_or_else(|| anyhow::anyhow!("there is no standard set {name} here"))?);
    }
    chosen.extend(&own);
    let out = arguments.out.as_deref().unwrap_or(exp_common::workspace());
    // Better to fail now than after the solves.
    Output::new("bench", out, Scope::Partial)?;
    let mut journal =
        arguments.resume.as_deref().map(Journal::open).transpose()?.unwrap_or_default();
    let (runner, ticks) = (arguments.runner(names_sets)?, machine::Ticks::now());
    runner.measure(&chosen, &mut journal)?;

    let is_full = arguments.reuse.is_none() && is_full(&standard, &journal, runner);
    let output = Output::new("bench", out, if is_full { Scope::Full } else { Scope::Partial })?;
    let groups: Vec<_> = standard.groups.into_iter().chain(own).collect();
    write(output, journal.into_records(&groups), ticks.and_then(machine::Ticks::warning))
}

fn main() -> ExitCode {
    exp_common::exit_code(run(Arguments::parse()))
}
