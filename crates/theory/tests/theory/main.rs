//! The theorems of section 3, on seeded random problems with a known solution.

use actipm_lp::{CscMatrix, DVector, StandardForm};
use actipm_theory::*;
use nalgebra::DMatrix;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

struct Case {
    a: DMatrix<f64>,
    form: StandardForm,
    x: DVector<f64>,
    s: DVector<f64>,
    rng: ChaCha8Rng,
}

/// Problems solved by x > 0 on the first m columns and s > 0 on the rest, but for `zeros` of each.
fn cases(zeros: usize) -> impl Iterator<Item = Case> {
    (0..200).map(move |seed| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let m = rng.random_range(2..6);
        let n = m + rng.random_range(2..7);
        let a = DMatrix::from_fn(m, n, |_, _| rng.random_range(-1.0..1.0));
        let [x, s] = [zeros..m, m + zeros..n].map(|support| {
            let entry = |j, _| if support.contains(&j) { rng.random_range(0.1..2.0) } else { 0.0 };
            DVector::from_fn(n, entry)
        });
        let y = DVector::from_fn(m, |_, _| rng.random_range(-1.0..1.0));
        let form = StandardForm::new(CscMatrix::from(&a), &a * &x, a.tr_mul(&y) + &s).unwrap();
        Case { a, form, x, s, rng }
    })
}

#[test]
fn the_path_of_a_perfect_perturbation_passes_through_the_solution() {
    for Case { form, x, s, mut rng, .. } in cases(0).chain(cases(1)) {
        let mu = 10f64.powf(rng.random_range(-3.0..1.0));
        let lambda = perfect_perturbation(&x, &s, mu).unwrap();
        assert!(lambda.min() > 0.0);
        let central = central_point(&form, &lambda, mu).unwrap();
        assert!((central.x - &x).amax() < 1e-5 && (central.s - &s).amax() < 1e-5);
    }
}

#[test]
fn relaxed_perturbations_are_exactly_those_of_the_neighbourhood() {
    for Case { x, s, mut rng, .. } in cases(0).chain(cases(1)) {
        let (mu, xi) = (10f64.powf(rng.random_range(-14.0..2.0)), rng.random_range(0.01..0.99));
        let Relaxed { lower, upper, .. } = relaxed_perturbations(&x, &s, mu, xi).unwrap();
        let products = |lambda: DVector<f64>| (&x + &lambda).component_mul(&(&s + &lambda));
        let between = products(lower.zip_map(&upper, |low, high| rng.random_range(low..high)));
        assert!(lower.min() > 0.0 && between.min() >= xi * mu && between.max() <= mu / xi);
        assert!(products(lower * 0.999).max() < xi * mu && products(upper * 1.001).min() > mu / xi);
    }
}

#[test]
fn perturbations_within_the_bound_preserve_the_active_set() {
    let mut changed_beyond = 0;
    for Case { a, form, x, mut rng, .. } in cases(0) {
        let basic: Vec<_> = (0..a.nrows()).collect();
        let vertex = NondegenerateVertex::new(&form, &basic).unwrap();
        assert!((&vertex.solution().x - &x).amax() < 1e-9);
        let direction = x.map(|_| rng.random_range(0.0..1f64).powi(4)).normalize();
        let lambda = direction * 0.999 * vertex.preserving_bound();
        let found = vertex.perturbed_solution(&lambda).unwrap();
        // The optimality conditions of the perturbed problem, with the original partition.
        assert!((&a * &found.x - form.rhs()).amax() < 1e-9);
        assert!((a.tr_mul(&found.y) + &found.s - form.costs()).amax() < 1e-9);
        let (p, q) = (found.x + &lambda, found.s + &lambda);
        for j in 0..x.len() {
            let (positive, zero) = if x[j] > 0.0 { (p[j], q[j]) } else { (q[j], p[j]) };
            assert!(positive > 0.0 && zero == 0.0);
        }
        changed_beyond += usize::from(vertex.perturbed_solution(&(lambda * 30.0)).is_err());
    }
    assert!(changed_beyond > 100, "the bound is far from tight: {changed_beyond}");
}

#[test]
fn what_the_theorems_exclude_is_refused() {
    let Case { a, form, x, s, .. } = cases(0).next().unwrap();
    assert!(perfect_perturbation(&x, &s, 0.0).is_err());
    assert!(perfect_perturbation(&x, &x, 1e-3).is_err());
    assert!(perfect_perturbation(&-&x, &s, 1.0).is_err());
    assert!(relaxed_perturbations(&x, &s, 1.0, 1.0).is_err());
    assert!(central_point(&form, &DVector::zeros(1), 1.0).is_err());
    let other: Vec<_> = (1..=a.nrows()).collect();
    assert_eq!(NondegenerateVertex::new(&form, &other).err(), Some(TheoryError::NotNondegenerate));
    let row = CscMatrix::from(&DMatrix::repeat(1, 2, 1.0));
    let infeasible = StandardForm::new(row, vec![-1.0].into(), vec![1.0, 2.0].into()).unwrap();
    let outcome = central_point(&infeasible, &DVector::zeros(2), 1.0);
    assert_eq!(outcome, Err(TheoryError::NoCentralPoint));
}
