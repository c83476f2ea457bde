//! The Newton equations at a point, reduced to the augmented system:
//!
//! ```text
//! A Δx = r_primal      Δx + Δw = r_upper      AᵀΔy + Δs − Δz − QΔx = r_dual
//! s∘Δx + x∘Δs = t      z∘Δw + w∘Δz = t
//! ```
//!
//! Eliminating Δs, Δw and Δz leaves the diagonal D = s/x + z/w, so bounds stay out of the matrix.
//! D takes in the diagonal of Q, and the system holds the rest.

use std::ops::Range;

use actipm_linalg::team::Team;

use crate::IpmError;
use crate::kkt::{AugmentedSystem, Blocks};
use crate::parameters::step::WEIGHTS;
use crate::passes::add_scaled;
use crate::problem::{Lengths, PrimalDual, Problem, Residuals, Steps};

pub(crate) struct Newton<System> {
    pub system: System,
    pub lengths: Lengths,
    team: Team,
    /// 1/x, 1/s and s/x on the pairs; zero on free columns.
    inverse_x: Vec<f64>,
    inverse_s: Vec<f64>,
    ratio: Vec<f64>,
    diagonal: Vec<f64>,
    reduced_rhs: Vec<f64>,
}

impl<System: AugmentedSystem> Newton<System> {
    pub fn new(problem: &Problem, system: System) -> Self {
        let [inverse_x, inverse_s, ratio] = [(); 3].map(|()| vec![0.0; problem.pairs().end]);
        let [diagonal, reduced_rhs] = [(); 2].map(|()| vec![0.0; problem.column_count()]);
        let (lengths, team) = (Lengths::Separate, problem.team);
        Self { system, lengths, team, inverse_x, inverse_s, ratio, diagonal, reduced_rhs }
    }

    /// Factors at the positive pairs `(x, s)`. `regularise` may then raise entries of D, and
    /// must make those of the free columns positive.
    pub fn update(
        &mut self,
        problem: &Problem,
        x: &[f64],
        s: &[f64],
        regularise: impl FnOnce(&mut [f64]),
    ) -> Result<(), IpmError> {
        let (pairs, n) = (problem.pairs(), problem.column_count());
        let (x, s) = (&x[pairs.clone()], &s[pairs.clone()]);
        for (inverses, values) in [(&mut self.inverse_x, x), (&mut self.inverse_s, s)] {
            self.team.fill(&mut inverses[pairs.clone()], |part, inverses| {
                inverses
                    .iter_mut()
                    .zip(&values[part])
                    .for_each(|(inverse, value)| *inverse = 1.0 / value);
            });
        }
        let inverse_x = &self.inverse_x[pairs.clone()];
        self.team.fill(&mut self.ratio[pairs], |part, ratios| {
            let terms = s[part.clone()].iter().zip(&inverse_x[part]);
            ratios.iter_mut().zip(terms).for_each(|(ratio, (s, inverse))| *ratio = s * inverse);
        });
        self.team.copy(&mut self.diagonal, &self.ratio);
        add_scaled(self.team, &mut self.diagonal[problem.boxed()], 1.0, &self.ratio[n..]);
        problem.add_curvatures(&mut self.diagonal);
        regularise(&mut self.diagonal);
        self.system.update(&problem.matrix, &self.diagonal)
    }

    /// The direction for the complementarity right-hand side `target`, with A Δx = r_primal
    /// met to `tolerance` where the factors allow.
    pub fn solve(
        &mut self,
        problem: &Problem,
        residuals: &Residuals,
        target: &[f64],
        tolerance: f64,
        out: &mut PrimalDual,
    ) -> Result<(), IpmError> {
        let (n, boxed) = (problem.column_count(), problem.boxed());
        self.team.fill(&mut self.reduced_rhs, |part, rhs| {
            let pairs = target[part.clone()].iter().zip(&self.inverse_x[part.clone()]);
            for (rhs, (dual, (target, inverse))) in
                rhs.iter_mut().zip(residuals.dual[part].iter().zip(pairs))
            {
                *rhs = dual - target * inverse;
            }
        });
        self.team.fill(&mut self.reduced_rhs[boxed.clone()], |part, rhs| {
            let far = n + part.start..n + part.end;
            let pairs = target[far.clone()].iter().zip(&self.inverse_x[far.clone()]);
            let terms = pairs.zip(self.ratio[far].iter().zip(&residuals.upper[part]));
            for (rhs, ((target, inverse), (ratio, upper))) in rhs.iter_mut().zip(terms) {
                *rhs += target * inverse - ratio * upper;
            }
        });
        let (dx, dw) = out.x.split_at_mut(n);
        let rhs = Blocks { x: &self.reduced_rhs[..], y: &residuals.primal[..] };
        self.system.solve(&problem.matrix, rhs, tolerance, Blocks { x: dx, y: &mut out.y })?;
        self.team.fill(dw, |part, dw| {
            let terms = residuals.upper[part.clone()].iter().zip(&dx[boxed.clone()][part]);
            dw.iter_mut().zip(terms).for_each(|(dw, (upper, dx))| *dw = upper - dx);
        });
        self.team.fill(&mut out.s, |part, ds| {
            let pairs = target[part.clone()].iter().zip(&self.inverse_x[part.clone()]);
            let terms = pairs.zip(self.ratio[part.clone()].iter().zip(&out.x[part]));
            for (ds, ((target, inverse), (ratio, dx))) in ds.iter_mut().zip(terms) {
                *ds = target * inverse - ratio * dx;
            }
        });
        if let Some(errors) = self.system.dual_errors() {
            // A boxed column's two multipliers share it as they share D.
            let (ds, dz) = out.s.split_at_mut(n);
            add_scaled(self.team, &mut ds[..boxed.start], 1.0, errors);
            for (k, j) in boxed.enumerate() {
                let share = self.ratio[j] / (self.ratio[j] + self.ratio[n + k]);
                (ds[j], dz[k]) = (ds[j] + share * errors[j], dz[k] - (1.0 - share) * errors[j]);
            }
        }
        Ok(())
    }

    /// The steps along `direction` that reach the boundary, from the point last factored at;
    /// infinite where nothing blocks.
    pub fn steps_to_boundary(&self, direction: &PrimalDual) -> Steps {
        let team = self.team;
        let step = |change: &[f64], inverse: &[f64]| {
            let decay = |part: Range<usize>| fastest_decay(&change[part.clone()], &inverse[part]);
            1.0 / team.fold(change.len(), decay, f64::max)
        };
        self.lengths.within(Steps {
            primal: step(&direction.x, &self.inverse_x),
            dual: step(&direction.s, &self.inverse_s),
        })
    }

    /// The primal and the dual weight with which `correction` most lengthens the steps to the
    /// `boundary` along `direction`, and those steps. Each is within `range`, or else zero.
    pub fn best_weights(
        &self,
        (direction, boundary): (&PrimalDual, Steps),
        correction: &PrimalDual,
        range: Range<f64>,
    ) -> (Steps, Steps) {
        let weights = std::array::from_fn(|k| {
            range.end - (range.end - range.start) * k as f64 / (WEIGHTS - 1) as f64
        });
        let team = self.team;
        let decays = |vectors: [&[f64]; 3]| {
            team.fold(
                vectors[0].len(),
                |part| fastest_decays(vectors.map(|vector| &vector[part.clone()]), weights),
                faster,
            )
        };
        let best = |decays: [f64; WEIGHTS], present: f64| {
            let tried = weights.into_iter().zip(decays.map(f64::recip)).chain([(0.0, present)]);
            // A step of one is as good as any, and a tie goes to the larger weight.
            tried
                .reduce(|best, next| if next.1.min(1.0) > best.1.min(1.0) { next } else { best })
                .unwrap_or_default()
        };
        let primal = decays([&direction.x, &correction.x, &self.inverse_x]);
        let dual = decays([&direction.s, &correction.s, &self.inverse_s]);
        let (primal, dual) = match self.lengths {
            Lengths::Separate => (primal, dual),
            Lengths::Equal => (faster(primal, dual), faster(primal, dual)),
        };
        let (primal, dual) = (best(primal, boundary.primal), best(dual, boundary.dual));
        (Steps { primal: primal.0, dual: dual.0 }, Steps { primal: primal.1, dual: dual.1 })
    }
}

fn faster(a: [f64; WEIGHTS], b: [f64; WEIGHTS]) -> [f64; WEIGHTS] {
    std::array::from_fn(|k| a[k].max(b[k]))
}

/// [`fastest_decay`] of `change` plus each of the falling `weights` times `correction`.
fn fastest_decays(
    [change, correction, inverse]: [&[f64]; 3],
    weights: [f64; WEIGHTS],
) -> [f64; WEIGHTS] {
    let (mut decays, mut least) = ([0.0f64; WEIGHTS], 0.0);
    for ((change, correction), inverse) in change.iter().zip(correction).zip(inverse) {
        let decay = |weight: f64| -(change + weight * correction) * inverse;
        // It is linear in the weight, so the two ends tell whether any can be a record.
        if decay(weights[0]) > least || decay(weights[WEIGHTS - 1]) > least {
            decays = std::array::from_fn(|k| decays[k].max(decay(weights[k])));
            least = decays.into_iter().fold(f64::INFINITY, f64::min);
        }
    }
    decays
}

/// max(0, maxᵢ −Δvᵢ/vᵢ), in four lanes so that it vectorises.
fn fastest_decay(change: &[f64], inverse: &[f64]) -> f64 {
    let larger = |a: f64, b: f64| if b > a { b } else { a };
    let ((changes, change_rest), (inverses, inverse_rest)) =
        (change.as_chunks::<4>(), inverse.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (change, inverse) in changes.iter().zip(inverses) {
        (0..4).for_each(|k| lanes[k] = larger(lanes[k], -change[k] * inverse[k]));
    }
    let rest = change_rest.iter().zip(inverse_rest).map(|(change, inverse)| -change * inverse);
    lanes.into_iter().chain(rest).fold(0.0, larger)
}
