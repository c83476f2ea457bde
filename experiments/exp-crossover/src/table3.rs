//! Table 3 as the paper prints it: its own, and ours.

use anyhow::Result;
use exp_common::read_rows;
use serde::{Deserialize, Serialize};

use crate::measure::Row;

/// A row, to the paper's digits.
#[derive(Serialize, Deserialize)]
pub struct Printed {
    pub problem: String,
    m: usize,
    n: usize,
    mu_perturbed: String,
    mu_unperturbed: String,
    ipm_iterations: usize,
    basis_difference: String,
    simplex_perturbed: Option<usize>,
    simplex_unperturbed: Option<usize>,
    starred: bool,
}

/// `value` as in 9.38e-04.
pub fn scientific(value: f64) -> String {
    let text = format!("{value:.2e}");
    let parts = text.split_once('e').and_then(|(lead, e)| Some((lead, e.parse::<i32>().ok()?)));
    parts.map_or(text.clone(), |(lead, exponent)| format!("{lead}e{exponent:+03}"))
}

impl Printed {
    pub fn of(row: &Row) -> Self {
        Self {
            problem: row.problem.clone(),
            m: row.m,
            n: row.n,
            mu_perturbed: scientific(row.mu_perturbed),
            mu_unperturbed: scientific(row.mu_unperturbed),
            ipm_iterations: row.ipm_iterations,
            basis_difference: format!("{:.2}", row.basis_difference),
            simplex_perturbed: row.simplex_perturbed,
            simplex_unperturbed: row.simplex_unperturbed,
            starred: row.is_starred(),
        }
    }

    /// The rows of Cartis and Yan's own table.
    pub fn published() -> Result<Vec<Self>> {
        read_rows(include_bytes!("../data/paper_table3.csv"))
    }

    /// The columns that do not depend on the simplex solver or on ties in the basis.
    pub fn ipm_columns(&self) -> (&str, [usize; 3], [&str; 2]) {
        let mu = [self.mu_perturbed.as_str(), &self.mu_unperturbed];
        (&self.problem, [self.m, self.n, self.ipm_iterations], mu)
    }
}
