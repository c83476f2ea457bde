//! `actipm-theory` as released.

use std::fmt::Debug;

use actipm_lp::StandardForm;
use actipm_theory::{
    NondegenerateVertex, Point, Relaxed, TheoryError, Threshold, central_point, error_bound,
    perfect_perturbation, relaxed_perturbations,
};
use nalgebra::DVector;

fields! {
    Relaxed { lower: DVector<f64>, upper: DVector<f64> }
    Threshold { mu: f64, cutoff: f64 }
    Point { x: DVector<f64>, y: DVector<f64>, s: DVector<f64> }
}

variants! {
    open TheoryError { Argument(&'static str), NotNondegenerate, NoCentralPoint }
}

traits! {
    Relaxed, Point: [Clone + Debug + PartialEq + Send + Sync];
    Threshold: [Copy + Debug + PartialEq + Send + Sync];
    NondegenerateVertex: [Clone + Debug + Send + Sync];
    TheoryError: [Copy + Eq + std::error::Error + Send + Sync];
}

values! {
    central_point: fn(&StandardForm, &DVector<f64>, f64) -> Result<Point, TheoryError>;
    perfect_perturbation:
        fn(&DVector<f64>, &DVector<f64>, f64) -> Result<DVector<f64>, TheoryError>;
    relaxed_perturbations:
        fn(&DVector<f64>, &DVector<f64>, f64, f64) -> Result<Relaxed, TheoryError>;
    Threshold::of_own_problem: fn(usize, f64, f64) -> Threshold;
    Threshold::of_original_problem: fn(usize, f64, f64, f64) -> Threshold;
    error_bound: fn(&DVector<f64>, &DVector<f64>) -> f64;
    NondegenerateVertex::new:
        fn(&StandardForm, &[usize]) -> Result<NondegenerateVertex, TheoryError>;
    NondegenerateVertex::solution: fn(&NondegenerateVertex) -> &Point;
    NondegenerateVertex::preserving_bound: fn(&NondegenerateVertex) -> f64;
    NondegenerateVertex::perturbed_solution:
        fn(&NondegenerateVertex, &DVector<f64>) -> Result<Point, TheoryError>;
}
