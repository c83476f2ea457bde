//! The default `predict` beside `solve`, on one model.

use std::time::Instant;

use actipm_lp::{Model, Side};
use actipm_predict::{
    Activity, BoundKind, Error, LargeScaleStepper, PredictOptions, Prediction, Snapshot,
};
use anyhow::{Context, Result};
use exp_common::label::Label;
use exp_common::rounded;
use serde::Serialize;

use super::calibration::{self, BinRow, Moment};
use super::labels::{self, Sides};
use super::race::Course;
use crate::suite::{Case, Role, Source, Suite, fastest};

#[derive(Serialize)]
pub struct PredictRow {
    pub set: Source,
    pub role: Role,
    pub problem: String,
    pub solve_seconds: Option<f64>,
    pub solve_iterations: Option<usize>,
    pub predict_seconds: Option<f64>,
    pub predict_iterations: Option<usize>,
    /// The finite bounds that are not equalities, …
    pub bounds: Option<usize>,
    /// … and the shares of them.
    pub degenerate: Option<f64>,
    pub wrong: Option<f64>,
    pub undetermined: Option<f64>,
    /// Why there is no vertex. Nothing else is then run.
    pub solve_failure: Option<String>,
    pub predict_failure: Option<String>,
    /// Why the predictors were not compared.
    pub race_failure: Option<String>,
}

impl PredictRow {
    /// The time of `predict` over that of `solve`. A failed prediction is charged the solve too.
    pub fn time_ratio(&self) -> Option<f64> {
        let ratio = self.predict_seconds? / self.solve_seconds?;
        Some(if self.predict_failure.is_some() { ratio + 1.0 } else { ratio })
    }
}

/// What a run leaves on its way.
#[derive(Default)]
struct Trail {
    /// The seconds to the starting point, and to each iterate.
    clock: Vec<f64>,
    snapshots: Vec<(Moment, Snapshot)>,
}

/// The default prediction and its seconds, without those of the snapshots taken on the way.
fn predict(
    suite: &Suite,
    model: &Model,
    moments: [(Moment, usize); 2],
) -> ((Result<Prediction, Error>, Trail), f64) {
    let options = PredictOptions::default().with_limits(suite.limits());
    let (mut trail, mut start) = (Trail::default(), Instant::now());
    let mut run = || {
        let mut stepper = LargeScaleStepper::new(model.clone(), &options)?;
        trail.clock.push(start.elapsed().as_secs_f64());
        while stepper.step()?.is_some() {
            trail.clock.push(start.elapsed().as_secs_f64());
            for (moment, _) in moments.iter().filter(|it| it.1 + 1 == trail.clock.len()) {
                let paused = Instant::now();
                trail.snapshots.push((*moment, stepper.snapshot()));
                start += paused.elapsed();
            }
        }
        Ok(stepper.prediction())
    };
    let prediction = run();
    ((prediction, trail), start.elapsed().as_secs_f64())
}

/// The verdict, confidence and label of each bound that has a label.
fn judged<'a>(
    model: &'a Model,
    labels: &'a [Sides],
    prediction: &'a Prediction,
) -> impl Iterator<Item = (Activity, f64, Label)> + 'a {
    prediction.bounds.iter().filter_map(|bound| {
        let side = if bound.kind == BoundKind::Upper { Side::Upper } else { Side::Lower };
        let label = labels[model.position(bound.variable)][side as usize]?;
        Some((bound.activity, bound.confidence, label))
    })
}

fn fill(suite: &Suite, case: &Case, row: &mut PredictRow) -> Result<(Vec<BinRow>, Course)> {
    let model = &case.problem.model()?;
    let (report, solve_seconds) = suite.solve(model)?;
    let vertex = report.solution().with_context(|| format!("{:?}", report.status()))?;
    let (labels, steps) = (labels::of_vertex(model, vertex), report.statistics().ipm_iterations);
    let moments = [(Moment::Half, steps.div_ceil(2)), (Moment::Quarter, steps.div_ceil(4))];
    let ((prediction, trail), predict_seconds) = fastest(|| predict(suite, model, moments));

    let all = || labels.iter().flatten().flatten();
    let bounds = all().count();
    let share = |count: usize| Some(rounded(count as f64 / bounds.max(1) as f64));
    (row.solve_seconds, row.solve_iterations) = (Some(rounded(solve_seconds)), Some(steps));
    (row.predict_seconds, row.bounds) = (Some(rounded(predict_seconds)), Some(bounds));
    row.degenerate = share(all().filter(|&&label| label == Label::Degenerate).count());
    let count = |moment, prediction: &Prediction| {
        let named = judged(model, &labels, prediction).filter(|it| it.0 != Activity::Undetermined);
        calibration::count(case, bounds, moment, named)
    };
    let mut bins: Vec<_> =
        trail.snapshots.iter().flat_map(|(moment, at)| count(*moment, &at.prediction())).collect();
    match &prediction {
        Ok(prediction) => {
            let verdicts = || judged(model, &labels, prediction);
            row.predict_iterations = Some(prediction.iteration);
            row.wrong = share(verdicts().filter(|it| it.2.refutes(it.0)).count());
            row.undetermined =
                share(verdicts().filter(|it| it.0 == Activity::Undetermined).count());
            bins.extend(count(Moment::Stop, prediction));
        }
        Err(error) => row.predict_failure = Some(error.to_string()),
    }
    let stop = prediction.ok().map(|prediction| {
        let open = prediction.with_activity(Activity::Undetermined);
        (prediction.iteration, open.map(|bound| (bound.variable, bound.kind)).collect())
    });
    Ok((bins, Course { labels, bounds, solve_seconds, clock: trail.clock, stop }))
}

/// The model's row and verdicts, and if it has a vertex, what the predictors are to be scored on.
pub fn measure(suite: &Suite, case: &Case) -> (PredictRow, Vec<BinRow>, Option<Course>) {
    let mut row = PredictRow {
        set: case.source,
        role: case.role,
        problem: case.problem.name.clone(),
        solve_seconds: None,
        solve_iterations: None,
        predict_seconds: None,
        predict_iterations: None,
        bounds: None,
        degenerate: None,
        wrong: None,
        undetermined: None,
        solve_failure: None,
        predict_failure: None,
        race_failure: None,
    };
    match fill(suite, case, &mut row) {
        Ok((bins, course)) => (row, bins, Some(course)),
        Err(error) => {
            (PredictRow { solve_failure: Some(format!("{error:#}")), ..row }, vec![], None)
        }
    }
}
