//! The IPM's iterates as points of the original model: the answer of a solve without the crossover,
//! and the iterate that a caller asks to keep.

use actipm_ipm::PredictorCorrector;
use actipm_lp::{Bounds, InteriorSolution, Model, Point, Scaling};
use actipm_presolve::Prepared;

use super::iterations::Next;
use crate::parameters::{KEPT_ERROR, WORTH_CHECKING};
use crate::pipeline::run::Run;
use crate::{Crossover, Keep, SolveOptions};

/// The iterate's x on the scaled model's columns. The IPM leaves out those that are fixed, which are
/// put within what `fixed` makes of their bounds.
pub fn column_values(
    prepared: &Prepared,
    ipm: &PredictorCorrector,
    fixed: fn(Bounds) -> Bounds,
) -> Vec<f64> {
    let bounds = prepared.model().column_bounds();
    ipm.column_values(bounds.iter().map(|&bounds| fixed(bounds).clamp(0.0)).collect())
}

pub struct Restored<'a> {
    options: &'a SolveOptions,
    crossover: Crossover,
    model: &'a Model,
    prepared: &'a Prepared,
    units: Option<Scaling>,
    pub iterate: Option<Point>,
    pub passed: Option<InteriorSolution>,
}

impl<'a> Restored<'a> {
    pub fn new<'run: 'a>(run: &Run<'run>, model: &'a Model, prepared: &'a Prepared) -> Self {
        let (options, crossover) = (run.options, run.crossover);
        Self { options, crossover, model, prepared, units: None, iterate: None, passed: None }
    }

    fn restored(&self, ipm: &PredictorCorrector) -> Point {
        let values = column_values(self.prepared, ipm, |bounds| bounds);
        self.prepared.restore_point(self.model, &values, ipm.duals())
    }

    /// Stops at an iterate that is the answer.
    pub fn watch(&mut self, ipm: &PredictorCorrector) -> Next {
        let (progress, tolerances) = (ipm.progress(), self.options.tolerances);
        if self.iterate.is_none()
            && self.options.keep == Keep::Iterate
            && progress.error() < KEPT_ERROR
        {
            self.iterate = Some(self.restored(ipm));
        }
        let residual = progress.primal_residual.max(progress.dual_residual);
        let excess = (progress.gap / tolerances.gap).max(residual / tolerances.feasibility);
        if self.crossover == Crossover::Off && excess <= WORTH_CHECKING {
            let point = self.restored(ipm);
            let units = self.units.get_or_insert_with(|| Scaling::new(self.model));
            let solution = InteriorSolution::new(self.model, units, point);
            self.passed = Some(solution).filter(|it| it.accuracy.meets(tolerances));
        }
        if self.passed.is_some() { Next::Stop } else { Next::Iterate }
    }
}
