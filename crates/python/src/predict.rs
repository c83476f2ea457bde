//! Predicting.

use actipm::{
    Activity, Adjustment, BoundKind, Ending, Ipm, PredictEvent, PredictOptions, Progress, Stop,
};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::model::Model;
use crate::worker::{Link, Watch};
use crate::{raised, strictness, value_error};

/// The number in Python's `Activity` of a side with no bound.
const ABSENT: i8 = -1;

fn tell(link: &Link, event: PredictEvent) {
    link.log.prediction(event);
    match event {
        PredictEvent::Iteration { progress, undetermined, .. } => {
            link.iteration(progress, undetermined)
        }
        PredictEvent::PaperIteration(stepper) => {
            if let Some(iterate) = stepper.iterate().filter(|it| it.iteration > 0) {
                let mut progress = Progress::default();
                (progress.iteration, progress.mu) = (iterate.iteration, iterate.mu);
                (progress.primal_objective, progress.dual_objective) = (f64::NAN, f64::NAN);
                progress.primal_residual = iterate.relative_residual;
                progress.dual_residual = iterate.relative_residual;
                link.iteration(progress, stepper.count(Activity::Undetermined));
            }
        }
        _ => {}
    }
}

/// The activity and the confidence of the lower and the upper side of each column, then of each row.
#[pyfunction]
pub fn predict<'py>(
    py: Python<'py>,
    model: &Model,
    method: &str,
    iteration: Option<usize>,
    strict: bool,
    watch: Watch,
) -> PyResult<Bound<'py, PyDict>> {
    let options = match method {
        "large-scale" => PredictOptions::default().with_ipm(Ipm::LargeScale),
        "paper" => PredictOptions::paper(),
        _ => {
            return Err(value_error(format!(
                "method is {method:?}, but must be \"large-scale\" or \"paper\""
            )));
        }
    };
    let (model, stop) = (&model.0, iteration.map_or(options.stop, Stop::Iteration));
    let (options, mut warning) = (options.with_strictness(strictness(strict)), None);
    let prediction = watch.run(py, |link| {
        let options = options.with_stop(stop).with_limits(link.limits.clone());
        actipm::predict_with(model, &options, |event| {
            if let PredictEvent::Adjusted(all) = event {
                warning = Adjustment::warning(all, model);
            }
            tell(link, event);
        })
    });
    let prediction = prediction?.map_err(raised)?;
    let sides = 2 * (model.column_count() + model.row_count());
    let (mut activities, mut confidences) = (vec![ABSENT; sides], vec![f64::NAN; sides]);
    for bound in &prediction.bounds {
        let sides = match bound.kind {
            BoundKind::Lower => 0..1,
            BoundKind::Upper => 1..2,
            BoundKind::Equal => 0..2,
            BoundKind::Free => 0..0,
        };
        for k in sides.map(|side| 2 * model.position(bound.variable) + side) {
            confidences[k] = bound.confidence;
            activities[k] = match bound.activity {
                Activity::Inactive => 0,
                Activity::Active => 1,
                Activity::Undetermined => 2,
            };
        }
    }
    let found = PyDict::new(py);
    found.set_item("activities", activities.into_pyarray(py))?;
    found.set_item("confidences", confidences.into_pyarray(py))?;
    found.set_item("warning", warning)?;
    found.set_item("iterations", prediction.iteration)?;
    found.set_item("is_partial", matches!(prediction.ending, Some(Ending::Halted(_))))?;
    Ok(found)
}
