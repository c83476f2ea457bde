//! The working-set route: solve on the rows, or the columns, that are predicted to matter, check all the others in
//! one pass, bring in the worst, and go on warm.
//!
//! What is left out is an inactive row or a column at zero. So an optimum of the smaller model at which none of
//! those is violated, or would improve the objective, is one of the whole model, with the same basis and duals.

mod budget;
mod members;
mod pricing;
mod rounds;

use actipm_lp::{
    Allowance, Basis, BasisStatus, Bounds, CANCELLED, Certificate, Model, Point, Solution, Start,
};
use actipm_predict::LastIterate;

use self::budget::Budget;
use self::members::{Axis, Members};
use self::pricing::{Priced, Pricing};
use self::rounds::{Found, Rounds};
use crate::parameters::VISIBLE_MISS;
use crate::parameters::working_set::{IDLE, PASSES_A_ROUND};
use crate::pipeline::answer::{Answer, Finding, Trust, is_tiny};
use crate::pipeline::run::{Run, Stopped};
use crate::pipeline::{Origin, pass_work};
use crate::{Crossover, Method, Restart, SimplexFirst, SolveEvent, SolveOptions, System};

/// What a kept solver remembers of the route.
#[derive(Default)]
pub enum Memory {
    #[default]
    Nothing,
    Set(Box<WorkingSet>),
    /// It gave way, and would again.
    GaveWay,
}

pub struct WorkingSet {
    /// The rows and columns of the whole model.
    shape: (usize, usize),
    members: Members,
    rounds: Rounds,
}

/// How the route ended.
pub enum Ended {
    Answered(Box<Answer>),
    /// It was not taken, or has given way with this start for the whole model.
    GaveWay(Option<Box<Start>>),
}

/// How the rounds ended.
enum Iterated {
    Answered(Box<Answer>),
    /// So near to the answer that their last basis is a good start.
    Near,
    /// So far from it that a cold start is faster.
    Far,
}

/// Whether `model` takes the route.
pub fn is_wanted(model: &Model, options: &SolveOptions, memory: &Memory) -> bool {
    let is_free = options.system == System::Predicted
        && options.simplex_first == SimplexFirst::IfPromising
        && options.restart == Restart::Automatic
        && options.iteration_limit.is_none()
        && options.perturbation == 0.0;
    match options.method {
        Method::WorkingSet => true,
        Method::LargeScale => is_free && !matches!(memory, Memory::GaveWay) && Axis::of(model).1,
        _ => false,
    }
}

pub fn solve(
    run: &mut Run,
    model: &Model,
    origin: Origin,
    memory: &mut Memory,
) -> Result<Ended, Stopped> {
    let is_open = matches!(origin, Origin::Method | Origin::Earlier(_));
    if !is_open
        || !is_wanted(model, run.options, memory)
        || Certificate::crossed_bounds(model).is_some()
    {
        return Ok(Ended::GaveWay(None));
    }
    let axis = Axis::of(model).0;
    let pricing = Pricing::new(axis, model);
    let mut set = match std::mem::take(memory) {
        Memory::Set(mut set) if set.shape == (model.row_count(), model.column_count()) => {
            set.members.renew(model);
            *set
        }
        _ => WorkingSet::new(model, axis, origin, &pricing),
    };
    // Only a vertex, or an exact optimum, says which members are idle.
    let crossover = std::mem::replace(&mut run.crossover, Crossover::On);
    let found = set.iterate(run, model, &pricing);
    let (stopped_at, _) = (run.last_iterate.take(), run.iterate.take());
    run.crossover = crossover;
    match found {
        Ok(Iterated::Answered(answer)) => {
            run.tell(SolveEvent::WorkingSetWon);
            *memory = Memory::Set(Box::new(set));
            Ok(Ended::Answered(answer))
        }
        Ok(unanswered) => {
            run.tell(SolveEvent::WorkingSetGaveWay);
            *memory = Memory::GaveWay;
            Ok(Ended::GaveWay(
                set.start_for(model).filter(|_| matches!(unanswered, Iterated::Near)).map(Box::new),
            ))
        }
        Err(stopped) => {
            if let Some(last) = stopped_at {
                set.rounds.start = Start::new(
                    Default::default(),
                    last.basis,
                    Some(Point::new(last.values, last.duals)),
                )
                .unfinished();
            }
            run.keep(
                set.start_for(model)
                    .and_then(|it| Some(LastIterate::unpredicted(model, it.point?, it.basis))),
            );
            *memory = Memory::Set(Box::new(set));
            Err(stopped)
        }
    }
}

impl WorkingSet {
    /// The first members are those that are active at the start, if there is one.
    fn new(model: &Model, axis: Axis, origin: Origin, pricing: &Pricing) -> Self {
        let shape = (model.row_count(), model.column_count());
        let Origin::Earlier(start) = origin else {
            let mut members = Members::new(axis, model, |_| false);
            members.add(pricing.first(model, &members));
            return Self { shape, members, rounds: Rounds::default() };
        };
        let members = Members::new(axis, model, |k| match (&start.basis, &start.point, axis) {
            (Some(basis), ..) => !is_idle(model, axis, k, basis[axis.variable(k)]),
            (_, Some(point), Axis::Rows) => point.duals[k] != 0.0,
            (_, Some(point), Axis::Columns) => point.values[k] != 0.0,
            _ => false,
        });
        Self { shape, rounds: Rounds::from_start(start, &members), members }
    }

    /// The last round's point and basis, on the whole `model`.
    fn start_for(&self, model: &Model) -> Option<Start> {
        let Start { basis, point, .. } = self.rounds.start.clone();
        let point = self.members.spread_point(point?);
        Some(Start::new(
            Default::default(),
            basis.map(|it| self.members.spread_basis(model, it)),
            Some(point),
        ))
    }

    /// The answer to `model`, unless the budget runs out or a round leaves a doubt.
    fn iterate(
        &mut self,
        run: &mut Run,
        model: &Model,
        pricing: &Pricing,
    ) -> Result<Iterated, Stopped> {
        let (pass, mut budget) = (PASSES_A_ROUND * pass_work(model), Budget::new(run, model));
        let mut is_doubted = false;
        loop {
            run.options.limits.check().map_err(Stopped::Halted)?;
            let Some(small) = self.members.restricted(model) else { return Ok(Iterated::Far) };
            if !is_doubted && !budget.allows(&small, model) {
                return Ok(budget.spent());
            }
            run.work += pass;
            run.lap(|times| &mut times.presolve);
            let quick = match is_doubted {
                true => None,
                false => {
                    self.rounds.by_simplex(run, &small, budget.left(run, self.rounds.full_work))?
                }
            };
            let (found, checked) = match quick {
                Some(found) => (found, None),
                None if !is_doubted && !budget.covers_a_full_round(run, self.rounds.full_work) => {
                    return Ok(budget.spent());
                }
                None => match self.rounds.in_full(run, &small, is_doubted)? {
                    Some((found, answer)) => (found, Some(answer)),
                    None => return Ok(Iterated::Near),
                },
            };
            let priced = self.price(model, pricing, &found);
            let (rows, columns) = (small.row_count(), small.column_count());
            run.tell(SolveEvent::Round { rows, columns, violated: priced.count });
            is_doubted = false;
            if priced.count == 0 || priced.is_slight {
                let answer = self.verified(run, model, &found, checked.as_ref());
                run.lap(|times| &mut times.postsolve);
                is_doubted = priced.count == 0;
                if answer.is_some() || is_doubted && checked.is_some() {
                    return Ok(answer.map_or(Iterated::Near, |it| Iterated::Answered(Box::new(it))));
                }
            }
            budget.observe(priced.count);
            if !is_doubted && budget.left(run, self.rounds.full_work) < 0.0 {
                return Ok(budget.spent());
            }
            if let Found::Optimum(_, basis) = &found {
                self.drop_idle(model, basis);
            }
            self.members.add(priced.chosen);
        }
    }

    /// What has to come in, by what a round has `found`.
    fn price(&self, model: &Model, pricing: &Pricing, found: &Found) -> Priced {
        let (members, sign) = (&self.members, model.sense().sign());
        match (found, members.axis) {
            (Found::Optimum(point, _), Axis::Rows) => {
                pricing.rows(model, members, &point.values, |it| it)
            }
            (Found::Unbounded { point, direction }, Axis::Rows) => {
                match pricing.rows(model, members, direction, Bounds::recession) {
                    blocking if !blocking.is_slight => blocking,
                    mut slight => {
                        let violated = pricing.rows(model, members, point, |it| it);
                        slight.chosen.extend(violated.chosen);
                        Priced {
                            chosen: slight.chosen,
                            count: slight.count + violated.count,
                            ..violated
                        }
                    }
                }
            }
            (Found::Optimum(point, _), Axis::Columns) => {
                let prices: Vec<_> = point.duals.iter().map(|y| sign * y).collect();
                pricing.columns(model, members, &prices, sign)
            }
            (Found::Infeasible(ray), Axis::Columns) => pricing.columns(model, members, ray, 0.0),
            _ => Priced::default(),
        }
    }

    /// What a round has `found` as an answer to the whole `model`, if it passes the check there. `checked` is the
    /// answer to the smaller model, if that has had every check itself.
    fn verified(
        &self,
        run: &Run,
        model: &Model,
        found: &Found,
        checked: Option<&Answer>,
    ) -> Option<Answer> {
        let spread = |axis, vector: &[f64]| self.members.spread(axis, vector.to_vec());
        let proof = match found {
            Found::Infeasible(ray) => Answer::infeasible(model, spread(Axis::Rows, ray)),
            Found::Unbounded { point, direction } => Answer::unbounded(
                model,
                spread(Axis::Columns, point),
                spread(Axis::Columns, direction),
            ),
            Found::Optimum(point, basis) => {
                let Point { values, duals, .. } = self.members.spread_point(point.clone());
                let solution = Solution::new(
                    model,
                    values,
                    duals,
                    self.members.spread_basis(model, basis.clone()),
                );
                return verified_optimum(run, model, solution, checked);
            }
        };
        // Whether rounding in the data explains a proof is for the whole model's repair to say.
        let is_clear = proof.certificate().is_some_and(|it| it.exceeds_rounding(model));
        Some(proof).filter(|it| {
            is_clear && (it.is_final(model) || it.trust >= Trust::Accurate && checked.is_some())
        })
    }

    /// Drops the members that are idle in `basis`, once they are many.
    fn drop_idle(&mut self, model: &Model, basis: &Basis) {
        let (members, axis) = (&self.members, self.members.axis);
        let is_dropped = |(place, &k): (usize, &usize)| {
            members.may_drop(model, place) && is_idle(model, axis, k, basis[axis.variable(place)])
        };
        let is_kept: Vec<_> = members.list.iter().enumerate().map(|it| !is_dropped(it)).collect();
        if is_kept.iter().filter(|it| !**it).count() as f64
            > IDLE[axis as usize] * axis.other().count(model) as f64
        {
            self.members.retain(&is_kept);
            self.rounds.retain(axis, &is_kept);
        }
    }
}

/// Whether row or column `k` of `model`, with this `status`, is as if it were left out.
fn is_idle(model: &Model, axis: Axis, k: usize, status: BasisStatus) -> bool {
    match axis {
        Axis::Rows => status == BasisStatus::Basic,
        Axis::Columns => status.value(model.column_bounds()[k]) == Some(0.0),
    }
}

fn verified_optimum(
    run: &Run,
    model: &Model,
    solution: Solution,
    checked: Option<&Answer>,
) -> Option<Answer> {
    let violations = solution.violations_by_terms(model);
    let answer = match checked {
        // The smaller model has the objective and every active bound, so it has had its doubts settled.
        Some(checked) if checked.adjustments.is_empty() && violations.is_accurate() => {
            Answer::new(Finding::Vertex(Box::new(solution), violations), Trust::Accurate)
        }
        Some(checked) if !checked.adjustments.is_empty() => {
            let adjustments = solution.adjustments(model, CANCELLED);
            let stands = Allowance::new(model, None).with_cap(run.cap()).covers(&adjustments);
            return stands.then(|| Answer {
                adjustments: solution.adjustments(model, VISIBLE_MISS),
                ..Answer::adjusted(model, solution, Vec::new())
            });
        }
        Some(_) => {
            Some(Answer::vertex(model, solution)).filter(|it| it.trust >= Trust::Tolerable)?
        }
        None if violations.is_accurate() && !is_tiny(model) => {
            Answer::new(Finding::Vertex(Box::new(solution), violations), Trust::Accurate)
        }
        None => return None,
    };
    Some(answer).filter(|it| !it.exceeds(run.cap()))
}
