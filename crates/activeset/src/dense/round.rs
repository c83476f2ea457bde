//! One round: the dual active-set method on the problem of a step d from the present point,
//!
//! minimise ½dᵀHd + gᵀd, with each variable's move within its room.
//!
//! Throughout, the multipliers have the right signs, and d is the least of the Lagrangian for them.

use actipm_linalg::cost;
use actipm_lp::{Bounds, Side};

use super::budget::{Budget, Declined};
use super::hessian::Hessian;
use super::sums::Sums;
use super::working_set::WorkingSet;
use crate::parameters::dense::{DEPENDENT_NOISE, ENTERING_SHARE, LEAST_WEIGHT, STEP_NOISE};

/// Unless they say otherwise, the vectors have an entry for each column and then for each row.
pub struct Round {
    pub set: WorkingSet,
    /// Those of a minimisation: positive at a lower bound.
    pub multipliers: Vec<f64>,
    /// The bounds on each move.
    pub rooms: Vec<Bounds>,
    /// By how much each may be missed, apart from the rounding of the step.
    pub tolerances: Vec<f64>,
    /// d, and then Ad.
    pub moves: Vec<f64>,
    /// For the columns, what the moves have yet to answer. At the start it is Nᵀλ − g.
    pub force: Vec<f64>,
    /// The longest that d has been.
    pub length: f64,
    /// The constraints that have entered or left.
    pub changes: usize,
    /// The changes of the multipliers that are not yet in the force.
    pending: Vec<f64>,
    /// How far each member is from its bound.
    gaps: Vec<f64>,
}

impl Round {
    pub fn new(columns: usize, rows: usize) -> Self {
        let [multipliers, tolerances, moves, pending] = [(); 4].map(|()| vec![0.0; columns + rows]);
        Self {
            set: WorkingSet::new(columns, rows),
            multipliers,
            rooms: vec![Bounds::FREE; columns + rows],
            tolerances,
            moves,
            force: vec![0.0; columns],
            length: 0.0,
            changes: 0,
            pending,
            gaps: Vec::with_capacity(columns),
        }
    }

    /// Finds the step, from the `force`, the `rooms` and the `tolerances`.
    pub fn run(
        &mut self,
        hessian: &Hessian,
        sums: &Sums,
        budget: &mut Budget,
    ) -> Result<(), Declined> {
        let n = self.force.len();
        self.length = 0.0;
        self.moves.fill(0.0);
        self.pending.fill(0.0);
        self.answer_force(hessian, budget);
        self.gaps.clear();
        for &v in &self.set.members {
            let moved =
                v.checked_sub(n).map_or(self.moves[v], |i| sums.rows.dot(i, &self.moves[..n]));
            self.gaps.extend(self.set.sides[v].map(|side| self.rooms[v].side(side) - moved));
        }
        let mut before = budget.left();
        loop {
            self.close_gaps(hessian, budget)?;
            self.force.copy_from_slice(&self.pending[..n]);
            budget.spend(sums.rows.add(0, &self.pending[n..], &mut self.force));
            self.pending.fill(0.0);
            self.answer_force(hessian, budget);
            let (step, activities) = self.moves.split_at_mut(n);
            activities.fill(0.0);
            budget.spend(sums.columns.add(0, step, activities));
            budget.spend(2.0 * cost::SCANNED * self.moves.len() as f64);

            let Some((v, side, violated)) = self.most_violated(hessian) else { return Ok(()) };
            let entering = ENTERING_SHARE * violated.min(n - self.set.members.len()) as f64;
            let each = std::mem::replace(&mut before, budget.left()) - budget.left();
            budget.afford(entering * each, self.set.factor.stored() + hessian.factor.stored())?;
            self.enter(v, side, hessian, sums, budget)?;
        }
    }

    /// d ← d + H⁻¹ force.
    fn answer_force(&mut self, hessian: &Hessian, budget: &mut Budget) {
        budget.spend(hessian.factor.solve(&mut self.force));
        for ((moved, step), reach) in self.moves.iter_mut().zip(&self.force).zip(&hessian.reaches) {
            *moved += step;
            if moved.abs() > self.length * reach {
                self.length = moved.abs() / reach;
            }
        }
    }

    /// Moves the multipliers until every member is at its bound. One whose multiplier reaches zero leaves.
    fn close_gaps(&mut self, hessian: &Hessian, budget: &mut Budget) -> Result<(), Declined> {
        loop {
            self.set.weights.clone_from(&self.gaps);
            budget.spend(self.set.factor.solve(&mut self.set.weights));
            let Some((k, share)) = self.first_to_leave(hessian, 0.0).filter(|it| it.1 < 1.0) else {
                self.advance(1.0);
                self.gaps.fill(0.0);
                return Ok(());
            };
            self.advance(share);
            self.gaps.iter_mut().for_each(|gap| *gap *= 1.0 - share);
            self.leave(k, budget)?;
        }
    }

    /// The member whose multiplier first reaches zero along the set's weights, and how far along that is.
    /// Weights up to `noise` do not count, and on a tie the largest wins.
    fn first_to_leave(&self, hessian: &Hessian, noise: f64) -> Option<(usize, f64)> {
        let (mut first, mut least) = (None, (f64::INFINITY, 0.0));
        for (k, (&v, weight)) in self.set.members.iter().zip(&self.set.weights).enumerate() {
            let fall = -self.set.sides[v].map_or(0.0, Side::inwards) * weight;
            if fall * hessian.reaches[v] > noise && !self.rooms[v].is_fixed() {
                let own = (self.multipliers[v].abs() / fall, -fall * hessian.reaches[v]);
                if own < least {
                    (first, least) = (Some(k), own);
                }
            }
        }
        first.map(|k| (k, least.0))
    }

    fn advance(&mut self, share: f64) {
        for (&v, weight) in self.set.members.iter().zip(&self.set.weights) {
            self.multipliers[v] += share * weight;
            self.pending[v] += share * weight;
        }
    }

    fn leave(&mut self, k: usize, budget: &mut Budget) -> Result<(), Declined> {
        self.multipliers[self.set.members[k]] = 0.0;
        self.gaps.remove(k);
        self.changes += 1;
        budget.spend(self.set.remove(k) + cost::LISTED * self.gaps.len() as f64);
        budget.afford(0.0, 0)
    }

    fn tolerance(&self, v: usize, hessian: &Hessian) -> f64 {
        self.tolerances[v] + STEP_NOISE * self.length * hessian.reaches[v]
    }

    /// The variable that is furthest outside its room, the side that it has crossed, and how many are outside.
    fn most_violated(&self, hessian: &Hessian) -> Option<(usize, Side, usize)> {
        let (mut worst, mut furthest, mut count) = (None, -1.0, 0);
        for (v, (room, &moved)) in self.rooms.iter().zip(&self.moves).enumerate() {
            if (moved < room.lower || moved > room.upper)
                && self.set.sides[v].is_none()
                && room.violation(moved) > self.tolerance(v, hessian)
            {
                let distance = room.violation(moved) / hessian.reaches[v];
                count += 1;
                if distance > furthest {
                    (worst, furthest) =
                        (Some((v, Side::Lower.flipped_if(moved > room.upper))), distance);
                }
            }
        }
        worst.map(|(v, side)| (v, side, count))
    }

    /// Makes `v` a member. While it depends on the others, its multiplier takes over from theirs, which leaves d
    /// as it is, until one of them leaves.
    fn enter(
        &mut self,
        v: usize,
        side: Side,
        hessian: &Hessian,
        sums: &Sums,
        budget: &mut Budget,
    ) -> Result<(), Declined> {
        let gap = self.rooms[v].side(side) - self.moves[v];
        loop {
            budget.spend(self.set.add(v, side, hessian, sums));
            if self.set.sides[v].is_some() {
                self.gaps.push(gap);
                self.changes += 1;
                return Ok(());
            }
            if gap.abs() <= DEPENDENT_NOISE * self.tolerance(v, hessian) {
                self.tolerances[v] = f64::INFINITY;
                return Ok(());
            }
            self.set.weights.iter_mut().for_each(|weight| *weight *= -side.inwards());
            let leaving = self.first_to_leave(hessian, LEAST_WEIGHT * hessian.reaches[v]);
            let (k, share) = leaving.ok_or(Declined::Unsolved)?;
            self.advance(share);
            self.multipliers[v] += share * side.inwards();
            self.pending[v] += share * side.inwards();
            self.leave(k, budget)?;
        }
    }
}
