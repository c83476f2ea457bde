//! `actipm solve`.

mod arguments;
pub(super) mod entries;
pub(super) mod listing;
mod reason;
mod start;
mod summary;
mod work;

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::files::{write_highs_basis, write_mps_basis};
use crate::{
    Basis, Certificate, Event, Explanation, Limits, Model, Ranging, Report, SolveOptions, Start,
};
use anyhow::Result;
pub use arguments::Arguments;

use self::listing::Listing;
use self::reason::Reason;
use self::start::Fit;
use self::summary::Summary;
use self::work::Work;
use crate::command::log::Objective;
use crate::command::output::TABLE_FORMATS;
use crate::command::session::Session;
use crate::command::status::Verdict;
use crate::command::unfinished::{self, Shown};
use crate::command::{Style, json};

/// A model of at most so many columns and rows is listed without `--values`.
const LISTED_UP_TO: usize = 40;

const INEXACT: &str = "no exact optimum was found, so this is the IPM's point: it is within the \
    tolerances, but does not reach its bounds, and has no active set";

pub(super) type BasisWriter = fn(&Model, &Basis, &mut dyn Write) -> io::Result<()>;
const HIGHS: BasisWriter = |model, basis, out| write_highs_basis(model, basis, out);
const BASIS_FORMATS: &[(&str, BasisWriter)] = &[
    ("bas", |model, basis, out| write_mps_basis(model, basis, out)),
    ("highs", HIGHS),
    ("hbas", HIGHS),
    ("basis", HIGHS),
    ("txt", HIGHS),
];

pub fn run(arguments: &Arguments, style: Style, started: Instant) -> Result<i32> {
    let mut session = Session::new(&arguments.common, started)?;
    let options = arguments.options()?.with_limits(session.limits.clone());
    let solution_file = session.output("--solution", &arguments.solution, TABLE_FORMATS)?;
    let basis_file = session.output("--basis", &arguments.basis, BASIS_FORMATS)?;
    if let crate::Method::Paper(ipm) | crate::Method::Ranked(ipm) = &options.method {
        arguments.parameters.idle(ipm).into_iter().for_each(|warning| session.warn(warning));
    }

    let model = session.read()?;
    if model.as_ref().is_ok_and(|it| it.is_quadratic()) {
        arguments.check_for_qp()?;
    }
    let start = match (&model, &arguments.start) {
        (Ok(model), Some(path)) => start::read(&mut session, path, model)?.map(Some),
        _ => Ok(None),
    };
    let (report, mut work) = match (&model, start) {
        (Ok(model), Ok(start)) => solve(&session, arguments, model.clone(), start, options),
        (Err(verdict), _) => (Err(verdict.clone()), Work::default()),
        (_, Err(verdict)) => (Err(verdict), Work::default()),
    };
    let was_solve_interrupted = session.is_interrupted();
    match &report {
        Err(verdict) => session.check_refusal(verdict)?,
        Ok(report)
            if report.interior().is_some()
                && report.doubt.is_none()
                && !arguments.is_crossover_off() =>
        {
            session.warn(INEXACT.into());
        }
        Ok(_) => {}
    }
    let fit = model.as_ref().ok().zip(work.differences.take());
    let fit = fit.map(|(model, it)| Fit::report(&mut session, model, it, work.statistics.start));
    if let (Ok(model), Ok(report)) = (&model, &report) {
        report.warnings(model).into_iter().for_each(|warning| session.warn(warning));
    }
    let vertex = report.as_ref().ok().and_then(Report::solution).filter(|_| arguments.ranging);
    let ranged = model.as_ref().ok().zip(vertex);
    let ranging = ranged.and_then(|(model, it)| ranging(&mut session, model, &it.basis));
    let certificate =
        report.as_ref().ok().and_then(Report::certificate).filter(|_| arguments.explain);
    let explanation =
        model.as_ref().ok().zip(certificate).map(|(model, it)| explain(&session, model, it));
    let model = model.as_deref().ok();
    let reason = model.zip(explanation.as_ref()).map(|(model, it)| Reason::new(model, it));
    let reason = arguments.explain.then(|| reason.unwrap_or_default());
    let solved = model.zip(report.as_ref().ok());
    let verdict = match &report {
        Ok(report) => verdict(model, report),
        Err(verdict) => verdict.clone(),
    };

    let is_small = model.is_some_and(|it| it.column_count() + it.row_count() <= LISTED_UP_TO);
    let needs_a_place = ranging.is_some() && solution_file.is_none();
    let is_shown = arguments.values || needs_a_place || (is_small && style == Style::Text);
    let wanted = solved.filter(|_| is_shown || solution_file.is_some());
    let listing = wanted.and_then(|(model, report)| Listing::new(model, report, ranging.as_ref()));
    let status = verdict.status;
    let stopped = solved.and_then(|(model, report)| Some((model, report.last_iterate.as_ref()?)));
    if was_solve_interrupted {
        // Another signal drops the files; the first only ended the solve.
        session.forget_interrupt();
    }
    let mut saved_in = None;
    match (stopped, &solution_file) {
        (Some((model, last)), Some(file)) => {
            saved_in = unfinished::save_solution(&mut session, file, model, last, status);
        }
        _ => session.save(&solution_file, listing.as_ref(), Listing::write),
    }
    let basis = solved.and_then(|(model, report)| Some((model, &report.solution()?.basis)));
    match (stopped.and_then(|(model, last)| Some((model, last.basis.as_ref()?))), &basis_file) {
        (Some((model, basis)), Some(file)) => {
            unfinished::save_basis(&mut session, file, model, basis)
        }
        _ => {
            session.save(&basis_file, basis, |(model, basis), write, out| write(model, basis, out))
        }
    }

    let asked_for = stopped.filter(|_| arguments.values);
    let listing = listing
        .filter(|_| is_shown)
        .or_else(|| asked_for.map(|(model, last)| Listing::of_last_iterate(model, last, status)));
    let (shown, last) = (listing.as_ref(), stopped.map(|it| it.1));
    let optimal = report.as_ref().ok().and_then(Report::objective);
    let objective = Objective::new(optimal, last.map(|it| it.objective));
    let summary =
        Summary::new(verdict, arguments.method(), model, report.as_ref().ok(), &work, &session)
            .with_start(fit.as_ref())
            .with_last_iterate(last.map(|it| Shown::new(it, saved_in)));
    session.finish(status, objective, |out| match style {
        Style::Json => json::write_line(&summary.with(shown, reason.as_ref()), out),
        Style::Text => {
            shown.map_or(Ok(()), |listing| listing.write_text(out))?;
            reason.as_ref().map_or(Ok(()), |it| it.write_text(io::stdout().is_terminal(), out))?;
            summary.write_text(out)
        }
    })
}

/// The report, and the work done, which is known even if the solve had to be left behind.
fn solve(
    session: &Session,
    arguments: &Arguments,
    model: Arc<Model>,
    start: Option<Start>,
    options: SolveOptions,
) -> (Result<Report, Verdict>, Work) {
    let (started, log) = (Instant::now(), session.log);
    let shared = Arc::new(Mutex::new(Work::default()));
    let tally = shared.clone();
    // The simplex method has a point from the outset, but the IPM only after a step.
    let may_be_simplex = start.is_some() || matches!(options.method, crate::Method::Simplex);
    let has_something_to_save = || {
        let has_stepped = shared.lock().is_ok_and(|work| work.statistics.ipm_iterations > 0);
        (arguments.solution.is_some() || arguments.basis.is_some())
            && (may_be_simplex || has_stepped)
    };
    let run = move || {
        let observer = |event: Event| {
            log.event(event);
            if let Ok(work) = tally.lock().as_deref_mut() {
                work.count(event, started.elapsed());
            }
        };
        match &start {
            Some(start) => crate::solve_from(&model, start, &options, observer),
            None => crate::solve_with(&model, &options, observer),
        }
    };
    let report = session.watch_or_wait(run, has_something_to_save).and_then(|report| Ok(report?));
    let mut work = shared.lock().map(|work| work.clone()).unwrap_or_default();
    work.charge(started.elapsed());
    if let Ok(report) = &report {
        (work.route, work.statistics) = (report.route(), *report.statistics());
    }
    (report, work)
}

/// The ranges, or a warning that there are none: the solution is worth having without them.
fn ranging(session: &mut Session, model: &Arc<Model>, basis: &Basis) -> Option<Ranging> {
    let (model, basis, limits) = (model.clone(), basis.clone(), session.limits.clone());
    let found = session.watch(move || crate::ranging(&model, &basis, &limits));
    let found = found.and_then(|found| Ok(found?));
    found.map_err(|verdict| session.warn(format!("there is no ranging: {}", verdict.text()))).ok()
}

/// The search for a conflict stops itself at the limits. If it has to be left behind all the same,
/// the certificate's own bounds are the conflict.
fn explain(session: &Session, model: &Arc<Model>, certificate: &Certificate) -> Explanation {
    let (shared, proof, limits) = (model.clone(), certificate.clone(), session.limits.clone());
    session.watch(move || crate::explain(&shared, &proof, &limits)).unwrap_or_else(|_| {
        crate::explain(model, certificate, &Limits::new(Some(Duration::ZERO), None))
    })
}

/// The status of `report`, with its cause if that can be said in a line.
pub fn verdict(model: Option<&Model>, report: &Report) -> Verdict {
    let message = match (model, report.certificate()) {
        (Some(model), Some(&Certificate::CrossedBounds(variable))) => {
            Some(format!("the lower bound of {} exceeds its upper bound", model.describe(variable)))
        }
        (Some(model), _) if report.interior().is_some() && model.is_quadratic() => {
            Some("an interior solution, with no exact active set".into())
        }
        _ if report.interior().is_some() => Some("an interior solution, not a vertex".into()),
        _ => report.failure().map(str::to_owned),
    };
    Verdict { status: report.status().into(), message }
}
