//! The search direction of one iteration: Mehrotra's predictor and corrector, then Gondzio's
//! centrality correctors, all from one factorisation. As Colombo and Gondzio propose, each of those
//! gets the primal and the dual weight that give the longest steps.

use std::ops::Range;

use super::damping::Damping;
use super::kkt::{Check, ShrinkingKkt};
use crate::IpmError;
use crate::newton::Newton;
use crate::parameters::step::{
    AFFINE_SLACK, BLOCKING_SHARE, CENTRED, EXTRA_CORRECTORS, HOPED_GAIN, HOPED_MULTIPLE,
    JAMMED_BELOW, LONG_ENOUGH, MAX_WEIGHT, MIN_SIGMA, STEP_SHARE, WORTH_ANOTHER,
};
use crate::problem::{PrimalDual, Problem, Residuals, Steps};

pub(crate) struct Corrector {
    /// The direction found.
    pub direction: PrimalDual,
    /// The residual that its solve left. No correction with a larger one is taken.
    pub error: f64,
    correction: PrimalDual,
    /// A correction changes no residual.
    no_residuals: Residuals,
    damping: Damping,
    target: Vec<f64>,
    max_correctors: usize,
}

fn capped(steps: Steps) -> Steps {
    Steps { primal: steps.primal.min(1.0), dual: steps.dual.min(1.0) }
}

/// The products xᵢsᵢ after a step.
#[inline]
fn products<'a>(
    point: &'a PrimalDual,
    direction: &'a PrimalDual,
    steps: Steps,
    part: Range<usize>,
) -> impl Iterator<Item = f64> + 'a {
    let moved = |from: &'a [f64], change: &'a [f64], step: f64| {
        from[part.clone()]
            .iter()
            .zip(&change[part.clone()])
            .map(move |(from, change)| from + step * change)
    };
    let (x, s) =
        (moved(&point.x, &direction.x, steps.primal), moved(&point.s, &direction.s, steps.dual));
    x.zip(s).map(|(x, s)| x * s)
}

fn mean_product(
    problem: &Problem,
    point: &PrimalDual,
    direction: &PrimalDual,
    steps: Steps,
) -> f64 {
    let sum = |part| products(point, direction, steps, part).sum::<f64>();
    problem.team.fold(point.x.len(), sum, |a, b| a + b) / problem.pairs().len().max(1) as f64
}

impl Corrector {
    pub fn new(problem: &Problem, start: &PrimalDual, max_correctors: usize) -> Self {
        let (direction, correction) = (PrimalDual::zeros(problem), PrimalDual::zeros(problem));
        let (no_residuals, target) = (Residuals::zeros(problem), vec![0.0; problem.pairs().end]);
        Self {
            direction,
            error: 0.0,
            correction,
            no_residuals,
            damping: Damping::new(problem, start),
            target,
            max_correctors,
        }
    }

    /// Finds the direction from `point`, at which `newton` is factored, and the steps along it.
    pub fn search(
        &mut self,
        problem: &Problem,
        newton: &mut Newton<ShrinkingKkt>,
        (point, residuals, mu): (&PrimalDual, &Residuals, f64),
        tolerance: f64,
    ) -> Result<Steps, IpmError> {
        problem.team.fill(&mut self.target, |part, target| {
            let pairs = point.x[part.clone()].iter().zip(&point.s[part]);
            target.iter_mut().zip(pairs).for_each(|(target, (x, s))| *target = -x * s);
        });
        newton.system.needs.check = Check::IfInDoubt;
        newton.solve(
            problem,
            residuals,
            &self.target,
            AFFINE_SLACK * tolerance,
            &mut self.direction,
        )?;
        let affine = capped(newton.steps_to_boundary(&self.direction));
        let affine_mu = mean_product(problem, point, &self.direction, affine);
        let centre = mu * (affine_mu / mu.max(f64::MIN_POSITIVE)).powi(3).clamp(MIN_SIGMA, 1.0);
        problem.team.fill(&mut self.target, |part, target| {
            let changes = self.direction.x[part.clone()].iter().zip(&self.direction.s[part]);
            target
                .iter_mut()
                .zip(changes)
                .for_each(|(target, (dx, ds))| *target += centre - dx * ds);
        });
        newton.system.needs.check = Check::Always;
        let perturbed = self.damping.perturbed(problem, (point, residuals), centre);
        newton.solve(problem, perturbed, &self.target, tolerance, &mut self.direction)?;
        newton.system.needs.check = Check::IfInDoubt;
        self.error = newton.system.last_error();
        let mut boundary = newton.steps_to_boundary(&self.direction);
        for done in 0..self.max_correctors + EXTRA_CORRECTORS {
            let steps = capped(boundary);
            let enough = if done < self.max_correctors { LONG_ENOUGH } else { JAMMED_BELOW };
            if steps.primal.min(steps.dual) > enough {
                break;
            }
            self.aim_at_centre(problem, point, steps, centre);
            newton.solve(
                problem,
                &self.no_residuals,
                &self.target,
                tolerance,
                &mut self.correction,
            )?;
            if newton.system.last_error() > self.error.max(tolerance) {
                break;
            }
            let before = steps.primal * steps.dual;
            let (weights, reached) = newton.best_weights(
                (&self.direction, boundary),
                &self.correction,
                before..MAX_WEIGHT,
            );
            let gain = capped(reached).primal * capped(reached).dual / before;
            if gain > 1.0 {
                self.direction.advance(weights, &self.correction, problem.team);
                boundary = reached;
            }
            if gain.is_nan() || gain < WORTH_ANOTHER {
                break;
            }
        }
        Ok(newton.lengths.within(self.damped(problem, point, boundary)))
    }

    /// Sets the target to what brings the products near `centre`, after longer steps than these.
    fn aim_at_centre(&mut self, problem: &Problem, point: &PrimalDual, steps: Steps, centre: f64) {
        let longer = |step: f64| HOPED_MULTIPLE * step + HOPED_GAIN;
        let hoped = capped(Steps { primal: longer(steps.primal), dual: longer(steps.dual) });
        let (low, high) = (CENTRED.0 * centre, CENTRED.1 * centre);
        problem.team.fill(&mut self.target, |part, target| {
            for (target, product) in
                target.iter_mut().zip(products(point, &self.direction, hoped, part))
            {
                let below = if product < low { low - product } else { 0.0 };
                let above = if product > high { high - product } else { 0.0 };
                *target = below + if above < -high { -high } else { above };
            }
        });
    }

    /// Mehrotra's step rule: stop where the blocking pair's product is a set share of the mean.
    fn damped(&self, problem: &Problem, point: &PrimalDual, boundary: Steps) -> Steps {
        let (pairs, direction, full) = (problem.pairs(), &self.direction, capped(boundary));
        let (least, most) = STEP_SHARE;
        let product = BLOCKING_SHARE * mean_product(problem, point, direction, full);
        let damp = |limit: f64, (v, dv): (&[f64], &[f64]), (w, dw, step): (&[f64], &[f64], f64)| {
            let first = |part: Range<usize>| {
                (pairs.start.max(part.start)..part.end)
                    .find(|&i| v[i] + limit * dv[i] <= 1e-12 * v[i])
            };
            let blocking = problem.team.fold(pairs.end, first, Option::or);
            let share =
                blocking.map_or(most, |i| 1.0 - product / (v[i] * (w[i] + step * dw[i]).max(0.0)));
            (limit * share.max(least).min(most)).min(1.0)
        };
        Steps {
            primal: damp(
                boundary.primal,
                (&point.x, &direction.x),
                (&point.s, &direction.s, full.dual),
            ),
            dual: damp(
                boundary.dual,
                (&point.s, &direction.s),
                (&point.x, &direction.x, full.primal),
            ),
        }
    }
}
