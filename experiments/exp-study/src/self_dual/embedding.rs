//! The homogeneous self-dual model of Ye, Todd and Mizuno.
//!
//! With the model as min cᵀx, Ax ≥ b, x ≥ 0, let u = (y, x, τ) and
//!
//! ```text
//!     ⎡  0    A   −b ⎤       min n₀θ  subject to  Mu + rθ ≥ 0,  rᵀu = n₀,  u ≥ 0.
//! M = ⎢ −Aᵀ   0    c ⎥
//!     ⎣  bᵀ  −cᵀ   0 ⎦       r = u⁰ − Mu⁰, where u⁰ is all ones and n₀ their number.
//! ```
//!
//! An equation has a free y, and a free x an equation; u⁰ is zero there. κ is the slack of τ's row.
//! At a strictly complementary optimum τ > 0 = κ if the model has an optimum, and κ > 0 = τ if not.

use actipm_lp::sparse::entries;
use actipm_lp::{Bounds, CooMatrix, CscMatrix, Model, ModelError, Variable};

pub struct Embedding {
    pub model: Model,
    /// The column and the row whose lower bounds are τ ≥ 0 and κ ≥ 0.
    pub tau: Variable,
    pub kappa: Variable,
}

/// M, and u⁰. τ comes first.
struct Skew {
    entries: Vec<(usize, usize, f64)>,
    start: Vec<f64>,
}

const TAU: usize = 0;

impl Skew {
    fn add(&mut self, is_free: bool) -> usize {
        self.start.push(if is_free { 0.0 } else { 1.0 });
        self.start.len() - 1
    }

    fn set(&mut self, row: usize, column: usize, value: f64) {
        self.entries.extend([(row, column, value), (column, row, -value)]);
    }

    fn new(model: &Model) -> Self {
        let mut skew = Self { entries: Vec::new(), start: vec![1.0] };
        // Each finite side of a row becomes a y, with the sign that makes it a lower one.
        let mut sides = vec![Vec::new(); model.row_count()];
        for (own, bounds) in sides.iter_mut().zip(model.row_bounds()) {
            let both = [(1.0, bounds.lower), (-1.0, bounds.upper)];
            for (sign, side) in both.into_iter().take(if bounds.is_fixed() { 1 } else { 2 }) {
                if side.is_finite() {
                    let y = skew.add(bounds.is_fixed());
                    skew.set(y, TAU, -sign * side);
                    own.push((y, sign));
                }
            }
        }
        // A column is measured from a finite bound, inwards. A second bound becomes a row.
        for (j, &Bounds { lower, upper }) in model.column_bounds().iter().enumerate() {
            let from = [(lower, 1.0), (upper, -1.0)].into_iter().find(|it| it.0.is_finite());
            let (x, (origin, direction)) = (skew.add(from.is_none()), from.unwrap_or((0.0, 1.0)));
            skew.set(x, TAU, direction * model.sense().sign() * model.costs()[j]);
            for (i, entry) in entries(model.matrix(), j) {
                for &(y, sign) in &sides[i] {
                    skew.set(y, x, sign * direction * entry);
                    skew.set(y, TAU, sign * origin * entry);
                }
            }
            if (upper - lower).is_finite() {
                let y = skew.add(false);
                skew.set(y, x, -1.0);
                skew.set(y, TAU, upper - lower);
            }
        }
        skew
    }
}

impl Embedding {
    pub fn new(model: &Model) -> Result<Self, ModelError> {
        let mut skew = Skew::new(model);
        let (mut r, count) = (skew.start.clone(), skew.start.iter().sum::<f64>());
        skew.entries.iter().for_each(|&(i, j, value)| r[i] -= value * skew.start[j]);
        let theta = skew.add(true);
        r.into_iter().enumerate().for_each(|(i, value)| skew.set(i, theta, value));

        let mut matrix = CooMatrix::new(theta + 1, theta + 1);
        skew.entries.iter().for_each(|&(i, j, value)| matrix.push(i, j, value));
        let bounds = |if_free: Bounds| -> Vec<_> {
            skew.start
                .iter()
                .map(|&u| if u == 0.0 { if_free } else { Bounds::NONNEGATIVE })
                .collect()
        };
        let (mut costs, mut rows) = (vec![0.0; theta + 1], bounds(Bounds::fixed(0.0)));
        (costs[theta], rows[theta]) = (count, Bounds::fixed(-count));
        let model = Model::new(CscMatrix::from(&matrix), costs, bounds(Bounds::FREE), rows)?;
        Ok(Self { model, tau: Variable::Column(TAU), kappa: Variable::Row(TAU) })
    }
}

#[cfg(test)]
mod tests {
    use actipm_ipm::PredictorCorrector;
    use actipm_lp::sparse::ColumnBuilder;
    use actipm_predict::default_factoring;

    use super::*;

    /// τ, κ and the columns, from their bounds and times τ, for min a − b + c·`cost` with
    /// 1 ≤ a ≤ 4, b ≤ 2, c free, `least` ≤ a + b ≤ 9 and a − c in `second`.
    fn solved(least: f64, cost: f64, second: Bounds) -> (f64, f64, [f64; 3]) {
        let mut matrix = ColumnBuilder::with_capacity(4);
        matrix.push([(0, 1.0), (1, 1.0)]);
        matrix.push([(0, 1.0)]);
        matrix.push([(1, -1.0)]);
        let columns = vec![Bounds::new(1.0, 4.0), Bounds::at_most(2.0), Bounds::FREE];
        let rows = vec![Bounds::new(least, 9.0), second];
        let model = Model::new(matrix.finish(2), vec![1.0, -1.0, cost], columns, rows).unwrap();
        let Embedding { model, tau, kappa } = Embedding::new(&model).unwrap();
        let mut ipm = PredictorCorrector::new(&model, 0.0, &default_factoring()).unwrap();
        while ipm.step().unwrap().error() > 1e-7 {
            assert!(ipm.progress().iteration < 50);
        }
        assert!(ipm.progress().primal_objective.abs() < 1e-6);
        let value = |wanted| ipm.values().find(|it| it.0 == wanted).unwrap().1;
        (value(tau), value(kappa), [4, 6, 7].map(|j| value(Variable::Column(j))))
    }

    #[test]
    fn tau_scales_the_optimum() {
        // The optimum is a = 3, b = 2 and c = −2.
        let (tau, kappa, columns) = solved(5.0, 1.0, Bounds::fixed(5.0));
        assert!(tau > 1e-2 && kappa < 1e-6, "{tau} {kappa}");
        for (found, expected) in columns.into_iter().zip([2.0, 0.0, -2.0]) {
            assert!((found / tau - expected).abs() < 1e-5, "{columns:?} {tau}");
        }
    }

    #[test]
    fn kappa_is_positive_if_there_is_no_optimum() {
        let infeasible = solved(7.0, 1.0, Bounds::fixed(5.0));
        let unbounded = solved(5.0, -1.0, Bounds::at_most(5.0));
        for (tau, kappa, _) in [infeasible, unbounded] {
            assert!(tau < 1e-6 && kappa > 1e-2, "{tau} {kappa}");
        }
    }
}
