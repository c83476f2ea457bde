//! An identification function: a threshold that tends to zero more slowly than the distance to
//! the solutions.

use actipm_ipm::View;
use actipm_lp::sparse::{column_dot, product};
use actipm_lp::{DVector, StandardForm};

use crate::indicators::Indicator;

/// With a standard form the error bound is the paper's. Without one it is ‖min(x, s)‖ plus the
/// method's own measure of its gap and residuals.
pub(crate) struct Identification(pub Option<StandardForm>);

/// r + w of the paper's appendix A, with s = c − Aᵀy and y = y⁺ − y⁻:
///
/// ```text
/// r = ‖(min(x, s), min(y⁺, Ax − b), min(y⁻, b − Ax))‖
/// w = ‖(−s, b − Ax, Ax − b, −x, cᵀx − bᵀy)₊‖
/// ```
fn error_bound(form: &StandardForm, x: &DVector<f64>, y: &DVector<f64>) -> f64 {
    let (a, b, c) = (form.matrix(), form.rhs(), form.costs());
    let (mut r, mut w) = (0.0, (c.dot(x) - b.dot(y)).max(0.0).powi(2));
    for (j, &x) in x.iter().enumerate() {
        let s = c[j] - column_dot(a, j, y.as_slice());
        r += x.min(s).powi(2);
        w += s.min(0.0).powi(2) + x.min(0.0).powi(2);
    }
    for (i, activity) in product(a, x.as_slice()).into_iter().enumerate() {
        let excess = activity - b[i];
        r += y[i].max(0.0).min(excess).powi(2) + (-y[i]).max(0.0).min(-excess).powi(2);
        w += excess.powi(2);
    }
    f64::sqrt(r) + w.sqrt()
}

impl Indicator for Identification {
    fn active(&mut self, view: &View) -> Vec<bool> {
        let [x, y] = [view.distances, view.duals].map(DVector::from_column_slice);
        let bound = match &self.0 {
            Some(form) => error_bound(form, &x, &y),
            None => {
                x.zip_map(&DVector::from_column_slice(view.multipliers), f64::min).norm()
                    + view.error
            }
        };
        let threshold = bound.sqrt();
        x.iter().map(|&x| x < threshold).collect()
    }
}

#[cfg(test)]
mod tests {
    use actipm_lp::sparse::ColumnBuilder;

    use super::*;

    #[test]
    fn the_error_bound_of_a_small_problem() {
        // min x₁ + 2x₂ with x₁ + x₂ = 1, solved by x = (1, 0) and y = 1.
        let mut columns = ColumnBuilder::with_capacity(2);
        (0..2).for_each(|_| columns.push([(0, 1.0)]));
        let vector = DVector::from_column_slice;
        let form =
            StandardForm::new(columns.finish(1), vector(&[1.0]), vector(&[1.0, 2.0])).unwrap();
        assert_eq!(error_bound(&form, &vector(&[1.0, 0.0]), &vector(&[1.0])), 0.0);
        // s = (−1, 0), Ax − b = 3 and the gap is 5, so r = ‖(−1, 0, 2, −3)‖ and w = ‖(1, 3, 5)‖.
        let bound = error_bound(&form, &vector(&[1.0, 3.0]), &vector(&[2.0]));
        assert!((bound - 14f64.sqrt() - 35f64.sqrt()).abs() < 1e-12);
    }
}
