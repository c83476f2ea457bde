//! Netlib as other people might have written it. Each form has the optimum of the original.

use actipm_lp::{Bounds, Model};
use actipm_solver::{Route, SolveOptions};

use crate::{is_close, optimum, read_problem, solve};

/// Larger models would only make the tests slow.
const MAX_NONZEROS: usize = 32_000;

/// `reformulate` leaves out the objective's constant, and multiplies the rest by `factor`.
fn check(test: &str, factor: f64, reformulate: impl Fn(&Model) -> Model) {
    let (mut solved, mut fallbacks) = (0, Vec::new());
    for problem in actipm_testdata::problems(test, "netlib/") {
        let model = read_problem(&problem);
        if model.matrix().nnz() <= MAX_NONZEROS {
            let report = solve(&reformulate(&model), &SolveOptions::default());
            let objective = optimum(&report).objective / factor + model.offset();
            assert!(
                is_close(objective, problem.objective.unwrap()),
                "{}: {objective}",
                problem.file
            );
            solved += 1;
            fallbacks.extend((report.route == Route::Fallback).then_some(problem.file));
        }
    }
    assert!(50 * fallbacks.len() <= solved, "{fallbacks:?} fell back");
}

fn with(model: &Model, costs: Vec<f64>, columns: Vec<Bounds>) -> Model {
    Model::new(model.matrix().clone(), costs, columns, model.row_bounds().to_vec()).unwrap()
}

/// Duals have many free variables, and more rows than columns.
#[test]
fn duals() {
    check("the duals of Netlib", 1.0, |model| {
        actipm_generators::dual(model).unwrap().with_offset(0.0).unwrap()
    });
}

#[test]
fn huge_bounds_in_place_of_infinite_ones() {
    check("Netlib with huge bounds", 1.0, |model| {
        let boxed = |bounds: &Bounds| Bounds::new(bounds.lower.max(-1e12), bounds.upper.min(1e12));
        with(model, model.costs().to_vec(), model.column_bounds().iter().map(boxed).collect())
    });
}

#[test]
fn costs_below_the_dual_tolerance() {
    check("Netlib with tiny costs", 1e-7, |model| {
        with(
            model,
            model.costs().iter().map(|cost| 1e-7 * cost).collect(),
            model.column_bounds().to_vec(),
        )
    });
}
