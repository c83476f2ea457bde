use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::pivoted::Pivoted;
use super::{LdlKkt, Regularisation, Verified};
use crate::IpmError;
use crate::kkt::testing::{check_residuals, random_matrix};
use crate::kkt::{Factoring, Plan};

const REGULARISED: Regularisation =
    Regularisation { relative: 1e-14, absolute: 1e-12, min_pivot: 1e-16 };

#[test]
fn every_solver_solves_the_augmented_system() {
    check_residuals(|a| {
        let factoring = Factoring::default();
        let reduced = |longest| {
            let plan = Plan::eliminating(a, longest, &factoring).unwrap();
            Box::new(LdlKkt::with_plan(a, plan, &factoring, REGULARISED).unwrap())
        };
        vec![
            reduced(usize::MAX),
            reduced(a.row_count / 2),
            reduced(1),
            Box::new(Pivoted::new(a).unwrap()),
            Box::new(Verified::new(a).unwrap()),
        ]
    });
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
