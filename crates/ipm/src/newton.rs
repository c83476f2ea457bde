//! The Newton equations at a point, reduced to the augmented system:
//!
//! ```text
//! A Δx = r_primal      Δx + Δw = r_upper      AᵀΔy + Δs − Δz = r_dual
//! s∘Δx + x∘Δs = t      z∘Δw + w∘Δz = t
//! ```
//!
//! Eliminating Δs, Δw and Δz leaves the diagonal D = s/x + z/w, so bounds stay out of the matrix.

use crate::IpmError;
use crate::columns::add_scaled;
use crate::kkt::{AugmentedSystem, Sides};
use crate::problem::{Point, Problem, Residuals, Steps};

pub(crate) struct Newton<System> {
    pub system: System,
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
        Self { system, inverse_x, inverse_s, ratio, diagonal, reduced_rhs }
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
        let inverses = self.inverse_x.iter_mut().zip(&mut self.inverse_s).zip(&mut self.ratio);
        for (((inverse_x, inverse_s), ratio), (x, s)) in
            inverses.zip(x.iter().zip(s)).skip(pairs.start)
        {
            (*inverse_x, *inverse_s) = (1.0 / x, 1.0 / s);
            *ratio = s * *inverse_x;
        }
        self.diagonal.copy_from_slice(&self.ratio[..n]);
        self.diagonal[problem.boxed()].iter_mut().zip(&self.ratio[n..]).for_each(|(d, r)| *d += r);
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
        out: &mut Point,
    ) -> Result<(), IpmError> {
        let (n, boxed) = (problem.column_count(), problem.boxed());
        let terms = residuals.dual.iter().zip(target.iter().zip(&self.inverse_x));
        for (rhs, (dual, (target, inverse))) in self.reduced_rhs.iter_mut().zip(terms) {
            *rhs = dual - target * inverse;
        }
        for (k, rhs) in self.reduced_rhs[boxed.clone()].iter_mut().enumerate() {
            *rhs += target[n + k] * self.inverse_x[n + k] - self.ratio[n + k] * residuals.upper[k];
        }
        let (dx, dw) = out.x.split_at_mut(n);
        let rhs = Sides { x: &self.reduced_rhs[..], y: &residuals.primal[..] };
        self.system.solve(&problem.matrix, rhs, tolerance, Sides { x: dx, y: &mut out.y })?;
        for ((dw, upper), dx) in dw.iter_mut().zip(&residuals.upper).zip(&dx[boxed.clone()]) {
            *dw = upper - dx;
        }
        let terms = target.iter().zip(&self.inverse_x).zip(self.ratio.iter().zip(&out.x));
        for (ds, ((target, inverse), (ratio, dx))) in out.s.iter_mut().zip(terms) {
            *ds = target * inverse - ratio * dx;
        }
        if let Some(errors) = self.system.dual_errors() {
            // A boxed column's two multipliers share it as they share D.
            let (ds, dz) = out.s.split_at_mut(n);
            add_scaled(&mut ds[..boxed.start], 1.0, errors);
            for (k, j) in boxed.enumerate() {
                let share = self.ratio[j] / (self.ratio[j] + self.ratio[n + k]);
                (ds[j], dz[k]) = (ds[j] + share * errors[j], dz[k] - (1.0 - share) * errors[j]);
            }
        }
        Ok(())
    }

    /// The steps along `direction` that reach the boundary, from the point last factored at;
    /// infinite where nothing blocks.
    pub fn steps_to_boundary(&self, direction: &Point) -> Steps {
        Steps {
            primal: 1.0 / fastest_decay(&direction.x, &self.inverse_x),
            dual: 1.0 / fastest_decay(&direction.s, &self.inverse_s),
        }
    }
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
