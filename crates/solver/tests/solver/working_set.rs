//! The working-set route against the solve of the whole model.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, Halt, Limits, Model, Sense, Variable};
use actipm_solver::{
    Explanation, Method, Outcome, Report, Route, SolveEvent, SolveOptions, Solver, explain, ranging,
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{is_close, optimum, pivots_left, solve};

const INF: f64 = f64::INFINITY;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// It has a feasible point and a feasible dual point.
    Solvable,
    Quadratic,
    /// Two rows contradict each other.
    Infeasible,
    /// The first column can grow for ever, and gains by it.
    Unbounded,
}

const KINDS: [Kind; 4] = [Kind::Solvable, Kind::Quadratic, Kind::Infeasible, Kind::Unbounded];

/// A model of `m` rows and `n` columns, with every kind of bound and either sense.
fn random_model(seed: u64, kind: Kind, (m, n): (usize, usize)) -> Model {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let density = (4.0 / m.min(n) as f64).min(0.8);
    let mut entry =
        |_| if rng.random_bool(density) { f64::from(rng.random_range(-9..10)) } else { 0.0 };
    let mut a: Vec<Vec<f64>> = (0..m).map(|_| (0..n).map(&mut entry).collect()).collect();
    let column = |_| match rng.random_range(0..8) {
        0 if m > n => Bounds::new(-INF, INF),
        1 => Bounds::new(-INF, 0.0),
        2 => Bounds::new(0.0, 3.0),
        _ => Bounds::new(0.0, INF),
    };
    let mut columns: Vec<_> = (0..n).map(column).collect();
    if kind == Kind::Unbounded {
        columns[0] = Bounds::new(0.0, INF);
    }
    let x: Vec<_> = columns.iter().map(|it| it.clamp(f64::from(rng.random_range(-2..3)))).collect();
    let (mut rows, mut y) = (Vec::new(), Vec::new());
    for row in &mut a {
        let (below, above, price) =
            [(0.0, 0.0, 1.0), (1.0, 2.0, -1.0), (1.0, INF, 1.0), (INF, 1.0, -1.0)][if rng
                .random_bool(0.2 * m.min(n) as f64 / m as f64)
            {
                0
            } else {
                rng.random_range(1..4)
            }];
        if kind == Kind::Unbounded {
            row[0] = row[0].abs()
                * if above == INF {
                    1.0
                } else if below == INF {
                    -1.0
                } else {
                    0.0
                };
        }
        let activity: f64 = row.iter().zip(&x).map(|(a, x)| a * x).sum();
        let slack = f64::from(rng.random_range(1..30));
        rows.push(Bounds::new(activity - slack * below, activity + slack * above));
        y.push(if rng.random_bool(n.min(m) as f64 / m as f64) {
            price * rng.random::<f64>()
        } else {
            0.0
        });
    }
    let cost = |(j, bounds): (usize, &Bounds)| {
        let slope = f64::from(bounds.lower.is_finite()) - f64::from(bounds.upper.is_finite());
        slope * rng.random::<f64>() + a.iter().zip(&y).map(|(row, y)| row[j] * y).sum::<f64>()
    };
    let mut costs: Vec<_> = columns.iter().enumerate().map(cost).collect();
    match kind {
        Kind::Unbounded => costs[0] = -1.0,
        Kind::Infeasible => {
            a[m - 1] = a[0].clone();
            (rows[0], rows[m - 1]) = (Bounds::new(-INF, 1.0), Bounds::new(2.0, INF));
        }
        _ => {}
    }
    let (mut matrix, mut q) = (ColumnBuilder::with_capacity(0), ColumnBuilder::with_capacity(0));
    let sense = if seed.is_multiple_of(3) { Sense::Maximize } else { Sense::Minimize };
    for j in 0..n {
        matrix.push(a.iter().map(|row| row[j]).enumerate().filter(|it| it.1 != 0.0));
        q.push((j < m / 2).then_some((j, sense.sign())));
    }
    costs.iter_mut().for_each(|cost| *cost *= sense.sign());
    let model = Model::new(matrix.finish(m), costs, columns, rows).unwrap().with_sense(sense);
    if kind == Kind::Quadratic { model.with_symmetric_hessian(q.finish(n)).unwrap() } else { model }
}

fn forced() -> SolveOptions {
    SolveOptions::default().with_method(Method::WorkingSet)
}

fn assert_agrees(model: &Model, found: &Report, case: &str) {
    let whole = solve(model, &SolveOptions::default().without_prediction());
    assert_eq!(whole.statistics.working_set_rounds, 0);
    assert_eq!(found.status(), whole.status(), "{case}");
    assert!(found.adjustments.is_empty(), "{case}");
    match found.certificate() {
        Some(proof) => assert!(proof.proves(model), "{case}"),
        None => assert!(is_close(found.objective().unwrap(), whole.objective().unwrap()), "{case}"),
    }
}

#[test]
fn tall_and_wide_models_get_the_whole_models_verdict() {
    for kind in KINDS {
        for shape in [(300, 12), (12, 300), (40, 40)] {
            let mut won = 0;
            for seed in 0..25 {
                let model = random_model(seed, kind, shape);
                let found = solve(&model, &forced());
                assert_agrees(&model, &found, &format!("{kind:?} {shape:?} {seed}"));
                assert_eq!(found.objective().is_some(), KINDS[..2].contains(&kind));
                won += usize::from(found.route == Route::WorkingSet);
            }
            assert!(won >= 23, "{kind:?} {shape:?}: {won}");
        }
    }
}

const LARGE: [(usize, usize); 2] = [(6000, 40), (30, 6000)];

#[test]
fn the_default_takes_the_route_and_solves_a_small_part() {
    for (kind, shape) in KINDS.into_iter().flat_map(|kind| LARGE.map(|shape| (kind, shape))) {
        let (model, mut largest) = (random_model(1, kind, shape), 0);
        let observer = |event: SolveEvent| {
            if let SolveEvent::Round { rows, columns, .. } = event {
                largest = largest.max(rows + columns);
            }
        };
        // The dense method would answer the tall QP first.
        let options = SolveOptions::default().with_dense_first(actipm_solver::DenseFirst::Never);
        let found = actipm_solver::solve_with(&model, &options, observer).unwrap();
        assert_agrees(&model, &found, &format!("{kind:?} {shape:?}"));
        assert!((1..1000).contains(&largest), "{kind:?} {shape:?}: {largest}");
    }
}

#[test]
fn the_basis_the_ranges_and_the_conflict_are_the_whole_models() {
    for shape in LARGE {
        let model = random_model(2, Kind::Solvable, shape);
        let found = solve(&model, &forced());
        assert_eq!(found.route, Route::WorkingSet);
        assert_eq!(pivots_left(&model, optimum(&found)), 0);
        assert!(ranging(&model, &optimum(&found).basis, &Limits::default()).is_ok());

        let model = random_model(2, Kind::Infeasible, shape);
        let found = solve(&model, &forced());
        let explanation = explain(&model, found.certificate().unwrap(), &Limits::default());
        assert!(
            matches!(explanation, Explanation::Conflict(it) if it.is_irreducible && it.certificate.proves(&model))
        );
    }
}

#[test]
fn a_kept_solver_and_a_start_begin_with_what_mattered() {
    for (kind, shape) in KINDS[..2].iter().flat_map(|&kind| LARGE.map(|shape| (kind, shape))) {
        let mut solver = Solver::new(random_model(3, kind, shape));
        let cold = solver.solve(&forced()).unwrap();
        let cost = solver.model().costs()[1];
        solver.model_mut().set_cost(1, cost * (1.0 + 1e-9)).unwrap();
        let start = cold.start(solver.model()).unwrap();
        let started = actipm_solver::solve_from(solver.model(), &start, &forced(), |_| {}).unwrap();
        let warm = solver.solve(&forced()).unwrap();
        let rounds = [&cold, &warm, &started].map(|it| it.statistics.working_set_rounds);
        assert!(
            rounds[0] > 2 && rounds[1] == 1 && rounds[2] <= 2,
            "{kind:?} {shape:?}: {rounds:?}"
        );
    }
}

#[test]
fn a_kept_solver_follows_every_kind_of_change() {
    for (seed, shape) in (0..20).zip([(300, 12), (12, 300)].into_iter().cycle()) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut solver = Solver::new(random_model(seed, KINDS[seed as usize / 2 % 2], shape));
        for step in 0..10 {
            let found = solver.solve(&forced()).unwrap();
            assert_agrees(solver.model(), &found, &format!("seed {seed}, step {step}"));
            let (i, j, model) =
                (rng.random_range(0..shape.0), rng.random_range(0..shape.1), solver.model_mut());
            let value = f64::from(rng.random_range(1..4));
            match step % 5 {
                0 => model.set_cost(j, -value).unwrap(),
                1 => model.set_bounds(Variable::Column(j), Bounds::new(0.25, value)).unwrap(),
                2 => model.set_entries(&[(i, j, value)]).unwrap(),
                3 => model.add_row(None, Bounds::new(-INF, value), &[(j, 1.0)]).map(drop).unwrap(),
                _ => {
                    let level = model.row_bounds()[i].clamp(0.0);
                    model.set_bounds(Variable::Row(i), Bounds::new(level, level)).unwrap();
                }
            }
        }
    }
}

#[test]
fn a_stopped_round_leaves_a_point_of_the_whole_model() {
    let model = random_model(4, Kind::Solvable, LARGE[0]);
    let (interrupt, mut rounds) = (Arc::new(AtomicBool::new(false)), 0);
    let options = forced().with_limits(Limits::new(None, Some(interrupt.clone())));
    let observer = |event: SolveEvent| {
        rounds += usize::from(matches!(event, SolveEvent::Round { .. }));
        interrupt.store(rounds >= 4, Ordering::Relaxed);
    };
    let found = actipm_solver::solve_with(&model, &options, observer).unwrap();
    assert!(matches!(found.outcome, Outcome::Halted(Halt::Interrupted)));
    let last = found.last_iterate.unwrap();
    assert_eq!((last.duals.len(), last.values.len()), LARGE[0]);
    let sequel = actipm_solver::solve_from(&model, &last.start(&model), &forced(), |_| {}).unwrap();
    assert_agrees(&model, &sequel, "the sequel");
}
