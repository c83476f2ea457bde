//! Solving again: whatever the start, the answer is that of a cold solve.

use actipm_generators::{RandomSet, generate};
use actipm_lp::{Bounds, Model, Point, Start, Variable};
use actipm_solver::{
    Keep, Recipe, Report, Restart, Route, SolveOptions, Solver, StartUse, Status, solve_from,
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::random_models::{Kind, random_model};
use crate::{is_close, optimum, pivots_left, read_problem, solve};

const RESTARTS: [Restart; 4] = [
    Restart::Automatic,
    Restart::Interior(Recipe::Uniform),
    Restart::Interior(Recipe::Perfect),
    Restart::Interior(Recipe::Mix),
];

fn start_of(model: &Model) -> Start {
    solve(model, &SolveOptions::default().with_keep(Keep::Iterate)).start(model).unwrap()
}

fn again(model: &Model, start: &Start, restart: Restart) -> Report {
    solve_from(model, start, &SolveOptions::default().with_restart(restart), |_| {}).unwrap()
}

#[track_caller]
fn assert_as_cold(model: &Model, warm: &Report) {
    let cold = solve(model, &SolveOptions::default());
    assert_eq!(warm.status(), cold.status());
    assert!(warm.objective().zip(cold.objective()).is_none_or(|it| is_close(it.0, it.1)));
}

fn with_moved_costs(model: &Model, size: f64) -> Model {
    let (rng, mut moved) = (&mut ChaCha8Rng::seed_from_u64(0), model.clone());
    for (j, cost) in model.costs().iter().enumerate() {
        moved.set_cost(j, cost * (1.0 + size * rng.random_range(-1.0..1.0))).unwrap();
    }
    moved
}

/// One edit of any kind, which may well leave no optimum.
fn edit(model: &mut Model, rng: &mut ChaCha8Rng) {
    let (m, n) = (model.row_count(), model.column_count());
    let (j, number) = (rng.random_range(0..n), f64::from(rng.random_range(-3..=3)));
    let row = (m > 0).then(|| rng.random_range(0..m));
    match (rng.random_range(0..6), row) {
        (0, _) => model.set_bounds(Variable::Column(j), Bounds::new(number, number + 2.0)),
        (1, Some(i)) => model.set_bounds(Variable::Row(i), model.row_bounds()[i].shifted(number)),
        (2, Some(i)) => model.set_entries(&[(i, j, number)]),
        (3, Some(i)) => {
            model.add_column(None, number, Bounds::new(0.0, 4.0), &[(i, 1.0)]).map(drop)
        }
        (4, _) => model.add_row(None, Bounds::at_most(number), &[(j, 1.0), (0, -2.0)]).map(drop),
        _ => model.set_cost(j, number),
    }
    .unwrap();
}

#[test]
fn a_kept_solver_follows_any_edits() {
    let mut statuses = std::collections::HashSet::new();
    for seed in 0..120 {
        let (rng, mut solver) = (
            &mut ChaCha8Rng::seed_from_u64(seed),
            Solver::new(random_model(seed, Kind::Solvable, 0.0)),
        );
        for restart in RESTARTS.into_iter().chain(RESTARTS) {
            let report = solver.solve(&SolveOptions::default().with_restart(restart)).unwrap();
            assert_as_cold(solver.model(), &report);
            statuses.insert((report.status(), report.statistics.start));
            edit(solver.model_mut(), rng);
        }
    }
    for used in [StartUse::Basis, StartUse::Point] {
        assert!(statuses.contains(&(Status::Optimal, Some(used))));
    }
    assert!(
        [Status::Infeasible, Status::Unbounded]
            .iter()
            .all(|it| statuses.iter().any(|seen| seen.0 == *it))
    );
}

#[test]
fn a_small_change_takes_fewer_iterations_on_netlib() {
    let problems = actipm_testdata::problems("restarts", "netlib/s");
    let (mut cold, mut warm) = (0, 0);
    for model in problems.iter().map(read_problem).filter(|it| it.matrix().nnz() < 10_000) {
        let (start, moved) = (start_of(&model), with_moved_costs(&model, 0.01));
        let same = again(&model, &start, Restart::Automatic);
        assert_eq!((same.route, same.statistics.ipm_iterations), (Route::WarmStart, 0));
        let reports = RESTARTS.map(|restart| again(&moved, &start, restart));
        reports.iter().for_each(|report| assert_as_cold(&moved, report));
        assert!(reports[0].solution().is_none_or(|it| pivots_left(&moved, it) == 0));
        cold += solve(&moved, &crate::ipm_alone()).statistics.ipm_iterations;
        warm += reports[1].statistics.ipm_iterations;
    }
    assert!(problems.is_empty() || 3 * warm < 2 * cold, "{warm} against {cold}");
}

#[test]
fn the_ordering_is_kept_while_the_pattern_is() {
    let model = generate(RandomSet::Ts1, 1, 0).form.to_model().unwrap();
    let options = SolveOptions::default().with_restart(Restart::Interior(Recipe::Uniform));
    let mut solver = Solver::new(model.clone());
    assert!(!solver.solve(&options).unwrap().statistics.reused_ordering);
    solver.model_mut().set_cost(0, model.costs()[0] * 1.1).unwrap();
    let report = solver.solve(&options).unwrap();
    assert!(report.statistics.reused_ordering);
    let most = 0.9 * optimum(&report).values.iter().sum::<f64>();
    let all: Vec<_> = (0..model.column_count()).map(|j| (j, 1.0)).collect();
    solver.model_mut().add_row(None, Bounds::at_most(most), &all).unwrap();
    let report = solver.solve(&options).unwrap();
    assert!(!report.statistics.reused_ordering);
    assert_as_cold(solver.model(), &report);
}

#[test]
fn a_useless_start_is_given_up() {
    let model = generate(RandomSet::Ts1, 1, 0).form.to_model().unwrap();
    let (m, n) = (model.row_count(), model.column_count());
    for number in [1e6, -1e150, f64::NAN, f64::INFINITY] {
        let point = Point::new(vec![number; n], vec![number; m]);
        let report =
            again(&model, &Start::new(Default::default(), None, Some(point)), Restart::Automatic);
        assert_eq!(report.statistics.start, Some(StartUse::GivenUp), "{number}");
        assert_as_cold(&model, &report);
    }
    for other in 1..6 {
        let start = start_of(&generate(RandomSet::Ts1, 1, other).form.to_model().unwrap());
        let report = again(&model, &start, Restart::Automatic);
        assert_eq!(report.statistics.start, Some(StartUse::GivenUp), "{other}");
        assert_as_cold(&model, &report);
    }
}
