use actipm_ipm::{Initial, IpmError, Perturbation, PerturbedIpm, Shrink};
use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{DVector, StandardForm};

use crate::{problems, solve};

#[test]
fn perturbations_that_shrink_with_mu_lead_to_the_true_optimum() {
    let rules = [(Shrink::WithMu { factor: 0.1 }, 1.0), (Shrink::WithRootMu { factor: 0.1 }, 0.5)];
    for form in problems() {
        let optimum = form.costs().dot(&solve(&form, Perturbation::NONE).pop().unwrap().x);
        for (shrink, power) in rules {
            let iterates = solve(&form, Perturbation::new(Perturbation::PAPER.initial, shrink));
            for at in &iterates[1..] {
                assert!(at.lambda.max().max(at.phi.max()) <= 0.1001 * at.mu.powf(power));
            }
            let objective = form.costs().dot(&iterates.last().unwrap().x);
            assert!((objective - optimum).abs() < 1e-4 * (1.0 + optimum.abs()), "{shrink:?}");
        }
    }
}

#[test]
fn scaled_perturbations_follow_the_data_and_the_start() {
    let mut columns = ColumnBuilder::with_capacity(2);
    [2.0, -4.0].into_iter().for_each(|entry| columns.push([(0, entry)]));
    let vector = DVector::from_column_slice;
    let form = StandardForm::new(columns.finish(1), vector(&[12.0]), vector(&[-1.0, 3.0])).unwrap();
    let start = |initial| {
        let rule = Perturbation::new(initial, Perturbation::PAPER.shrink);
        PerturbedIpm::new(&form, rule).unwrap().iterate().clone()
    };
    let by_data = start(Initial::ShareOfData { share: 0.5 });
    assert_eq!((by_data.lambda, by_data.phi), (vector(&[3.5, 2.0]), vector(&[1.0, 2.0])));
    let by_start = start(Initial::ShareOfStart { share: 0.5 });
    assert_eq!((2.0 * by_start.lambda, 2.0 * by_start.phi), (by_start.x, by_start.s));
}

#[test]
fn bad_settings_are_named() {
    let paper = Perturbation::PAPER;
    for (initial, shrink, wanted) in [
        (Initial::ShareOfData { share: -1.0 }, paper.shrink, "share"),
        (Initial::ShareOfStart { share: f64::NAN }, paper.shrink, "share"),
        (paper.initial, Shrink::WithMu { factor: 0.0 }, "factor"),
        (paper.initial, Shrink::WithRootMu { factor: f64::INFINITY }, "factor"),
    ] {
        let error = Perturbation::new(initial, shrink).validate().unwrap_err();
        assert!(matches!(error, IpmError::Setting { name, .. } if name == wanted), "{error}");
    }
}
