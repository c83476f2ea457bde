//! Netlib as other people might have written it. Each form has the optimum of the original.

use actipm_lp::sparse::{ColumnBuilder, entries};
use actipm_lp::{Bounds, Model, Sense};
use actipm_solver::{Options, Route};

use crate::{is_close, optimum, solve};

/// Larger models would only make the tests slow.
const MOST_NONZEROS: usize = 32_000;

/// `reformulate` leaves out the objective's constant, and multiplies the rest by `factor`.
fn check(test: &str, factor: f64, reformulate: impl Fn(&Model) -> Model) {
    let (mut solved, mut fallbacks) = (0, Vec::new());
    for problem in actipm_testdata::problems(test, "netlib/") {
        let model = actipm_formats::read_path(&problem.path, &Default::default()).unwrap().model;
        if model.matrix().nnz() <= MOST_NONZEROS {
            let report = solve(&reformulate(&model), &Options::default());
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
        let by_rows = model.matrix().transpose();
        let rows = (0..model.row_count()).map(|i| entries(&by_rows, i).collect::<Vec<_>>());
        let lines = rows.chain((0..model.column_count()).map(|j| vec![(j, 1.0)]));
        let (mut matrix, mut costs, mut signs) =
            (ColumnBuilder::with_capacity(0), Vec::new(), Vec::new());
        for (line, bounds) in lines.zip(model.row_bounds().iter().chain(model.column_bounds())) {
            let sides = match bounds.is_fixed() {
                true => vec![(bounds.lower, Bounds::FREE)],
                false => {
                    vec![(bounds.lower, Bounds::NONNEGATIVE), (bounds.upper, Bounds::at_most(0.0))]
                }
            };
            for (side, sign) in sides.into_iter().filter(|side| side.0.is_finite()) {
                matrix.push(line.iter().copied());
                costs.push(side);
                signs.push(sign);
            }
        }
        let rows = model.costs().iter().map(|&cost| Bounds::fixed(cost)).collect();
        Model::new(matrix.finish(model.column_count()), costs, signs, rows)
            .unwrap()
            .with_sense(Sense::Maximize)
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
