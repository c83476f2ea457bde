//! The `actipm` command.

mod arguments;
mod bound;
mod generate;
mod input;
mod json;
mod log;
mod output;
mod predict;
mod session;
mod solve;
mod status;
mod terminal;
mod text;
mod unfinished;

use std::ffi::OsString;
use std::time::Instant;

use crate::files::ReadError;
use clap::{Parser, Subcommand};
use serde::Serialize;

pub use self::arguments::Parameters;
pub use self::log::{Log, Objective, closing_line};
pub use self::predict::families::family;
pub use self::predict::method::Method as PredictMethod;
use self::status::Status;
pub use self::unfinished::write_unfinished_csv;
pub use crate::STACK_BYTES;

/// Predict the active set of a linear or convex quadratic program, and solve it exactly
#[derive(Parser)]
#[command(name = "actipm", version, propagate_version = true, after_help = EXIT_STATUSES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object on standard output
    #[arg(long, global = true, display_order = 100)]
    json: bool,
}

const EXIT_STATUSES: &str = "Exit status: 0 for an answer (also infeasible or unbounded), 1 for a \
    limit or a numerical failure, 2 for bad input or usage, 130 after Ctrl-C.";

#[derive(Subcommand)]
enum Command {
    /// Predict which bounds and rows are active at the optimum
    Predict(predict::Arguments),
    /// Solve to an optimal basis, or for a QP an exact active set, or prove that there is no optimum
    Solve(solve::Arguments),
    /// Write a random problem of the paper's test sets
    Generate(generate::Arguments),
}

/// The form of standard output.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Text,
    Json,
}

#[derive(Serialize)]
struct Refusal {
    status: Status,
    message: String,
    line: Option<usize>,
}

impl Refusal {
    fn print(message: String, line: Option<usize>) {
        let refusal = Self { status: Status::Refused, message, line };
        // The exit status and standard error already say that the run failed.
        let _ = terminal::print(|out| json::write_line(&refusal, out));
    }
}

fn usage(error: &clap::Error, words: &[OsString]) -> i32 {
    let _ = error.print();
    if error.use_stderr() && words.iter().any(|word| word == "--json") {
        let rendered = error.to_string();
        let cause = rendered.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        Refusal::print(cause.split_whitespace().collect::<Vec<_>>().join(" "), None);
    }
    error.exit_code()
}

fn run(arguments: Arguments, started: Instant) -> i32 {
    let style = if arguments.json { Style::Json } else { Style::Text };
    let is_quiet = match &arguments.command {
        Command::Predict(arguments) => arguments.common.quiet,
        Command::Solve(arguments) => arguments.common.quiet,
        Command::Generate(_) => true,
    };
    let outcome = match arguments.command {
        Command::Predict(arguments) => predict::run(&arguments, style, started),
        Command::Solve(arguments) => solve::run(&arguments, style, started),
        Command::Generate(arguments) => generate::run(&arguments, style),
    };
    outcome.unwrap_or_else(|error| {
        let message = format!("{error:#}");
        terminal::say(&format!("error: {message}"));
        Log { started, is_quiet, say: &terminal::say }.close(Status::Refused, Objective::None);
        if style == Style::Json {
            Refusal::print(message, error.downcast_ref().and_then(ReadError::line));
        }
        Status::Refused.exit_code()
    })
}

/// Runs the command line `words`, the first of which is the program's name, and ends the process.
pub fn main(words: Vec<OsString>) -> ! {
    let started = Instant::now();
    let code = Arguments::try_parse_from(&words)
        .map_or_else(|error| usage(&error, &words), |it| run(it, started));
    session::exit(code)
}
