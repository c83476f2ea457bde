//! A real amount is not forgiven, however large the numbers beside it, and rounding is, however it came about.
//! The truth of each model follows from how it is built.

use actipm_lp::{Bounds, CscMatrix, Model, Tolerances, Variable};
use actipm_reference::{Highs, RunStatus};
use actipm_solver::{Crossover, Method, Presolve, SolveOptions, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{read_problem, solve, strict};

/// With `padding`, a model with an optimum that is too large for exact arithmetic.
fn background(padding: usize) -> Model {
    let mut model = Model::new(CscMatrix::zeros(0, 0), vec![], vec![], vec![]).unwrap();
    for j in 0..padding {
        model.add_column(None, 1.0 + (j % 7) as f64, Bounds::new(0.0, 10.0), &[]).unwrap();
    }
    for i in 0..padding {
        let entries = [0, 1, 5].map(|k| ((i + k) % padding, 1.0 + k as f64));
        model.add_row(None, Bounds::at_least(3.0), &entries).unwrap();
    }
    model
}

/// Checks each model that `add` builds on a background against the status that it returns, by every way.
fn check(add: impl Fn(&mut ChaCha8Rng, &mut Model) -> Status) {
    let default = SolveOptions::default;
    let ways = [
        default(),
        strict(),
        default().with_presolve(Presolve::Off),
        default().with_method(Method::Simplex),
        default().with_crossover(Crossover::Off),
    ];
    let cases = std::env::var("ACTIPM_CASES").map_or(120, |count| count.parse().unwrap());
    let (mut wrong, mut optimal) = (Vec::new(), 0);
    for seed in 0..cases {
        let mut model = background(if seed % 4 == 0 { 520 } else { 0 });
        let expected = add(&mut ChaCha8Rng::seed_from_u64(seed), &mut model);
        optimal += u64::from(expected == Status::Optimal);
        for (way, options) in ways.iter().enumerate() {
            let found = solve(&model, options);
            if found.status() != expected || found.statistics.last_resorts > 0 {
                wrong
                    .push(format!("seed {seed}, way {way}: {:?} for {expected:?}", found.status()));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(optimal > cases / 10 && optimal < cases - cases / 10);
}

fn power_of_ten(rng: &mut ChaCha8Rng, most: i32) -> f64 {
    10f64.powi(rng.random_range(4..=most))
}

/// Jobs in a fixed order, each starting when the last has ended if its switch is on. The switches are held
/// on by their bounds, or by rows.
#[test]
fn big_m_rows() {
    check(|rng, model| {
        let (big, by_rows) = (power_of_ten(rng, 12), rng.random_bool(0.4));
        let (mut last, mut total) =
            (model.add_column(None, 1.0, Bounds::NONNEGATIVE, &[]).unwrap(), 0.0);
        for _ in 0..rng.random_range(1..=5) {
            let hours = f64::from(rng.random_range(4..40)) / 4.0;
            let next = model.add_column(None, 1.0, Bounds::NONNEGATIVE, &[]).unwrap();
            let switch =
                model.add_column(None, 0.0, Bounds::new(f64::from(!by_rows), 1.0), &[]).unwrap();
            model
                .add_row(
                    None,
                    Bounds::at_least(hours - big),
                    &[(last, -1.0), (next, 1.0), (switch, -big)],
                )
                .unwrap();
            if by_rows {
                model.add_row(None, Bounds::at_least(1.0), &[(switch, 1.0)]).unwrap();
            }
            (last, total) = (next, total + hours);
        }
        let spare = f64::from(rng.random_range(-1..=1));
        model.set_bounds(Variable::Column(last), Bounds::new(0.0, total + spare)).unwrap();
        if spare < 0.0 { Status::Infeasible } else { Status::Optimal }
    });
}

/// Each project needs its share of a budget, which may be short by a cent.
#[test]
fn budgets() {
    check(|rng, model| {
        let (unit, mut entries, mut total) = (power_of_ten(rng, 9) / 10.0, Vec::new(), 0.0);
        for _ in 0..rng.random_range(2..=6) {
            let need = unit * f64::from(rng.random_range(1..10));
            let [own, lent] = [1.0, 2.0]
                .map(|cost| model.add_column(None, cost, Bounds::NONNEGATIVE, &[]).unwrap());
            model.add_row(None, Bounds::at_least(need), &[(own, 1.0), (lent, 1.0)]).unwrap();
            entries.extend([(own, 1.0), (lent, 1.0)]);
            total += need;
        }
        let spare = [-50.0, -0.01, 0.0, 0.01][rng.random_range(0..4)];
        model.add_row(None, Bounds::at_most(total + spare), &entries).unwrap();
        if spare < 0.0 { Status::Infeasible } else { Status::Optimal }
    });
}

/// Markets with a penalty on unserved demand. Where one sells above its cost with no limit, profit is unbounded.
#[test]
fn prices_beside_penalties() {
    check(|rng, model| {
        let (penalty, mut status) = (power_of_ten(rng, 13), Status::Optimal);
        for _ in 0..rng.random_range(1..=3) {
            let (cost, price) =
                (f64::from(rng.random_range(10..60)), f64::from(rng.random_range(1..45)));
            let capacity = Bounds::new(0.0, f64::from(rng.random_range(50..150)));
            let own = model.add_column(None, 5.0, capacity, &[]).unwrap();
            let [unserved, bought, sold] = [penalty, cost, -price]
                .map(|it| model.add_column(None, it, Bounds::NONNEGATIVE, &[]).unwrap());
            model.add_row(None, Bounds::fixed(100.0), &[(own, 1.0), (unserved, 1.0)]).unwrap();
            model
                .add_row(None, Bounds::at_most(200.0), &[(own, 1.0), (bought, -1.0), (sold, 1.0)])
                .unwrap();
            status = if price > cost { Status::Unbounded } else { status };
        }
        status
    });
}

#[test]
fn a_tight_tolerance_forgives_less() {
    for (demand, crossover) in [(1.0, Crossover::On), (1e3, Crossover::On), (1e3, Crossover::Off)] {
        let mut model = background(0);
        let entries = [1.0, 2.0].map(|cost| {
            (model.add_column(None, cost, Bounds::new(0.0, demand / 2.0), &[]).unwrap(), 1.0)
        });
        model.add_row(None, Bounds::at_least(demand + 1e-7), &entries).unwrap();
        let options = SolveOptions::default().with_crossover(crossover);
        assert_eq!(solve(&model, &options).status(), Status::Optimal);
        assert_eq!(
            solve(&model, &options.with_tolerances(Tolerances::new(1e-11, 1e-8))).status(),
            Status::Infeasible
        );
    }
}

/// Wherever HiGHS takes such a model for feasible, so must we.
#[test]
fn columns_fixed_at_their_optimum_to_nine_decimals_keep_it() {
    let mut wrong = Vec::new();
    for (seed, problem) in (0..).zip(actipm_testdata::problems("fixed columns", "netlib/")) {
        let (mut model, mut rng) = (read_problem(&problem), ChaCha8Rng::seed_from_u64(seed));
        if model.matrix().nnz() > 20_000 {
            continue;
        }
        let values = solve(&model, &SolveOptions::default()).values().unwrap().to_vec();
        for (j, value) in values.into_iter().enumerate().filter(|_| rng.random_bool(0.3)) {
            model
                .set_bounds(Variable::Column(j), Bounds::fixed((value * 1e9).round() / 1e9))
                .unwrap();
        }
        let (highs, found) =
            (Highs::new(&model).unwrap().run(), solve(&model, &SolveOptions::default()));
        let is_right = found
            .objective()
            .is_some_and(|it| (it - problem.objective.unwrap()).abs() <= 1e-6 * (1.0 + it.abs()));
        if highs.status == RunStatus::Optimal && (!is_right || found.statistics.last_resorts > 0) {
            wrong.push(format!(
                "{}: {:?} {:?} for {}",
                problem.file,
                found.status(),
                found.objective(),
                highs.objective
            ));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
