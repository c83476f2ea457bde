//! The check between two rounds of iterations, and how the next one starts.
//!
//! A round shifts and perturbs costs or bounds as it needs, and ends when it sees no violation. The
//! check takes all that back. While a violation is large, rounds are *rough*: they work to the usual
//! absolute tolerance. Then they work to each variable's own.

use actipm_lp::Bounds;

use crate::basic_solution::{Infeasibilities, larger};
use crate::iterate::Moves;
use crate::parameters::*;
use crate::run::Phase;
use crate::{Ending, Failure, Simplex};

/// Where the basis came from.
#[derive(Clone)]
pub(crate) enum Origin {
    Slack,
    Basis,
    /// A crossover, with reduced costs that have the right signs.
    Pushed(Vec<f64>),
}

#[derive(Clone, Default)]
pub(crate) struct Round {
    /// The rounds started so far, and those of them that had only negligible violations to remove.
    count: usize,
    on_noise: usize,
    /// The iteration at which it is cut short.
    pub ends_at: usize,
    /// How far Harris's ratio test may take a variable past its bound, for a larger pivot.
    pub overshoot: f64,
    pub perturbation: f64,
    /// A violation up to this size may be noise.
    negligible: f64,
    /// The degenerate iterations in a row, and how many of them make a stall.
    degenerate: usize,
    patience: usize,
    /// Whether a proof by a narrow margin has been passed over, and whether it is now accepted.
    pub saw_narrow_proof: bool,
    pub accepts_narrow_proof: bool,
    /// The last basis whose violations were negligible: its variables, and where the others rest.
    pub nearly_optimal: Option<(Vec<usize>, Vec<Moves>)>,
    /// Once this is known, only a feasible point is lacking.
    pub direction: Option<Vec<f64>>,
}

impl Round {
    /// Whether a violation that no pivot removes may be more than noise.
    pub fn is_telling(&self, violation: f64) -> bool {
        violation.abs() > self.negligible && self.nearly_optimal.is_none()
    }

    /// If only negligible violations are left, makes the next check accept them.
    pub fn give_up_on_noise(&mut self) -> bool {
        self.nearly_optimal.as_ref().inspect(|_| self.on_noise = ROUNDS_ON_NOISE).is_some()
    }

    /// Counts an iteration, and says whether it is time to perturb.
    pub fn stalls(&mut self, is_degenerate: bool) -> bool {
        self.degenerate = if is_degenerate { self.degenerate + 1 } else { 0 };
        let stalls = self.degenerate >= self.patience;
        if stalls {
            (self.degenerate, self.patience) = (0, 2 * self.patience);
        }
        stalls
    }
}

impl Simplex {
    /// The verdict on the basis, or none if another round has been started.
    pub(crate) fn check(&mut self) -> Option<Ending> {
        if self.round.count == 0 && self.bounds.iter().any(|bounds| bounds.lower > bounds.upper) {
            return Some(Ending::Failed(Failure::CrossedBounds));
        }
        let (primal, dual, ..) = self.basic_solution();
        if !(primal.is_settled && dual.is_settled || self.tableau.is_fresh()) {
            self.tableau.refactor();
            (self.primal, self.dual) = (None, None);
        }
        let mut found = self.infeasibilities();
        if self.round.direction.is_some() {
            (found.dual_count, found.largest_dual) = (0, 0.0);
        }
        let largest = found.largest_primal.max(found.largest_dual);
        let is_last = self.round.count == MAX_ROUNDS;
        self.round.negligible = if found.is_over_cap { 0.0 } else { NEGLIGIBLE_VIOLATION };
        let is_final = if largest <= self.round.negligible {
            let are_many = found.primal_count + found.dual_count > self.length(ROUND_ON_NOISE);
            largest == 0.0 || are_many || is_last || self.round.on_noise == ROUNDS_ON_NOISE
        } else {
            self.go_back()
        };
        if is_final {
            return Some(match self.round.direction.take() {
                Some(direction) => Ending::Unbounded { point: self.point().values, direction },
                None => Ending::Optimal,
            });
        } else if is_last {
            return Some(Ending::Failed(Failure::Stalled));
        } else if largest == f64::MAX {
            return Some(Ending::Failed(Failure::Unstable));
        }
        let floor = if largest > ROUGH_TOLERANCE { ROUGH_TOLERANCE / 2.0 } else { DRIFT * largest };
        self.load_iterate(floor, largest > ROUGH_TOLERANCE);
        self.plan_round(largest);
        self.choose_phase(found, floor);
        None
    }

    /// Returns to the last basis whose violations were negligible, if there was one: small pivots have
    /// magnified them.
    fn go_back(&mut self) -> bool {
        let Some((basic, moves)) = self.round.nearly_optimal.take() else { return false };
        self.tableau.set_basis(basic);
        (self.iterate.moves, self.primal, self.dual) = (moves, None, None);
        true
    }

    fn length(&self, (least, per_variable): (usize, f64)) -> usize {
        least + (per_variable * self.bounds.len() as f64) as usize
    }

    /// Takes the basic solution as the iterate. Violations up to `floor` are left to later rounds.
    fn load_iterate(&mut self, floor: f64, is_rough: bool) {
        let mut iterate = std::mem::take(&mut self.iterate);
        iterate.costs.clone_from(&self.costs);
        iterate.bounds.clone_from(&self.bounds);
        let (Some(primal), Some(dual)) = (&self.primal, &self.dual) else { unreachable!() };
        iterate.values.clone_from(&primal.values);
        iterate.duals.clone_from(&dual.duals);
        iterate.rest_all(&self.tableau);
        // Half of what the check allows, so that the round sees all that the check has seen.
        let own = |tolerance: f64| larger(floor, tolerance / 2.0);
        iterate.value_tolerances.clear();
        iterate.dual_tolerances.clear();
        if is_rough {
            iterate.value_tolerances.resize(self.bounds.len(), floor);
            iterate.dual_tolerances.resize(self.bounds.len(), floor);
        } else {
            let tolerances = (0..self.bounds.len())
                .map(|v| primal.tolerance(&self.tableau, v, &self.caps.values));
            iterate.value_tolerances.extend(tolerances.map(own));
            iterate.dual_tolerances.extend(dual.tolerances.iter().copied().map(own));
        }
        self.iterate = iterate;
        self.tableau.charge_passes(1.0);
    }

    fn plan_round(&mut self, largest: f64) {
        let (is_rough, is_noise) = (largest > ROUGH_TOLERANCE, largest <= self.round.negligible);
        let length = self.length(if is_noise { ROUND_ON_NOISE } else { LONGEST_ROUND });
        let round = &mut self.round;
        let (overshoot, perturbation) = match is_rough {
            true => (ROUGH_OVERSHOOT, ROUGH_PERTURBATION),
            false => (FINE_OVERSHOOT, FINE_PERTURBATION),
        };
        // What a round changes the next has to undo, so each changes less.
        round.overshoot = overshoot;
        round.perturbation = perturbation * PERTURBATION_DECAY.powi(round.count as i32);
        round.ends_at = self.iterations + length;
        round.nearly_optimal =
            is_noise.then(|| (self.tableau.basic().to_vec(), self.iterate.moves.clone()));
        (round.degenerate, round.patience) = (0, STALL);
        round.accepts_narrow_proof = round.saw_narrow_proof;
        round.on_noise += usize::from(is_noise);
        round.count += 1;
    }

    fn choose_phase(&mut self, found: Infeasibilities, floor: f64) {
        let origin = std::mem::replace(&mut self.origin, Origin::Basis);
        let is_cold = matches!(origin, Origin::Slack);
        self.dual_pricing.started_exact |= is_cold;
        let is_slight = found.largest_primal <= ROUGH_TOLERANCE.min(found.largest_dual);
        if (found.largest_primal <= floor || is_slight) && !is_cold {
            self.phase = Phase::Primal;
            self.primal_pricing.forget_weights();
            return self.start_pricing();
        }
        self.phase = Phase::Dual;
        let many = FEW_VIOLATIONS.0 + (FEW_VIOLATIONS.1 * self.row_count() as f64) as usize;
        if let Origin::Pushed(duals) = origin {
            for (v, dual) in duals.into_iter().enumerate() {
                if self.tableau.position(v).is_none() {
                    self.iterate.shift_cost(v, dual);
                }
            }
        } else if is_cold || self.round.count == 1 && found.primal_count + found.dual_count > many {
            self.flip_to_dual_feasible();
            self.perturb_costs(f64::INFINITY);
            let left = (0..self.bounds.len()).filter(|&v| self.iterate.is_dual_infeasible(v));
            if left.count() > if is_cold { 0 } else { many } {
                return self.enter_phase_one();
            }
            self.iterate.solve_for_values(&mut self.tableau);
        }
        if found.dual_count > 0 || self.round.count == 1 || self.round.direction.is_some() {
            self.shift_to_dual_feasible();
        }
        self.start_pricing();
    }

    /// With these bounds every basis is dual feasible, and the objective is minus the sum of the
    /// dual infeasibilities for the true ones (Fourer's auxiliary problem).
    fn enter_phase_one(&mut self) {
        for bounds in &mut self.iterate.bounds {
            let reach = if bounds.is_free() { FREE_IN_PHASE_ONE } else { 1.0 };
            let Bounds { lower, upper } = bounds.recession();
            *bounds = Bounds::new(lower.max(-reach), upper.min(reach));
        }
        self.phase = Phase::DualOne;
        self.rebuild();
    }

    /// Any dual infeasibility that is left is shifted away, for a primal round to find its ray.
    pub(crate) fn leave_phase_one(&mut self) {
        self.iterate.bounds.clone_from(&self.bounds);
        for (moves, &dual) in self.iterate.moves.iter_mut().zip(&self.iterate.duals) {
            *moves = Moves::suiting(dual);
        }
        let floor = self.iterate.value_tolerances.iter().copied().fold(f64::INFINITY, f64::min);
        self.iterate.value_tolerances.fill(floor.min(ROUGH_TOLERANCE));
        self.round.ends_at = self.round.ends_at.max(2 * self.iterations);
        self.phase = Phase::Dual;
        self.rebuild();
    }
}
