//! The random test sets TS1 and TS2 of Cartis and Yan, and random QPs like them.
//!
//! A problem depends only on its set, the seed and its index: each has its own ChaCha stream, so
//! problems can be made in any order and on any thread.
//!
//! ```
//! use actipm_generators::{RandomSet, generate};
//!
//! let problem = generate(RandomSet::Ts2, 1, 0);
//! assert!(problem.form.column_count() > 2 * problem.form.row_count());
//! assert_eq!(problem.x.dot(&problem.s), 0.0);
//! ```

mod dual;
mod quadratic;

use actipm_lp::sparse::{ColumnBuilder, column_dot, product};
use actipm_lp::{CscMatrix, DVector, StandardForm};
pub use dual::dual;
pub use quadratic::{GeneratedQp, RandomQpSet, generate_qp};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Open01, StandardNormal};

/// The seed of the published results.
pub const DEFAULT_SEED: u64 = 1;

/// One of the paper's two families of random problems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RandomSet {
    /// Built around a feasible point; mostly primal nondegenerate.
    Ts1 = 1,
    /// Built around a primal and dual degenerate solution.
    Ts2 = 2,
}

/// A random problem, with the point it was built around: feasible in TS1, optimal in TS2.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Generated {
    /// (A, b, c) with b = Ax and c = Aᵀy + s.
    pub form: StandardForm,
    /// x ≥ 0.
    pub x: DVector<f64>,
    /// y.
    pub y: DVector<f64>,
    /// s ≥ 0.
    pub s: DVector<f64>,
}

/// Problem number `index` of `set` under `seed`.
pub fn generate(set: RandomSet, seed: u64, index: u32) -> Generated {
    let mut rng = stream(set as u64, seed, index);
    let (m, n) = shape(&mut rng);
    let a = matrix(&mut rng, m, n);
    let y = DVector::from_fn(m, |_, _| rng.random_range(-2.0..2.0));
    let (x_support, s_support) = supports(&mut rng, set, m, n);
    let [x, s] = [x_support, s_support].map(|support| positive_on(&mut rng, support, n));
    let b = product(&a, x.as_slice()).into();
    let c = DVector::from_fn(n, |j, _| column_dot(&a, j, y.as_slice()) + s[j]);
    let form = StandardForm::new(a, b, c).expect("b and c are computed from A");
    Generated { form, x, y, s }
}

fn stream(set: u64, seed: u64, index: u32) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(set << 32 | u64::from(index));
    rng
}

fn positive_on(rng: &mut ChaCha8Rng, support: Vec<usize>, n: usize) -> DVector<f64> {
    let mut vector = DVector::zeros(n);
    support.into_iter().for_each(|j| vector[j] = rng.sample(Open01));
    vector
}

fn shape(rng: &mut ChaCha8Rng) -> (usize, usize) {
    loop {
        let (m, n) = (rng.random_range(10..200u32), rng.random_range(20..500u32));
        if 2 * m < n && n < 7 * m {
            return (m as usize, n as usize);
        }
    }
}

fn matrix(rng: &mut ChaCha8Rng, m: usize, n: usize) -> CscMatrix<f64> {
    let density = rng.random_range(0.4..0.8);
    let mut columns = ColumnBuilder::with_capacity(m * n);
    for _ in 0..n {
        let entry = |_| if rng.random_bool(density) { rng.sample(StandardNormal) } else { 0.0 };
        columns.push((0..m).map(entry).enumerate().filter(|&(_, value)| value != 0.0));
    }
    columns.finish(m)
}

/// Where x and s are nonzero.
fn supports(rng: &mut ChaCha8Rng, set: RandomSet, m: usize, n: usize) -> (Vec<usize>, Vec<usize>) {
    let mut order: Vec<_> = (0..n).collect();
    order.shuffle(rng);
    match set {
        RandomSet::Ts1 => {
            let x_support = order[..n / 2].to_vec();
            order.shuffle(rng);
            (x_support, order[n / 2..].to_vec())
        }
        RandomSet::Ts2 => {
            let kept = 1.0 - rng.random_range(0.1..0.3);
            let [x_count, s_count] = [m, n - m].map(|most| (most as f64 * kept) as usize);
            (order[..x_count].to_vec(), order[x_count..x_count + s_count].to_vec())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nonzeros(vector: &DVector<f64>) -> usize {
        vector.iter().filter(|&&value| value > 0.0).count()
    }

    #[test]
    fn problems_have_the_shape_and_point_of_their_set() {
        for set in [RandomSet::Ts1, RandomSet::Ts2] {
            for index in 0..40 {
                let Generated { form, x, y, s } = generate(set, 7, index);
                let (m, n) = (form.row_count(), form.column_count());
                assert!((10..200).contains(&m) && n < 500 && 2 * m < n && n < 7 * m);
                let density = form.matrix().nnz() as f64 / (m * n) as f64;
                assert!((0.33..0.87).contains(&density), "{density}");
                assert!((form.matrix() * &x - form.rhs()).amax() < 1e-12);
                assert!((form.matrix().transpose() * &y + &s - form.costs()).amax() < 1e-12);
                assert!(x.min() >= 0.0 && s.min() >= 0.0 && y.amax() <= 2.0);
                if set == RandomSet::Ts1 {
                    assert_eq!((nonzeros(&x), nonzeros(&s)), (n / 2, n - n / 2));
                    assert!(x.dot(&s) > 0.0);
                } else {
                    assert!(nonzeros(&x) < m && nonzeros(&s) < n - m);
                    assert_eq!(x.dot(&s), 0.0);
                }
            }
        }
    }

    #[test]
    fn set_seed_and_index_alone_decide_the_problem() {
        let problem = generate(RandomSet::Ts1, 1, 2);
        assert_eq!(problem, generate(RandomSet::Ts1, 1, 2));
        for (set, seed, index) in
            [(RandomSet::Ts2, 1, 2), (RandomSet::Ts1, 2, 1), (RandomSet::Ts1, 1, 3)]
        {
            assert_ne!(problem.form.matrix(), generate(set, seed, index).form.matrix());
        }
    }
}
