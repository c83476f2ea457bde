//! Random convex QPs in the manner of TS1 and TS2, each built around its only optimal x.

use actipm_lp::sparse::{ColumnBuilder, column_dot, product};
use actipm_lp::{Bounds, CscMatrix, DVector, Model};
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::{RandomSet, matrix, positive_on, shape, stream, supports};

/// A family of random QPs: minimise ½xᵀQx + cᵀx with Ax = b and x ≥ 0.
///
/// A is drawn as in TS1 and TS2, and Q is dense, with a rank of half its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RandomQpSet {
    /// Half of x is positive, and every other bound has a positive multiplier.
    Qts1 = 3,
    /// x and s are placed as in TS2: y is not unique, and some bounds have xⱼ = sⱼ = 0.
    Qts2 = 4,
}

/// A random QP and its optimum.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GeneratedQp {
    /// The QP, with b = Ax and c = Aᵀy + s − Qx.
    pub model: Model,
    /// The only optimal x.
    pub x: DVector<f64>,
    /// An optimal y.
    pub y: DVector<f64>,
    /// Its reduced costs, s ≥ 0.
    pub s: DVector<f64>,
}

/// Problem number `index` of `set` under `seed`.
pub fn generate_qp(set: RandomQpSet, seed: u64, index: u32) -> GeneratedQp {
    let mut rng = stream(set as u64, seed, index);
    let (m, n) = shape(&mut rng);
    // Ax and Qx are the same at every optimum. With this rank, they leave x no freedom.
    let (a, q) = (matrix(&mut rng, m, n), hessian(&mut rng, n, n / 2));
    let y = DVector::from_fn(m, |_, _| rng.random_range(-2.0..2.0));
    let (x_support, s_support) = match set {
        RandomQpSet::Qts1 => {
            let mut order: Vec<_> = (0..n).collect();
            order.shuffle(&mut rng);
            (order[..n / 2].to_vec(), order[n / 2..].to_vec())
        }
        RandomQpSet::Qts2 => supports(&mut rng, RandomSet::Ts2, m, n),
    };
    let [x, s] = [x_support, s_support].map(|support| positive_on(&mut rng, support, n));
    let rows = product(&a, x.as_slice()).into_iter().map(Bounds::fixed).collect();
    let cost = |j| column_dot(&a, j, y.as_slice()) + s[j] - column_dot(&q, j, x.as_slice());
    let costs = (0..n).map(cost).collect();
    let model = Model::new(a, costs, vec![Bounds::NONNEGATIVE; n], rows)
        .and_then(|model| model.with_hessian(q))
        .expect("the data is finite, and Q is symmetric");
    GeneratedQp { model, x, y, s }
}

/// BᵀB / rank for a standard normal B, which puts the diagonal near 1.
fn hessian(rng: &mut ChaCha8Rng, n: usize, rank: usize) -> CscMatrix<f64> {
    let factor: Vec<DVector<f64>> =
        (0..n).map(|_| DVector::from_fn(rank, |_, _| rng.sample(StandardNormal))).collect();
    let mut columns = ColumnBuilder::with_capacity(n * n);
    for column in &factor {
        columns.push(factor.iter().map(|other| other.dot(column) / rank as f64).enumerate());
    }
    columns.finish(n)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_point_meets_the_conditions_for_an_optimum() {
        for (set, index) in (0..4).flat_map(|k| [(RandomQpSet::Qts1, k), (RandomQpSet::Qts2, k)]) {
            let GeneratedQp { model, x, y, s } = generate_qp(set, 7, index);
            let sides = model.row_bounds().iter().map(|sides| sides.lower).collect();
            assert!((model.matrix() * &x - DVector::from_vec(sides)).amax() < 1e-12);
            let gradient = DVector::from_column_slice(&model.gradient(x.as_slice()));
            assert!((model.matrix().transpose() * &y + &s - gradient).amax() < 1e-12);
            assert!(model.is_quadratic() && x.min() >= 0.0 && s.min() >= 0.0 && x.dot(&s) == 0.0);
            assert_eq!((x + s).min() > 0.0, set == RandomQpSet::Qts1);
        }
    }
}
