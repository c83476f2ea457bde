//! The entry points of the first release, whose events own their data.

#![allow(deprecated, reason = "this module defines the deprecated items")]

use actipm_crossover::Pushes;
use actipm_ipm::{FactorSize, Progress};
use actipm_lp::{Basis, Model};

use crate::pipeline::{self, Origin};
use crate::{Fallback, Report, Route, SolveEvent, SolveOptions};

/// The solver's settings.
pub type Options = SolveOptions;

/// Something for a log.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[deprecated(note = "use `SolveEvent`")]
pub enum Event {
    /// Presolve left a model of this size.
    Presolved {
        /// Its rows.
        rows: usize,
        /// Its columns.
        columns: usize,
        /// Its nonzeros.
        nonzeros: usize,
    },
    /// The symbolic analysis is done.
    Analysed(FactorSize),
    /// The IPM reached an iterate.
    Iteration {
        /// Its measures, with the objectives in the model's own sense.
        progress: Progress,
        /// The bounds whose prediction has not settled.
        unsettled: usize,
    },
    /// The push phases are done.
    Pushed(Pushes),
    /// A run of the simplex method took this many iterations.
    Simplex(usize),
    /// The simplex method starts afresh.
    FellBack(Fallback),
}

fn run(
    model: &Model,
    origin: Origin,
    options: &Options,
    observer: &mut dyn FnMut(Event),
) -> Report {
    pipeline::solve(model, origin, None, options, &mut |event| {
        observer(match event {
            SolveEvent::Presolved { rows, columns, nonzeros } => {
                Event::Presolved { rows, columns, nonzeros }
            }
            SolveEvent::Analysed(factor) => Event::Analysed(factor),
            SolveEvent::Iteration { progress, unsettled } => {
                Event::Iteration { progress, unsettled }
            }
            SolveEvent::Pushed(pushes) => Event::Pushed(pushes),
            SolveEvent::Simplex(iterations) => Event::Simplex(iterations),
            SolveEvent::Abandoned(reason) => Event::FellBack(reason.clone()),
            _ => return,
        });
    })
}

/// As [`solve_with`](crate::solve_with), in the current rayon pool.
#[deprecated(note = "use `solve_with`")]
pub fn solve(model: &Model, options: &Options, observer: &mut dyn FnMut(Event)) -> Report {
    run(model, Origin::Method, options, observer)
}

/// Finishes by the simplex method from a basis that an IPM predicted. With no basis it is the
/// fallback alone.
#[deprecated(note = "use `warm_start`")]
pub fn solve_from_basis(
    model: &Model,
    basis: Option<&Basis>,
    options: &Options,
    observer: &mut dyn FnMut(Event),
) -> Report {
    let mut report = run(model, basis.map_or(Origin::Nothing, Origin::Basis), options, observer);
    if report.route == Route::WarmStart {
        report.route = Route::Ipm;
    }
    report
}
