//! The library, beyond its doc tests.

use actipm::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn the_three_sparse_forms_give_one_model() {
    let start = ModelBuilder::minimize([1.0, 2.0, 3.0]).row_bounds([Bounds::fixed(1.0); 2]);
    let by_rows = start.clone().compressed_rows(&[0, 2, 3], &[2, 0, 2], &[5.0, 4.0, 6.0]);
    let by_columns = start.clone().compressed_columns(&[0, 1, 1, 3], &[0, 0, 1], &[4.0, 5.0, 6.0]);
    let with_repeats = start.triplets(&[1, 0, 0, 1], &[2, 0, 2, 2], &[2.0, 4.0, 5.0, 4.0]);
    let model = by_rows.build().unwrap();
    assert_eq!(model.matrix().values(), [4.0, 5.0, 6.0]);
    assert!(by_columns.build().unwrap() == model && with_repeats.build().unwrap() == model);
}

#[test]
fn bad_arrays_are_errors() {
    let start = || ModelBuilder::minimize([1.0]).row_bounds([Bounds::fixed(1.0)]);
    let refusals = [
        (start().triplets(&[0], &[0, 0], &[1.0]), "2 indices"),
        (start().triplets(&[1], &[0], &[1.0]), "row 1, column 0 lies outside"),
        (start().triplets(&[0], &[0], &[f64::NAN]), "NaN"),
        (start().compressed_columns(&[0, 2, 1], &[0], &[1.0]), "must rise"),
        (start().compressed_rows(&[], &[], &[]), "must rise"),
        (start().column_names(["a", "b"]), "2 column names"),
    ];
    for (builder, cause) in refusals {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let wrong_size = warm_start(&start().build().unwrap(), &Basis::default(), &Default::default());
    assert!(matches!(wrong_size, Err(Error::Setting(_))));
}

/// Bounds of any kind that hold `value`.
fn around(value: f64, rng: &mut ChaCha8Rng) -> Bounds {
    let (lower, upper) = (value - rng.random_range(0.5..3.0), value + rng.random_range(0.5..3.0));
    match rng.random_range(0..10) {
        0 => Bounds::FREE,
        1 => Bounds::fixed(value),
        2 | 3 => Bounds::at_least(lower),
        4 | 5 => Bounds::at_most(upper),
        _ => Bounds::new(lower, upper),
    }
}

/// A feasible model with random real data, and so with at most one optimum.
pub fn random_model(rng: &mut ChaCha8Rng) -> Model {
    let (m, n) = (rng.random_range(0..7), rng.random_range(1..8));
    let mut vector = || (0..n).map(|_| rng.random_range(-2.0..2.0)).collect::<Vec<f64>>();
    let (x, costs) = (vector(), vector());
    let mut builder = ModelBuilder::maximize(costs);
    let mut activities = vec![0.0; m];
    for (i, j) in (0..m).flat_map(|i| (0..n).map(move |j| (i, j))) {
        if rng.random_bool(0.6) {
            let entry = rng.random_range(-2.0..2.0);
            activities[i] += entry * x[j];
            builder = builder.triplets(&[i], &[j], &[entry]);
        }
    }
    let mut bounds = |values: &[f64]| values.iter().map(|&it| around(it, rng)).collect::<Vec<_>>();
    builder.column_bounds(bounds(&x)).row_bounds(bounds(&activities)).build().unwrap()
}

#[test]
fn a_converged_prediction_is_the_active_set_of_the_optimum() {
    let (mut rng, mut compared) = (ChaCha8Rng::seed_from_u64(1), 0);
    for case in 0..300 {
        let model = random_model(&mut rng);
        let report = solve(&model, &SolveOptions::default()).unwrap();
        let by_paper =
            solve(&model, &SolveOptions::default().with_method(Method::paper())).unwrap();
        assert_eq!(by_paper.status(), report.status(), "case {case}");
        let prediction = predict(&model, &PredictOptions::default().with_stop(Stop::Converged));
        let Some(solution) = report.solution() else {
            assert!(prediction.is_err(), "case {case} is unbounded");
            continue;
        };
        assert!((by_paper.objective().unwrap() - solution.objective).abs() < 1e-7, "case {case}");
        let prediction = prediction.unwrap_or_else(|error| panic!("case {case}: {error}"));
        let columns =
            (0..).map(Variable::Column).zip(model.column_bounds().iter().zip(&solution.values));
        let rows =
            (0..).map(Variable::Row).zip(model.row_bounds().iter().zip(&solution.activities));
        for (variable, (bounds, value)) in columns.chain(rows) {
            for (side, bound) in [(Side::Lower, bounds.lower), (Side::Upper, bounds.upper)] {
                let is_active = (value - bound).abs() < 1e-7;
                let expected = if is_active { Activity::Active } else { Activity::Inactive };
                let found = prediction.activity(variable, side);
                assert_eq!(
                    found,
                    bound.is_finite().then_some(expected),
                    "case {case}: {variable:?}"
                );
            }
        }
        compared += 1;
    }
    assert!(compared > 150, "{compared}");
}
