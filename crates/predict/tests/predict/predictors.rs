use actipm_ipm::{Iterate, Perturbation};
use actipm_lp::DVector;
use actipm_predict::{Activity, BEST_PERTURBATION, PredictorKind, RankingKind, Trend};

use crate::{problems, solve};

#[test]
fn names_are_stable_and_parse() {
    let names: Vec<_> = PredictorKind::ALL.iter().map(ToString::to_string).collect();
    assert_eq!(
        names,
        ["paper", "cutoff", "x-below-s", "tapia", "identification", "trend", "all-active"]
    );
    assert!(PredictorKind::ALL.iter().all(|&kind| kind.name().parse() == Ok(kind)));
    let error = "tapir".parse::<PredictorKind>().unwrap_err().to_string();
    assert!(error.contains("\"tapir\"") && error.contains("x-below-s, tapia"), "{error}");
}

#[test]
fn at_the_end_the_predictors_find_the_zeros_of_the_solution() {
    for form in problems() {
        let iterates = solve(&form, Perturbation::NONE);
        let last = iterates.last().unwrap();
        let actual: Vec<_> = last.x.iter().map(|&x| x < 1e-7).collect();
        let positive = actual.iter().filter(|&&active| !active).count();
        assert!((form.row_count()..form.column_count()).contains(&positive));
        for &kind in PredictorKind::ALL {
            let mut predictor = kind.build(&form, &iterates[0], 1e-5);
            assert!(
                predictor.partition().activities().iter().all(|&a| a == Activity::Undetermined)
            );
            iterates[1..].iter().for_each(|iterate| predictor.observe(iterate));
            let active = predictor.partition().active();
            match kind {
                PredictorKind::AllActive => assert!(active.iter().all(|&active| active)),
                // It waits for a second step, so it may still miss some.
                PredictorKind::Paper => assert!(active.iter().zip(&actual).all(|(p, a)| p <= a)),
                // One step that recentres an entry, here after a blocked step, can mislead it.
                PredictorKind::Tapia => {
                    assert!(active.iter().zip(&actual).filter(|(p, a)| p != a).count() <= 1);
                }
                _ => assert_eq!(active, actual, "{kind}"),
            }
        }
    }
}

#[test]
fn the_rankings_put_the_positive_entries_of_the_solution_first() {
    for form in problems() {
        let solution = solve(&form, Perturbation::NONE).pop().unwrap().x;
        let iterates = solve(&form, BEST_PERTURBATION);
        for &kind in RankingKind::ALL {
            let mut ranking = kind.build(&form, &iterates[0]);
            iterates[1..].iter().for_each(|iterate| ranking.observe(iterate));
            let scores = |basic| {
                let own = ranking
                    .scores()
                    .iter()
                    .zip(&solution)
                    .filter(move |(_, x)| (**x > 1e-7) == basic);
                own.map(|(&score, _)| score)
            };
            assert!(scores(true).reduce(f64::min) > scores(false).reduce(f64::max), "{kind:?}");
        }
    }
}

#[test]
fn the_trend_does_not_depend_on_units() {
    let form = &problems()[0];
    let iterates = &solve(form, BEST_PERTURBATION)[..7];
    let units = DVector::from_fn(form.column_count(), |j, _| 10f64.powi(j as i32 % 9 - 4));
    let rescaled = |iterate: &Iterate| {
        let mut new = iterate.clone();
        for primal in [&mut new.x, &mut new.lambda, &mut new.direction.dx] {
            primal.component_mul_assign(&(1e3 * &units));
        }
        for dual in [&mut new.s, &mut new.phi, &mut new.direction.ds] {
            dual.component_div_assign(&units);
        }
        new.mu *= 1e3;
        new
    };
    let scores = |iterates: &[Iterate]| {
        let mut ranking = Trend::PREDICTION.ranking(&iterates[0]);
        iterates[1..].iter().for_each(|iterate| ranking.observe(iterate));
        DVector::from_column_slice(ranking.scores())
    };
    let (plain, other) =
        (scores(iterates), scores(&iterates.iter().map(rescaled).collect::<Vec<_>>()));
    assert!(plain.amax() > 1.0 && (plain - other).amax() < 1e-8);
}
