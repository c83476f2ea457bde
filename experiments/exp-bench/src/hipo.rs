//! HiGHS's HiPO, which only its Python package carries.

use std::process::Stdio;
use std::time::Duration;

use actipm_lp::{Bounds, CscMatrix, Model};
use anyhow::{Context, Result, ensure};

use crate::python;
use crate::record::{Record, Status};
use crate::worker::REPEAT_WITHIN;

const SCRIPT: &str = include_str!("hipo.py");

/// Whether Python has highspy, with the extras that HiPO needs.
pub fn is_installed() -> bool {
    let bounds = || vec![Bounds::at_least(1.0)];
    let model = Model::new(CscMatrix::identity(1), vec![1.0], bounds(), bounds());
    let solved = model.ok().and_then(|model| solve(&model, Duration::from_secs(10), 1).ok());
    solved.is_some_and(|record| record.status == Status::Optimal)
}

/// The fastest of up to `repeats` solves. Only the solve is timed.
pub fn solve(model: &Model, time_limit: Duration, repeats: u8) -> Result<Record> {
    let mut file = tempfile::Builder::new().suffix(".mps").tempfile()?;
    let unnamed = model.clone().with_names(Default::default())?;
    actipm_formats::write_mps(&unnamed, &mut std::io::BufWriter::new(&mut file))?;
    let mut command = python::running(SCRIPT);
    let numbers = [time_limit.as_secs_f64(), repeats.into(), REPEAT_WITHIN.as_secs_f64()];
    command.arg(file.path()).args(numbers.map(|it| it.to_string()));
    let output = command.stderr(Stdio::null()).output().context("cannot start Python")?;
    ensure!(output.status.success(), "HiPO ended with {}", output.status);
    // HiPO prints its banner whatever the options say.
    let printed = String::from_utf8_lossy(&output.stdout);
    let (status, objective, seconds, iterations): (Status, f64, f64, usize) =
        serde_json::from_str(printed.lines().last().unwrap_or_default())?;
    Ok(Record {
        status,
        objective: (status == Status::Optimal).then_some(objective),
        seconds: Some(exp_common::rounded(seconds)),
        ipm_iterations: Some(iterations),
        ..Record::default()
    })
}
