//! The dense active-set method: that it answers, what it keeps, and when it gives way.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use actipm_lp::{Bounds, Gain, Limits, Model, Sense, Solution, Variable};
use actipm_solver::{Error, Report, Route, SolveEvent, SolveOptions, Solver, StartUse, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::dense::Dense;
use crate::lemke::truth;
use crate::random_models::{bounds_around, check, for_each_model, vector, whole};
use crate::{by_ipm, exact, solve};

/// A feasible problem in a box, with Q of this `rank`. Only the first `band` places beside the diagonal of Q's factor
/// are filled, and the rows are sparse where that is narrow.
fn boxed(rng: &mut ChaCha8Rng, n: usize, rank: usize, band: usize) -> Dense {
    let mut line = |at: usize| -> Vec<f64> {
        let entry = |j: usize| f64::from(j.abs_diff(at) <= band) * rng.random_range(-1.0..1.0);
        (0..n).map(entry).collect()
    };
    let factor: Vec<_> = (0..rank).map(|k| line(k % n)).collect();
    let matrix: Vec<_> = (0..n / 2).map(|i| line(2 * i)).collect();
    let entry = |i: usize, j: usize| factor.iter().map(|row| row[i] * row[j]).sum();
    let side =
        |i: usize| if i.is_multiple_of(4) { Bounds::fixed(0.0) } else { Bounds::new(-0.3, 0.5) };
    Dense {
        hessian: (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect(),
        costs: (0..n).map(|_| rng.random_range(-2.0..2.0)).collect(),
        matrix,
        columns: vec![Bounds::new(-0.5, 1.0); n],
        rows: (0..n / 2).map(side).collect(),
    }
}

fn example() -> Model {
    boxed(&mut ChaCha8Rng::seed_from_u64(0), 20, 40, 20).model()
}

/// The pipeline's own check, from x and y alone, and the IPM's objective.
fn verify(model: &Model, report: &Report) {
    let found = exact(model, report);
    let (x, y) = (found.values.clone(), found.duals.clone());
    assert!(Gain::at(model, &x, &y).is_within(1e-9));
    assert!(
        Solution::new(model, x, y, found.active_set.as_basis()).violations(model).is_accurate()
    );
    let expected = exact(model, &solve(model, &by_ipm())).objective;
    assert!((found.objective - expected).abs() <= 1e-11 * expected.abs());
}

fn is_kept(report: &Report) -> bool {
    (report.statistics.start, report.statistics.factor) == (Some(StartUse::ActiveSet), None)
}

#[test]
fn it_answers_definite_singular_banded_and_diagonal_problems_in_any_units() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    for (n, rank, band) in [(3, 6, 3), (21, 40, 21), (18, 12, 18), (30, 60, 2), (30, 60, 0)] {
        let dense = boxed(rng, n, rank, band);
        let mut units =
            |count| (0..count).map(|_| 2f64.powi(rng.random_range(-8..8))).collect::<Vec<_>>();
        let other =
            dense.in_units(&units(n), &units(n / 2), -0.125).model().with_sense(Sense::Maximize);
        let [first, second] = [dense.model(), other].map(|model| {
            let report = solve(&model, &SolveOptions::default());
            assert_eq!(
                (report.route, report.statistics.ipm_iterations),
                (Route::Dense, 0),
                "{n}, {rank}"
            );
            verify(&model, &report);
            report.statistics.active_set_iterations
        });
        assert_eq!(first, second);
    }
}

#[test]
fn a_kept_solver_follows_drifting_costs_and_bounds_on_its_factors() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    for (n, rank, band) in [(25, 50, 25), (16, 12, 16), (30, 60, 2)] {
        let mut solver = Solver::new(boxed(rng, n, rank, band).model());
        solver.solve(&SolveOptions::default()).unwrap();
        for _ in 0..40 {
            for j in 0..n {
                solver
                    .set_cost(j, solver.model().costs()[j] + rng.random_range(-0.3..0.3))
                    .unwrap();
            }
            let bounds = Bounds::new(rng.random_range(-0.5..0.0), rng.random_range(0.0..0.5));
            solver.set_bounds(Variable::Row(rng.random_range(0..n / 2)), bounds).unwrap();
            let report = solver.solve(&SolveOptions::default()).unwrap();
            assert!(is_kept(&report));
            verify(solver.model(), &report);
            assert_eq!(solver.start(), report.start(solver.model()).as_ref());
        }
    }
}

/// Bounds appear, vanish and become equations, and the model goes in and out of having an optimum.
#[test]
fn a_kept_solver_agrees_with_exact_arithmetic_after_any_change() {
    for_each_model(|rng, dense, _| {
        let (mut dense, mut solver) = (dense.clone(), Solver::new(dense.model()));
        for _ in 0..6 {
            let report = solver.solve(&SolveOptions::default()).unwrap();
            check(solver.model(), &report, truth(&dense), 1.0);
            let (n, value) = (dense.costs.len(), whole(rng, 2));
            let (j, i) = (rng.random_range(0..n), rng.random_range(0..=dense.rows.len()));
            match (rng.random_range(0..6), dense.rows.get_mut(i)) {
                (0, _) => dense.columns[j] = bounds_around(rng, value),
                (1, Some(row)) => *row = bounds_around(rng, value),
                (2, Some(_)) => dense.matrix[i][j] = value,
                (3, _) => dense.hessian[j][j] += 1.0,
                _ => dense.costs = vector(rng, n),
            }
            *solver.model_mut() = dense.model();
        }
    });
}

#[test]
fn a_kept_proof_of_convexity_does_not_outlive_its_q() {
    for options in [SolveOptions::default(), by_ipm()] {
        for edit in [
            |model: &mut Model| model.set_hessian_entries(&[(0, 1, 1e3)]).unwrap(),
            |model: &mut Model| *model = model.clone().with_sense(Sense::Maximize),
        ] {
            let mut solver = Solver::new(example());
            solver.solve(&options).unwrap();
            edit(solver.model_mut());
            for _ in 0..2 {
                assert!(matches!(solver.solve(&options), Err(Error::NotConvex { .. })));
            }
        }
    }
}

#[test]
fn a_kept_step_allocates_only_its_answer() {
    let (mut solver, options) = (Solver::new(example()), SolveOptions::default());
    solver.solve(&options).unwrap();
    let mut changes = 0;
    for j in 0..10 {
        let counted = allocation_counter::measure(|| {
            solver.set_cost(j, 30.0).unwrap();
            changes += solver.solve(&options).unwrap().statistics.active_set_iterations - 1;
        });
        // The box, its four vectors of numbers, and the two of its active set.
        assert_eq!(counted.count_total, 7);
    }
    assert!(changes > 0);
}

#[test]
fn a_kept_solver_obeys_its_limits_and_then_goes_on() {
    let (mut solver, default) = (Solver::new(example()), SolveOptions::default);
    solver.solve(&default()).unwrap();
    let stopped = Limits::new(None, Some(Arc::new(AtomicBool::new(true))));
    assert_eq!(
        solver.solve(&default().with_limits(stopped)).unwrap().status(),
        Status::Interrupted
    );
    assert!(is_kept(&solver.solve(&default()).unwrap()));
    solver.set_start(None);
    assert_eq!(solver.solve(&default()).unwrap().route, Route::Dense);
}

#[test]
fn an_attempt_that_gives_way_leaves_no_trace() {
    let mut model = example();
    model.set_bounds(Variable::Row(1), Bounds::at_least(1e3)).unwrap();
    let [tried, spared] = [SolveOptions::default(), by_ipm()].map(|options| {
        let mut events = Vec::new();
        let note = |event: SolveEvent| events.push(format!("{:?}", std::mem::discriminant(&event)));
        let report = actipm_solver::solve_with(&model, &options, note).unwrap();
        assert_eq!(report.status(), Status::Infeasible);
        (events, report.route, report.certificate().cloned())
    });
    assert_eq!(tried, spared);
}
