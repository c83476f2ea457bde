//! The nearby models that are tried where rounding in the data may be all that prevents an optimum.
//!
//! Each repair changes the last model by no more than the [`Allowance`] forgives.

use actipm_ipm::Convexified;
use actipm_lp::sparse::{absolute_product, product};
use actipm_lp::{
    Adjusted, Allowance, Bounds, Certificate, Model, Scaling, Solution, Variable, rounded_rows,
};

use super::answer::{Answer, Finding, Trust};
use super::auxiliary::{self, DualConstraints, Elasticity, least_violation};
use super::problem::Problem;
use super::run::{Run, Stopped};
use super::{Origin, attempts};
use crate::parameters::quadratic::SHIFT_FOR_OPTIMUM;
use crate::parameters::{ALLOWANCE_USED, REPAIR_MARGIN, SENSITIVE, WIDENINGS};
use crate::{Crossover, SolveEvent, quadratic};

#[derive(Clone, Copy, PartialEq)]
enum Repair {
    /// The diagonal of Q is raised. Where rounding has left Q indefinite and the objective is flat, there is no
    /// one optimum to converge to.
    Convexify,
    /// Bounds that cross are fixed between the two.
    Uncross,
    /// An LP finds the least change of the rows' bounds that makes the model feasible.
    Rows,
    /// Every row is widened by this share of its terms. The least change can leave the feasible set a sliver,
    /// if rows that should be dependent are not.
    Widen(f64),
    /// Costs that are too small for any LP to see are set to zero.
    ClearCosts,
    /// An LP finds the least change of the costs that bounds the objective.
    Costs,
}

enum Repaired<T> {
    Found(T),
    /// No change that is forgiven will do, by this ray.
    Survives(Vec<f64>),
    Nothing,
}

impl<T> Repaired<T> {
    fn and_then<U>(self, apply: impl FnOnce(T) -> Option<U>) -> Repaired<U> {
        match self {
            Self::Found(found) => apply(found).map_or(Repaired::Nothing, Repaired::Found),
            Self::Survives(ray) => Repaired::Survives(ray),
            Self::Nothing => Repaired::Nothing,
        }
    }
}

/// The repair to make after this `answer` to `model`, unless it has been `tried`.
fn next(run: &Run, model: &Model, answer: &Answer, tried: &[Repair]) -> Option<Repair> {
    let [least, middle, most] = WIDENINGS.map(Repair::Widen);
    let wanted: &[_] = match &answer.finding {
        _ if answer.trust == Trust::Failed => {
            &[Repair::Convexify, Repair::Rows, least, middle, most, Repair::Costs]
        }
        Finding::Interior(_) if answer.doubt.is_some() || run.crossover == Crossover::On => {
            &[Repair::Convexify]
        }
        Finding::Proof(proof) if proof.exceeds_rounding(model) => &[],
        Finding::Proof(Certificate::CrossedBounds(_)) => &[Repair::Uncross],
        Finding::Proof(Certificate::DualRay(_)) => &[Repair::Rows, middle, most],
        Finding::Proof(_) => &[Repair::ClearCosts, Repair::Costs],
        Finding::Vertex(vertex, _)
            if tried.contains(&Repair::Rows) && is_sensitive(model, vertex) =>
        {
            &[middle, most]
        }
        _ => &[],
    };
    wanted.iter().copied().find(|repair| !tried.contains(repair))
}

/// Whether rounding in the data might be why `answer` is no exact optimum of `problem`.
pub fn may_help(run: &Run, problem: &Problem, answer: &Answer) -> bool {
    next(run, problem.model, answer, &[]).is_some()
}

/// Repairs `problem` for as long as its `answer` calls for that. Returns the last answer, and its model if
/// that is another.
pub fn repaired<'a>(
    run: &mut Run,
    problem: &Problem,
    allowance: impl Fn() -> &'a Allowance,
    mut answer: Answer,
) -> Result<(Answer, Option<Model>), Stopped> {
    let (model, mut nearby, mut tried) = (problem.model, None, Vec::new());
    while let Some(repair) = next(run, nearby.as_ref().unwrap_or(model), &answer, &tried) {
        tried.push(repair);
        let (current, allowance) = (nearby.as_ref().unwrap_or(model), allowance());
        let found = match repair {
            Repair::Convexify => match Convexified::new(current) {
                Some(convex) if problem.is_indefinite() => {
                    match quadratic::proofs::by_concavity(run, current, &convex)? {
                        Some(proof) => return Ok((proof, nearby)),
                        None => Repaired::Found(convex).and_then(|it| it.model(SHIFT_FOR_OPTIMUM)),
                    }
                }
                convex => Repaired::Found(convex).and_then(|it| it?.model(SHIFT_FOR_OPTIMUM)),
            },
            Repair::Uncross => Repaired::Found(current).and_then(actipm_lp::uncrossed),
            Repair::Rows => with_relaxed_rows(run, current, allowance)?,
            Repair::Widen(share) => Repaired::Found(current)
                .and_then(|it| widened(model, it, allowance, &answer, share)),
            Repair::ClearCosts => {
                Repaired::Found(current).and_then(|it| allowance.without_noisy_costs(it))
            }
            Repair::Costs => with_moved_costs(run, current, allowance)?,
        };
        match (found, answer.certificate()) {
            (Repaired::Nothing, _) => {}
            (Repaired::Survives(direction), Some(Certificate::PrimalRay { point, .. })) => {
                let surviving = Answer::unbounded(current, point.clone(), direction);
                return Ok((answer.or(surviving), nearby));
            }
            (Repaired::Survives(_), _) if repair == Repair::Costs => break,
            (Repaired::Survives(ray), _) => {
                return Ok((answer.or(Answer::infeasible(current, ray)), nearby));
            }
            (Repaired::Found(repaired), _) => {
                // What was relaxed is read off a vertex.
                run.crossover = Crossover::On;
                run.tell(SolveEvent::Repaired);
                let later = attempts::solve(run, &problem.nearby(&repaired), Origin::Method)?;
                if later.is_optimum() || !answer.is_optimum() {
                    (answer, nearby) = (later, Some(repaired));
                }
            }
        }
    }
    Ok((answer, nearby))
}

/// The sizes of the columns at `values`. A sliver may hold whole groups of them at zero, so each is at
/// least its natural unit.
fn sizes(model: &Model, values: &[f64]) -> Vec<f64> {
    let mut sizes = Scaling::new(model).columns().to_vec();
    sizes.iter_mut().zip(values).for_each(|(size, value)| *size = size.max(value.abs()));
    sizes
}

/// Whether the duals of `vertex` show that its objective hangs on the last digits of the rows.
fn is_sensitive(model: &Model, vertex: &Solution) -> bool {
    let sizes = sizes(model, &vertex.values);
    let priced = |prices: &[f64], sizes: &[f64]| {
        prices.iter().zip(sizes).map(|(price, size)| price.abs() * size).sum::<f64>()
    };
    WIDENINGS[2] * priced(&vertex.duals, &absolute_product(model.matrix(), &sizes))
        > SENSITIVE * priced(&model.gradient(&vertex.values), &sizes)
}

/// How far a repair may move each row of `system`, whose bounds stand for these `numbers` of the model.
fn limits(system: &Model, allowance: &Allowance, number: fn(usize) -> Adjusted) -> Vec<f64> {
    let limit = |(i, is_rounded)| {
        if is_rounded { ALLOWANCE_USED * allowance.of(number(i), 0.0) } else { 0.0 }
    };
    rounded_rows(system).into_iter().enumerate().map(limit).collect()
}

fn row(i: usize) -> Adjusted {
    Adjusted::Bound(Variable::Row(i))
}

/// `current` with each row at least as wide as that of `model` and this `share` of its terms.
fn widened(
    model: &Model,
    current: &Model,
    allowance: &Allowance,
    answer: &Answer,
    share: f64,
) -> Option<Model> {
    let values =
        if let Finding::Vertex(vertex, _) = &answer.finding { &vertex.values[..] } else { &[] };
    let (terms, mut nearby) =
        (absolute_product(model.matrix(), &sizes(model, values)), current.clone());
    for (i, limit) in limits(model, allowance, row).into_iter().enumerate() {
        let (own, now, by) =
            (model.row_bounds()[i], current.row_bounds()[i], limit.min(share * terms[i]));
        let bounds = Bounds::new(now.lower.min(own.lower - by), now.upper.max(own.upper + by));
        nearby.set_bounds(Variable::Row(i), bounds).ok()?;
    }
    Some(nearby).filter(|nearby| nearby != current)
}

/// The rows of `system` that have to move, within their `limits`, each with the activity that it must allow.
fn missed_rows(
    run: &mut Run,
    system: &Model,
    limits: &[f64],
) -> Result<Repaired<Vec<(usize, f64)>>, Stopped> {
    let widest = limits.iter().copied().fold(0.0, f64::max);
    // The limits are tiny beside the other bounds, so the LP is easier without them, and seldom needs them.
    for is_limited in [false, true] {
        let elasticity = |i: usize| Elasticity {
            limit: if is_limited || limits[i] == 0.0 { limits[i] } else { f64::INFINITY },
            cost: widest / limits[i],
        };
        let Some(lp) = least_violation(system, elasticity) else { break };
        let values = match auxiliary::solve(run, "least violation", &lp)? {
            Some(Finding::Vertex(solution, _)) => solution.values,
            Some(Finding::Proof(Certificate::DualRay(ray))) => return Ok(Repaired::Survives(ray)),
            _ => break,
        };
        let values = &values[..system.column_count()];
        let (activities, terms) =
            (product(system.matrix(), values), absolute_product(system.matrix(), values));
        let excess = |i: usize| activities[i] - system.row_bounds()[i].clamp(activities[i]);
        let missed = (0..limits.len()).filter(|&i| excess(i) != 0.0 && limits[i] > 0.0);
        if is_limited || missed.clone().all(|i| excess(i).abs() <= limits[i]) {
            let margin =
                |i: usize| (REPAIR_MARGIN * terms[i]).min((1.0 - ALLOWANCE_USED) / 2.0 * limits[i]);
            let missed: Vec<_> =
                missed.map(|i| (i, activities[i] + margin(i).copysign(excess(i)))).collect();
            return Ok(if missed.is_empty() { Repaired::Nothing } else { Repaired::Found(missed) });
        }
    }
    Ok(Repaired::Nothing)
}

fn with_relaxed_rows(
    run: &mut Run,
    model: &Model,
    allowance: &Allowance,
) -> Result<Repaired<Model>, Stopped> {
    Ok(missed_rows(run, model, &limits(model, allowance, row))?.and_then(|missed| {
        let mut repaired = model.clone();
        for (i, activity) in missed {
            let Bounds { lower, upper } = model.row_bounds()[i];
            let widened = Bounds::new(lower.min(activity), upper.max(activity));
            repaired.set_bounds(Variable::Row(i), widened).ok()?;
        }
        Some(repaired)
    }))
}

fn with_moved_costs(
    run: &mut Run,
    model: &Model,
    allowance: &Allowance,
) -> Result<Repaired<Model>, Stopped> {
    let Some(dual) = DualConstraints::new(model) else { return Ok(Repaired::Nothing) };
    let mut limits = limits(&dual.model, allowance, Adjusted::Cost);
    limits.iter_mut().for_each(|limit| *limit /= dual.cost_unit.abs());
    Ok(missed_rows(run, &dual.model, &limits)?.and_then(|missed| {
        let mut repaired = model.clone();
        for (j, activity) in missed {
            repaired.set_cost(j, activity * dual.cost_unit).ok()?;
        }
        Some(repaired)
    }))
}
