//! A solve that is stopped gives the point that it has, and another goes on from there.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use actipm_lp::sparse::product;
use actipm_lp::{Limits, Model, Start};
use actipm_predict::{Activity, PredictOptions, Prediction};
use actipm_solver::{
    LastIterate, Method, Report, SolveEvent, SolveOptions, Solver, StartUse, Status,
};

use crate::{ipm_alone, is_close, read_problem, solve};

fn models(test: &str, prefixes: &[&str]) -> impl Iterator<Item = (Model, f64)> {
    let problems: Vec<_> =
        prefixes.iter().flat_map(|it| actipm_testdata::problems(test, it)).collect();
    problems.into_iter().map(|it| (read_problem(&it), it.objective.unwrap()))
}

fn from(model: &Model, start: &Start, options: &SolveOptions) -> Report {
    actipm_solver::solve_from(model, start, options, |_| {}).unwrap()
}

/// Interrupts the solve at the first event for which `is_due` holds.
fn interrupted(
    model: &Model,
    start: Option<&Start>,
    options: SolveOptions,
    is_due: fn(SolveEvent) -> bool,
) -> Report {
    let flag = Arc::new(AtomicBool::new(false));
    let options = options.with_limits(Limits::new(None, Some(flag.clone())));
    let observer = |event: SolveEvent| _ = flag.fetch_or(is_due(event), Ordering::Relaxed);
    match start {
        Some(start) => actipm_solver::solve_from(model, start, &options, observer).unwrap(),
        None => actipm_solver::solve_with(model, &options, observer).unwrap(),
    }
}

/// What it says of itself is worked out again from x alone.
fn assert_is_of(model: &Model, last: &LastIterate) {
    let values = [last.values.clone(), product(model.matrix(), &last.values)].concat();
    let violation = model
        .variables()
        .zip(&values)
        .map(|(it, &value)| model.bounds(it).violation(value))
        .fold(0.0, f64::max);
    assert!((violation - last.accuracy.primal).abs() <= 1e-6 * (1.0 + violation));
    assert!(
        is_close(last.objective, model.objective(&last.values))
            && last.duals.len() == model.row_count()
    );
}

#[test]
fn a_stop_and_its_sequel_take_hardly_more_iterations_than_one_solve() {
    let (mut extra, mut count) = (0.0, 0.0);
    for (model, optimum) in models("stopped solves", &["netlib/s", "maros-meszaros/qs"]) {
        let whole = solve(&model, &ipm_alone());
        let first = 2 * whole.statistics.ipm_iterations / 3;
        let stopped = solve(&model, &ipm_alone().with_iteration_limit(first));
        assert!(
            stopped.status() == Status::IterationLimit
                && stopped.values().is_none()
                && whole.last_iterate.is_none()
        );
        let last = stopped.last_iterate.unwrap();
        assert_is_of(&model, &last);
        let sequel = from(&model, &last.start(&model), &SolveOptions::default());
        assert!(is_close(sequel.objective().unwrap(), optimum));
        extra += (first + sequel.statistics.ipm_iterations) as f64
            - whole.statistics.ipm_iterations as f64;
        count += 1.0;
    }
    assert!(extra <= 1.0 * count, "{extra} more iterations on {count} models");
}

#[test]
fn a_late_stop_predicts_the_active_set() {
    for (model, _) in models("a late stop", &["netlib/scagr25"]) {
        let whole = solve(&model, &ipm_alone().without_prediction());
        let stopped = solve(
            &model,
            &ipm_alone()
                .without_prediction()
                .with_iteration_limit(whole.statistics.ipm_iterations - 1),
        );
        let (last, actual) = (
            stopped.last_iterate.unwrap(),
            Prediction::of_solution(&model, whole.solution().unwrap()),
        );
        let named = last
            .predicted
            .iter()
            .zip(&actual.bounds)
            .filter(|it| it.0.activity == Activity::Active);
        assert!(
            named.clone().count() > 300
                && named.clone().all(|it| it.1.activity == Activity::Active)
        );
        assert!(last.accuracy.gap < 1e-4);
    }
}

#[test]
fn a_stop_in_the_simplex_method_gives_its_basis() {
    for (model, optimum) in models("a stopped simplex method", &["netlib/25fv47"]) {
        let options = SolveOptions::default().with_method(Method::Simplex);
        let stopped = interrupted(&model, None, options.clone(), |event| {
            matches!(event, SolveEvent::Presolved { .. })
        });
        assert_eq!(stopped.status(), Status::Interrupted);
        let last = stopped.last_iterate.unwrap();
        assert_is_of(&model, &last);
        assert_eq!(last.basis.as_ref().unwrap().basic_count(), model.row_count());
        let sequel = from(&model, &last.start(&model), &options);
        assert!(
            sequel.statistics.start == Some(StartUse::Basis)
                && is_close(sequel.objective().unwrap(), optimum)
        );
    }
}

#[test]
fn a_sequel_that_is_stopped_at_once_loses_nothing() {
    for (model, _) in models("two stops", &["netlib/25fv47"]) {
        let last = solve(&model, &ipm_alone().with_iteration_limit(8)).last_iterate.unwrap();
        let again = interrupted(&model, Some(&last.start(&model)), ipm_alone(), |_| true)
            .last_iterate
            .unwrap();
        assert_eq!((again.values, again.duals), (last.values, last.duals));
    }
}

#[test]
fn a_kept_solver_gets_there_in_instalments() {
    for (model, optimum) in models("instalments", &["netlib/25fv47", "maros-meszaros/qscagr25"]) {
        let (mut solver, options) =
            (Solver::new(model), SolveOptions::default().with_iteration_limit(5));
        let found = (0..8).find_map(|_| solver.solve(&options).unwrap().objective());
        assert!(found.is_some_and(|it| is_close(it, optimum)));
    }
}

#[test]
fn a_solve_goes_on_from_a_prediction_by_either_ipm() {
    for (model, optimum) in models("a prediction as a start", &["netlib/scagr25", "netlib/boeing2"])
    {
        let (cold, model) =
            (solve(&model, &ipm_alone()).statistics.ipm_iterations, Arc::new(model));
        // The paper's iterate is on another central path, so it saves less.
        for (options, most) in
            [(PredictOptions::default(), cold / 2), (PredictOptions::paper(), cold - 1)]
        {
            let prediction =
                actipm_solver::predict(&model, &options, &mut |_| Ok(())).prediction.unwrap();
            let last = prediction.last_iterate.unwrap();
            assert_is_of(&model, &last);
            assert!(
                last.predicted == prediction.bounds
                    && (last.objective / optimum - 1.0).abs() < 0.02
            );
            let sequel = from(&model, &last.start(&model), &SolveOptions::default());
            assert!(
                is_close(sequel.objective().unwrap(), optimum)
                    && sequel.statistics.ipm_iterations <= most,
                "{:?} after {} iterations, for {cold}",
                sequel.objective(),
                sequel.statistics.ipm_iterations
            );
        }
    }
}

#[test]
fn so_does_one_that_holds_the_factors_of_a_distant_optimum() {
    for (model, _) in models("instalments after a change", &["netlib/25fv47"]) {
        let mut solver = Solver::new(model);
        solver.solve(&SolveOptions::default()).unwrap();
        for j in 0..solver.model().column_count() {
            let cost = solver.model().costs()[j] + (j * 7 % 11) as f64;
            solver.model_mut().set_cost(j, cost).unwrap();
        }
        let optimum = solve(solver.model(), &SolveOptions::default()).objective().unwrap();
        let options = SolveOptions::default().with_iteration_limit(3);
        let found = (0..12).find_map(|_| solver.solve(&options).unwrap().objective());
        assert!(found.is_some_and(|it| is_close(it, optimum)));
    }
}
