//! The simplex method from a basis, against the optimum that TS2 is built around.

use actipm_generators::{RandomSet, generate};
use actipm_lp::Limits;
use actipm_reference::Algorithm::{DualSimplex, PrimalSimplex};
use actipm_reference::{Reference, actual_solution};
use exp_common::simplex::solve;

#[test]
fn runs_reach_the_known_optimum_and_repairs_are_seen() {
    let (problem, limits) = (generate(RandomSet::Ts2, 1, 0), Limits::default());
    let (form, optimum) = (&problem.form, problem.form.costs().dot(&problem.x));
    let model = form.to_model().unwrap();
    let columns: Vec<_> = (0..form.row_count()).collect();
    for algorithm in [DualSimplex, PrimalSimplex] {
        for (start, repaired) in [(&columns[..], false), (&columns[1..], true)] {
            let run = solve(&model, Some(&form.basis(start)), algorithm, &limits).unwrap();
            assert_eq!(run.repaired, repaired);
            assert!(run.iterations_to(optimum).is_some_and(|iterations| iterations > 0));
            assert_eq!(run.iterations_to(optimum + 1e-3), None);
        }
    }
    let active = |reference| {
        let solution = actual_solution(form, reference, &limits).unwrap();
        assert!((solution.objective - optimum).abs() < 1e-6);
        solution.active().into_iter().filter(|&active| active).count()
    };
    assert!(active(Reference::Ipm) <= active(Reference::Simplex));
}
