//! The paper's algorithms with their predictor, and its rules for stopping them.

use actipm_ipm::{Iterate, Perturbation, PerturbedIpm};
use actipm_lp::{Limits, StandardForm};
use actipm_predict::{Driver, PaperProcedure, Partition, PredictorKind};
use anyhow::{Context, Result};

/// The crossover starts once Algorithm 6.1 has μ below this, …
pub const MU_CAP: f64 = 1e-3;
/// … or either algorithm has a relative residual below this.
pub const CROSSOVER_RESIDUAL: f64 = 1e-6;
/// M is the first iteration at which Algorithm 6.2 has a relative residual below this.
pub const SOLVED_RESIDUAL: f64 = 1e-8;

/// Algorithm 6.1 or 6.2, watched by Procedure C.1.
pub struct Run(Driver<PerturbedIpm>);

impl Run {
    /// A run at its starting point.
    pub fn new(form: &StandardForm, perturbation: Perturbation, limits: &Limits) -> Result<Self> {
        let ipm = PerturbedIpm::new(form, perturbation)?;
        let start = ipm.iterate().view();
        let predictor = PredictorKind::Paper.watcher(&start, Some(form), PaperProcedure::CUTOFF);
        Ok(Self(Driver::new(ipm, limits).with_predictor(predictor)))
    }

    /// The current iterate.
    pub fn iterate(&self) -> &Iterate {
        self.0.method().iterate()
    }

    /// For each column, whether it is now predicted active.
    pub fn active(&self) -> Vec<bool> {
        self.0.partition().map(Partition::active).unwrap_or_default()
    }

    /// One step. It fails past the time limit or [`actipm_predict::MAX_ITERATIONS`].
    pub fn step(&mut self) -> Result<&Iterate> {
        self.0.step()?;
        Ok(self.iterate())
    }

    /// The run after the first step at which `stop` holds.
    pub fn until(mut self, stop: impl Fn(&Iterate) -> bool) -> Result<Self> {
        while !stop(self.step()?) {}
        Ok(self)
    }
}

/// Algorithm 6.1 at its stopping iteration K, and Algorithm 6.2 at K or where its residual was
/// small enough before that.
pub fn runs_to_crossover(form: &StandardForm, limits: &Limits) -> Result<[Run; 2]> {
    let accurate = |iterate: &Iterate| iterate.relative_residual < CROSSOVER_RESIDUAL;
    let perturbed = Run::new(form, Perturbation::PAPER, limits)?
        .until(|iterate| iterate.mu < MU_CAP || accurate(iterate))
        .context("Algorithm 6.1")?;
    let last = perturbed.iterate().iteration;
    let unperturbed = Run::new(form, Perturbation::NONE, limits)?
        .until(|iterate| iterate.iteration == last || accurate(iterate))
        .context("Algorithm 6.2")?;
    Ok([perturbed, unperturbed])
}
