//! The paper's way to a vertex: its IPM, a basis from the last iterate, the simplex method.

use std::time::{Duration, Instant};

use actipm_lp::{Basis, Model};
use actipm_solver::{Options, Statistics, solve_from_basis};

use super::{Event, Report, Route, pass_on};
use crate::{Error, PredictOptions, Stepper};

type ChooseBasis = fn(&Stepper) -> Result<Basis, Error>;

pub(super) fn solve(
    model: &Model,
    ipm: &PredictOptions,
    choose: ChooseBasis,
    options: &Options,
    observer: &mut dyn FnMut(Event),
) -> Report {
    let ipm = ipm.clone().with_limits(options.limits.clone());
    let mut before = Statistics::default();
    let start = starting_basis(model, &ipm, choose, &mut before, observer);
    let mut report = match &start {
        Err(Error::Halted(halt)) => Report::halted(*halt),
        _ => {
            if let Err(reason) = &start {
                observer(Event::FellBack(&reason.to_string()));
            }
            let log = &mut |event| pass_on(event, observer);
            let basis = start.as_ref().ok().map(|(basis, _)| basis);
            Report::of(solve_from_basis(model, basis, options, log))
        }
    };
    match start {
        Ok((_, route)) if report.route == Route::Ipm => report.route = route,
        Err(Error::NoOptimum(_)) if report.certificate().is_some() => {
            report.route = Route::Presolve
        }
        _ => {}
    }
    report.statistics.ipm_iterations = before.ipm_iterations;
    let times = &mut report.statistics.times;
    times.analysis += before.times.analysis;
    times.ipm += before.times.ipm;
    times.crossover += before.times.crossover;
    report
}

fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let result = work();
    *total += started.elapsed();
    result
}

/// The basis, and the route that it stands for.
fn starting_basis(
    model: &Model,
    ipm: &PredictOptions,
    choose: ChooseBasis,
    statistics: &mut Statistics,
    observer: &mut dyn FnMut(Event),
) -> Result<(Basis, Route), Error> {
    let times = &mut statistics.times;
    let mut stepper = timed(&mut times.analysis, || Stepper::new(model, ipm))?;
    observer(Event::PaperIteration(&stepper));
    while timed(&mut times.ipm, || stepper.step().map(|next| next.is_some()))? {
        statistics.ipm_iterations += 1;
        observer(Event::PaperIteration(&stepper));
    }
    let route = if stepper.iterate().is_some() { Route::Ipm } else { Route::Presolve };
    Ok((timed(&mut times.crossover, || choose(&stepper))?, route))
}
