//! A kept solver that goes on with its factors.

use actipm_lp::{Bounds, Model, Names, Sense, Variable};
use actipm_solver::{Method, Report, SolveEvent, SolveOptions, Solver, StartUse, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{is_close, solve};

/// A few entries of a line of `len`, of any size around `unit`.
fn line(rng: &mut ChaCha8Rng, len: usize, unit: f64) -> Vec<(usize, f64)> {
    (0..4).map(|_| (rng.random_range(0..len), unit * rng.random_range(0.5..2.0))).collect()
}

fn add_column(model: &mut Model, rng: &mut ChaCha8Rng) {
    let unit = 10f64.powi(rng.random_range(-4..=4));
    let (entries, name) =
        (line(rng, model.row_count(), unit), format!("x{}", model.column_count()));
    let cost = unit * rng.random_range(1.0..3.0);
    model.add_column(Some(&name), cost, Bounds::NONNEGATIVE, &entries).unwrap();
}

/// The most that fits into 60 capacities.
fn packing(rng: &mut ChaCha8Rng) -> Model {
    let sides = (0..60).map(|_| Bounds::at_most(rng.random_range(5.0..10.0))).collect();
    let empty = Model::new(actipm_lp::CscMatrix::zeros(60, 0), vec![], vec![], sides).unwrap();
    let mut model = empty.with_sense(Sense::Maximize);
    (0..100).for_each(|_| add_column(&mut model, rng));
    model
}

#[track_caller]
fn assert_as_cold(model: &Model, warm: &Report) {
    let cold = solve(model, &SolveOptions::default());
    assert!(is_close(warm.objective().unwrap(), cold.objective().unwrap()));
    assert!(warm.solution().unwrap().violations(model).is_accurate());
}

#[test]
fn costs_bounds_rows_and_columns_change_on_the_same_factors() {
    for (seed, method) in [Method::LargeScale, Method::Simplex].into_iter().enumerate() {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed as u64);
        let (mut solver, options) =
            (Solver::new(packing(rng)), SolveOptions::default().with_method(method));
        assert!(solver.try_warm(&options).is_none());
        solver.solve(&options).unwrap();
        let mut report = solver.solve(&options).unwrap();
        let (mut iterations, mut cold) = (0, 0);
        for step in 0..100 {
            let (model, last) = (solver.model_mut(), report.solution().unwrap());
            let (i, j) = (rng.random_range(0..60), rng.random_range(0..model.column_count()));
            let change = rng.random_range(0.5..1.5);
            match step % 5 {
                0 => model.set_cost(j, change * model.costs()[j]).unwrap(),
                1 => model
                    .set_bounds(Variable::Column(j), Bounds::new(0.0, last.values[j] / 2.0))
                    .unwrap(),
                2 => model.set_bounds(Variable::Row(i), Bounds::at_most(8.0 * change)).unwrap(),
                _ => add_column(model, rng),
            }
            if step % 5 == 4 {
                let cut: Vec<_> =
                    model.costs().iter().map(|cost| 1e3 * cost).enumerate().skip(j).collect();
                let used: f64 = cut.iter().zip(&last.values[j..]).map(|(it, x)| it.1 * x).sum();
                model.add_row(None, Bounds::at_most(0.99 * used), &cut).unwrap();
            }
            report = solver.try_warm(&options).expect("the factors serve");
            assert_as_cold(solver.model(), &report);
            assert_eq!(report.statistics.start, Some(StartUse::Basis));
            assert_eq!(solver.start(), report.start(solver.model()).as_ref());
            iterations += report.statistics.simplex_iterations;
            let afresh = SolveOptions::default().with_method(Method::Simplex);
            cold += solve(solver.model(), &afresh).statistics.simplex_iterations;
        }
        assert!(0 < iterations && 10 * iterations < cold, "{iterations} against {cold}");
    }
}

#[test]
fn any_other_change_is_seen() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let (model, options) = (packing(rng), SolveOptions::default());
    let (mut entry, mut names) = (model.clone(), model.names().columns.clone());
    entry.set_entries(&[(0, 0, 3.0)]).unwrap();
    let mut entry_and_row = entry.clone();
    entry_and_row.add_row(None, Bounds::at_most(1.0), &[(1, 1.0)]).unwrap();
    names.reverse();
    let renamed = model.clone().with_names(Names::new(names, vec![])).unwrap();
    for changed in [entry, entry_and_row, renamed, model.clone().with_sense(Sense::Minimize)] {
        let mut solver = Solver::new(model.clone());
        (0..2).for_each(|_| drop(solver.solve(&options)));
        *solver.model_mut() = changed;
        assert!(solver.try_warm(&options).is_none());
        let report = solver.solve(&options).unwrap();
        assert_as_cold(solver.model(), &report);
    }
}

#[test]
fn the_factors_outlast_an_infeasible_model() {
    let (model, options) = (packing(&mut ChaCha8Rng::seed_from_u64(0)), SolveOptions::default());
    let mut solver = Solver::new(model.clone());
    solver.solve(&options).unwrap();
    solver.model_mut().set_bounds(Variable::Column(0), Bounds::at_least(1e9)).unwrap();
    let (mut matches, mut iterations) = (0, 0);
    let report = solver.solve_with(&options, |event| match event {
        SolveEvent::Matched(_) => matches += 1,
        SolveEvent::Simplex(more) => iterations += more,
        _ => {}
    });
    let report = report.unwrap();
    assert_eq!(report.status(), Status::Infeasible);
    assert_eq!((matches, iterations), (1, report.statistics.simplex_iterations));
    *solver.model_mut() = model.clone();
    assert_as_cold(&model, &solver.try_warm(&options).expect("the factors serve"));
}
