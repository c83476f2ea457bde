//! Mehrotra's method on the homogeneous embedding of a quadratic program (Andersen and Ye; Goulart and Chen).
//!
//! Bound k has a vector aₖ, which is a row or a unit vector, a level bₖ, and a sign σₖ that points inwards.
//! With slacks t, multipliers λ, τ and κ all positive, the steps drive these to zero:
//!
//! ```text
//! Qx + cτ − Σ σₖλₖaₖ      σₖ(aₖᵀx − bₖτ) − tₖ      κ + cᵀx + xᵀQx/τ − Σ σₖbₖλₖ      tₖλₖ      τκ
//! ```
//!
//! An equation has no slack, and a multiplier of either sign. The optimum is x/τ, so one start serves however
//! far out it lies. If there is none, τ goes to zero, and x or λ is a ray.

use actipm_lp::extended::{Quad, dot, total, widened};
use actipm_lp::{Model, Side};

use super::face::Point;
use super::system::{Stop, System};
use crate::parameters::extended::{
    HELD, LEAST_MU, LEAST_STEP, RAY_RATIO, ROW_REGULARISATIONS, STEP_SHARE,
};

#[derive(Clone, Copy)]
struct Bound {
    variable: usize,
    /// `None` for an equation.
    side: Option<Side>,
    /// σ, and σb.
    sign: Quad,
    level: Quad,
}

/// An iterate, or a direction.
#[derive(Clone)]
struct Iterate {
    x: Vec<Quad>,
    slacks: Vec<Quad>,
    multipliers: Vec<Quad>,
    tau: Quad,
    kappa: Quad,
}

pub struct Embedding {
    bounds: Vec<Bound>,
    variable_count: usize,
    iterate: Iterate,
    /// The predicted active set: the bounds whose slack fell faster than their multiplier in the last step.
    pub sides: Vec<Option<Side>>,
}

/// The Newton equations at one iterate.
struct Newton<'a> {
    ipm: &'a Embedding,
    /// λ/t for each bound, and their total for each variable.
    ratios: Vec<Quad>,
    weights: Vec<Quad>,
    /// For each variable, the bound that is nearly active, if any. Its Δλ cannot be had from its Δt.
    held: Vec<Option<usize>>,
    dual_residual: Vec<Quad>,
    bound_residual: Vec<Quad>,
    gap_residual: Quad,
    /// The derivatives of the gap's residual by x, and by τ.
    gap_slopes: (Vec<Quad>, Quad),
}

impl Embedding {
    pub fn new(model: &Model) -> Self {
        let mut bounds = Vec::new();
        for (variable, range) in model.column_bounds().iter().chain(model.row_bounds()).enumerate()
        {
            let sides =
                [Side::Lower, Side::Upper].into_iter().take(if range.is_fixed() { 1 } else { 2 });
            bounds.extend(sides.filter(|&side| range.side(side).is_finite()).map(|side| Bound {
                variable,
                side: (!range.is_fixed()).then_some(side),
                sign: side.inwards().into(),
                level: (side.inwards() * range.side(side)).into(),
            }));
        }
        let start = |bound: &Bound| match bound.side {
            Some(_) => (
                Quad::from((-bound.level.0).max(1.0)),
                Quad::from((-bound.level.0).max(1.0).recip()),
            ),
            None => (Quad::ZERO, Quad::ZERO),
        };
        let (slacks, multipliers) = bounds.iter().map(start).unzip();
        let x = vec![Quad::ZERO; model.column_count()];
        let variable_count = x.len() + model.row_count();
        let iterate = Iterate { x, slacks, multipliers, tau: Quad::ONE, kappa: Quad::ONE };
        Self { bounds, variable_count, iterate, sides: vec![None; variable_count] }
    }

    /// The mean of the products tλ and τκ.
    pub fn mu(&self) -> f64 {
        let Iterate { slacks, multipliers, tau, kappa, .. } = &self.iterate;
        let pairs = self.bounds.iter().filter(|it| it.side.is_some()).count();
        (dot(slacks, multipliers) + *tau * *kappa).0 / (pairs + 1) as f64
    }

    pub fn shows_a_ray(&self) -> bool {
        self.iterate.kappa > self.iterate.tau
    }

    /// Σ σλ for each variable.
    fn duals(&self, multipliers: &[Quad]) -> Vec<Quad> {
        let mut duals = vec![Quad::ZERO; self.variable_count];
        self.bounds
            .iter()
            .zip(multipliers)
            .for_each(|(it, &entry)| duals[it.variable] += it.sign * entry);
        duals
    }

    /// x/τ and y/τ.
    pub fn point(&self) -> Point {
        let Iterate { x, multipliers, tau, .. } = &self.iterate;
        let over_tau = |all: &[Quad]| all.iter().map(|&entry| entry / *tau).collect();
        (over_tau(x), over_tau(&self.duals(multipliers)[x.len()..]))
    }

    /// The longest step along `direction` that keeps the iterate positive.
    fn longest_step(&self, direction: &Iterate) -> f64 {
        let own = &self.iterate;
        let pairs = (0..self.bounds.len()).filter(|&k| self.bounds[k].side.is_some());
        let pairs = pairs.flat_map(|k| {
            [(own.slacks[k], direction.slacks[k]), (own.multipliers[k], direction.multipliers[k])]
        });
        let all = pairs.chain([(own.tau, direction.tau), (own.kappa, direction.kappa)]);
        all.filter(|it| it.1.0 < 0.0)
            .map(|(value, change)| -value.0 / change.0)
            .fold(f64::INFINITY, f64::min)
    }

    /// Takes a step, and says whether another may help.
    pub fn step(&mut self, system: &mut System) -> Result<bool, Stop> {
        let newton = Newton::new(self, system);
        system.factor(&newton.weights, ROW_REGULARISATIONS[0])?;
        let costs: Vec<_> = system.model.costs().iter().map(|&cost| Quad::from(-cost)).collect();
        let levels: Vec<_> = self.bounds.iter().map(|it| it.level).collect();
        let per_tau = newton.solve(system, &costs, &levels)?;
        let affine = newton.direction(system, &per_tau, 0.0, None)?;
        let centring = (1.0 - self.longest_step(&affine).min(1.0)).powi(3);
        let direction = newton.direction(system, &per_tau, centring, Some(&affine))?;
        let length = (STEP_SHARE * self.longest_step(&direction)).min(1.0);
        let is_finite = direction.x.iter().chain(&direction.multipliers).all(|it| it.is_finite());
        if !is_finite || !direction.tau.is_finite() || length < LEAST_STEP {
            return Ok(false);
        }
        self.advance(length.into(), &direction);
        Ok(self.mu() > LEAST_MU && self.iterate.tau.0 > RAY_RATIO * self.iterate.kappa.0)
    }

    fn advance(&mut self, length: Quad, direction: &Iterate) {
        let Iterate { x, slacks, multipliers, tau, kappa } = &mut self.iterate;
        self.sides.fill(None);
        for (k, bound) in self.bounds.iter().enumerate().filter(|it| it.1.side.is_some()) {
            if direction.slacks[k] / slacks[k] < direction.multipliers[k] / multipliers[k] {
                self.sides[bound.variable] = bound.side;
            }
        }
        for (own, changes) in
            [(x, &direction.x), (slacks, &direction.slacks), (multipliers, &direction.multipliers)]
        {
            own.iter_mut().zip(changes).for_each(|(entry, &change)| *entry += length * change);
        }
        (*tau, *kappa) = (*tau + length * direction.tau, *kappa + length * direction.kappa);
    }
}

impl<'a> Newton<'a> {
    fn new(ipm: &'a Embedding, system: &System) -> Self {
        let Iterate { x, slacks, multipliers, tau, kappa } = &ipm.iterate;
        let ratio =
            |k: usize| ipm.bounds[k].side.map_or(HELD.into(), |_| multipliers[k] / slacks[k]);
        let ratios: Vec<_> = (0..ipm.bounds.len()).map(ratio).collect();
        let (mut weights, mut held) =
            (vec![Quad::ZERO; ipm.variable_count], vec![None; ipm.variable_count]);
        for (k, &Bound { variable: v, .. }) in ipm.bounds.iter().enumerate() {
            let curvature = system.curvatures.get(v).copied().unwrap_or(0.0);
            if ratios[k].0 > (1.0 + curvature).max(weights[v].0) {
                held[v] = Some(k);
            }
            weights[v] += ratios[k];
        }
        let (costs, curvature) = (widened(system.model.costs()), system.curvature(x));
        let (values, duals) = (system.values(x), ipm.duals(multipliers));
        let prices = system.prices(&duals[x.len()..]);
        let dual_residual =
            (0..x.len()).map(|j| curvature[j] + costs[j] * *tau - prices[j] - duals[j]);
        let bounds = ipm.bounds.iter().zip(slacks);
        let bound_residual =
            bounds.map(|(it, &slack)| it.sign * values[it.variable] - it.level * *tau - slack);
        let quadratic = dot(x, &curvature) / *tau;
        let slopes = costs.iter().zip(&curvature).map(|(&c, &q)| c + (q + q) / *tau);
        Self {
            ipm,
            dual_residual: dual_residual.collect(),
            bound_residual: bound_residual.collect(),
            gap_residual: *kappa + dot(&costs, x) + quadratic - priced_levels(ipm, multipliers),
            gap_slopes: (slopes.collect(), -quadratic / *tau),
            ratios,
            weights,
            held,
        }
    }

    /// The Δx and Δλ with QΔx − Σ σₖΔλₖaₖ = `slopes` and σₖaₖᵀΔx + (tₖ/λₖ)Δλₖ = `gaps`, and each σₖaₖᵀΔx in
    /// the place of its slack.
    fn solve(&self, system: &mut System, slopes: &[Quad], gaps: &[Quad]) -> Result<Iterate, Stop> {
        let (ipm, n) = (self.ipm, slopes.len());
        let pulls: Vec<_> =
            self.ratios.iter().zip(gaps).map(|(&ratio, &gap)| ratio * gap).collect();
        let mut given = ipm.duals(&pulls);
        given.iter_mut().zip(slopes).for_each(|(entry, &slope)| *entry += slope);
        let rows = given.iter_mut().zip(&self.weights).skip(n).filter(|it| it.1.0 > 0.0);
        rows.for_each(|(entry, &weight)| *entry /= weight);
        let mut x = system.solve(&given)?;
        let y = x.split_off(n);

        let values = system.values(&x);
        let slacks: Vec<_> = ipm.bounds.iter().map(|it| it.sign * values[it.variable]).collect();
        let of_gap = |k: usize| match self.held[ipm.bounds[k].variable] == Some(k) {
            true => Quad::ZERO,
            false => self.ratios[k] * (gaps[k] - slacks[k]),
        };
        let mut multipliers: Vec<_> = (0..gaps.len()).map(of_gap).collect();
        let columns = system.curvature(&x).into_iter().zip(system.prices(&y)).zip(slopes);
        let needed = columns.map(|((q, price), &slope)| q - price - slope).chain(y.iter().copied());
        for ((needed, found), held) in needed.zip(ipm.duals(&multipliers)).zip(&self.held) {
            held.iter().for_each(|&k| multipliers[k] = ipm.bounds[k].sign * (needed - found));
        }
        Ok(Iterate { x, slacks, multipliers, tau: Quad::ZERO, kappa: Quad::ZERO })
    }

    /// The direction towards `centring` times μ, with the second-order terms of the `affine` one. `per_tau` is
    /// what a unit of Δτ adds.
    fn direction(
        &self,
        system: &mut System,
        per_tau: &Iterate,
        centring: f64,
        affine: Option<&Iterate>,
    ) -> Result<Iterate, Stop> {
        let (ipm, own) = (self.ipm, &self.ipm.iterate);
        let (target, share) = (Quad::from(centring * ipm.mu()), Quad::from(1.0 - centring));
        let lack = |product: &dyn Fn(&Iterate) -> Quad| {
            target - product(own) - affine.map_or(Quad::ZERO, product)
        };
        let lacks: Vec<_> =
            (0..ipm.bounds.len()).map(|k| lack(&|it| it.slacks[k] * it.multipliers[k])).collect();
        let gap = |k: usize| {
            ipm.bounds[k].side.map_or(Quad::ZERO, |_| lacks[k] / own.multipliers[k])
                - share * self.bound_residual[k]
        };
        let slopes: Vec<_> = self.dual_residual.iter().map(|&entry| -share * entry).collect();
        let mut found =
            self.solve(system, &slopes, &(0..lacks.len()).map(gap).collect::<Vec<_>>())?;

        let tau_lack = lack(&|it| it.tau * it.kappa);
        let gap_change =
            |it: &Iterate| dot(&self.gap_slopes.0, &it.x) - priced_levels(ipm, &it.multipliers);
        found.tau = (share * self.gap_residual + tau_lack / own.tau + gap_change(&found))
            / (own.kappa / own.tau - self.gap_slopes.1 - gap_change(per_tau));
        found.kappa = (tau_lack - own.kappa * found.tau) / own.tau;
        found.x.iter_mut().zip(&per_tau.x).for_each(|(entry, &rate)| *entry += found.tau * rate);
        for (k, bound) in ipm.bounds.iter().enumerate() {
            found.multipliers[k] += found.tau * per_tau.multipliers[k];
            found.slacks[k] = match bound.side {
                None => Quad::ZERO,
                _ if self.held[bound.variable] == Some(k) => {
                    (lacks[k] - own.slacks[k] * found.multipliers[k]) / own.multipliers[k]
                }
                _ => {
                    found.slacks[k]
                        + found.tau * (per_tau.slacks[k] - bound.level)
                        + share * self.bound_residual[k]
                }
            };
        }
        Ok(found)
    }
}

/// Σ σₖbₖλₖ.
fn priced_levels(ipm: &Embedding, multipliers: &[Quad]) -> Quad {
    total(ipm.bounds.iter().zip(multipliers).map(|(bound, &entry)| bound.level * entry))
}
