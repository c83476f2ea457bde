//! Models that have no optimum only because of the last digits of their numbers.
//!
//! Each row, and each cost, may give by single precision relative to the terms of its own sum. An LP
//! finds the least such change that removes the contradiction, and the changed model is solved.

use actipm_lp::sparse::{entries, product};
use actipm_lp::{
    Adjustment, Bounds, Certificate, Model, SINGLE_PRECISION, Scaling, Units, Variable,
    margin_in_entries,
};

use super::answer::{Answer, Finding};
use super::auxiliary::{self, DualConstraints, least_violation};
use super::run::{Run, Stopped};
use super::{Origin, attempts};
use crate::parameters::{
    EMPTIED, MAX_REPAIRS, MAX_ROUNDS_OF_ROOM, NARROW_MARGIN, REPAIR_ROOM, ROOM, SENSITIVE,
};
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
            Some(proof) if !may_be_rounding(proof, current) => None,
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
    match nearby {
        Some(nearby) => with_room(run, model, nearby, answer),
        None => Ok(answer),
    }
}

/// The least repair can leave the feasible set a sliver, if rows that should be dependent are not. The
/// duals of its `answer` then show that the objective hangs on the last digits, and every row gets room.
fn with_room(
    run: &mut Run,
    model: &Model,
    mut nearby: Model,
    mut answer: Answer,
) -> Result<Answer, Stopped> {
    let Finding::Vertex(solution, _) = &answer.finding else { return Ok(answer) };
    // The sliver may hold whole groups of columns at zero, so their values tell no size.
    let units = Scaling::new(model);
    let sizes = solution.values.iter().zip(units.columns()).map(|(x, unit)| x.abs().max(*unit));
    let sizes: Vec<_> = sizes.collect();
    let mut rooms: Vec<_> = terms(model, &sizes).iter().map(|terms| ROOM * terms).collect();
    let at_stake: f64 = rooms.iter().zip(&solution.duals).map(|(room, y)| room * y.abs()).sum();
    let objective: f64 = model
        .gradient(&solution.values)
        .iter()
        .zip(&sizes)
        .map(|(cost, size)| cost.abs() * size)
        .sum();
    if at_stake <= SENSITIVE * objective {
        return Ok(answer);
    }
    for _ in 0..MAX_ROUNDS_OF_ROOM {
        for (i, (&Bounds { lower, upper }, room)) in
            model.row_bounds().iter().zip(&rooms).enumerate()
        {
            _ = nearby.set_bounds(Variable::Row(i), Bounds::new(lower - room, upper + room));
        }
        run.tell(SolveEvent::Repaired);
        answer = attempts::solve(run, &nearby, Origin::Method)?;
        let Finding::Vertex(solution, _) = &answer.finding else { break };
        // Each row's room follows its terms, as far as those have changed.
        let (terms, mut is_settled) = (terms(model, &solution.values), true);
        for (i, room) in rooms.iter_mut().enumerate() {
            if *room > SINGLE_PRECISION * terms[i] {
                let miss = model.row_bounds()[i].violation(solution.activities[i]);
                is_settled &= miss <= SINGLE_PRECISION * terms[i];
                *room = if *room > EMPTIED * terms[i] { 0.0 } else { ROOM * terms[i] };
            } else if *room < ROOM * terms[i] / 2.0 {
                is_settled &= solution.duals[i] == 0.0;
                *room = ROOM * terms[i];
            }
        }
        if is_settled {
            break;
        }
    }
    Ok(answer)
}

/// Whether the last digits of the bounds, the costs or the entries could explain `proof`.
fn may_be_rounding(proof: &Certificate, model: &Model) -> bool {
    let in_entries = || match proof {
        Certificate::DualRay(ray) => Some(margin_in_entries(model, ray)),
        Certificate::PrimalRay { direction, .. } => {
            DualConstraints::new(model).map(|dual| margin_in_entries(&dual.model, direction))
        }
        _ => None,
    };
    proof.margin(model) <= NARROW_MARGIN || in_entries().is_some_and(|it| it <= NARROW_MARGIN)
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
        let mut values = match auxiliary::solve(run, "least violation", &lp)? {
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
