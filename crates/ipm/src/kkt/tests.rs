//! One residual test that every back end passes.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::krylov::KrylovKkt;
use super::pivoted::Pivoted;
use super::plan::Plan;
use super::verified::backward_error;
use super::*;
use crate::columns::Columns;

const REGULARISED: Regularisation =
    Regularisation { relative: 1e-14, absolute: 1e-12, min_pivot: 1e-16 };

/// An identity for full rank, short columns, and a few dense ones.
fn random_matrix(rng: &mut ChaCha8Rng, m: usize, density: f64) -> Columns {
    let mut a = Columns::with_capacity(m, 0);
    (0..m).for_each(|i| a.push([(i, 1.0)]));
    for j in 0..m + 3 {
        let density = if j < 3 { 0.9 } else { density };
        let rows: Vec<_> = (0..m).filter(|_| rng.random_bool(density)).collect();
        a.push(rows.into_iter().map(|i| (i, rng.random_range(-2.0..2.0))));
    }
    a
}

#[test]
fn every_back_end_solves_the_augmented_system() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    // The last size is dense enough for the supernodal factorisation.
    for (m, density) in [(1, 0.5), (12, 0.2), (80, 0.02), (150, 0.1)] {
        let a = random_matrix(&mut rng, m, density);
        let factoring = Factoring::default();
        let reduced = |longest| {
            let plan = Plan::eliminating(&a, longest, &factoring).unwrap();
            Box::new(LdlKkt::with_plan(&a, plan, &factoring, REGULARISED).unwrap())
        };
        let krylov = |longest| {
            let plan = Plan::eliminating(&a, longest, &factoring).unwrap();
            Box::new(KrylovKkt::new(&a, plan, &factoring).unwrap())
        };
        let systems: [Box<dyn AugmentedSystem>; 8] = [
            krylov(usize::MAX),
            krylov(m / 2),
            krylov(1),
            reduced(usize::MAX),
            reduced(m / 2),
            reduced(1),
            Box::new(Pivoted::new(&a).unwrap()),
            Box::new(Verified::new(&a).unwrap()),
        ];
        for (index, mut system) in systems.into_iter().enumerate() {
            for spread in [0.1, 3.0] {
                let mut draw = |count| {
                    (0..count).map(|_| rng.random_range(-spread..spread)).collect::<Vec<f64>>()
                };
                let diagonal: Vec<_> = draw(a.count()).into_iter().map(|e| 10f64.powf(e)).collect();
                let (rx, ry) = (draw(a.count()), draw(m));
                let (mut x, mut y) = (vec![0.0; a.count()], vec![0.0; m]);
                let rhs = Sides { x: &rx[..], y: &ry[..] };
                system.update(&a, &diagonal).unwrap();
                system.solve(&a, rhs, 0.0, Sides { x: &mut x, y: &mut y }).unwrap();
                let error = backward_error(&a, &diagonal, rhs, Sides { x: &x, y: &y });
                assert!(error < 1e-11, "back end {index}, {m} rows: {error:e}");
            }
        }
    }
}

#[test]
fn dense_columns_are_kept_out_of_the_normal_equations() {
    let a = random_matrix(&mut ChaCha8Rng::seed_from_u64(2), 600, 0.002);
    assert_eq!(Plan::choose(&a, &Factoring::default()).unwrap().kept, [600, 601, 602]);
}

#[test]
fn a_factor_over_the_memory_limit_is_foreseen() {
    let a = random_matrix(&mut ChaCha8Rng::seed_from_u64(3), 150, 0.1);
    let factoring = Factoring { memory_limit: 50_000, ..Factoring::default() };
    let outcome = LdlKkt::new(&a, &factoring, REGULARISED).map(drop);
    assert!(matches!(outcome, Err(IpmError::MemoryLimit { limit: 50_000, .. })), "{outcome:?}");
}
