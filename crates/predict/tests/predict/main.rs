//! The predictors, the rankings and the perturbation rules, on generated problems.

mod exit;
mod perturbations;
mod predictors;

use actipm_generators::{RandomSet, generate};
use actipm_ipm::{Iterate, Perturbation, PerturbedIpm};
use actipm_lp::StandardForm;

/// Primal nondegenerate problems, the smaller ones of a seed.
fn problems() -> Vec<StandardForm> {
    let forms = (0..).map(|index| generate(RandomSet::Ts1, 7, index).form);
    forms.filter(|form| form.row_count() < 50).take(5).collect()
}

/// The iterates from the start until μ is below 10⁻¹¹.
fn solve(form: &StandardForm, perturbation: Perturbation) -> Vec<Iterate> {
    let mut ipm = PerturbedIpm::new(form, perturbation).unwrap();
    let mut iterates = vec![ipm.iterate().clone()];
    while ipm.iterate().mu >= 1e-11 {
        iterates.push(ipm.step().unwrap().clone());
        assert!(iterates.len() < 60, "the IPM does not converge");
    }
    iterates
}
