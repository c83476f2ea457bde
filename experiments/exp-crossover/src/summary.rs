//! The means and the profile of one set.

use actipm_metrics::{mean, relative_profile};
use exp_common::{Set, rounded};
use serde::Serialize;

use crate::measure::{Row, significant};

/// Means over a set. As in the paper, a simplex method's pair of means leaves out the problems on
/// which it failed from either basis.
#[derive(Serialize)]
pub struct Summary {
    pub set: Set,
    pub problems: usize,
    pub simplex_perturbed: Option<f64>,
    pub simplex_unperturbed: Option<f64>,
    pub primal_perturbed: Option<f64>,
    pub primal_unperturbed: Option<f64>,
    pub simplex_no_basis: Option<f64>,
    pub ipm_iterations: Option<f64>,
    pub ipm_iterations_unperturbed: Option<f64>,
    pub mu_perturbed: Option<f64>,
    pub mu_unperturbed: Option<f64>,
    pub basis_difference: Option<f64>,
    pub failed_simplex_runs: usize,
    pub repaired_bases: usize,
}

type Counts = (Option<usize>, Option<usize>);

fn paired_means(rows: &[Row], counts: fn(&Row) -> Counts) -> [Option<f64>; 2] {
    let solved = || rows.iter().map(counts).filter_map(|(with, without)| Some([with?, without?]));
    [0, 1].map(|side| mean(solved().map(|pair| pair[side] as f64)).map(rounded))
}

/// The share of the iterations `without` perturbations that the run `with` them saves.
pub fn saving(with: Option<f64>, without: Option<f64>) -> Option<f64> {
    Some(1.0 - with? / without?).filter(|saving| saving.is_finite())
}

impl Summary {
    /// The summary of `rows`, which are of one set and not empty.
    pub fn of(rows: &[Row]) -> Self {
        let average = |value: fn(&Row) -> f64| Some(significant(mean(rows.iter().map(value))?, 6));
        let [simplex_perturbed, simplex_unperturbed] = paired_means(rows, Row::dual);
        let [primal_perturbed, primal_unperturbed] = paired_means(rows, Row::primal);
        let cold = rows.iter().filter_map(|row| Some(row.simplex_no_basis? as f64));
        Self {
            set: rows[0].set,
            problems: rows.len(),
            simplex_perturbed,
            simplex_unperturbed,
            primal_perturbed,
            primal_unperturbed,
            simplex_no_basis: mean(cold).map(rounded),
            ipm_iterations: average(|row| row.ipm_iterations as f64),
            ipm_iterations_unperturbed: average(|row| row.ipm_iterations_unperturbed as f64),
            mu_perturbed: average(|row| row.mu_perturbed),
            mu_unperturbed: average(|row| row.mu_unperturbed),
            basis_difference: average(|row| row.basis_difference),
            failed_simplex_runs: rows.iter().flat_map(Row::counts).filter(Option::is_none).count(),
            repaired_bases: rows.iter().map(|row| row.repaired_bases).sum(),
        }
    }

    /// The saving with the dual simplex.
    pub fn saving(&self) -> Option<f64> {
        saving(self.simplex_perturbed, self.simplex_unperturbed)
    }

    pub fn sentence(&self) -> String {
        let print = |value: Option<f64>| value.map_or("—".into(), |value| format!("{value:.1}"));
        format!(
            "{}: mean dual simplex iterations {} perturbed, {} unperturbed ({}% saved); \
             {} simplex runs failed.\n",
            self.set,
            print(self.simplex_perturbed),
            print(self.simplex_unperturbed),
            print(self.saving().map(|saving| 100.0 * saving)),
            self.failed_simplex_runs
        )
    }
}

/// One bar of Figures 9 to 11: −log₂(perturbed / unperturbed).
#[derive(Serialize)]
pub struct Bar<'a> {
    set: Set,
    problem: &'a str,
    pub relative_iterations: f64,
    relative_iterations_primal: f64,
}

/// The bars of one set.
pub fn bars(rows: &[Row]) -> impl Iterator<Item = Bar<'_>> {
    let [dual, primal] = [Row::dual, Row::primal]
        .map(|counts| relative_profile(&rows.iter().map(counts).collect::<Vec<_>>()));
    rows.iter().enumerate().map(move |(k, row)| Bar {
        set: row.set,
        problem: &row.problem,
        relative_iterations: rounded(dual[k]),
        relative_iterations_primal: rounded(primal[k]),
    })
}
