//! `--start`: reading it, and saying how it fits the model.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};
use serde::Serialize;

use crate::command::input::{identify, with_remedy};
use crate::command::session::Session;
use crate::command::status::Verdict;
use crate::command::text::counted;
use crate::{Differences, Model, Start, StartUse, files};

/// The log names so many of those that are new or gone.
const NAMED: usize = 3;

/// The start, or how the run ended while reading it. Bad input is the outer error.
pub fn read(
    session: &mut Session,
    path: &Path,
    model: &Arc<Model>,
) -> Result<Result<Start, Verdict>> {
    let (label, is_quadratic) = (path.display(), model.is_quadratic());
    let (path, model, options) = (path.to_owned(), model.clone(), session.input.options().clone());
    let read = session.timed_read(move || files::read_start_path(path, &model, &options));
    Ok(match read {
        Ok(start) => {
            let start = start.map_err(with_remedy)?;
            ensure!(
                start.point.is_some() || !is_quadratic,
                "{label} holds only a basis, and a model with a quadratic objective has none; start from a file that --solution wrote"
            );
            Ok(start)
        }
        Err(verdict) => Err(verdict),
    })
}

/// The key `start`.
#[derive(Serialize)]
pub struct Fit {
    /// Null if presolve settled the model, or a limit came first.
    pub used: Option<&'static str>,
    new_columns: Vec<String>,
    new_rows: Vec<String>,
    gone_columns: Vec<String>,
    gone_rows: Vec<String>,
}

impl Fit {
    /// Also logs what is new or gone, and warns of a start that was of no use.
    pub fn report(
        session: &mut Session,
        model: &Model,
        differences: Differences,
        used: Option<StartUse>,
    ) -> Self {
        let new = |wanted| {
            let all = differences.new.iter().map(|&variable| identify(model, variable));
            all.filter(|it| it.0 == wanted).map(|it| it.1.into_owned()).collect()
        };
        let (new_columns, new_rows, is_unrelated) =
            (new("column"), new("row"), differences.is_unrelated());
        if is_unrelated {
            session.warn(format!(
                "the start seems to be of another model, and is not used: it has {} of this one's {} columns and rows",
                differences.shared,
                differences.shared + differences.new.len()
            ));
        } else if used == Some(StartUse::GivenUp) {
            session.warn("the start is too far from this model's optimum, and was given up".into());
        }
        let used = used.map(StartUse::name);
        let Differences { gone_columns, gone_rows, .. } = differences;
        let fit = Self { used, new_columns, new_rows, gone_columns, gone_rows };
        fit.lines().for_each(|line| session.log.line(&line));
        fit
    }

    fn lines(&self) -> impl Iterator<Item = String> {
        let lists = [
            ("New", "column", &self.new_columns),
            ("New", "row", &self.new_rows),
            ("Gone", "column", &self.gone_columns),
            ("Gone", "row", &self.gone_rows),
        ];
        lists.into_iter().filter(|it| !it.2.is_empty()).map(|(how, kind, names)| {
            let (first, rest) = names.split_at(names.len().min(NAMED));
            let more = if rest.is_empty() { "" } else { ", …" };
            format!(
                "{how} since the start: {} ({}{more})",
                counted(names.len(), kind),
                first.join(", ")
            )
        })
    }

    /// One line of the summary.
    pub fn text(&self) -> String {
        format!(
            "{}; {} new, {} gone",
            self.used.unwrap_or("not needed").replace('_', " "),
            self.new_columns.len() + self.new_rows.len(),
            self.gone_columns.len() + self.gone_rows.len()
        )
    }
}
