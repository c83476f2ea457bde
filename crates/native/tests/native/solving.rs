//! Models, bases, options, limits and rays, into HiGHS and out of it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use actipm_lp::BasisStatus::{AtUpper, Basic};
use actipm_lp::{Basis, Bounds, Certificate, Halt, Limits, Model};
use actipm_native::Algorithm::{DualSimplex, IpxInterior, IpxWithCrossover, PrimalSimplex};
use actipm_native::{Highs, HighsError, RunStatus, Setting};

use crate::support::{assert_near, infeasible, model, shop, unbounded};

fn without_presolve(model: &Model) -> Highs {
    let mut highs = Highs::new(model).unwrap();
    highs.configure(&[Setting::NoPresolve]).unwrap();
    highs
}

#[test]
fn a_model_comes_back_as_it_went_in() {
    let extreme = model(&[1e25, 0.0], &[Bounds::FREE; 2], &[(&[2e-12, 1e18], Bounds::FREE)]);
    for given in [shop(), extreme, model(&[], &[], &[])] {
        assert_eq!(Highs::new(&given).unwrap().model().unwrap(), given);
    }
}

#[test]
fn each_algorithm_finds_the_optimum() {
    for algorithm in [DualSimplex, PrimalSimplex, IpxWithCrossover, IpxInterior] {
        let mut highs = without_presolve(&shop());
        let run = highs.configure(&[Setting::Algorithm(algorithm)]).unwrap().run();
        assert_eq!(run.status, RunStatus::Optimal);
        let is_simplex = [DualSimplex, PrimalSimplex].contains(&algorithm);
        assert_eq!((run.simplex_iterations > 0, run.ipm_iterations == 0), (is_simplex, is_simplex));
        let (x, y) = highs.values_and_duals();
        assert_near(&[vec![run.objective], x, y].concat(), &[36.0, 3.0, 4.0, 1.4, 0.8, 0.0]);
    }
}

#[test]
fn the_optimal_basis_needs_no_pivot_and_one_of_another_size_is_refused() {
    let optimal = Basis::new(vec![Basic, Basic], vec![AtUpper, AtUpper, Basic]);
    let mut highs = without_presolve(&shop());
    assert!(highs.set_basis(&Basis::default()).is_err());
    let run = highs.set_basis(&optimal).unwrap().run();
    assert_eq!((run.status, run.simplex_iterations), (RunStatus::Optimal, 0));
    assert_eq!(highs.basis(), optimal);
}

#[test]
fn a_rejected_option_or_file_is_an_error() {
    let mut highs = Highs::new(&shop()).unwrap();
    assert!(matches!(highs.configure(&[Setting::Tolerance(-1.0)]), Err(HighsError::Option(_))));
    assert!(Highs::read("no-such.mps").is_err());
    assert_eq!(highs.run().status, RunStatus::Optimal);
    assert_eq!(highs.read_basis("no-such.basis").unwrap().run().status, RunStatus::Failed);
}

#[test]
fn each_limit_stops_a_run() {
    let mut highs = without_presolve(&shop());
    let run = highs.configure(&[Setting::IterationLimit(1)]).unwrap().run();
    assert_eq!((run.status, run.simplex_iterations), (RunStatus::IterationLimit, 1));
    for algorithm in [DualSimplex, IpxWithCrossover] {
        let limited = |limits: Limits| {
            let mut highs = without_presolve(&shop());
            highs.configure(&[Setting::Algorithm(algorithm)]).unwrap().limit(&limits).unwrap();
            highs
        };
        let mut late = limited(Limits::new(Some(Duration::ZERO), None));
        assert_eq!(late.run().status, RunStatus::Halted(Halt::TimeLimit));
        let flag = Arc::new(AtomicBool::new(true));
        let mut flagged = limited(Limits::new(None, Some(flag.clone())));
        assert_eq!(flagged.run().status, RunStatus::Halted(Halt::Interrupted));
        flag.store(false, Ordering::Relaxed);
        assert_eq!(flagged.run().status, RunStatus::Optimal);
    }
}

#[test]
fn rays_prove_their_verdicts_and_an_optimum_has_none() {
    let mut highs = without_presolve(&infeasible());
    assert_eq!(highs.run().status, RunStatus::Infeasible);
    assert!(Certificate::DualRay(highs.dual_ray().unwrap()).proves(&infeasible()));

    let mut highs = without_presolve(&unbounded());
    assert_eq!(highs.run().status, RunStatus::Unbounded);
    let (direction, point) = (highs.primal_ray().unwrap(), highs.values_and_duals().0);
    assert!(Certificate::PrimalRay { point, direction }.proves(&unbounded()));

    let mut highs = without_presolve(&shop());
    highs.run();
    assert_eq!((highs.dual_ray(), highs.primal_ray()), (None, None));
}

#[test]
fn a_model_without_columns_is_judged_by_its_rows() {
    let run = |side| {
        let empty = model(&[], &[], &[(&[], Bounds::at_least(side))]).with_offset(7.0).unwrap();
        Highs::new(&empty).unwrap().run()
    };
    assert_eq!((run(-1.0).status, run(-1.0).objective), (RunStatus::Optimal, 7.0));
    assert_eq!(run(1.0).status, RunStatus::Infeasible);
}
