//! One run of an experiment: its problems, its threads, its progress and its failures.

use std::cmp::Reverse;
use std::num::{NonZeroU16, NonZeroU32};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::time::Duration;

use actipm_formats::escape::{self, printable};
use actipm_lp::Limits;
use anyhow::{Result, anyhow, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Options, Output, Problem, Scope, Set, netlib, report};

/// The problems in each of the paper's random sets.
const RANDOM_COUNT: u32 = 100;
const TIME_LIMIT: Duration = Duration::from_secs(600);

/// A problem that gave no result.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// Its set.
    pub set: Set,
    /// Its name.
    pub problem: String,
    /// The cause.
    pub error: String,
}

/// One run of an experiment.
pub struct Experiment {
    /// Where its results and figures go.
    pub output: Output,
    name: &'static str,
    options: Options,
    problems: Vec<Problem>,
    /// The sets that have no data here, and why.
    missing: Vec<(Set, String)>,
    pool: rayon::ThreadPool,
    failures: Vec<Failure>,
    successes: usize,
}

/// The end of a `main`: prints an error with its causes, and gives status 1 for it.
pub fn exit_code(result: Result<()>) -> ExitCode {
    result.map_or_else(
        |error| {
            eprintln!("error: {}", printable(&format!("{error:#}")));
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

impl Experiment {
    /// Finds the problems that `options` choose, by default those of `defaults`. Its own files are
    /// `NAME_run.json` and `NAME_failures.csv`.
    ///
    /// A set without data is left out with a warning; that is an error only if nothing is left.
    pub fn start(name: &'static str, options: &Options, defaults: &[Set]) -> Result<Self> {
        let output = Output::new(name, options.out_dir(), options.scope())?;
        let count = options.count.map(NonZeroU32::get);
        let (mut problems, mut missing) = (Vec::new(), Vec::new());
        for set in options.chosen_sets(defaults) {
            if set.is_random() {
                problems.extend(Problem::random(set, options.seed, count.unwrap_or(RANDOM_COUNT)));
            } else if set == Set::User {
                problems.extend(Problem::files(set, &options.problems)?);
            } else {
                let mut entries = netlib::entries(set);
                entries.truncate(count.map_or(usize::MAX, |count| count as usize));
                match netlib::files(&entries) {
                    Ok(files) => problems.extend(Problem::files(set, &files)?),
                    Err(cause) => missing.push((set, format!("{cause:#}"))),
                }
            }
        }
        let threads = options.threads.map_or(0, NonZeroU16::get);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build()?;
        let (options, failures) = (options.clone(), Vec::new());
        let run = Self { output, name, options, problems, missing, pool, failures, successes: 0 };
        run.warn_of_missing_data();
        ensure!(!run.problems.is_empty(), "there is no problem to run");
        Ok(run)
    }

    fn warn_of_missing_data(&self) {
        let rule = "*".repeat(80);
        let kept = match self.options.scope() {
            Scope::Full => " Its earlier results, if there are any, are kept.",
            Scope::Partial => "",
        };
        for (set, cause) in &self.missing {
            eprintln!(
                "{rule}\nWARNING: no Netlib data, so {set} is skipped.{kept}\n  {}\n\
                 To get the data, run again with a network, or set ACTIPM_NETLIB_DIR to a folder\n\
                 of the files {}/NAME.mps.gz\n{rule}",
                printable(cause),
                netlib::DEFAULT_URL
            );
        }
    }

    /// The problems, by set.
    pub fn problems(&self) -> Vec<Problem> {
        self.problems.clone()
    }

    /// The failures so far.
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// Runs `work` on each of `problems` in parallel, showing progress on a terminal. Gives the
    /// results in the order of `problems`; one that fails is reported, counted and left out.
    pub fn map<Found: Send>(
        &mut self,
        problems: &[Problem],
        work: impl Fn(&Problem, &Limits) -> Result<Found> + Sync,
    ) -> Vec<Found> {
        let style =
            ProgressStyle::with_template("{prefix} {bar:30} {pos}/{len} {elapsed} {wide_msg}");
        let progress = ProgressBar::new(problems.len() as u64)
            .with_style(style.expect("the template is valid"))
            .with_prefix(self.name);
        let time_limit = self.options.time_limit.unwrap_or(TIME_LIMIT);
        let attempt = |problem: &Problem| {
            progress.set_message(problem.name.clone());
            let limits = Limits::new(Some(time_limit), None);
            let result = catch_unwind(AssertUnwindSafe(|| work(problem, &limits)))
                .unwrap_or_else(|_| Err(anyhow!("an internal error, printed above")));
            progress.inc(1);
            result.map_err(|error| {
                let error = printable(&format!("{error:#}")).into_owned();
                progress.suspend(|| eprintln!("failed: {}: {error}", problem.name));
                let error = escape::csv(&error).into_owned();
                Failure { set: problem.set, problem: problem.name.clone(), error }
            })
        };
        // Large files go first, so that no thread is left with one at the end.
        let size = |k: usize| Some(problems[k].path()?.metadata().ok()?.len());
        let mut order: Vec<_> = (0..problems.len()).collect();
        order.sort_by_cached_key(|&k| Reverse(size(k)));
        let tasks = order.into_iter().par_bridge().map(|k| (k, attempt(&problems[k])));
        let mut results: Vec<_> = self.pool.install(|| tasks.collect());
        progress.finish_and_clear();
        results.sort_by_key(|result| result.0);
        let keep = |(_, result): (_, Result<_, _>)| result.map_err(|f| self.failures.push(f)).ok();
        let found: Vec<_> = results.into_iter().filter_map(keep).collect();
        self.successes += found.len();
        found
    }

    /// The rows that an earlier run left in the file `name` for sets that this full run has no
    /// data for. Adding them to the new rows keeps those results.
    pub fn kept_rows<Row: DeserializeOwned>(
        &self,
        name: &str,
        set_of: impl Fn(&Row) -> Set,
    ) -> Result<Vec<Row>> {
        if self.missing.is_empty() || self.options.scope() == Scope::Partial {
            return Ok(Vec::new());
        }
        let mut rows = self.output.earlier_rows(name)?;
        rows.retain(|row| self.missing.iter().any(|missing| missing.0 == set_of(row)));
        Ok(rows)
    }

    fn description(&self) -> String {
        let by_set = self.problems.chunk_by(|a, b| a.set == b.set);
        let sets: Vec<_> = by_set.map(|set| format!("{} ({})", set[0].set, set.len())).collect();
        let mut text = format!(
            "Problems: {}. Failed: {}. Seed {}, HiGHS {}.",
            sets.join(", "),
            self.failures.len(),
            self.options.seed,
            actipm_reference::version()
        );
        for (set, _) in &self.missing {
            text += &format!(" {set} had no data and was not run; any results for it are older.");
        }
        text
    }

    /// Writes everything, then prints `summary` and the paths. If every problem failed, it writes
    /// nothing and that is the error.
    pub fn finish(mut self, summary: &str) -> Result<()> {
        let all_failed = self.successes == 0 && !self.failures.is_empty();
        ensure!(!all_failed, "every problem failed, so nothing was written");
        let name = format!("{}_failures.csv", self.name);
        let kept = self.kept_rows(&name, |failure: &Failure| failure.set)?;
        self.output.csv(&name, self.failures.iter().chain(&kept))?;
        let description = self.description();
        self.output.describe(description.clone())?;
        if report::covers(self.name) {
            report::refresh(&mut self.output)?;
        }
        self.warn_of_missing_data();
        println!("{description}\n{}", summary.trim_end());
        self.pool.install(|| self.output.commit())
    }
}
