//! All that is measured on one problem.

use std::time::Duration;

use actipm_lp::Limits;
use actipm_metrics::{Ratios, mean};
use anyhow::Result;
use exp_common::label::Label;

use crate::suite::Case;
use crate::trace::{CONVERGED, Counted, Predictor, Subject, Trace};
use crate::truth::Truth;
use crate::verdicts::{self, Verdicts};

/// λ = φ of each run: none, two small ones, the paper's, and a large one.
pub const PERTURBATIONS: [f64; 5] = [0.0, 1e-4, 1e-3, 1e-2, 1e-1];
/// The iterations that are compared: so many, up to the unperturbed run's last.
pub const WINDOW: usize = 10;
/// The unperturbed run is given up after so many steps.
pub const MAX_STEPS: usize = 100;
/// A file with more nonzeros in A and Q is left out, to keep the study short.
pub const MAX_NONZEROS: usize = 200_000;

pub struct Measured {
    pub bounds: usize,
    /// The share of them.
    pub degenerate: f64,
    /// M: the step at which the unperturbed run converged, or else had its least error.
    pub last: usize,
    /// One for each of [`PERTURBATIONS`].
    pub traces: Vec<Trace>,
    /// At each moment, or why `predict`'s IPM failed.
    pub verdicts: Result<[Verdicts; 2]>,
}

pub enum Finding {
    Measured(Box<Measured>),
    TooLarge,
    NoBounds,
    Failed(String),
}

impl Measured {
    pub fn has_converged(&self) -> bool {
        self.traces[0].errors[self.last] < CONVERGED
    }

    /// The ratios so many iterations `before` M. A run that has ended keeps its last ones.
    pub fn ratios(
        &self,
        run: usize,
        predictor: Predictor,
        counted: Counted,
        before: usize,
    ) -> Ratios {
        let scores = &self.traces[run].scores;
        scores[self.last.saturating_sub(before).min(scores.len() - 1)][predictor as usize]
            [counted as usize]
    }

    /// The mean correction ratio over the steps in the window.
    pub fn correction(&self, run: usize, predictor: Predictor, counted: Counted) -> f64 {
        let steps = 0..WINDOW.min(self.last);
        mean(steps.map(|before| self.ratios(run, predictor, counted, before).correction_ratio))
            .unwrap_or(0.0)
    }
}

fn attempt(case: &Case, limits: &Limits) -> Result<Finding> {
    let (model, optimum) = case.load()?;
    let nonzeros = model.matrix().nnz() + model.hessian().map_or(0, |it| it.nnz());
    if !model.variables().map(|it| model.bounds(it)).any(|it| !it.is_free() && !it.is_fixed()) {
        return Ok(Finding::NoBounds);
    }
    let truth = match optimum {
        Some(optimum) => Truth::at(&model, optimum),
        None if nonzeros > MAX_NONZEROS => return Ok(Finding::TooLarge),
        None => Truth::by_solver(&model, limits)?,
    };
    let subject = Subject::new(&model, &truth)?;
    if !subject.has_bounds() {
        return Ok(Finding::NoBounds);
    }
    let mut plain = subject.trace(0.0, MAX_STEPS, limits)?;
    let errors = &plain.errors;
    let last = (0..errors.len()).min_by(|&a, &b| errors[a].total_cmp(&errors[b])).unwrap_or(0);
    plain.iterates.truncate(last);
    let mut traces = vec![plain];
    for &perturbation in &PERTURBATIONS[1..] {
        traces.push(Trace { iterates: Vec::new(), ..subject.trace(perturbation, last, limits)? });
    }
    let bounds = truth.labels().count();
    let degenerate =
        truth.labels().filter(|&it| it == Label::Degenerate).count() as f64 / bounds as f64;
    let verdicts = verdicts::measure(&model, &truth, limits);
    Ok(Finding::Measured(Box::new(Measured { bounds, degenerate, last, traces, verdicts })))
}

pub fn problem(case: &Case, time_limit: Duration) -> Finding {
    let limits = Limits::new(Some(time_limit), None);
    attempt(case, &limits).unwrap_or_else(|error| Finding::Failed(format!("{error:#}")))
}
