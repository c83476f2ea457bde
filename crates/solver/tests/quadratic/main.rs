//! Quadratic programs against exact arithmetic, published optima and worked examples.

mod dense;
mod dense_method;
mod lemke;
mod noise;
mod public_problems;
mod random_models;
mod settings;
mod stiff;
mod units;

use actipm_lp::sparse::{entries, product};
use actipm_lp::{Accuracy, ActiveSetSolution, BoundStatus, Model, Side};
use actipm_solver::{DenseFirst, Report, Route, SolveOptions};

fn by_ipm() -> SolveOptions {
    SolveOptions::default().with_dense_first(DenseFirst::Never)
}

/// Where the dense method answers, the IPM has to find the same optimum. So each test covers both.
fn solve(model: &Model, options: &SolveOptions) -> Report {
    let report = actipm_solver::solve_with(model, options, |_| {}).unwrap();
    if report.route == Route::Dense {
        let other = solve(model, &options.clone().with_dense_first(DenseFirst::Never));
        let [found, expected] = [&report, &other].map(|it| exact(model, it).objective);
        assert!(
            (found - expected).abs() <= 1e-9 * (1.0 + expected.abs()),
            "{found} for {expected}"
        );
    }
    report
}

/// The exact optimum of `report`, once its promise has been checked: each bound is met or has no
/// multiplier, and the multipliers balance the gradient.
fn exact<'a>(model: &Model, report: &'a Report) -> &'a ActiveSetSolution {
    let found = report.active_set_solution().unwrap_or_else(|| panic!("{:?}", report.outcome));
    let values = found.values.iter().chain(&found.activities);
    let duals = found.reduced_costs.iter().chain(&found.duals);
    for ((variable, &value), &dual) in model.variables().zip(values).zip(duals) {
        let (bounds, pull) = (model.bounds(variable), model.sense().sign() * dual);
        match found.active_set[variable] {
            BoundStatus::AtLower => assert!(value == bounds.side(Side::Lower) && pull >= 0.0),
            BoundStatus::AtUpper => assert!(value == bounds.side(Side::Upper) && pull <= 0.0),
            _ => assert!(dual == 0.0 && bounds.violation(value) == 0.0),
        }
    }
    // What is missed beyond the check's tolerance must be named, and be no more than is ever forgiven.
    let largest = report.adjustments.iter().map(|it| it.amount).fold(0.0, f64::max);
    let Accuracy { primal, dual, relative, .. } = found.accuracy;
    assert!(relative <= 1e-9 || largest > 0.0 && primal.max(dual) <= 1e-6, "{:?}", found.accuracy);
    assert!(largest <= 1e-6);
    found
}

/// The largest residual of the optimality conditions, over one plus the largest term of its kind.
fn residual(model: &Model, found: &ActiveSetSolution) -> f64 {
    let (a, gradient) = (model.matrix(), model.gradient(&found.values));
    let (mut worst, mut size) = ([0.0f64; 2], [1.0f64; 2]);
    for (j, slope) in gradient.iter().enumerate() {
        let mut left = slope - found.reduced_costs[j];
        for (i, entry) in entries(a, j) {
            left -= entry * found.duals[i];
            size[0] = size[0].max((entry * found.values[j]).abs());
            size[1] = size[1].max((entry * found.duals[i]).abs());
        }
        (worst[1], size[1]) = (worst[1].max(left.abs()), size[1].max(model.costs()[j].abs()));
    }
    let activities = product(a, &found.values).into_iter().zip(&found.activities);
    activities.for_each(|(own, given)| worst[0] = worst[0].max((own - given).abs()));
    (worst[0] / size[0]).max(worst[1] / size[1])
}
