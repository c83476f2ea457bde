//! Could conjugate gradients, preconditioned by a basis, replace a nearly dense factor in the IPM's later
//! iterations? This measures them beside the IPM, which keeps to its own steps.

mod basis;
mod gradients;
mod system;
mod trial;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use exp_common::{Cell, Problem, Set, Table, data_folder, is_held_out};

use crate::gradients::MAX_STEPS;
use crate::trial::{Attempt, Iterate};

/// An iteration needs at least the predictor's solve and the corrector's.
const SOLVES: f64 = 2.0;

/// Tries a basis as the preconditioner for the normal equations, where the factor is nearly dense.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// Folders or files of models [default: the set `wide` in ACTIPM_DATA_DIR, but for its held-out
    /// quarter]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
}

fn problems(paths: &[PathBuf]) -> Result<Vec<Problem>> {
    if !paths.is_empty() {
        return Problem::files(Set::User, paths);
    }
    let folder = data_folder("wide").context("no models: name some")?;
    let all = Problem::files(Set::User, &[folder])?.into_iter().enumerate();
    Ok(all.filter(|it| !is_held_out(it.0)).map(|it| it.1).collect())
}

fn cells(iterates: &[Iterate], of: fn(&Iterate) -> &Attempt) -> [Cell; 6] {
    let total = |seconds: &dyn Fn(&Iterate) -> f64| iterates.iter().map(seconds).sum::<f64>();
    let (direct, choosing) = (total(&|it| it.direct), total(&|it| of(it).choosing));
    let solving = SOLVES * total(&|it| of(it).solving);
    let mut steps: Vec<_> = iterates.iter().map(|it| of(it).steps.unwrap_or(usize::MAX)).collect();
    steps.sort_unstable();
    let median = match steps[steps.len() / 2] {
        usize::MAX => format!("over {MAX_STEPS}"),
        steps => steps.to_string(),
    };
    let solved = iterates.iter().filter(|it| of(it).steps.is_some()).count();
    let mean = |seconds: f64| Cell::number(1e3 * seconds / iterates.len() as f64, 0);
    [
        format!("{solved} of {}", iterates.len()).into(),
        median.into(),
        mean(choosing),
        mean(solving),
        mean(direct),
        Cell::number((choosing + solving) / direct, 1),
    ]
}

fn run(arguments: Arguments) -> Result<()> {
    let caption = "The median steps of a solve, and the processor's mean milliseconds for an iterate. \
        A solve that was given up counts for the time that it had.";
    let headers = [
        "model",
        "basis",
        "iterates solved",
        "steps",
        "the basis",
        "two solves",
        "the IPM's iteration",
        "both over that",
    ];
    let mut table = Table::new(caption, headers).with_text_columns(2);
    for problem in problems(&arguments.paths)? {
        let Some(path) = problem.path() else { continue };
        let model = actipm_formats::read_path(path, &Default::default())?.model;
        let iterates = trial::later_iterates(&model).with_context(|| problem.name.clone())?;
        if iterates.is_empty() {
            continue;
        }
        let predicted = cells(&iterates, |it| &it.predicted);
        for (basis, cells) in
            [("predicted", predicted), ("improved", cells(&iterates, |it| &it.improved))]
        {
            table.push([problem.name.as_str().into(), basis.into()].into_iter().chain(cells));
        }
    }
    print!("{}", table.to_markdown());
    Ok(())
}

fn main() -> ExitCode {
    exp_common::exit_code(run(Arguments::parse()))
}
