//! Theorem 3.3: perturbations that preserve the optimal active set.

use actipm_lp::{DVector, StandardForm};
use nalgebra::DMatrix;

use crate::{Point, TheoryError, check_lambda, dense, require};

/// The unique and nondegenerate solution of a problem, with its basis B and the other columns N.
#[derive(Clone, Debug)]
pub struct NondegenerateVertex {
    form: StandardForm,
    basic: Vec<usize>,
    /// B⁻¹N.
    tableau: DMatrix<f64>,
    solution: Point,
}

impl NondegenerateVertex {
    /// The solution in which the m columns `basic` are the inactive ones. It must have x > 0 on
    /// them and s > 0 on the others.
    pub fn new(form: &StandardForm, basic: &[usize]) -> Result<Self, TheoryError> {
        let (m, n) = (form.row_count(), form.column_count());
        require(0 < m && m < n, "the problem needs rows, and more columns than rows")?;
        require(basic.len() == m && basic.iter().all(|&j| j < n), "a basis is m of the columns")?;
        let a = dense(form);
        let inverse = a.select_columns(basic).lu().try_inverse();
        let inverse = inverse.ok_or(TheoryError::NotNondegenerate)?;
        let y = inverse.tr_mul(&form.costs().select_rows(basic));
        let (mut x, mut s) = (DVector::zeros(n), form.costs() - a.tr_mul(&y));
        for (&j, &value) in basic.iter().zip(&(&inverse * form.rhs())) {
            (x[j], s[j]) = (value, 0.0);
        }
        let active: Vec<_> = (0..n).filter(|j| !basic.contains(j)).collect();
        let tableau = inverse * a.select_columns(&active);
        let is_strict = (&x + &s).iter().all(|&sum| sum > 0.0 && sum.is_finite());
        if !is_strict || active.len() != n - m {
            return Err(TheoryError::NotNondegenerate);
        }
        Ok(Self { form: form.clone(), basic: basic.to_vec(), tableau, solution: Point { x, y, s } })
    }

    /// (x*, y*, s*).
    pub fn solution(&self) -> &Point {
        &self.solution
    }

    /// min(x* + s*) / ‖B⁻¹N‖₂. Every λ ≥ 0 of smaller Euclidean norm leaves the active set as it is.
    pub fn preserving_bound(&self) -> f64 {
        (&self.solution.x + &self.solution.s).min() / self.tableau.singular_values().max()
    }

    /// The solution of the problem perturbed by `lambda`, if it is strictly complementary with the
    /// same active set, as it is within [`preserving_bound`](Self::preserving_bound).
    pub fn perturbed_solution(&self, lambda: &DVector<f64>) -> Result<Point, TheoryError> {
        check_lambda(lambda, self.form.column_count())?;
        let Point { x: p, y, s: q } =
            Self::new(&self.form.perturbed(lambda), &self.basic)?.solution;
        Ok(Point { x: p - lambda, y, s: q - lambda })
    }
}
