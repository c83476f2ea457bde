//! Models that have no optimum only because of the last digits of their numbers.
//!
//! Each row, and each cost, may give by single precision relative to the terms of its own sum. An LP
//! finds the least such change that removes the contradiction, and the changed model is solved.

use actipm_lp::sparse::{entries, product};
use actipm_lp::{Adjustment, Bounds, Certificate, Model, SINGLE_PRECISION, Units, Variable};

use super::answer::{Answer, Finding};
use super::auxiliary::{DualConstraints, least_violation};
use super::run::{Run, Stopped};
use super::{Origin, attempts};
use crate::parameters::{MAX_REPAIRS, NARROW_MARGIN, REPAIR_ROOM};
use crate::vertex::Scaled;
use crate::{Crossover, SolveEvent};

enum Repair<T> {
    Found(T),
    /// No change within rounding will do, by this ray.
    Survives(Vec<f64>),
    Failed,
}

/// `answer` itself, unless it proves by rounding alone that `model` has no optimum: then the answer to
/// a model within rounding of it.
pub fn within_rounding(
    run: &mut Run,
    model: &Model,
    mut answer: Answer,
) -> Result<Answer, Stopped> {
    let mut nearby = None;
    for _ in 0..MAX_REPAIRS {
        let current = nearby.as_ref().unwrap_or(model);
        let repaired = match answer.certificate() {
            Some(Certificate::CrossedBounds(_)) => actipm_lp::uncrossed(current),
            Some(proof) if proof.margin(current) > NARROW_MARGIN => None,
            Some(Certificate::DualRay(_)) => match with_repaired_rows(run, current)? {
                Repair::Found(repaired) => Some(repaired),
                Repair::Survives(ray) => return Ok(answer.or(Answer::infeasible(current, ray))),
                Repair::Failed => None,
            },
            Some(Certificate::PrimalRay { point, .. }) => {
                match with_repaired_costs(run, current)? {
                    Repair::Found(repaired) => Some(repaired),
                    Repair::Survives(direction) => {
                        let surviving = Answer::unbounded(current, point.clone(), direction);
                        return Ok(answer.or(surviving));
                    }
                    Repair::Failed => None,
                }
            }
            _ => None,
        };
        let Some(repaired) = repaired else { break };
        // What had to give is read off a vertex.
        run.crossover = Crossover::On;
        run.tell(SolveEvent::Repaired);
        answer = attempts::solve(run, &repaired, Origin::Method)?;
        nearby = Some(repaired);
    }
    Ok(answer)
}

/// |A||x|.
fn terms(model: &Model, values: &[f64]) -> Vec<f64> {
    let mut terms = vec![0.0; model.row_count()];
    for (j, value) in values.iter().enumerate() {
        entries(model.matrix(), j).for_each(|(i, entry)| terms[i] += (entry * value).abs());
    }
    terms
}

/// The rows of `system` that have to give, each with the activity that it must allow.
fn missed_rows(run: &mut Run, system: &Model) -> Result<Repair<Vec<(usize, f64)>>, Stopped> {
    let Ok(scaled) = Scaled::new(system, Units::GivenIfSound) else { return Ok(Repair::Failed) };
    let model = &scaled.model;
    // The first round finds the sizes of the terms, and the second spreads the change within them.
    let mut limits = vec![f64::INFINITY; model.row_count()];
    for _ in 0..2 {
        let Some(lp) = least_violation(model, |i| limits[i]) else { break };
        run.tell(SolveEvent::Auxiliary("least violation"));
        run.crossover = Crossover::On;
        let iterate = run.iterate.take();
        let answer = attempts::solve(run, &lp, Origin::Auxiliary);
        run.iterate = iterate;
        let mut values = match answer?.into_trusted() {
            Some(Finding::Vertex(solution, _)) => solution.values,
            Some(Finding::Proof(Certificate::DualRay(ray))) => {
                return Ok(Repair::Survives(scaled.scaling.restore_duals(&ray)));
            }
            _ => break,
        };
        values.truncate(model.column_count());
        let (activities, terms) = (product(model.matrix(), &values), terms(model, &values));
        if Adjustment::of_point(model, &values, 0.0).iter().all(Adjustment::is_within_rounding) {
            let missed = (0..model.row_count()).filter_map(|i| {
                let excess = activities[i] - model.row_bounds()[i].clamp(activities[i]);
                let needed = activities[i] + (REPAIR_ROOM * terms[i]).copysign(excess);
                (excess != 0.0).then(|| (i, needed / scaled.scaling.rows()[i]))
            });
            return Ok(Repair::Found(missed.collect()));
        }
        limits = terms.iter().map(|terms| SINGLE_PRECISION * terms).collect();
    }
    Ok(Repair::Failed)
}

impl<T> Repair<T> {
    fn and_then<U>(self, apply: impl FnOnce(T) -> Option<U>) -> Repair<U> {
        match self {
            Self::Found(found) => apply(found).map_or(Repair::Failed, Repair::Found),
            Self::Survives(ray) => Repair::Survives(ray),
            Self::Failed => Repair::Failed,
        }
    }
}

fn with_repaired_rows(run: &mut Run, model: &Model) -> Result<Repair<Model>, Stopped> {
    Ok(missed_rows(run, model)?.and_then(|missed| {
        let mut repaired = model.clone();
        for (i, activity) in missed {
            let Bounds { lower, upper } = model.row_bounds()[i];
            let widened = Bounds::new(lower.min(activity), upper.max(activity));
            repaired.set_bounds(Variable::Row(i), widened).ok()?;
        }
        Some(repaired)
    }))
}

fn with_repaired_costs(run: &mut Run, model: &Model) -> Result<Repair<Model>, Stopped> {
    let Some(dual) = DualConstraints::new(model) else { return Ok(Repair::Failed) };
    Ok(missed_rows(run, &dual.model)?.and_then(|missed| {
        let mut repaired = model.clone();
        for (j, activity) in missed {
            repaired.set_cost(j, activity * dual.cost_unit).ok()?;
        }
        Some(repaired)
    }))
}
