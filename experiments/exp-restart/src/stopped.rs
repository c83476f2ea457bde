//! A solve that is stopped and continued, against an unbroken one.

use actipm::command::write_unfinished_csv;
use actipm::files::{ReadOptions, read_start_path};
use actipm_lp::{Limits, Start};
use actipm_solver::{SimplexFirst, SolveOptions, solve_from, solve_with};
use anyhow::{Context, Result, ensure};
use exp_common::simplex::OBJECTIVE_TOLERANCE;
use exp_common::{Experiment, Options, Problem, Set, Table};
use serde::Serialize;

use crate::suite::{Group, Modern};

const PAGE: &str = "RESTART.md";
/// It opens the last section of the page.
const HEADING: &str = "## A solve that is stopped and continued";

/// IPM iterations. Those of a continued solve include the ones before the stop.
#[derive(Serialize)]
struct Record {
    group: Group,
    problem: String,
    unbroken: usize,
    stopped_after: usize,
    in_memory: usize,
    through_file: usize,
}

/// None if the IPM has too few iterations to be stopped among them.
fn measure(problem: &Problem, group: Group, limits: &Limits) -> Result<Option<Record>> {
    let model = problem.model()?;
    let options =
        SolveOptions::default().with_limits(limits.clone()).with_simplex_first(SimplexFirst::Never);
    let whole = solve_with(&model, &options, |_| {})?;
    let optimum = whole.objective().context("the unbroken solve found no optimum")?;
    let unbroken = whole.statistics.ipm_iterations;
    let stopped_after @ 1.. = 2 * unbroken / 3 else { return Ok(None) };
    let stopped = solve_with(&model, &options.clone().with_iteration_limit(stopped_after), |_| {})?;
    let last = stopped.last_iterate.as_ref().context("the stop left no last iterate")?;

    let folder = tempfile::tempdir()?;
    let (path, mut text) = (folder.path().join("stopped.csv"), Vec::new());
    write_unfinished_csv(&model, last, stopped.status(), &mut text)?;
    std::fs::write(&path, text)?;

    let in_all = |start: Start| {
        let sequel = solve_from(&model, &start, &options, |_| {})?;
        let found = sequel.objective().context("the continued solve found no optimum")?;
        let is_same = (found - optimum).abs() <= OBJECTIVE_TOLERANCE * (1.0 + optimum.abs());
        ensure!(is_same, "the continued solve found {found}, and the unbroken one {optimum}");
        Ok(stopped_after + sequel.statistics.ipm_iterations)
    };
    let in_memory = in_all(last.start(&model))?;
    let through_file = in_all(read_start_path(&path, &model, &ReadOptions::default())?)?;
    let problem = problem.name.clone();
    Ok(Some(Record { group, problem, unbroken, stopped_after, in_memory, through_file }))
}

fn table(records: &[Record]) -> String {
    let headers =
        ["Set", "Problems", "Unbroken", "More, in memory", "More, through a file", "Most"];
    let mut table = Table::new("", headers);
    for group in Group::ALL {
        let own = || records.iter().filter(|it| it.group == group);
        let more = |it: &Record, in_all: usize| in_all as f64 - it.unbroken as f64;
        let most = |it: &Record| more(it, it.in_memory.max(it.through_file));
        let Some(worst) = own().max_by(|a, b| most(a).total_cmp(&most(b))) else { continue };
        let mean = |of: &dyn Fn(&Record) -> f64| own().map(of).sum::<f64>() / own().count() as f64;
        table.push([
            group.to_string(),
            own().count().to_string(),
            format!("{:.1}", mean(&|it| it.unbroken as f64)),
            format!("{:+.2}", mean(&|it| more(it, it.in_memory))),
            format!("{:+.2}", mean(&|it| more(it, it.through_file))),
            format!("{:+} ({})", most(worst), worst.problem),
        ]);
    }
    table.to_markdown()
}

/// Writes its own files, and replaces its section of the page.
pub fn run(options: &Options, modern: &Modern) -> Result<()> {
    let mut run = Experiment::start("restart_stopped", options, &[Set::Ts3])?;
    let problems = [run.problems(), modern.problems.clone()].concat();
    let found = run.map(&problems, |it, limits| measure(it, modern.group_of(it), limits));
    let records: Vec<_> = found.into_iter().flatten().collect();
    let (table, failures) = (table(&records), run.failures().len());
    let page = run.output.earlier_text(PAGE)?;
    let above = page.split(HEADING).next().unwrap_or_default().trim_end();
    let section = format!(include_str!("stopped.md"), table = table, failures = failures);
    run.output.text(PAGE, format!("{above}\n\n{HEADING}\n\n{section}").trim_start());
    run.output.csv("restart_stopped.csv", &records)?;
    run.finish(&table)
}
