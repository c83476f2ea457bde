//! A dual active-set method for small or dense quadratic programs, on factors that are updated as constraints
//! enter and leave. It is Goldfarb and Idnani's, in the range-space form of Arnström, Bemporad and Axehill.
//!
//! The method works in rounds. Each solves for a step from the last point, whose residuals are taken in
//! double-double arithmetic. So one loop is both iterative refinement and, where Q is singular, the proximal
//! point method. The model is not scaled: LDLᵀ is indifferent to that, and every test is free of units.
//!
//! It only proposes an optimum, for the caller to check, and gives no verdict on a model that has none.

mod budget;
mod hessian;
mod round;
mod sums;
mod working_set;

use actipm_linalg::cost;
use actipm_lp::{BasisStatus, Bounds, Gain, Model, Point, Side, Solution, Violations};

pub use self::budget::{Budget, Declined};
use self::hessian::Hessian;
use self::round::Round;
use self::sums::Sums;
use crate::Guess;
use crate::method::basis_of;
use crate::parameters::dense::{CONVERGED, MAX_ROUNDS, STEP_NOISE, TERM_NOISE, VANISHED};
use crate::parameters::{LAST_DIGIT, NEAR_LAST_DIGIT, STALLED};

/// The method for one A, Q and sense. Every model that it is given must have those; costs and bounds may change.
pub struct DenseMethod {
    hessian: Hessian,
    sums: Sums,
    round: Round,
    solution: Solution,
    /// Whether the working set is that of its last solve.
    is_warm: bool,
}

fn all_bounds(model: &Model) -> impl Iterator<Item = &Bounds> {
    model.column_bounds().iter().chain(model.row_bounds())
}

impl DenseMethod {
    /// Factors Q, which proves it convex. A [start](Self::start) comes next.
    pub fn new(model: &Model, budget: &mut Budget) -> Result<Self, Declined> {
        let hessian = Hessian::new(model, budget)?;
        let (n, m) = (model.column_count(), model.row_count());
        let sums = Sums::new(model.matrix(), model.hessian().ok_or(Declined::Unsolved)?);
        let round = Round::new(n, m);
        let solution =
            Solution::new(model, vec![0.0; n], vec![0.0; m], basis_of(&round.set.sides, n));
        Ok(Self { hessian, sums, round, solution, is_warm: false })
    }

    /// Makes a working set of the equations, and of what is active at an `earlier` optimum.
    pub fn start(
        &mut self,
        model: &Model,
        earlier: Option<Point>,
        budget: &mut Budget,
    ) -> Result<(), Declined> {
        let Self { hessian, sums, round: Round { set, multipliers, .. }, solution, .. } = self;
        let guess = earlier.map(|mut point| {
            point.duals.iter_mut().for_each(|dual| *dual *= model.sense().sign());
            Guess::of_optimum(model, point)
        });
        self.is_warm = false;
        set.clear();
        multipliers.fill(0.0);
        match &guess {
            Some(guess) => solution.values.clone_from(&guess.point.values),
            None => solution.values.fill(0.0),
        }
        let fixed = all_bounds(model).enumerate().filter(|it| it.1.is_fixed());
        let active = guess.iter().flat_map(|it| it.sides.iter().zip(all_bounds(model)).enumerate());
        let active = active
            .filter_map(|(v, (&side, bounds))| Some((v, side.filter(|_| !bounds.is_fixed())?)));
        for (v, side) in fixed.map(|it| (it.0, Side::Lower)).chain(active) {
            budget.spend(set.add(v, side, hessian, sums));
            budget.afford(0.0, set.factor.stored() + hessian.factor.stored())?;
        }
        Ok(())
    }

    /// Goes from the working set to what seems to be the optimum. Returns how many sets that took. After an
    /// error it needs a new [start](Self::start).
    pub fn solve(&mut self, model: &Model, budget: &mut Budget) -> Result<usize, Declined> {
        self.begin(model)?;
        // A step of a loop is spared a second round that would change only its last digits.
        let mut enough = if self.is_warm { NEAR_LAST_DIGIT } else { LAST_DIGIT };
        let (mut longest, mut last) = (0.0f64, f64::INFINITY);
        let entries = model.matrix().nnz() + model.hessian().map_or(0, |q| q.nnz());
        for _ in 0..MAX_ROUNDS {
            budget.afford(0.0, 0)?;
            let changes = self.round.changes;
            self.round.run(&self.hessian, &self.sums, budget)?;
            let length = self.round.length;
            longest = longest.max(length);
            self.take_step(model, (STEP_NOISE * length).max(VANISHED * longest));
            budget.spend(cost::PASS.of(entries as f64, self.round.moves.len() as f64));
            let error = self.measure(model);
            let is_stalled = self.round.changes == changes && length >= STALLED * last;
            let is_near = error <= NEAR_LAST_DIGIT || length <= CONVERGED * longest;
            if error <= enough || is_stalled && is_near {
                self.set_statuses(model);
                self.is_warm = true;
                return Ok(self.round.changes + 1);
            } else if is_stalled || !length.is_finite() {
                break;
            }
            (last, enough) = (length, enough.max(2.0 * LAST_DIGIT));
        }
        Err(Declined::Unsolved)
    }

    /// Where the last solve ended.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// What the checks of an optimum measure there.
    pub fn measures(&self, model: &Model) -> (Violations, Gain) {
        let Self { sums, solution, .. } = self;
        let gain = Gain::of(model, &solution.values, sums.of(solution), sums.objective);
        (solution.violations_of(model, sums.of(solution)), gain)
    }

    /// Prepares the first round. Its step is from zero, so that the last optimum leaves no rounding behind.
    fn begin(&mut self, model: &Model) -> Result<(), Declined> {
        let Round { set, multipliers, rooms, tolerances, force, changes, .. } = &mut self.round;
        let (n, sign) = (model.column_count(), model.sense().sign());
        rooms[..n].copy_from_slice(model.column_bounds());
        rooms[n..].copy_from_slice(model.row_bounds());
        if rooms.iter().any(|it| it.lower > it.upper) {
            return Err(Declined::Unsolved);
        }
        tolerances.fill(0.0);
        *changes = 0;
        for k in (0..set.members.len()).rev() {
            // An equation may have become a range, and a bound may have gone.
            let v = set.members[k];
            if multipliers[v] != 0.0 {
                set.sides[v] = Some(Side::Lower.flipped_if(multipliers[v] < 0.0));
            }
            if set.sides[v].is_some_and(|side| rooms[v].side(side).is_infinite()) {
                multipliers[v] = 0.0;
                set.remove(k);
            }
        }
        let pulls = self.hessian.proximal.iter().zip(&self.solution.values).map(|(p, x)| p * x);
        for (((force, cost), pull), own) in
            force.iter_mut().zip(model.costs()).zip(pulls).zip(&*multipliers)
        {
            *force = own + pull - sign * cost;
        }
        self.sums.rows.add(0, &multipliers[n..], force);
        self.solution.values.fill(0.0);
        Ok(())
    }

    /// Adds the round's step to x, and takes its y. What is no longer than `noise` becomes zero.
    fn take_step(&mut self, model: &Model, noise: f64) {
        let Round { set, multipliers, moves, .. } = &mut self.round;
        let (n, reaches) = (model.column_count(), &self.hessian.reaches);
        for (j, (x, bounds)) in
            self.solution.values.iter_mut().zip(model.column_bounds()).enumerate()
        {
            let moved = *x + moves[j];
            *x = match set.sides[j] {
                Some(side) => bounds.side(side),
                None => bounds.clamp(if moved.abs() <= noise * reaches[j] { 0.0 } else { moved }),
            };
        }
        self.solution.duals.fill(0.0);
        for &v in set.members.iter().filter(|&&v| v >= n) {
            let inwards = set.sides[v].map_or(0.0, Side::inwards) * multipliers[v];
            let size = if model.row_bounds()[v - n].is_fixed() { inwards.abs() } else { inwards };
            if size * reaches[v] <= noise {
                multipliers[v] = 0.0;
            }
            self.solution.duals[v - n] = model.sense().sign() * multipliers[v];
        }
    }

    /// Prepares the next round from the residuals at x and y. Returns the largest, as a share of its terms.
    fn measure(&mut self, model: &Model) -> f64 {
        self.sums.measure(model, &mut self.solution);
        let Round { set, multipliers, rooms, tolerances, force, .. } = &mut self.round;
        let (n, sign, mut error) = (model.column_count(), model.sense().sign(), 0.0);
        let mut note = |miss: f64, terms: f64| {
            if miss.is_nan() || miss.abs() > error * terms {
                error = if miss.is_nan() { f64::INFINITY } else { miss.abs() / terms };
            }
        };
        for (j, bounds) in model.column_bounds().iter().enumerate() {
            let (x, slope) = (self.solution.values[j], sign * self.solution.reduced_costs[j]);
            let is_held =
                set.sides[j].is_some_and(|it| bounds.is_fixed() || it.inwards() * slope > 0.0);
            multipliers[j] = if is_held { slope } else { 0.0 };
            force[j] = multipliers[j] - slope;
            (rooms[j], tolerances[j]) = (bounds.shifted(-x), TERM_NOISE * x.abs());
            note(force[j], self.sums.reduced_costs.terms[j]);
        }
        let activities = &self.sums.activities;
        for (i, bounds) in model.row_bounds().iter().enumerate() {
            let room = bounds.shifted(-activities.high[i]).shifted(-activities.low[i]);
            (rooms[n + i], tolerances[n + i]) = (room, TERM_NOISE * activities.terms[i]);
            let miss = set.sides[n + i].map_or(room.violation(0.0), |side| room.side(side));
            note(miss, activities.terms[i] + miss.abs());
        }
        error
    }

    /// What is fixed is at the side that its dual asks for, whether or not it is a member.
    fn set_statuses(&mut self, model: &Model) {
        let Solution { basis, reduced_costs, duals, .. } = &mut self.solution;
        let (of_columns, of_rows) = self.round.set.sides.split_at(model.column_count());
        for (statuses, sides, bounds, duals) in [
            (&mut basis.columns, of_columns, model.column_bounds(), reduced_costs),
            (&mut basis.rows, of_rows, model.row_bounds(), duals),
        ] {
            for (((status, side), bounds), dual) in
                statuses.iter_mut().zip(sides).zip(bounds).zip(duals)
            {
                *status = match bounds.is_fixed() {
                    true => Side::Lower.flipped_if(model.sense().sign() * *dual < 0.0).status(),
                    false => side.map_or(BasisStatus::Basic, Side::status),
                };
            }
        }
    }
}
