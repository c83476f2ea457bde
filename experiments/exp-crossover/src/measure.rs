//! The crossover on one problem.

use actipm_crossover::paper_basis;
use actipm_lp::Limits;
use actipm_metrics::basis_difference;
use actipm_reference::Algorithm::{DualSimplex, PrimalSimplex};
use actipm_reference::{Reference, actual_solution};
use anyhow::{Context, Result, ensure};
use exp_common::paper::{MU_CAP, Run, runs_to_crossover};
use exp_common::{Problem, Set, rounded, simplex};
use serde::{Deserialize, Serialize};

/// One problem's results. An iteration count is empty if that simplex run failed, or did not end
/// at the reference objective.
#[derive(Serialize, Deserialize)]
pub struct Row {
    pub set: Set,
    pub problem: String,
    pub m: usize,
    pub n: usize,
    pub mu_perturbed: f64,
    pub mu_unperturbed: f64,
    /// K.
    pub ipm_iterations: usize,
    pub ipm_iterations_unperturbed: usize,
    pub basis_difference: f64,
    pub simplex_perturbed: Option<usize>,
    pub simplex_unperturbed: Option<usize>,
    pub primal_perturbed: Option<usize>,
    pub primal_unperturbed: Option<usize>,
    pub simplex_no_basis: Option<usize>,
    /// How many of the two bases HiGHS had to repair.
    pub repaired_bases: usize,
    pub reference_objective: f64,
    /// The largest relative distance of the five runs from it.
    pub objective_error: f64,
}

impl Row {
    /// The dual simplex's iterations, perturbed and unperturbed.
    pub fn dual(&self) -> (Option<usize>, Option<usize>) {
        (self.simplex_perturbed, self.simplex_unperturbed)
    }

    /// The primal simplex's.
    pub fn primal(&self) -> (Option<usize>, Option<usize>) {
        (self.primal_perturbed, self.primal_unperturbed)
    }

    /// Those of all five runs.
    pub fn counts(&self) -> [Option<usize>; 5] {
        let (dual, primal) = (self.dual(), self.primal());
        [dual.0, dual.1, primal.0, primal.1, self.simplex_no_basis]
    }

    /// Whether Algorithm 6.1 stopped for its residual, with μ still above the cap.
    pub fn is_starred(&self) -> bool {
        self.mu_perturbed >= MU_CAP
    }

    /// Whether the dual simplex did worse with perturbations than without.
    pub fn is_loss(&self) -> bool {
        let or_endless = |count: Option<usize>| count.unwrap_or(usize::MAX);
        or_endless(self.simplex_perturbed) > or_endless(self.simplex_unperturbed)
    }
}

/// `value` to so many significant digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

pub fn problem(problem: &Problem, limits: &Limits) -> Result<Row> {
    let form = problem.form()?;
    let reference = actual_solution(&form, Reference::Simplex, limits);
    let objective = reference.context("the reference simplex")?.objective;
    let [with, without] = runs_to_crossover(&form, limits)?;
    let columns = |run: &Run| paper_basis(form.matrix(), &run.active(), run.iterate().s.as_slice());
    let columns = [columns(&with)?, columns(&without)?];
    let (model, bases) = (form.to_model()?, columns.each_ref().map(|basic| form.basis(basic)));
    let solve = |start, algorithm| simplex::solve(&model, start, algorithm, limits);
    let runs = [
        solve(Some(&bases[0]), DualSimplex)?,
        solve(Some(&bases[1]), DualSimplex)?,
        solve(Some(&bases[0]), PrimalSimplex)?,
        solve(Some(&bases[1]), PrimalSimplex)?,
        solve(None, DualSimplex)?,
    ];
    // A run cut short by the clock says nothing about its basis.
    ensure!(limits.check().is_ok(), "the time limit passed in the crossover");
    let counts = runs.map(|run| run.iterations_to(objective));
    let error = runs.iter().map(|run| run.objective_error(objective)).fold(0.0, f64::max);
    Ok(Row {
        set: problem.set,
        problem: problem.name.clone(),
        m: form.row_count(),
        n: form.column_count(),
        mu_perturbed: significant(with.iterate().mu, 7),
        mu_unperturbed: significant(without.iterate().mu, 7),
        ipm_iterations: with.iterate().iteration,
        ipm_iterations_unperturbed: without.iterate().iteration,
        basis_difference: rounded(basis_difference(&columns[0], &columns[1])),
        simplex_perturbed: counts[0],
        simplex_unperturbed: counts[1],
        primal_perturbed: counts[2],
        primal_unperturbed: counts[3],
        simplex_no_basis: counts[4],
        repaired_bases: runs[..2].iter().filter(|run| run.repaired).count(),
        reference_objective: significant(objective, 12),
        objective_error: significant(error, 2),
    })
}
