//! The search direction of one iteration: Mehrotra's predictor and corrector, then Gondzio's
//! centrality correctors, all from one factorisation.

use crate::IpmError;
use crate::kkt::{Check, ShrinkingKkt};
use crate::newton::Newton;
use crate::problem::{Point, Problem, Residuals, Steps};

const MIN_SIGMA: f64 = 1e-6;
/// The affine direction only guides the next one, and may be this much less accurate.
const AFFINE_SLACK: f64 = 100.0;
/// Steps this long get no further corrector.
const LONG_ENOUGH: f64 = 0.9;
/// A corrector that lengthens the product of the steps by less than this is the last.
const WORTH_ANOTHER: f64 = 1.05;
/// The blocking pair's product after a step, as a share of the mean.
const BLOCKING_SHARE: f64 = 0.05;
/// The least and the most of the way to the boundary that a step goes.
const STEP_SHARE: (f64, f64) = (0.9, 0.99999);
/// A corrector aims at a step of this multiple of the present one, plus this much.
const HOPED_STEP: (f64, f64) = (1.5, 0.15);
/// Gondzio's correctors move products into this range around σμ.
const CENTRED: (f64, f64) = (0.1, 10.0);

pub(crate) struct Corrector {
    /// The direction found.
    pub direction: Point,
    trial: Point,
    target: Vec<f64>,
    max_correctors: usize,
}

fn capped(steps: Steps) -> Steps {
    Steps { primal: steps.primal.min(1.0), dual: steps.dual.min(1.0) }
}

/// The products xᵢsᵢ after a step.
#[inline]
fn products<'a>(
    point: &'a Point,
    direction: &'a Point,
    steps: Steps,
) -> impl Iterator<Item = f64> + 'a {
    let x = point.x.iter().zip(&direction.x).map(move |(x, dx)| x + steps.primal * dx);
    x.zip(point.s.iter().zip(&direction.s)).map(move |(x, (s, ds))| x * (s + steps.dual * ds))
}

impl Corrector {
    pub fn new(problem: &Problem, max_correctors: usize) -> Self {
        let (direction, trial) = (Point::zeros(problem), Point::zeros(problem));
        Self { direction, trial, target: vec![0.0; problem.pairs().end], max_correctors }
    }

    /// Finds the direction from `point`, at which `newton` is factored, and the steps along it.
    pub fn search(
        &mut self,
        problem: &Problem,
        newton: &mut Newton<ShrinkingKkt>,
        (point, residuals, mu): (&Point, &Residuals, f64),
        tolerance: f64,
    ) -> Result<Steps, IpmError> {
        let pair_count = problem.pairs().len().max(1) as f64;
        for (target, (x, s)) in self.target.iter_mut().zip(point.x.iter().zip(&point.s)) {
            *target = -x * s;
        }
        newton.system.needs.check = Check::IfInDoubt;
        newton.solve(
            problem,
            residuals,
            &self.target,
            AFFINE_SLACK * tolerance,
            &mut self.direction,
        )?;
        let affine = capped(newton.steps_to_boundary(&self.direction));
        let affine_mu = products(point, &self.direction, affine).sum::<f64>() / pair_count;
        let centre = mu * (affine_mu / mu).powi(3).clamp(MIN_SIGMA, 1.0);
        for (target, (dx, ds)) in
            self.target.iter_mut().zip(self.direction.x.iter().zip(&self.direction.s))
        {
            *target += centre - dx * ds;
        }
        newton.system.needs.check = Check::Always;
        newton.solve(problem, residuals, &self.target, tolerance, &mut self.direction)?;
        newton.system.needs.check = Check::IfInDoubt;
        let mut boundary = newton.steps_to_boundary(&self.direction);
        for _ in 0..self.max_correctors {
            let steps = capped(boundary);
            if steps.primal.min(steps.dual) > LONG_ENOUGH {
                break;
            }
            let longer = |step: f64| HOPED_STEP.0 * step + HOPED_STEP.1;
            let hoped = capped(Steps { primal: longer(steps.primal), dual: longer(steps.dual) });
            let (low, high) = (CENTRED.0 * centre, CENTRED.1 * centre);
            for (target, product) in
                self.target.iter_mut().zip(products(point, &self.direction, hoped))
            {
                let below = if product < low { low - product } else { 0.0 };
                let above = if product > high { high - product } else { 0.0 };
                *target += below + if above < -high { -high } else { above };
            }
            newton.solve(problem, residuals, &self.target, tolerance, &mut self.trial)?;
            let reached = newton.steps_to_boundary(&self.trial);
            let gain = capped(reached).primal * capped(reached).dual / (steps.primal * steps.dual);
            if gain > 1.0 {
                std::mem::swap(&mut self.direction, &mut self.trial);
                boundary = reached;
            }
            if gain.is_nan() || gain < WORTH_ANOTHER {
                break;
            }
        }
        Ok(self.damped(problem, point, boundary))
    }

    /// Mehrotra's step rule: stop where the blocking pair's product is a set share of the mean.
    fn damped(&self, problem: &Problem, point: &Point, boundary: Steps) -> Steps {
        let (pairs, direction, full) = (problem.pairs(), &self.direction, capped(boundary));
        let (least, most) = STEP_SHARE;
        let product = BLOCKING_SHARE * products(point, direction, full).sum::<f64>()
            / pairs.len().max(1) as f64;
        let damp = |limit: f64, (v, dv): (&[f64], &[f64]), (w, dw, step): (&[f64], &[f64], f64)| {
            let blocking = pairs.clone().find(|&i| v[i] + limit * dv[i] <= 1e-12 * v[i]);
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
