//! Small seeded QPs of any rank, optimal, infeasible and unbounded, against exact arithmetic. Their small
//! whole numbers make most of them degenerate.

use actipm_lp::{Bounds, Certificate, Limits, Model, Sense};
use actipm_solver::{Explanation, Presolve, Report, SolveOptions, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::dense::Dense;
use crate::lemke::{Truth, truth};
use crate::{by_ipm, exact, solve};

pub fn whole(rng: &mut ChaCha8Rng, most: i32) -> f64 {
    rng.random_range(-most..=most).into()
}

pub fn vector(rng: &mut ChaCha8Rng, length: usize) -> Vec<f64> {
    (0..length).map(|_| if rng.random_bool(0.6) { whole(rng, 4) } else { 0.0 }).collect()
}

pub fn bounds_around(rng: &mut ChaCha8Rng, value: f64) -> Bounds {
    let (lower, upper) = (value - whole(rng, 3).abs(), value + whole(rng, 3).abs());
    match rng.random_range(0..8) {
        0 => Bounds::fixed(value),
        1 | 2 => Bounds::FREE,
        3 | 4 => Bounds::at_least(lower),
        5 => Bounds::at_most(upper),
        _ => Bounds::new(lower, upper),
    }
}

fn draw(rng: &mut ChaCha8Rng) -> Dense {
    let (n, m) = (rng.random_range(1..=7), rng.random_range(0..=6));
    // Q = FᵀF, which is diagonal if each row of F has one entry.
    let mut factor: Vec<_> = (0..rng.random_range(1..=n)).map(|_| vector(rng, n)).collect();
    if rng.random_bool(0.3) {
        (0..)
            .zip(&mut factor)
            .for_each(|(k, row)| (0..n).for_each(|j| row[j] *= f64::from(j == k)));
    }
    factor[0][0] = 1.0;
    let entry = |i: usize, j: usize| factor.iter().map(|row| row[i] * row[j]).sum();
    let hessian = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
    let (point, matrix): (_, Vec<_>) = (vector(rng, n), (0..m).map(|_| vector(rng, n)).collect());
    let miss = if rng.random_bool(0.3) { 12 } else { 0 };
    let mut row = |row: &Vec<f64>| {
        let value = row.iter().zip(&point).map(|(a, x)| a * x).sum::<f64>() + whole(rng, miss);
        bounds_around(rng, value)
    };
    let rows = matrix.iter().map(&mut row).collect();
    let columns = point.iter().map(|&value| bounds_around(rng, value)).collect();
    Dense { hessian, costs: vector(rng, n), matrix, columns, rows }
}

/// Calls `check` with each seed's generator, model and truth, and lists the seeds on which it panics.
pub fn for_each_model(check: impl Fn(&mut ChaCha8Rng, &Dense, Truth)) {
    let cases = std::env::var("ACTIPM_CASES").map_or(400, |it| it.parse().unwrap());
    let fails = |&seed: &u64| {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let model = draw(&mut rng);
        let run = std::panic::AssertUnwindSafe(|| check(&mut rng, &model, truth(&model)));
        std::panic::catch_unwind(run).is_err()
    };
    let failed: Vec<_> = (0..cases).filter(fails).collect();
    assert!(failed.is_empty(), "{} seeds fail: {failed:?}", failed.len());
}

/// `unit` is that of the objective, with the sense's sign.
pub fn check(model: &Model, report: &Report, truth: Truth, unit: f64) {
    let status = match truth {
        Truth::Optimal(_) => Status::Optimal,
        Truth::Infeasible => Status::Infeasible,
        Truth::Unbounded => Status::Unbounded,
    };
    assert_eq!(report.status(), status, "{report:?}\n{model:?}");
    if let Truth::Optimal(expected) = truth {
        let found = exact(model, report).objective * unit;
        assert!(
            (found - expected).abs() <= 1e-9 * (1.0 + expected.abs()),
            "{found} for {expected}"
        );
    } else {
        // The point of a ray may need the adjustments, but not its direction.
        assert!(report.adjustments.iter().all(|it| it.amount <= 1e-6));
        assert!(match report.certificate().unwrap() {
            Certificate::PrimalRay { direction, .. } if !report.adjustments.is_empty() => {
                Certificate::improving_direction(model, direction.clone()).is_some()
            }
            proof => proof.proves(model),
        });
    }
}

#[test]
fn the_models_have_every_status() {
    let truths: Vec<_> =
        (0..100).map(|seed| truth(&draw(&mut ChaCha8Rng::seed_from_u64(seed)))).collect();
    let count = |kind| truths.iter().filter(|&&it| it == kind).count();
    let (infeasible, unbounded) = (count(Truth::Infeasible), count(Truth::Unbounded));
    assert!(infeasible >= 3 && unbounded >= 3 && infeasible + unbounded < 50);
}

#[test]
fn every_setting_gives_the_exact_answer() {
    let default = SolveOptions::default;
    for_each_model(|_, dense, truth| {
        let model = dense.model();
        for options in
            [default(), default().with_presolve(Presolve::Off), default().without_prediction()]
        {
            check(&model, &solve(&model, &options), truth, 1.0);
        }
    });
}

/// The change of units rounds the data, so that a singular Q is indefinite by a little.
#[test]
fn so_does_a_maximisation_in_awkward_units() {
    for_each_model(|rng, dense, truth| {
        let mut units =
            |count| (0..count).map(|_| 10f64.powf(rng.random_range(-6.0..6.0))).collect::<Vec<_>>();
        let (columns, rows, objective) =
            (units(dense.costs.len()), units(dense.rows.len()), -units(1)[0]);
        let model = dense.in_units(&columns, &rows, objective).model().with_sense(Sense::Maximize);
        check(&model, &solve(&model, &SolveOptions::default()), truth, objective);
    });
}

/// Users add a tiny multiple of the identity to an LP, to make its optimum unique. A column without a cost
/// then has a slope far below the rounding of the others'.
#[test]
fn so_does_an_lp_with_a_tiny_ridge() {
    for_each_model(|rng, dense, _| {
        let (n, ridge) = (dense.costs.len(), 0.5f64.powi(rng.random_range(30..48)));
        let hessian = (0..n).map(|i| (0..n).map(|j| ridge * f64::from(i == j)).collect()).collect();
        let boxed = |it: &Bounds| Bounds::new(it.lower.max(-10.0), it.upper.min(10.0));
        let columns = dense.columns.iter().map(boxed).collect();
        let dense = Dense { hessian, columns, ..dense.clone() };
        let model = dense.model();
        check(&model, &solve(&model, &SolveOptions::default()), truth(&dense), 1.0);
    });
}

/// The rows leave one point, at which a bound holds too. So any large enough duals are optimal.
#[test]
fn a_tiny_ridge_with_unbounded_duals() {
    let ridge = 0.5f64.powi(36);
    let dense = Dense {
        hessian: vec![vec![ridge, 0.0], vec![0.0, ridge]],
        costs: vec![4.0, 0.0],
        matrix: vec![vec![-4.0, 3.0], vec![4.0, 4.0]],
        columns: vec![Bounds::new(-2.0, 0.0), Bounds::new(-10.0, 10.0)],
        rows: vec![Bounds::fixed(3.0), Bounds::fixed(4.0)],
    };
    let model = dense.model();
    assert_eq!(exact(&model, &solve(&model, &SolveOptions::default())).values, [0.0, 1.0]);
}

#[test]
fn so_does_a_start_from_another_model() {
    for_each_model(|rng, dense, truth| {
        let earlier = Dense { costs: vector(rng, dense.costs.len()), ..dense.clone() }.model();
        let start = solve(&earlier, &SolveOptions::default()).start(&earlier).unwrap_or_default();
        let model = dense.model();
        for options in [SolveOptions::default(), by_ipm()] {
            let report = actipm_solver::solve_from(&model, &start, &options, |_| {});
            check(&model, &report.unwrap(), truth, 1.0);
        }
    });
}

#[test]
fn a_model_with_no_optimum_is_explained() {
    for_each_model(|_, dense, truth| {
        let model = dense.model();
        let report = solve(&model, &SolveOptions::default());
        let explanation =
            report.certificate().map(|it| actipm_solver::explain(&model, it, &Limits::default()));
        match (truth, explanation) {
            (Truth::Optimal(_), None) => {}
            (Truth::Infeasible, Some(Explanation::Conflict(it))) => {
                assert!(it.certificate.proves(&model))
            }
            (Truth::Unbounded, Some(Explanation::Runaway(it))) => {
                assert!(it.certificate.proves(&model))
            }
            (truth, _) => panic!("no explanation fits {truth:?}"),
        }
    });
}
