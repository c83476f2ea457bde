//! Solving, and how that ended.

use std::ffi::c_char;

use actipm::log::{Objective, closing_line};
use actipm::{Event, Report, SolveOptions, Solver, Status};

use crate::boundary::Checked;
use crate::callback::{Link, Watch};
use crate::codes::{
    ACTIPM_MODEL_STATUS_INFEASIBLE, ACTIPM_MODEL_STATUS_INTERRUPT,
    ACTIPM_MODEL_STATUS_ITERATION_LIMIT, ACTIPM_MODEL_STATUS_NOTSET, ACTIPM_MODEL_STATUS_OPTIMAL,
    ACTIPM_MODEL_STATUS_SOLVE_ERROR, ACTIPM_MODEL_STATUS_TIME_LIMIT, ACTIPM_MODEL_STATUS_UNBOUNDED,
    ACTIPM_STATUS_ERROR, ActipmInt, int,
};
use crate::handle::{Actipm, State, ask, call, call_with_warnings};
use crate::pointers::{fill, text};

/// The code and the words for how a run ended.
pub fn ending(report: &Report) -> (ActipmInt, &'static str) {
    match report.status() {
        Status::Optimal => (ACTIPM_MODEL_STATUS_OPTIMAL, "optimal"),
        Status::Infeasible => (ACTIPM_MODEL_STATUS_INFEASIBLE, "infeasible"),
        Status::Unbounded => (ACTIPM_MODEL_STATUS_UNBOUNDED, "unbounded"),
        Status::TimeLimit => (ACTIPM_MODEL_STATUS_TIME_LIMIT, "time limit"),
        Status::IterationLimit => (ACTIPM_MODEL_STATUS_ITERATION_LIMIT, "iteration limit"),
        Status::Interrupted => (ACTIPM_MODEL_STATUS_INTERRUPT, "interrupted"),
        _ => (ACTIPM_MODEL_STATUS_SOLVE_ERROR, "numerical failure"),
    }
}

fn solve(
    solver: &mut Solver,
    options: &SolveOptions,
    link: &Link,
) -> Result<Report, actipm::Error> {
    let report = solver.solve_with(options, |event| {
        link.log.event(event);
        if let Event::Iteration { progress, unsettled, .. } = event {
            link.iteration(progress, unsettled);
        }
    })?;
    let last = report.last_iterate.as_ref().map(|it| it.objective);
    let (objective, time) = (Objective::new(report.objective(), last), link.log.started.elapsed());
    link.log.line(&closing_line(ending(&report).1, objective, time.as_secs_f64()));
    Ok(report)
}

fn run(state: &mut State) -> Checked<Vec<String>> {
    state.report = None;
    let watch = Watch::new(state);
    let (solver, options) =
        (&mut state.solver, state.options.solve.clone().with_limits(watch.limits.clone()));
    // Starting a thread takes as long as a small re-solve.
    let report = match state.listener.is_none().then(|| solver.try_warm(&options)).flatten() {
        Some(report) => report,
        None => watch.run(|link| solve(solver, &options, link))??,
    };
    if let Some(last) = &report.last_iterate {
        state.prediction = Some(last.predicted.clone());
    }
    let report = state.report.insert(report);
    if let Some(cause) = report.failure() {
        return Err(format!("numerical failure: {cause}").into());
    }
    let mut warnings = report.warnings(state.solver.model());
    if report.values().is_none() && report.certificate().is_none() {
        warnings.push(format!("the run was stopped: {}", ending(report).1));
    }
    Ok(warnings)
}

/// Solves the model, starting from the last optimum or from where the last run was stopped. A proof
/// that there is no optimum is OK too, so look at actipm_getModelStatus. It warns if a limit or the
/// callback stopped it, or if the answer holds only up to rounding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_run(solver: *mut Actipm) -> ActipmInt {
    // SAFETY: by the header's rules it is null or live.
    unsafe { call_with_warnings(solver, run) }
}

/// Returns an ACTIPM_MODEL_STATUS_*, or ACTIPM_STATUS_ERROR. A change to the model makes it NOTSET.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getModelStatus(solver: *const Actipm) -> ActipmInt {
    let work = |state: &mut State| {
        Ok(state.report.as_ref().map_or(ACTIPM_MODEL_STATUS_NOTSET, |it| ending(it).0))
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { ask(solver, work) }.unwrap_or(ACTIPM_STATUS_ERROR)
}

fn work_done(report: &Report, name: &str) -> Checked<usize> {
    let work = report.statistics();
    let counts = [
        ("ipm_iteration_count", work.ipm_iterations),
        ("crossover_iteration_count", work.pushes.primal + work.pushes.dual),
        ("simplex_iteration_count", work.simplex_iterations),
        ("qp_iteration_count", work.active_set_iterations),
        ("working_set_round_count", work.working_set_rounds),
    ];
    let error = || format!("there is no info {name:?}, only {}", counts.map(|it| it.0).join(", "));
    Ok(counts.iter().find(|it| it.0 == name).ok_or_else(error)?.1)
}

/// Gives the last run's `ipm_iteration_count`, `crossover_iteration_count`,
/// `simplex_iteration_count`, `qp_iteration_count` or `working_set_round_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getIntInfoValue(
    solver: *const Actipm,
    info: *const c_char,
    value: *mut ActipmInt,
) -> ActipmInt {
    let work = |state: &mut State| {
        // SAFETY: by the header's rules each is null, or a string and room for one number.
        unsafe { fill(value, [int(work_done(state.report()?, text("info", info)?)?)]) };
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}
