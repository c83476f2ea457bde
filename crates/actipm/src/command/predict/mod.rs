//! `actipm predict`.

pub mod families;
mod findings;
pub mod method;
mod plot;
mod summary;

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Instant;

use crate::{Activity, Ending, PredictOptions, Prediction, PredictorKind, Stop};
use anyhow::{Result, ensure};

use self::findings::{Check, Findings, Latest};
use self::method::Method;
use self::summary::Summary;
use crate::command::arguments::{Common, Parameters};
use crate::command::log::Objective;
use crate::command::output::{TABLE_FORMATS, TableFormat};
use crate::command::session::Session;
use crate::command::status::Status;
use crate::command::unfinished::{self, Shown};
use crate::command::{Style, json};

#[derive(clap::Args)]
pub struct Arguments {
    /// The predictor and perturbations to start from [default: best; with --predictor paper or
    /// cutoff, paper]
    #[arg(long, ignore_case = true)]
    method: Option<Method>,
    /// Score each iteration against the actual active sets: HiGHS's, or for a QP the solver's own
    #[arg(long)]
    check: bool,
    /// Draw those scores in this .svg or .png file; implies --check
    #[arg(long, value_name = "PATH")]
    plot: Option<PathBuf>,
    /// Also write the prediction to this .csv or .json file
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Write the last iterate to this .csv or .json file, from which `solve --start` goes on
    #[arg(long, value_name = "PATH")]
    solution: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    parameters: Parameters,
}

pub fn run(arguments: &Arguments, style: Style, started: Instant) -> Result<i32> {
    let mut session = Session::new(&arguments.common, started)?;
    let method = Method::chosen(arguments.method, &arguments.parameters);
    let options = method.options(&arguments.parameters);
    let options =
        options.with_limits(session.limits.clone()).with_strictness(arguments.common.strictness());
    options.validate()?;
    let plot_file = session.output("--plot", &arguments.plot, plot::FORMATS)?;
    let table_file = session.output("--output", &arguments.output, TABLE_FORMATS)?;
    let solution_file = session.output("--solution", &arguments.solution, TABLE_FORMATS)?;
    ensure!(
        arguments.solution.is_none() || arguments.solution != arguments.output,
        "--solution and --output name the same file"
    );
    arguments.parameters.idle(&options).into_iter().for_each(|warning| session.warn(warning));
    let check = if arguments.check || plot_file.is_some() { Check::Yes } else { Check::No };

    let model = session.read()?;
    let options = match model.as_ref().is_ok_and(|it| it.is_quadratic()) {
        true => method.for_qp(options)?,
        false => options,
    };
    let (started, log) = (Instant::now(), session.log);
    let latest = Latest::default();
    let findings = model.clone().and_then(|model| {
        let (options, shared) = (options.clone(), latest.clone());
        let gather = move || Findings::gather(&model, &options, check, log, &shared);
        session.watch_or_wait(gather, || solution_file.is_some() && latest.is_set())
    });
    let mut findings = findings.unwrap_or_else(|verdict| Findings {
        prediction: latest.take(),
        ..Findings::none(verdict)
    });
    session.check_refusal(&findings.verdict)?;
    findings.seconds = started.elapsed().as_secs_f64();
    findings.warnings.drain(..).for_each(|warning| session.warn(warning));
    if let (Some(prediction), Status::Predicted) = (&findings.prediction, findings.verdict.status) {
        doubts(prediction, &options).into_iter().for_each(|warning| session.warn(warning));
    }

    // Another Ctrl-C drops the files; the first only ended the iterations.
    session.forget_interrupt();
    let model = model.as_deref().ok();
    let title = format!("{}: predictor {}", session.input.label(), options.predictor);
    let scores = findings.scores.as_deref().filter(|scores| !scores.is_empty());
    session
        .save(&plot_file, scores, |scores, format, out| plot::write(&title, scores, format, out));
    let last = findings.prediction.as_ref().and_then(|it| it.last_iterate.as_deref());
    let mut saved_in = None;
    match (model.zip(last), &solution_file) {
        (Some((model, last)), Some(file)) => {
            let status = findings.verdict.status;
            saved_in = unfinished::save_solution(&mut session, file, model, last, status);
        }
        (_, file) => file.iter().for_each(|it| session.warn_of_no_result(&it.path)),
    }
    let mut summary = Summary::new(model, &options, &findings, &session);
    summary.last_iterate = last.map(|it| Shown::new(it, saved_in));
    let table = findings.prediction.as_ref().map(|_| &summary);
    session.save(&table_file, table, |summary, format, out| match format {
        TableFormat::Csv => summary.write_csv(out),
        TableFormat::Json => json::write_indented(summary, out),
    });
    summary.take_messages(&session);
    session.finish(findings.verdict.status, Objective::None, |out| match style {
        Style::Json => json::write_line(&summary, out),
        Style::Text => summary.write_text(std::io::stdout().is_terminal(), out),
    })
}

/// Reasons not to take a finished prediction at face value.
fn doubts(prediction: &Prediction, options: &PredictOptions) -> Vec<String> {
    let mut doubts = Vec::new();
    let Prediction { iteration, relative_residual, .. } = prediction;
    if *relative_residual >= Stop::FAR_RESIDUAL && prediction.ending != Some(Ending::Clear) {
        doubts.push(format!(
            "the relative residual is still {relative_residual:.1e}: the prediction is early, or the model has no optimum"
        ));
    }
    if prediction.ending == Some(Ending::Stalled) {
        doubts.push(format!("the IPM stalled at a relative error of {relative_residual:.1e}"));
    }
    let is_early = options.predictor == PredictorKind::Paper && *iteration < 5;
    let could_go_on = prediction.ending != Some(Ending::Converged);
    if is_early && could_go_on && prediction.with_activity(Activity::Undetermined).next().is_some()
    {
        doubts.push(format!(
            "the paper's predictor decides nothing before iteration 5, and the IPM stopped at {iteration}; --iteration takes it further"
        ));
    }
    doubts
}
