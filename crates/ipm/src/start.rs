//! Mehrotra's starting point.

use actipm_lp::dense::{add_scaled, dot, max_norm};

use crate::IpmError;
use crate::kkt::AugmentedSystem;
use crate::newton::Newton;
use crate::parameters::start::MARGIN;
use crate::problem::{PrimalDual, Problem, Residuals};

/// The least-norm x with Ax = b and the least-norm s with Aᵀy + s = c: Newton directions at
/// x = s = e.
pub(crate) fn least_squares<System: AugmentedSystem>(
    problem: &Problem,
    newton: &mut Newton<System>,
    tolerance: f64,
) -> Result<PrimalDual, IpmError> {
    let length = problem.pairs().end;
    let (ones, zeros) = (vec![1.0; length], vec![0.0; length]);
    newton.update(problem, &ones, &ones, |diagonal| {
        raise(&mut diagonal[..problem.free_count], 1.0)
    })?;
    let (mut primal, mut point) = (PrimalDual::zeros(problem), PrimalDual::zeros(problem));
    let mut residuals = Residuals::zeros(problem);
    residuals.primal.copy_from_slice(&problem.rhs);
    newton.solve(problem, &residuals, &zeros, tolerance, &mut primal)?;
    residuals.primal.fill(0.0);
    residuals.dual.copy_from_slice(&problem.costs);
    if let Some(q) = &problem.hessian {
        let mut curvature = vec![0.0; problem.column_count()];
        q.multiply(problem.team, &primal.x, &mut curvature);
        add_scaled(&mut residuals.dual, 1.0, &curvature);
    }
    newton.solve(problem, &residuals, &zeros, tolerance, &mut point)?;
    point.x = primal.x;
    let slacks = &mut point.x[problem.column_count()..];
    slacks.iter_mut().zip(&problem.upper).for_each(|(w, upper)| *w += upper);
    let finite = [&point.x, &point.y, &point.s].iter().all(|v| max_norm(v).is_finite());
    if finite { Ok(point) } else { Err(IpmError::Breakdown) }
}

fn raise(vector: &mut [f64], amount: f64) {
    vector.iter_mut().for_each(|value| *value += amount);
}

/// Mehrotra's shift of the pairs: by 1.5 times the worst violation, and then an inflation.
pub(crate) fn shift_inside(x: &mut [f64], s: &mut [f64]) {
    for vector in [&mut *x, &mut *s] {
        let worst = vector.iter().fold(0.0, |worst: f64, value| worst.max(-value));
        raise(vector, 1.5 * worst);
    }
    inflate(x, s, 0.5);
}

/// As [`shift_inside`], but each violation is repaired on its own, and the shift follows their typical
/// size. The worst of many is far larger, and would put the start as far out.
pub(crate) fn centre(x: &mut [f64], s: &mut [f64]) {
    for vector in [&mut *x, &mut *s] {
        let squares: f64 = vector.iter().map(|value| value.min(0.0).powi(2)).sum();
        let shift = MARGIN + (squares / vector.len().max(1) as f64).sqrt();
        vector.iter_mut().for_each(|value| *value = value.max(0.0) + shift);
    }
    inflate(x, s, 0.5);
}

/// Raises each of x and s by `share` of the complementarity over the other's sum.
pub(crate) fn inflate(x: &mut [f64], s: &mut [f64], share: f64) {
    let gap = share * dot(x, s);
    // With b = 0 or c = 0 the rule divides zero by zero; any interior point serves.
    let (x_shift, s_shift) = match gap > 0.0 {
        true => (gap / s.iter().sum::<f64>(), gap / x.iter().sum::<f64>()),
        false => (1.0, 1.0),
    };
    raise(x, x_shift);
    raise(s, s_shift);
}
