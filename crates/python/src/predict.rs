//! Predicting.

use actipm::{
    Activity, Adjustment, BoundKind, Ending, Halt, PredictEvent, PredictedBound, Prediction,
    Progress,
};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::model::Model;
use crate::rule::Rule;
use crate::worker::{Link, Watch};
use crate::{raised, stopped};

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

/// The number in Python's `Activity`.
pub fn code(activity: Activity) -> i8 {
    match activity {
        Activity::Inactive => 0,
        Activity::Active => 1,
        Activity::Undetermined => 2,
    }
}

/// The activity and the confidence of the lower and the upper side of each column, then of each row.
pub fn sides<'py>(
    py: Python<'py>,
    model: &actipm::Model,
    bounds: &[PredictedBound],
) -> PyResult<Bound<'py, PyDict>> {
    let sides = 2 * (model.column_count() + model.row_count());
    let (mut activities, mut confidences) = (vec![ABSENT; sides], vec![f64::NAN; sides]);
    for bound in bounds {
        let sides = match bound.kind {
            BoundKind::Lower => 0..1,
            BoundKind::Upper => 1..2,
            BoundKind::Equal => 0..2,
            BoundKind::Free => 0..0,
        };
        for k in sides.map(|side| 2 * model.position(bound.variable) + side) {
            confidences[k] = bound.confidence;
            activities[k] = code(bound.activity);
        }
    }
    let found = PyDict::new(py);
    found.set_item("activities", activities.into_pyarray(py))?;
    found.set_item("confidences", confidences.into_pyarray(py))?;
    Ok(found)
}

/// The fields of Python's `Prediction`.
pub fn described<'py>(
    py: Python<'py>,
    model: &actipm::Model,
    prediction: &Prediction,
) -> PyResult<Bound<'py, PyDict>> {
    let found = match &prediction.last_iterate {
        Some(last) => stopped::described(py, model, last)?,
        None => sides(py, model, &prediction.bounds)?,
    };
    found.set_item("iterations", prediction.iteration)?;
    Ok(found)
}

/// The prediction where the rule stops, with the run's status and warnings.
#[pyfunction]
pub fn predict<'py>(
    py: Python<'py>,
    model: &Model,
    rule: Rule,
    watch: Watch,
) -> PyResult<Bound<'py, PyDict>> {
    let model = &model.0;
    let (options, mut warnings) = rule.options(model)?;
    let prediction = watch.run(py, |link| {
        actipm::predict_with(model, &options.with_limits(link.limits.clone()), |event| {
            if let PredictEvent::Adjusted(all) = event {
                warnings.extend(Adjustment::warning(all, model));
            }
            tell(link, event);
        })
    });
    let prediction = prediction?.map_err(raised)?;
    let status = match prediction.ending {
        Some(Ending::Halted(Halt::TimeLimit)) => "time_limit",
        Some(Ending::Halted(Halt::Interrupted)) => "interrupted",
        _ => "predicted",
    };
    let found = described(py, model, &prediction)?;
    found.set_item("warnings", warnings)?;
    found.set_item("status", status)?;
    Ok(found)
}
