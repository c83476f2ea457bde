//! The predicted active set.

use actipm::{Activity, Adjustment, BoundKind, Ending, Error, PredictEvent, PredictOptions};

use crate::boundary::Checked;
use crate::callback::Watch;
use crate::codes::{
    ACTIPM_ACTIVITY_ABSENT, ACTIPM_ACTIVITY_ACTIVE, ACTIPM_ACTIVITY_INACTIVE,
    ACTIPM_ACTIVITY_UNDETERMINED, ACTIPM_SIDE_LOWER, ACTIPM_SIDE_UPPER, ActipmInt,
};
use crate::handle::{Actipm, State, call, call_with_warnings};
use crate::pointers::fill_both;

fn predict(state: &mut State) -> Checked<Vec<String>> {
    state.prediction = None;
    let (model, mut warnings) = (state.model(), Vec::new());
    let options = PredictOptions::default().with_strictness(state.options.solve.strictness);
    let prediction = Watch::new(state).run(|link| {
        actipm::predict_with(model, &options.with_limits(link.limits.clone()), |event| {
            link.log.prediction(event);
            match event {
                PredictEvent::Iteration { progress, undetermined, .. } => {
                    link.iteration(progress, undetermined);
                }
                PredictEvent::Adjusted(all) => warnings.extend(Adjustment::warning(all, model)),
                _ => {}
            }
        })
    })??;
    if let Some(Ending::Halted(halt)) = prediction.ending {
        warnings.push(format!("the prediction is unfinished: {}", Error::Halted(halt)));
    }
    state.prediction = Some(prediction.bounds);
    Ok(warnings)
}

/// Predicts which bounds are active at the optimum, without solving to the end. Of the options it
/// takes `time_limit` and `strict`. If it is stopped after a step or more, it keeps the prediction
/// so far, and warns. A model that is found to have no optimum is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_predict(solver: *mut Actipm) -> ActipmInt {
    // SAFETY: by the header's rules it is null or live.
    unsafe { call_with_warnings(solver, predict) }
}

/// The activity and the confidence of this `side` of each column, and then of each row.
fn verdicts(state: &State, side: ActipmInt) -> Checked<(Vec<ActipmInt>, Vec<f64>)> {
    let kind = match side {
        ACTIPM_SIDE_LOWER => BoundKind::Lower,
        ACTIPM_SIDE_UPPER => BoundKind::Upper,
        _ => return Err(format!("side is {side}, not ACTIPM_SIDE_LOWER or _UPPER").into()),
    };
    let bounds = state.prediction.as_ref().ok_or("the model, as it now is, has no prediction")?;
    let (model, count) = (state.model(), state.shape().0 + state.shape().1);
    let (mut activities, mut confidences) =
        (vec![ACTIPM_ACTIVITY_ABSENT; count], vec![f64::NAN; count]);
    for bound in bounds.iter().filter(|it| it.kind == kind || it.kind == BoundKind::Equal) {
        let k = model.position(bound.variable);
        confidences[k] = bound.confidence;
        activities[k] = match bound.activity {
            Activity::Inactive => ACTIPM_ACTIVITY_INACTIVE,
            Activity::Active => ACTIPM_ACTIVITY_ACTIVE,
            Activity::Undetermined => ACTIPM_ACTIVITY_UNDETERMINED,
        };
    }
    Ok((activities, confidences))
}

/// Gives what actipm_predict, or a run that was stopped, says of the bounds on one `side`,
/// ACTIPM_SIDE_LOWER or ACTIPM_SIDE_UPPER. An activity is an ACTIPM_ACTIVITY_*. Its confidence is
/// the probability that it is right, from 0.5 to 1, or NaN if the bound is absent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getPrediction(
    solver: *const Actipm,
    side: ActipmInt,
    col_activity: *mut ActipmInt,
    row_activity: *mut ActipmInt,
    col_confidence: *mut f64,
    row_confidence: *mut f64,
) -> ActipmInt {
    let work = |state: &mut State| {
        let ((activities, confidences), columns) = (verdicts(state, side)?, state.shape().1);
        // SAFETY: the header asks room for each column, and for each row.
        unsafe {
            fill_both(col_activity, row_activity, &activities, columns);
            fill_both(col_confidence, row_confidence, &confidences, columns);
        }
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}
