//! HiGHS's simplex method from a given basis, with presolve off.

use actipm_lp::{Basis, BasisStatus, Limits, Model};
use actipm_reference::{Algorithm, Highs, HighsError, RunStatus, Setting};

/// How far from the reference objective a run may end, relative to 1 + its size.
pub const OBJECTIVE_TOLERANCE: f64 = 1e-7;

/// One simplex run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SimplexRun {
    /// How HiGHS says that it ended.
    pub status: RunStatus,
    /// Its iterations.
    pub iterations: usize,
    /// The objective where it ended.
    pub objective: f64,
    /// Whether HiGHS found the starting basis short or singular, and changed it.
    pub repaired: bool,
}

impl SimplexRun {
    /// The distance from the `reference` objective, relative to 1 + its size.
    pub fn objective_error(&self, reference: f64) -> f64 {
        (self.objective - reference).abs() / (1.0 + reference.abs())
    }

    /// The iterations, if the run ended optimal and at the `reference` objective.
    pub fn iterations_to(&self, reference: f64) -> Option<usize> {
        let arrived = self.objective_error(reference) <= OBJECTIVE_TOLERANCE;
        (self.status == RunStatus::Optimal && arrived).then_some(self.iterations)
    }
}

/// Runs the dual or the primal simplex `algorithm` on `model`, from `start` or from no basis.
pub fn solve(
    model: &Model,
    start: Option<&Basis>,
    algorithm: Algorithm,
    limits: &Limits,
) -> Result<SimplexRun, HighsError> {
    let mut highs = Highs::new(model)?;
    highs.configure(&[Setting::Algorithm(algorithm), Setting::NoPresolve])?.limit(limits)?;
    let basic = |basis: &Basis| -> Vec<_> {
        basis.columns.iter().chain(&basis.rows).map(|&s| s == BasisStatus::Basic).collect()
    };
    let repaired = match start {
        Some(start) => basic(&highs.set_basis(start)?.basis()) != basic(start),
        None => false,
    };
    let run = highs.run();
    let (status, objective) = (run.status, run.objective);
    Ok(SimplexRun { status, iterations: run.simplex_iterations, objective, repaired })
}
