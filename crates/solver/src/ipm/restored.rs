//! The IPM's iterates as points of the original model: the answer of a solve without the crossover,
//! and the iterate that a caller asks to keep.

use actipm_ipm::PredictorCorrector;
use actipm_lp::{Bounds, InteriorSolution, Model, Point, Scaling};
use actipm_presolve::Prepared;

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
    /// For a quadratic program, the best iterate on the scaled model so far, and its error.
    nearest: Option<(Point, f64)>,
}

impl<'a> Restored<'a> {
    pub fn new<'run: 'a>(run: &Run<'run>, model: &'a Model, prepared: &'a Prepared) -> Self {
        let (options, crossover) = (run.options, run.crossover);
        Self {
            options,
            crossover,
            model,
            prepared,
            units: None,
            iterate: None,
            passed: None,
            nearest: None,
        }
    }

    fn restored(&self, ipm: &PredictorCorrector) -> Point {
        let values = column_values(self.prepared, ipm, |bounds| bounds);
        self.prepared.restore_point(self.model, &values, ipm.duals())
    }

    fn checked(&mut self, point: Point) -> Option<InteriorSolution> {
        let units = self.units.get_or_insert_with(|| Scaling::new(self.model));
        let solution = InteriorSolution::new(self.model, units, point);
        Some(solution).filter(|it| it.accuracy.meets(self.options.tolerances))
    }

    /// The best iterate on a quadratic program, if it is within the tolerances.
    pub fn nearest(&mut self) -> Option<InteriorSolution> {
        let (Point { values, duals, .. }, _) = self.nearest.take()?;
        self.checked(self.prepared.restore_point(self.model, &values, &duals))
    }

    /// Takes in an iterate, and says whether it is the answer.
    pub fn watch(&mut self, ipm: &PredictorCorrector) -> bool {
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
            self.passed = self.checked(self.restored(ipm));
        }
        let is_nearest = self.nearest.as_ref().is_none_or(|it| progress.error() < it.1);
        if self.model.is_quadratic() && excess <= WORTH_CHECKING && is_nearest {
            let values = column_values(self.prepared, ipm, |bounds| bounds);
            self.nearest = Some((Point::new(values, ipm.duals().to_vec()), progress.error()));
        }
        self.passed.is_some()
    }
}
