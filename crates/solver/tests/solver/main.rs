//! The solver against outside truth: published optima, HiGHS, and worked examples.

mod against_highs;
mod concurrent;
mod conflicts;
mod kept;
mod known_answers;
mod large_scale;
mod public_problems;
mod random_models;
mod ranging;
mod reformulated;
mod restarts;
mod rounding;
mod settings;
mod shortfalls;
mod stopped;
mod unbounded_faces;
mod units;
mod working_set;

use actipm_lp::{Model, Solution, Strictness};
use actipm_reference::{Algorithm, Highs, RunStatus, Setting};
use actipm_solver::{Outcome, Report, SimplexFirst, SolveOptions};

fn solve(model: &Model, options: &SolveOptions) -> Report {
    actipm_solver::solve_with(model, options, |_| {}).unwrap()
}

fn ipm_alone() -> SolveOptions {
    SolveOptions::default().with_simplex_first(SimplexFirst::Never)
}

fn strict() -> SolveOptions {
    SolveOptions::default().with_strictness(Strictness::Strict)
}

fn read_problem(problem: &actipm_testdata::Problem) -> Model {
    actipm_formats::read_path(&problem.path, &Default::default()).unwrap().model
}

fn optimum(report: &Report) -> &Solution {
    match &report.outcome {
        Outcome::Optimal(solution, _) => solution,
        other => panic!("not optimal: {other:?}"),
    }
}

fn is_close(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= 1e-7 * expected.abs().max(1.0)
}

/// The pivots HiGHS needs from a solution's basis, which it must accept without repair.
fn pivots_left(model: &Model, solution: &Solution) -> usize {
    let mut highs = Highs::new(model).unwrap();
    highs.set_basis(&solution.basis).unwrap();
    assert_eq!(highs.basis(), solution.basis, "HiGHS had to repair the basis");
    // HiGHS computes the basic solution anew, so it gets some room for its own rounding.
    let settings = [
        Setting::Algorithm(Algorithm::DualSimplex),
        Setting::Devex,
        Setting::NoScaling,
        Setting::Tolerance(1e-6),
    ];
    let run = highs.configure(&settings).unwrap().run();
    assert_eq!(run.status, RunStatus::Optimal);
    assert!(is_close(run.objective, solution.objective));
    run.simplex_iterations
}
