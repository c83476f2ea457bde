//! Seeded property tests. `ACTIPM_CASES` sets how many models each one draws.

use actipm_lp::{Bounds, Model};
use actipm_presolve::Presolved;
use actipm_reference::{Highs, RunStatus, Setting};
use actipm_solver::{Exit, Outcome, Route, SolveOptions};

use crate::random_models::{Kind, random_model};
use crate::{is_close, optimum, pivots_left, solve};

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("ACTIPM_CASES").map_or(600, |count| count.parse().unwrap())
}

fn highs_answer(model: &Model) -> (RunStatus, f64) {
    let run = Highs::new(model).unwrap().configure(&[Setting::NoPresolve]).unwrap().run();
    (run.status, run.objective)
}

/// Compares with HiGHS on the unscaled twin; returns the numbers optimal, infeasible and unbounded.
fn agree(kind: Kind, spread: f64, options: &SolveOptions) -> [usize; 3] {
    let (mut counts, mut fallbacks) = ([0; 3], 0);
    for seed in seeds() {
        let model = random_model(seed, kind, spread);
        let (status, objective) = highs_answer(&random_model(seed, kind, 0.0));
        let report = solve(&model, options);
        assert_eq!(report.statistics.last_resorts, 0, "seed {seed}");
        match (&report.outcome, status) {
            (Outcome::Optimal(solution, _), RunStatus::Optimal) => {
                assert!(is_close(solution.objective, objective), "seed {seed}");
                assert_eq!(pivots_left(&model, solution), 0, "seed {seed}");
                counts[0] += 1;
                fallbacks += usize::from(report.route == Route::Fallback);
            }
            (Outcome::Infeasible(proof), RunStatus::Infeasible) if proof.proves(&model) => {
                counts[1] += 1
            }
            (Outcome::Unbounded(proof), RunStatus::Unbounded) if proof.proves(&model) => {
                counts[2] += 1
            }
            // HiGHS itself gives up on a few; there is then nothing to compare with.
            (Outcome::Infeasible(_) | Outcome::Unbounded(_), RunStatus::Failed) => {}
            (ours, theirs) => panic!("seed {seed}: we say {ours:?}, HiGHS says {theirs:?}"),
        }
    }
    assert!(50 * fallbacks <= counts[0], "{fallbacks} of {} fell back", counts[0]);
    counts
}

#[test]
fn degenerate_models_with_every_kind_of_bound() {
    assert_eq!(agree(Kind::Solvable, 0.0, &SolveOptions::default())[0], seeds().count());
}

#[test]
fn badly_scaled_models() {
    for kind in [Kind::Solvable, Kind::Arbitrary] {
        agree(kind, 3.0, &SolveOptions::default());
    }
}

#[test]
fn infeasible_and_unbounded_models() {
    assert!(agree(Kind::Arbitrary, 0.0, &SolveOptions::default())[1] > seeds().count() / 10);
    assert!(agree(Kind::Feasible, 0.0, &SolveOptions::default())[2] > seeds().count() / 10);
}

#[test]
fn perturbations_and_a_late_exit_reach_the_same_optimum() {
    let mut options = SolveOptions::default();
    (options.exit, options.perturbation) = (Exit::Converged, 1e-3);
    agree(Kind::Solvable, 0.0, &options);
}

/// The solver would hide a faulty postsolve behind more pivots, so it is checked on its own.
#[test]
fn postsolve_gives_an_optimal_basis() {
    for seed in seeds() {
        let model = random_model(seed, Kind::Solvable, 0.0);
        let presolved = Presolved::new(&model).unwrap_or_else(|_| panic!("seed {seed}"));
        let mut highs = Highs::new(presolved.model()).unwrap();
        assert_eq!(
            highs.configure(&[Setting::NoPresolve]).unwrap().run().status,
            RunStatus::Optimal
        );
        let restored = presolved.restore(&model, &highs.solution(presolved.model()));
        assert!(restored.violations(&model).is_optimal(), "seed {seed}");
        assert_eq!(pivots_left(&model, &restored), 0, "seed {seed}");
    }
}

/// A dual is a subgradient of the optimal objective in its row's bounds, in either sense.
#[test]
fn duals_bound_the_effect_of_moving_a_row() {
    let mut tight = 0;
    for seed in seeds() {
        let model = random_model(seed, Kind::Solvable, 0.0);
        let report = solve(&model, &SolveOptions::default());
        let solution = optimum(&report);
        let Some(row) = solution.duals.iter().position(|dual| dual.abs() > 0.1) else { continue };
        for shift in [-1e-3, 1e-3] {
            let mut rows: Vec<Bounds> = model.row_bounds().to_vec();
            rows[row] = rows[row].shifted(shift);
            let moved = Model::new(
                model.matrix().clone(),
                model.costs().to_vec(),
                model.column_bounds().to_vec(),
                rows,
            );
            let (status, objective) = highs_answer(&moved.unwrap().with_sense(model.sense()));
            let predicted = solution.objective - model.offset() + shift * solution.duals[row];
            if status == RunStatus::Optimal {
                assert!(model.sense().sign() * (objective - predicted) > -1e-6, "seed {seed}");
                tight += usize::from((objective - predicted).abs() < 1e-6);
            }
        }
    }
    assert!(tight > seeds().count() / 4, "only {tight} duals gave the exact change");
}
