//! The solves of the smaller model, each from where the last ended.

use actipm_lp::{Basis, BasisStatus, Certificate, Model, Point, Start};
use actipm_simplex::{Budget, Ending};

use super::members::{Axis, Members};
use crate::kept::follower::Follower;
use crate::parameters::working_set::PATIENCE;
use crate::pipeline::answer::{Answer, Finding};
use crate::pipeline::run::{Run, Stopped};
use crate::pipeline::{self, Origin};
use crate::vertex::{restart, simplex};

/// What a round has found for the smaller model.
pub enum Found {
    Optimum(Point, Basis),
    /// A dual ray.
    Infeasible(Vec<f64>),
    Unbounded {
        point: Vec<f64>,
        direction: Vec<f64>,
    },
}

#[derive(Default)]
pub struct Rounds {
    /// The simplex method, with its factors.
    follower: Option<Follower>,
    /// The last optimum, by position.
    pub start: Start,
    /// What the last round without the simplex method's factors took.
    pub full_work: Option<f64>,
}

fn retained<T: Copy>(all: &mut Vec<T>, is_kept: &[bool]) {
    let mut is_kept = is_kept.iter();
    all.retain(|_| is_kept.next().is_none_or(|&it| it));
}

impl Rounds {
    /// From the members' part of a `start` for the whole model.
    pub fn from_start(start: &Start, members: &Members) -> Self {
        let mut start = start.clone();
        let is_kept: Vec<_> =
            (0..Self::count(&start, members.axis)).map(|k| members.contains(k)).collect();
        Self::retain_in(&mut start, members.axis, &is_kept);
        Self { start, ..Self::default() }
    }

    fn count(start: &Start, axis: Axis) -> usize {
        let of_basis = start
            .basis
            .iter()
            .map(|it| if axis == Axis::Rows { it.rows.len() } else { it.columns.len() });
        of_basis
            .chain(
                start
                    .point
                    .iter()
                    .map(|it| if axis == Axis::Rows { it.duals.len() } else { it.values.len() }),
            )
            .max()
            .unwrap_or(0)
    }

    fn retain_in(start: &mut Start, axis: Axis, is_kept: &[bool]) {
        for point in start.point.iter_mut().chain(&mut start.iterate) {
            retained(
                if axis == Axis::Rows { &mut point.duals } else { &mut point.values },
                is_kept,
            );
        }
        if let Some(basis) = &mut start.basis {
            retained(
                if axis == Axis::Rows { &mut basis.rows } else { &mut basis.columns },
                is_kept,
            );
        }
    }

    /// Forgets the members whose entry in `is_kept` is false. The factors go with them.
    pub fn retain(&mut self, axis: Axis, is_kept: &[bool]) {
        Self::retain_in(&mut self.start, axis, is_kept);
        self.follower = None;
    }

    /// By the simplex method from the last basis, for at most so much `work`. The result is not checked.
    pub fn by_simplex(
        &mut self,
        run: &mut Run,
        small: &Model,
        work: f64,
    ) -> Result<Option<Found>, Stopped> {
        if small.is_quadratic() || small.row_count() == 0 || small.column_count() == 0 {
            return Ok(None);
        } else if !self.follower.as_mut().is_some_and(|it| it.follow(small)) {
            self.follower = self.start.basis.as_ref().and_then(|basis| Follower::new(small, basis));
        }
        let Some(follower) = &mut self.follower else { return Ok(None) };
        let work = work.min(
            PATIENCE * restart::work_worth_trying(&mut follower.simplex, small, self.full_work),
        );
        let ending = simplex::iterate(run, &mut follower.simplex, Budget::work(work));
        let (point, basis) = (follower.point(small), follower.simplex.basis());
        self.start.basis = Some(basis.clone());
        Ok(match ending {
            Ending::Optimal => {
                self.start.point = Some(point.clone());
                Some(Found::Optimum(point, basis))
            }
            Ending::Infeasible { ray } => Some(Found::Infeasible(follower.dual_ray(ray))),
            Ending::Unbounded { direction, .. } => Some(Found::Unbounded {
                point: point.values,
                direction: follower.values(direction),
            }),
            Ending::Halted(halt) => {
                self.start.point = Some(point);
                return Err(Stopped::Halted(halt));
            }
            _ => None,
        })
    }

    /// By all the solver's means, with every check. `None` if that gives neither an exact optimum nor a ray. The
    /// basis is tried again only if it `is_near`.
    pub fn in_full(
        &mut self,
        run: &mut Run,
        small: &Model,
        is_near: bool,
    ) -> Result<Option<(Found, Answer)>, Stopped> {
        let (mut start, before) = (self.start.matched(small).0, run.work);
        start.basis = start.basis.filter(|_| is_near);
        let is_warm = start.basis.is_some()
            || start.iterate.is_some()
            || small.is_quadratic() && start.point.is_some();
        let answer = pipeline::answer(
            run,
            small,
            if is_warm { Origin::Earlier(&start) } else { Origin::Auxiliary },
        )?;
        (self.follower, self.full_work) = (None, Some(run.work - before));
        let found = match answer.clone().into_trusted() {
            Some(Finding::Vertex(vertex, _)) => {
                Found::Optimum(Point::new(vertex.values, vertex.duals), vertex.basis)
            }
            Some(Finding::Proof(Certificate::DualRay(ray))) => Found::Infeasible(ray),
            Some(Finding::Proof(Certificate::PrimalRay { point, direction })) => {
                Found::Unbounded { point, direction }
            }
            _ => return Ok(None),
        };
        if let Found::Optimum(point, basis) = &found {
            self.start = Start::new(Default::default(), Some(basis.clone()), Some(point.clone()))
                .with_iterate(run.iterate.take());
        } else {
            let slack = || {
                Basis::new(
                    vec![BasisStatus::AtLower; small.column_count()],
                    vec![BasisStatus::Basic; small.row_count()],
                )
            };
            self.start.basis.get_or_insert_with(slack);
        }
        Ok(Some((found, answer)))
    }
}
