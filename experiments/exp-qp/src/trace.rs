//! The predictors along one run of the IPM, with or without perturbations.

use std::collections::HashMap;

use actipm_ipm::{InteriorMethod, PredictorCorrector};
use actipm_lp::{Limits, Model, Side, Units};
use actipm_metrics::Ratios;
use actipm_predict::{Calibration, Forecast, PaperProcedure, PredictorKind, default_factoring};
use actipm_presolve::{Factors, Fate, Preparation, Prepared, Reductions};
use anyhow::{Result, anyhow, bail};
use exp_common::label::Label;
use serde::Serialize;

use crate::fit::{Iterate, Recorder};
use crate::truth::Truth;

/// The IPM has converged below this relative gap and these relative residuals.
pub const CONVERGED: f64 = 1e-8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Predictor {
    Paper,
    Cutoff,
    Forecast,
}

impl Predictor {
    pub const ALL: [Self; 3] = [Self::Paper, Self::Cutoff, Self::Forecast];

    pub fn name(self) -> &'static str {
        ["paper", "cutoff", "forecast"][self as usize]
    }
}

/// The bounds that the ratios are taken over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Counted {
    /// A degenerate bound is active, as in the paper.
    All,
    Nondegenerate,
}

impl Counted {
    pub const BOTH: [Self; 2] = [Self::All, Self::Nondegenerate];

    fn actual(self, label: Label) -> Option<bool> {
        label.proved().or((self == Self::All).then_some(true))
    }
}

/// One iterate's ratios, by predictor and then by the bounds counted.
pub type Scores = [[Ratios; 2]; 3];

pub struct Trace {
    /// From the starting point on.
    pub scores: Vec<Scores>,
    /// The error of each of those iterates.
    pub errors: Vec<f64>,
    /// Whether a step failed.
    pub broke_down: bool,
    /// What the forecast is fitted on.
    pub iterates: Vec<Iterate>,
}

/// A model as `predict` gives it to the IPM.
pub struct Subject<'a> {
    model: &'a Model,
    truth: &'a Truth,
    prepared: Prepared,
}

impl<'a> Subject<'a> {
    pub fn new(model: &'a Model, truth: &'a Truth) -> Result<Self> {
        match Preparation::new(model, Reductions::All(Units::Natural), Factors::Exact) {
            Preparation::Ready(prepared) => Ok(Self { model, truth, prepared }),
            _ => bail!("presolve suspects that there is no optimum"),
        }
    }

    /// Whether presolve has left the IPM any bound to predict.
    pub fn has_bounds(&self) -> bool {
        let left = self.prepared.model();
        let mut all = left.variables().map(|variable| left.bounds(variable));
        left.column_count() > 0 && all.any(|bounds| !bounds.is_free() && !bounds.is_fixed())
    }

    /// The place in the IPM's view, and the label, of each of the model's bounds that it sees.
    fn seen_by(&self, ipm: &PredictorCorrector) -> Vec<(usize, Label)> {
        let places: HashMap<_, _> =
            ipm.origins().map(|(it, side)| (it, side as usize)).zip(0..).collect();
        let mut seen = Vec::new();
        for (variable, fates) in self.model.variables().zip(self.prepared.presolved().fates()) {
            for side in [Side::Lower, Side::Upper] {
                if let Fate::Kept(reduced, its_side) = fates[side as usize] {
                    let place = places.get(&(reduced, its_side as usize)).copied();
                    seen.extend(place.zip(self.truth.label(self.model, variable, side)));
                }
            }
        }
        seen
    }

    /// Runs until the perturbed problem is solved, or for so many `steps`.
    pub fn trace(&self, perturbation: f64, steps: usize, limits: &Limits) -> Result<Trace> {
        let relaxed = self.prepared.without_far_bounds();
        let scaled = relaxed.as_ref().unwrap_or(self.prepared.model());
        let mut ipm = PredictorCorrector::new(scaled, perturbation, &default_factoring())?;
        let (seen, start) = (self.seen_by(&ipm), ipm.view());
        let mut watchers = [PredictorKind::Paper, PredictorKind::Cutoff]
            .map(|kind| kind.watcher(&start, None, PaperProcedure::CUTOFF));
        let mut forecast = Forecast::calibrated(&start, Calibration::QUADRATIC);
        let mut recorder = Recorder::new(&start, &seen);
        let (mut scores, mut errors, mut broke_down) = (Vec::new(), Vec::new(), false);
        loop {
            let [paper, cutoff] = watchers.each_ref().map(|it| it.partition().active());
            let likelier = forecast.scores().iter().map(|&score| score < 0.0).collect();
            scores.push([paper, cutoff, likelier].map(|active| score(&active, &seen)));
            errors.push(ipm.progress().error());
            if ipm.progress().error() < CONVERGED || scores.len() > steps {
                break;
            }
            limits.check().map_err(|_| anyhow!("the time limit passed"))?;
            broke_down = ipm.advance().is_err();
            if broke_down {
                break;
            }
            let mut view = ipm.view();
            forecast.watch(&view);
            recorder.watch(&view);
            // The IPM shows x + λ and s + λ, and the paper tests x and s.
            let [x, s]: [Vec<_>; 2] = [view.distances, view.multipliers]
                .map(|all| all.iter().map(|it| it - perturbation).collect());
            (view.distances, view.multipliers) = (&x, &s);
            watchers.iter_mut().for_each(|watcher| watcher.watch(&view));
        }
        Ok(Trace { scores, errors, broke_down, iterates: recorder.iterates })
    }
}

fn score(active: &[bool], seen: &[(usize, Label)]) -> [Ratios; 2] {
    Counted::BOTH.map(|counted| {
        let pairs = seen.iter().filter_map(|&(k, label)| Some((active[k], counted.actual(label)?)));
        let (predicted, actual): (Vec<_>, Vec<_>) = pairs.unzip();
        Ratios::of(&predicted, &actual)
    })
}
