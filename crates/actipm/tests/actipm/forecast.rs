//! The default prediction, against the solver's vertex.

use std::time::Duration;

use actipm::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::library::random_model;
use crate::support::{feed, list, run};

/// `model` with its rows, columns, costs and sides in random units of up to 10^±`digits`.
fn in_other_units(model: &Model, digits: f64, rng: &mut ChaCha8Rng) -> Model {
    let mut units = |count| {
        (0..count).map(|_| 10f64.powf(rng.random_range(-digits..digits))).collect::<Vec<_>>()
    };
    let (rows, columns, whole) = (units(model.row_count()), units(model.column_count()), units(2));
    let mut matrix = model.matrix().clone();
    matrix.triplet_iter_mut().for_each(|(i, j, entry)| *entry *= rows[i] * columns[j]);
    let costs = model.costs().iter().zip(&columns).map(|(cost, unit)| cost * unit * whole[0]);
    let bounds =
        model.column_bounds().iter().zip(&columns).map(|(it, unit)| it.scaled(whole[1] / unit));
    let sides = model.row_bounds().iter().zip(&rows).map(|(it, unit)| it.scaled(whole[1] * unit));
    Model::new(matrix, costs.collect(), bounds.collect(), sides.collect())
        .unwrap()
        .with_sense(model.sense())
}

fn activities(prediction: &Prediction) -> Vec<Activity> {
    prediction.bounds.iter().map(|bound| bound.activity).collect()
}

#[test]
fn tiny_models_in_random_units_get_their_active_set() {
    let (rng, [mut cases, mut wrong, mut open]) = (&mut ChaCha8Rng::seed_from_u64(2), [0; 3]);
    while cases < 1000 {
        let model = random_model(rng);
        let report = solve(&model, &SolveOptions::default()).unwrap();
        let Some(solution) = report.solution() else { continue };
        let truth = activities(&Prediction::of_solution(&model, solution));
        // The stepper alone, so that the solver cannot answer in its place.
        let mut stepper =
            LargeScaleStepper::new(in_other_units(&model, 4.0, rng), &PredictOptions::default())
                .unwrap();
        while let Ok(Some(_)) = stepper.step() {}
        let found = activities(&stepper.prediction());
        cases += 1;
        open += usize::from(found.contains(&Activity::Undetermined));
        wrong += usize::from(
            found.iter().zip(truth).any(|(&it, truth)| it != truth && it != Activity::Undetermined),
        );
    }
    assert!(wrong <= cases / 100 && open <= cases / 20, "{wrong} wrong and {open} undetermined");
}

#[test]
fn on_netlib_few_bounds_are_wrong_or_undetermined_in_any_units() {
    let (rng, problems) =
        (&mut ChaCha8Rng::seed_from_u64(3), actipm_testdata::problems("the prediction", "netlib/"));
    let [mut wrong, mut open, mut changed] = [0.0; 3];
    for problem in &problems {
        let model = read(&problem.path).unwrap().model;
        let prediction = predict(&model, &PredictOptions::default()).unwrap();
        assert_ne!(prediction.ending, Some(Ending::Solved), "{}", problem.file);
        let report = solve(&model, &SolveOptions::default()).unwrap();
        let Solution { values, activities: rows, reduced_costs, duals, .. } =
            report.solution().unwrap();
        let (values, duals) = ([&values[..], rows].concat(), [&reduced_costs[..], duals].concat());
        let other = activities(
            &predict(&in_other_units(&model, 3.0, rng), &PredictOptions::default()).unwrap(),
        );
        let predicted =
            prediction.bounds.iter().zip(other).filter(|(bound, _)| bound.source != Source::Model);
        let share = 1.0 / (predicted.clone().count() * problems.len()) as f64;
        for (bound, other) in predicted {
            let (k, sign) = (
                model.position(bound.variable),
                if bound.kind == BoundKind::Lower { 1.0 } else { -1.0 },
            );
            match bound.activity {
                Activity::Active
                    if (values[k] - bound.value).abs() > 1e-7 * (1.0 + bound.value.abs()) =>
                {
                    wrong += share
                }
                Activity::Inactive if sign * duals[k] > 1e-7 => wrong += share,
                Activity::Undetermined => open += share,
                _ => assert!((0.97..=1.0).contains(&bound.confidence), "{bound:?}"),
            }
            changed += share * f64::from(other != bound.activity);
        }
    }
    assert!(wrong <= 0.005 && open <= 0.1 && changed <= 0.02, "{wrong}, {open}, {changed}");
}

#[test]
fn every_predictor_works_on_the_large_scale_ipm() {
    let model = generate(RandomSet::Ts1, 1, 0);
    // Its optimum is not unique, and an IPM ends inside the optimal face.
    let truth = ActualSet::of_model(&model, Reference::Ipm, &Limits::default()).unwrap();
    for &kind in PredictorKind::ALL {
        let options = PredictOptions::default().with_ipm(Ipm::LargeScale).with_predictor(kind);
        let prediction = predict(&model, &options.with_stop(Stop::Converged)).unwrap();
        let Ratios { false_ratio, correction_ratio, .. } =
            truth.score_prediction(&prediction).unwrap();
        match kind {
            // It waits for two steps below its cut-off, and this IPM converges sooner.
            PredictorKind::Paper => assert!(false_ratio == 0.0 && correction_ratio > 0.0),
            PredictorKind::AllActive => assert!(correction_ratio < 0.95),
            _ => assert!(correction_ratio > 0.95, "{kind}: {correction_ratio}"),
        }
    }
}

#[test]
fn a_limit_keeps_the_prediction_so_far() {
    let flag = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
    let options = PredictOptions::default().with_limits(Limits::new(None, Some(flag.clone())));
    let mut stepper = LargeScaleStepper::new(generate(RandomSet::Ts1, 1, 0), &options).unwrap();
    (0..3).for_each(|_| assert!(stepper.step().unwrap().is_some()));
    flag.store(true, std::sync::atomic::Ordering::Relaxed);
    assert_eq!(stepper.step(), Err(Error::Halted(Halt::Interrupted)));
    let prediction = stepper.prediction();
    assert!(
        prediction.iteration == 3 && prediction.with_activity(Activity::Active).next().is_some()
    );

    let expired = options.with_limits(Limits::new(Some(Duration::ZERO), None));
    assert_eq!(
        predict_so_far(&generate(RandomSet::Ts1, 1, 0), &expired),
        Err(Error::Halted(Halt::TimeLimit))
    );
}

#[test]
fn check_scores_the_users_own_bounds_in_any_units() {
    for file in ["small-row", "huge-row", "tiny-entries"] {
        let path = format!("{}/tests/units/{file}.lp", env!("CARGO_MANIFEST_DIR"));
        let json = run(&["predict", &path, "--json", "--check"]).json();
        assert_eq!(list(&json["check"]).last().unwrap()["ipm"]["correction_ratio"], 1.0, "{file}");
    }
}

#[test]
fn what_presolve_removed_is_predicted_too() {
    let text = "min\n x + 2 y + z\nst\n low: 2 x >= 4\n loose: x + y >= -1\n a: x + y + z >= 5\n b: y - z >= -1\nend";
    let json = feed(&["predict", "--json"], text).json();
    let names =
        |key: &str| list(&json[key]).iter().map(|it| it["name"].to_string()).collect::<String>();
    assert!(json["ipm"] == "large-scale" && json["partial"] == false);
    assert!(names("inactive").contains("\"loose\"") && names("inactive").contains("\"x\""));
    assert!(names("active").contains("\"a\"") && names("undetermined").is_empty());
}
