//! When the solver leaves its IPM, on made-up iterates of a model of 400 rows.

use actipm_ipm::{Factoring, PredictorCorrector, Progress};
use actipm_lp::{Bounds, CscMatrix, Model, Tolerances};
use actipm_predict::{Exit, ExitRule, Verdict};

fn rule(exit: Exit) -> ExitRule {
    let (columns, rows) = (vec![Bounds::NONNEGATIVE; 400], vec![Bounds::at_least(1.0); 400]);
    let model = Model::new(CscMatrix::identity(400), vec![1.0; 400], columns, rows).unwrap();
    let ipm = PredictorCorrector::new(&model, 0.0, &Factoring::default()).unwrap();
    ExitRule::new(exit, &model, ipm.factor_size())
}

/// A feasible iterate with this gap.
fn at(gap: f64) -> Progress {
    let mut progress = Progress::default();
    (progress.gap, progress.complementarity, progress.mu) = (gap, gap, gap);
    progress
}

#[test]
fn only_the_default_exit_acts_on_a_settled_prediction() {
    let verdicts = |exit| {
        [(1e-1, 0), (1e-3, 500), (1e-3, 20), (1e-9, 500)]
            .map(|(gap, unsettled)| rule(exit).judge(&at(gap), unsettled))
    };
    use Verdict::{Continue, Pause};
    assert_eq!(verdicts(Exit::Settled), [Continue, Continue, Pause, Pause]);
    assert_eq!(verdicts(Exit::Converged), [Continue, Continue, Continue, Pause]);
}

#[test]
fn a_basis_far_from_triangular_waits_for_a_surer_prediction() {
    for (kernel_share, stands) in [(0.05, true), (0.9, false)] {
        let mut rule = rule(Exit::Settled);
        assert_eq!(rule.judge(&at(1e-3), 20), Verdict::Pause);
        assert_eq!(rule.confirms(|| kernel_share), stands);
        assert_eq!(rule.judge(&at(1e-4), 15) == Verdict::Pause, stands);
        assert_eq!(rule.judge(&at(1e-5), 2), Verdict::Pause);
        assert!(rule.confirms(|| unreachable!("it is known by now")));
    }
}

#[test]
fn a_count_that_dips_faster_than_the_error_is_not_believed() {
    for (gap, verdict) in [(5e-4, Verdict::Continue), (1e-7, Verdict::Pause)] {
        let mut rule = rule(Exit::Settled);
        assert_eq!(rule.judge(&at(1e-3), 300), Verdict::Continue);
        assert_eq!(rule.judge(&at(gap), 0), verdict);
    }
}

#[test]
fn after_two_early_crossovers_it_runs_to_the_tolerances_and_no_further() {
    let mut rule = rule(Exit::Settled).with_tolerances(Tolerances::new(1e-9, 1e-9));
    let mut pauses = Vec::new();
    for gap in [1e-2, 1e-4, 2e-6, 1e-8, 1.5e-9, 5e-10] {
        if rule.judge(&at(gap), 0) == Verdict::Pause {
            pauses.push(gap);
            rule.resume(&at(gap));
        }
    }
    assert_eq!(pauses, [1e-2, 2e-6, 5e-10]);
}

#[test]
fn iterates_that_converge_beside_the_optimum_cross_over_once() {
    let (mut rule, mut adrift) = (rule(Exit::Converged), at(1e-5));
    (adrift.gap, adrift.primal_residual) = (0.05, 1e-7);
    assert_eq!(rule.judge(&adrift, 10), Verdict::Pause);
    rule.resume(&adrift);
    assert_eq!(rule.judge(&adrift, 10), Verdict::Continue);
}

#[test]
fn a_slow_ipm_goes_on_for_longer_while_much_is_unsettled() {
    let iterations = |unsettled| {
        let mut rule = rule(Exit::Converged);
        (0..100).take_while(|_| rule.judge(&at(1e-5), unsettled) == Verdict::Continue).count()
    };
    assert_eq!((iterations(10), iterations(700)), (3, 10));
}

#[test]
fn without_the_crossover_the_ipm_goes_on_while_there_is_hope() {
    let (mut rule, mut adrift) = (rule(Exit::Settled).without_crossover(), at(1e-7));
    (adrift.gap, adrift.primal_residual) = (5e-5, 1e-7);
    assert_eq!((0..100).take_while(|_| rule.judge(&adrift, 0) == Verdict::Continue).count(), 10);
}
