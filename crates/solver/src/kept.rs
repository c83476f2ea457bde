//! A solver that is kept between solves.

use actipm_ipm::Analysis;
use actipm_lp::{Model, Start};
use actipm_predict::Error;

use crate::{Keep, Report, SolveEvent, SolveOptions};

/// A model to solve again and again. Each solve starts from the last optimum, and takes the last
/// ordering if the presolved matrix has kept its pattern.
pub struct Solver {
    model: Model,
    start: Option<Start>,
    analysis: Analysis,
}

impl Solver {
    /// A solver whose first solve is a cold one.
    pub fn new(model: Model) -> Self {
        Self { model, start: None, analysis: Analysis::default() }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The model, to change or to replace. The last optimum is matched to it by name.
    pub fn model_mut(&mut self) -> &mut Model {
        &mut self.model
    }

    /// What the next solve starts from.
    pub fn start(&self) -> Option<&Start> {
        self.start.as_ref()
    }

    /// Replaces that; with none, the next solve is a cold one.
    pub fn set_start(&mut self, start: Option<Start>) {
        self.start = start;
    }

    /// As [`solve_from`](crate::solve_from). A solve that finds no optimum keeps the older start.
    pub fn solve(&mut self, options: &SolveOptions) -> Result<Report, Error> {
        self.solve_with(options, |_| {})
    }

    /// As [`Self::solve`], telling `observer` as it goes.
    pub fn solve_with(
        &mut self,
        options: &SolveOptions,
        mut observer: impl FnMut(SolveEvent) + Send,
    ) -> Result<Report, Error> {
        let Self { model, start, analysis } = self;
        let options = options.clone().with_keep(Keep::Iterate);
        let report = crate::launch(model, start.as_ref(), Some(analysis), &options, &mut observer)?;
        *start = report.start(model).or(start.take());
        Ok(report)
    }
}
