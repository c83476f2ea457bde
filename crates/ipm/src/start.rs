//! Mehrotra's starting point.

use crate::IpmError;
use crate::columns::{dot, max_norm};
use crate::kkt::AugmentedSystem;
use crate::newton::Newton;
use crate::problem::{Point, Problem, Residuals};

/// The least-norm x with Ax = b and the least-norm s with Aᵀy + s = c: Newton directions at
/// x = s = e.
pub(crate) fn least_squares<System: AugmentedSystem>(
    problem: &Problem,
    newton: &mut Newton<System>,
    tolerance: f64,
) -> Result<Point, IpmError> {
    let length = problem.pairs().end;
    let (ones, zeros) = (vec![1.0; length], vec![0.0; length]);
    newton.update(problem, &ones, &ones, |diagonal| diagonal[..problem.free_count].fill(1.0))?;
    let (mut primal, mut point) = (Point::zeros(problem), Point::zeros(problem));
    let mut residuals = Residuals::zeros(problem);
    residuals.primal.copy_from_slice(&problem.rhs);
    newton.solve(problem, &residuals, &zeros, tolerance, &mut primal)?;
    residuals.primal.fill(0.0);
    residuals.dual.copy_from_slice(&problem.costs);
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

/// Shifts the pairs inside: by `margin` plus 1.5 times the worst violation, then by half the
/// complementarity over the other side's sum.
pub(crate) fn shift_inside(x: &mut [f64], s: &mut [f64], margin: f64) {
    for vector in [&mut *x, &mut *s] {
        let worst = vector.iter().fold(0.0, |worst: f64, value| worst.max(-value));
        raise(vector, margin + 1.5 * worst);
    }
    let half_gap = 0.5 * dot(x, s);
    // With b = 0 or c = 0 the rule divides zero by zero; any interior point serves.
    let (x_shift, s_shift) = match half_gap > 0.0 {
        true => (half_gap / s.iter().sum::<f64>(), half_gap / x.iter().sum::<f64>()),
        false => (1.0, 1.0),
    };
    raise(x, x_shift);
    raise(s, s_shift);
}
