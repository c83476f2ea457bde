//! Keeps the iterates bounded where the optimal face is not.
//!
//! Along a ray d ≥ 0 with Ad = 0 and cᵀd = 0, every dual feasible s has sᵀd = 0. There is then no
//! central path: as the dual residual vanishes so does s, and x = μ/s runs off along d. Likewise s and
//! y run off if the bounds leave the primal no interior.
//!
//! The remedy is Cartis and Yan's perturbations, for the pairs that need them. Once xⱼ has passed a
//! limit L, the steps aim at sⱼ ≥ −φ with φ = μ/L. Then sᵀd = φ Σdⱼ, and x stays near L along d. Once sⱼ
//! has passed its limit, they aim at xⱼ ≥ −λ in the same way. The perturbations vanish with μ, and
//! stay a part of the residuals that are reported.

use actipm_linalg::team::Team;

use super::size::Size;
use crate::parameters::drift::{LIMIT, MAX_GAP_SHARE};
use crate::passes::max_norm;
use crate::problem::{PrimalDual, Problem, Residuals};

/// The entries of x, or of s, that have passed their limit.
struct Drifting {
    limit: f64,
    has_passed: Vec<bool>,
    positions: Vec<usize>,
    /// Their perturbation over μ; zero while there are none.
    weight: f64,
}

impl Drifting {
    fn new(start: &[f64]) -> Self {
        Self {
            limit: LIMIT * Size::of(Team::ALONE, start).typical,
            has_passed: vec![false; start.len()],
            positions: Vec::with_capacity(start.len()),
            weight: 0.0,
        }
    }

    fn watch(&mut self, team: Team, values: &[f64]) {
        if self.weight == 0.0 && max_norm(team, values) <= self.limit {
            return;
        }
        let is_new = |k: &usize| values[*k] > self.limit && !self.has_passed[*k];
        if team.fold(values.len(), |mut part| part.any(|k| is_new(&k)), |a, b| a | b) {
            self.has_passed
                .iter_mut()
                .zip(values)
                .for_each(|(it, &value)| *it |= value > self.limit);
            self.positions.clear();
            self.positions.extend((0..values.len()).filter(|&k| self.has_passed[k]));
        }
        let total: f64 = self.positions().map(|k| values[k]).sum();
        // Where the optimum itself is far out, this keeps the perturbations from ruling the gap.
        self.weight = self.limit.recip().min(MAX_GAP_SHARE * values.len() as f64 / total);
    }

    fn positions(&self) -> impl Iterator<Item = usize> {
        self.positions.iter().copied()
    }
}

pub(super) struct Damping {
    /// Over the columns that have a bound. A slack w is left out, since it is large if u is.
    values: Drifting,
    /// Over all pairs.
    multipliers: Drifting,
    /// The least μ aimed at. A rising μ is a sign of no optimum, which larger perturbations would hide.
    least_mu: f64,
    perturbed: Residuals,
}

impl Damping {
    /// The limits follow the sizes of the cold `start`.
    pub fn new(problem: &Problem, start: &PrimalDual) -> Self {
        let bounded = problem.free_count..problem.column_count();
        let (x, s) = (&start.x[bounded], &start.s[problem.pairs()]);
        Self {
            values: Drifting::new(x),
            multipliers: Drifting::new(s),
            least_mu: f64::INFINITY,
            perturbed: Residuals::zeros(problem),
        }
    }

    /// The `residuals` at `point` of the problem that a step towards `mu` is to aim at.
    pub fn perturbed<'a>(
        &'a mut self,
        problem: &Problem,
        (point, residuals): (&PrimalDual, &'a Residuals),
        mu: f64,
    ) -> &'a Residuals {
        let (free, n) = (problem.free_count, problem.column_count());
        self.values.watch(problem.team, &point.x[free..n]);
        self.multipliers.watch(problem.team, &point.s[free..]);
        self.least_mu = self.least_mu.min(mu);
        let [phi, lambda] = [&self.values, &self.multipliers].map(|it| it.weight * self.least_mu);
        if phi == 0.0 && lambda == 0.0 {
            return residuals;
        }
        let Residuals { primal, upper, dual, .. } = &mut self.perturbed;
        problem.team.copy(primal, &residuals.primal);
        problem.team.copy(upper, &residuals.upper);
        problem.team.copy(dual, &residuals.dual);
        self.values.positions().for_each(|k| dual[free + k] += phi);
        for j in self.multipliers.positions().map(|k| free + k) {
            match j.checked_sub(n) {
                Some(k) => upper[k] += lambda,
                None => {
                    problem.matrix.column(j).add_to(lambda, primal);
                    j.checked_sub(problem.boxed().start)
                        .into_iter()
                        .for_each(|k| upper[k] += lambda);
                }
            }
        }
        &self.perturbed
    }
}
