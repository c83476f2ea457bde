//! Points of the perturbed central path.

use actipm_lp::{DVector, StandardForm};

use crate::{Point, TheoryError, check_lambda, check_mu, dense};

const MOST_STEPS: usize = 500;
/// The relative error at which a point counts as central.
const TOLERANCE: f64 = 1e-9;

/// The longest step up to 1 that keeps a tenth of each positive value.
fn damped(values: &DVector<f64>, change: &DVector<f64>) -> f64 {
    let falling = values.iter().zip(change).filter(|(_, change)| **change < 0.0);
    falling.map(|(value, change)| -0.9 * value / change).fold(1.0, f64::min)
}

/// The point with Ax = b, Aᵀy + s = c and (xᵢ + λᵢ)(sᵢ + λᵢ) = `mu`, by damped Newton steps.
/// λ = 0 gives the original central path.
pub fn central_point(
    form: &StandardForm,
    lambda: &DVector<f64>,
    mu: f64,
) -> Result<Point, TheoryError> {
    check_lambda(lambda, form.column_count())?;
    check_mu(mu)?;
    let (a, perturbed) = (dense(form), form.perturbed(lambda));
    let (b, c) = (perturbed.rhs(), perturbed.costs());
    let size = 1.0 + b.norm().max(c.norm());
    let mut p = DVector::repeat(a.ncols(), size);
    let (mut y, mut q) = (DVector::zeros(a.nrows()), p.clone());
    for _ in 0..MOST_STEPS {
        let (primal, dual) = (b - &a * &p, c - a.tr_mul(&y) - &q);
        let products = p.component_mul(&q);
        let off_centre = products.add_scalar(-mu).norm() / mu;
        if off_centre + (primal.norm() + dual.norm()) / size < TOLERANCE {
            return Ok(Point { x: p - lambda, y, s: q - lambda });
        }
        // Aiming no lower than a share of the present gap keeps the iterates near the path.
        let gap = (-&products).add_scalar(mu.max(0.3 * products.mean()));
        let weights = p.component_div(&q);
        let mut weighted = a.transpose();
        weighted.column_iter_mut().for_each(|mut column| column.component_mul_assign(&weights));
        let free = gap.component_div(&q) - weights.component_mul(&dual);
        let dy = (&a * &weighted).lu().solve(&(primal - &a * &free));
        let dy = dy.ok_or(TheoryError::NoCentralPoint)?;
        let (dp, dq) = (free + weighted * &dy, dual - a.tr_mul(&dy));
        let step = damped(&p, &dp).min(damped(&q, &dq));
        (p, y, q) = (p + step * dp, y + step * dy, q + step * dq);
    }
    Err(TheoryError::NoCentralPoint)
}
