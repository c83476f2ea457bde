//! The model, from a file or from standard input.

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use crate::files::{self, ErrorKind, ReadError, ReadOptions, ReadOutcome};
use crate::{Model, Sense, Variable};
use anyhow::{Result, anyhow, ensure};
use serde::Serialize;

use crate::command::arguments::Common;

#[derive(Clone)]
pub struct Input {
    /// `None` for standard input.
    path: Option<PathBuf>,
    options: ReadOptions,
}

impl Input {
    pub fn new(arguments: &Common) -> Result<Self> {
        let waits_for_typing = arguments.file.is_none() && io::stdin().is_terminal();
        ensure!(!waits_for_typing, "give a model file, or `-` for standard input");
        Ok(Self {
            path: arguments.file.clone().filter(|path| path != Path::new("-")),
            options: ReadOptions::default().with_max_unpacked_bytes(arguments.max_unpacked_size.0),
        })
    }

    /// A path that leads to the input, even if the shell opened it.
    pub fn path(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new("/dev/stdin"))
    }

    pub fn options(&self) -> &ReadOptions {
        &self.options
    }

    pub fn label(&self) -> String {
        self.path.as_ref().map_or("standard input".into(), |path| path.display().to_string())
    }

    pub fn read(&self) -> Result<ReadOutcome> {
        let outcome = match &self.path {
            Some(path) => files::read_path(path, &self.options),
            None => files::read(io::stdin().lock(), &self.label(), &self.options),
        };
        outcome.map_err(with_remedy)
    }
}

/// The error, with the flag that helps if there is one.
pub fn with_remedy(error: ReadError) -> anyhow::Error {
    match error.kind() {
        ErrorKind::TooLarge { .. } => anyhow!("{error}; --max-unpacked-size raises it"),
        _ => error.into(),
    }
}

/// A model's outline.
#[derive(Serialize)]
pub struct Outline {
    name: String,
    sense: &'static str,
    objective_constant: f64,
    rows: usize,
    columns: usize,
    nonzeros: usize,
    /// Of both triangles of Q.
    quadratic_nonzeros: usize,
}

impl Outline {
    pub fn is_quadratic(&self) -> bool {
        self.quadratic_nonzeros > 0
    }

    pub fn of(model: &Model) -> Self {
        Self {
            name: model.names().model.clone(),
            sense: sense(model),
            objective_constant: model.offset() + 0.0,
            rows: model.row_count(),
            columns: model.column_count(),
            nonzeros: model.matrix().nnz(),
            quadratic_nonzeros: model.hessian().map_or(0, |it| it.nnz()),
        }
    }
}

pub fn sense(model: &Model) -> &'static str {
    match model.sense() {
        Sense::Minimize => "minimize",
        Sense::Maximize => "maximize",
    }
}

/// "column" or "row", and the name.
pub fn identify(model: &Model, variable: Variable) -> (&'static str, Cow<'_, str>) {
    match variable {
        Variable::Column(j) => ("column", model.column_name(j)),
        Variable::Row(i) => ("row", model.row_name(i)),
    }
}
