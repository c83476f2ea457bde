//! `actipm solve`.

mod arguments;
mod listing;
mod reason;
mod summary;

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use actipm::files::{write_highs_basis, write_mps_basis};
use actipm::{Basis, Certificate, Explanation, Limits, Model, Report, SolveOptions};
use anyhow::Result;
pub use arguments::Arguments;

use self::listing::Listing;
use self::reason::Reason;
use self::summary::{Summary, Work};
use crate::output::{TABLE_FORMATS, TableFormat};
use crate::session::Session;
use crate::status::Verdict;
use crate::{Style, json};

/// A model of at most so many columns and rows is listed without `--values`.
const LISTED_UP_TO: usize = 40;

type BasisWriter = fn(&Model, &Basis, &mut dyn Write) -> io::Result<()>;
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
    if let actipm::Method::Paper(ipm) | actipm::Method::Ranked(ipm) = &options.method {
        arguments.parameters.idle(ipm).into_iter().for_each(|warning| session.warn(warning));
    }

    let model = session.read()?;
    let (report, work) = match &model {
        Ok(model) => solve(&session, model.clone(), options),
        Err(verdict) => (Err(verdict.clone()), Work::default()),
    };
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
    let is_shown = arguments.values || (is_small && style == Style::Text);
    let wanted = solved.filter(|_| is_shown || solution_file.is_some());
    let listing = wanted.and_then(|(model, report)| Listing::new(model, report));
    session.save(&solution_file, listing.as_ref(), |listing, format, out| match format {
        TableFormat::Csv => listing.write_csv(out),
        TableFormat::Json => listing.write_json(out),
    });
    let basis = solved.and_then(|(model, report)| Some((model, &report.solution()?.basis)));
    session.save(&basis_file, basis, |(model, basis), write, out| write(model, basis, out));

    let shown = listing.as_ref().filter(|_| is_shown);
    let status = verdict.status;
    let summary =
        Summary::new(verdict, arguments.method(), model, report.as_ref().ok(), &work, &session);
    session.finish(status, |out| match style {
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
    model: Arc<Model>,
    options: SolveOptions,
) -> (Result<Report, Verdict>, Work) {
    let (started, log) = (Instant::now(), session.log);
    let shared = Arc::new(Mutex::new(Work::default()));
    let tally = shared.clone();
    let report = session.watch(move || {
        actipm::solve_with(&model, &options, |event| {
            log.event(event);
            if let Ok(Work { route, statistics, .. }) = tally.lock().as_deref_mut() {
                event.tally(route, statistics);
            }
        })
    });
    let report = report.and_then(|report| Ok(report?));
    let mut work = shared.lock().map(|work| *work).unwrap_or_default();
    if let Ok(report) = &report {
        (work.route, work.statistics) = (report.route(), *report.statistics());
    }
    work.seconds = started.elapsed().as_secs_f64();
    (report, work)
}

/// The search for a conflict stops itself at the limits. If it has to be left behind all the same,
/// the certificate's own bounds are the conflict.
fn explain(session: &Session, model: &Arc<Model>, certificate: &Certificate) -> Explanation {
    let (shared, proof, limits) = (model.clone(), certificate.clone(), session.limits.clone());
    session.watch(move || actipm::explain(&shared, &proof, &limits)).unwrap_or_else(|_| {
        actipm::explain(model, certificate, &Limits::new(Some(Duration::ZERO), None))
    })
}

/// The status of `report`, with its cause if that can be said in a line.
pub fn verdict(model: Option<&Model>, report: &Report) -> Verdict {
    let message = match (model, report.certificate()) {
        (Some(model), Some(&Certificate::CrossedBounds(variable))) => {
            Some(format!("the lower bound of {} exceeds its upper bound", model.describe(variable)))
        }
        _ => report.failure().map(str::to_owned),
    };
    Verdict { status: report.status().into(), message }
}
