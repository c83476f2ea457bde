//! One small case for each way a solve can go.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use actipm_lp::{Bounds, Certificate, Halt, Limits, Model, Sense, Variable};
use actipm_solver::{Fallback, Outcome, Route, SolveEvent, SolveOptions, solve_with, warm_start};

use crate::{is_close, optimum, solve};

fn read(text: &str) -> Model {
    actipm_formats::read(text.as_bytes(), "test", &Default::default()).unwrap().model
}

/// Optimal at (3, 4) with the value 29; wood is worth 1.4 and labour 0.8.
fn workshop() -> Model {
    read(
        "max\n 3 chair + 5 table\nst\n wood: chair + 3 table <= 15\n labour: 2 chair + table <= 10\nend",
    )
}

fn assert_close(found: &[f64], expected: &[f64]) {
    assert!(
        found.iter().zip(expected).all(|(&a, &b)| is_close(a, b)),
        "{found:?} for {expected:?}"
    );
}

#[test]
fn duals_have_the_sign_of_the_models_sense() {
    let maximised = workshop();
    let (a, columns, rows) =
        (maximised.matrix(), maximised.column_bounds(), maximised.row_bounds());
    let minimised =
        Model::new(a.clone(), vec![-3.0, -5.0], columns.to_vec(), rows.to_vec()).unwrap();
    for model in [&maximised, &minimised] {
        let sign = if model.sense() == Sense::Maximize { 1.0 } else { -1.0 };
        let report = solve(model, &SolveOptions::default());
        assert_eq!(report.route, Route::Ipm);
        assert_close(&optimum(&report).values, &[3.0, 4.0]);
        assert_close(&optimum(&report).duals, &[sign * 1.4, sign * 0.8]);
    }
}

#[test]
fn the_checks_reject_wrong_answers() {
    let model = workshop();
    let right = optimum(&solve(&model, &SolveOptions::default())).clone();
    for (values, duals) in [
        (vec![3.0, 4.001], vec![1.4, 0.8]),
        (vec![2.0, 4.0], vec![1.4, 0.8]),
        (vec![3.0, 4.0], vec![-1.4, -0.8]),
        (vec![f64::NAN, 4.0], vec![1.4, 0.8]),
        (vec![3.0, 4.0], vec![1.4, f64::NAN]),
    ] {
        let wrong = actipm_lp::Solution::new(&model, values, duals, right.basis.clone());
        assert!(!wrong.violations(&model).is_optimal(), "{wrong:?}");
    }
    for ray in [vec![1.0, 1.0], vec![-1.0, -1.0], vec![0.0, 0.0], vec![f64::NAN, 1.0]] {
        assert!(!Certificate::DualRay(ray.clone()).proves(&model));
        assert!(!Certificate::PrimalRay { point: vec![0.0, 0.0], direction: ray }.proves(&model));
    }
}

#[test]
fn presolve_alone_can_answer() {
    let report = solve(
        &read("max\n 2 x - y\nst\nbounds\n x <= 4\n 1 <= y <= 3\nend"),
        &SolveOptions::default(),
    );
    assert_eq!((report.route, optimum(&report).objective), (Route::Presolve, 7.0));
}

#[test]
fn crossed_bounds_are_their_own_proof() {
    let a = workshop().matrix().clone();
    let model = Model::new(
        a,
        vec![1.0; 2],
        vec![Bounds::FREE, Bounds::new(2.0, 1.0)],
        vec![Bounds::FREE; 2],
    );
    let outcome = solve(&model.unwrap(), &SolveOptions::default()).outcome;
    assert!(matches!(
        outcome,
        Outcome::Infeasible(Certificate::CrossedBounds(Variable::Column(1)))
    ));
}

#[test]
fn a_factor_over_the_memory_limit_falls_back_to_the_simplex_method() {
    let mut options = SolveOptions::default();
    options.memory_limit = 1;
    let mut reasons = Vec::new();
    let report = solve_with(&workshop(), &options, |event| {
        if let SolveEvent::Abandoned(reason) = event {
            reasons.push(reason.clone());
        }
    })
    .unwrap();
    assert_eq!(report.route, Route::Fallback);
    assert!(is_close(optimum(&report).objective, 29.0));
    assert!(matches!(reasons[..], [Fallback::Ipm(actipm_ipm::IpmError::MemoryLimit { .. })]));
}

#[test]
fn limits_stop_both_the_ipm_and_the_simplex_method() {
    let model = crate::random_models::random_model(7, crate::random_models::Kind::Solvable, 0.0);
    let basis = optimum(&solve(&model, &SolveOptions::default())).basis.clone();
    let raised = Some(Arc::new(AtomicBool::new(true)));
    for (limits, expected) in [
        (Limits::new(Some(Duration::ZERO), None), Halt::TimeLimit),
        (Limits::new(None, raised), Halt::Interrupted),
    ] {
        let mut options = SolveOptions::default();
        options.limits = limits;
        for report in [solve(&workshop(), &options), warm_start(&model, &basis, &options).unwrap()]
        {
            assert!(
                matches!(report.outcome, Outcome::Halted(halt) if halt == expected),
                "{report:?}"
            );
        }
    }
}

#[test]
fn a_huge_bound_can_be_the_one_that_holds() {
    let text = "max\n x + y + z\nst\n x - y + z <= 1\n y - x + 2 z <= 2\n 3 z + x - y >= -4\nbounds\n x <= 1e10\n y <= 1e10\nend";
    let report = solve(&read(text), &SolveOptions::default());
    assert_eq!((report.route, optimum(&report).objective), (Route::Ipm, 2e10 + 1.0));
}

/// Each column in turn looks like the row's slack. Storing the row for each would take 20 GB.
#[test]
fn one_long_row_of_ever_better_columns() {
    let terms = |cost: fn(usize) -> usize| {
        (1..=50_000).map(|j| format!("+ {} x{j}\n", cost(j))).collect::<String>()
    };
    let model = read(&format!("max\n {}st\n {} <= 2\nend", terms(|j| j), terms(|_| 1)));
    let report = solve(&model, &crate::ipm_alone());
    assert_eq!((report.route, optimum(&report).objective), (Route::Ipm, 100_000.0));
}

/// Tightening the long column once for each of these rows would take minutes.
#[test]
fn one_long_column_of_ever_tighter_bounds() {
    let rows: String =
        (1..=100_000).map(|i| format!("x >= {i}\nx + y{i} = {}\n", 400_000 - i)).collect();
    for (sense, expected) in [("min", 100_000.0), ("max", 300_000.0)] {
        let report = solve(&read(&format!("{sense}\n x\nst\n{rows}end")), &SolveOptions::default());
        assert_eq!(optimum(&report).objective, expected);
    }
}
