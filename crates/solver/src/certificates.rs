//! Proofs of infeasibility and unboundedness from our own IPM.
//!
//! On an infeasible model y runs off along a dual ray, and on an unbounded one x along a primal
//! ray, so the iterates are tried first. If the IPM stalls instead, it solves an auxiliary LP that
//! always has an optimum, and leaves it as soon as an iterate serves.

use std::ops::ControlFlow;

use actipm_ipm::{PredictorCorrector, Progress};
use actipm_lp::sparse::{ColumnBuilder, entries};
use actipm_lp::{Bounds, Certificate, Model, ModelError};
use actipm_presolve::Prepared;

use crate::SolveEvent;
use crate::interior::{self, Task};
use crate::restored::column_values;
use crate::run::{Run, Stopped, unless_halted};

/// A residual below this is as good as none.
const FEASIBLE: f64 = 1e-9;
/// An iterate is tried as a ray once its objectives have crossed by so many times the smaller.
const CROSSED: f64 = 10.0;
/// An auxiliary LP's iterate is tried below this residual; as a point, also below this violation.
const WORTH_TRYING: f64 = 1e-6;
const SMALL_VIOLATION: f64 = 1e-3;

/// What has been found so far. All of it has passed its check on the original model.
pub(crate) struct Search<'a> {
    model: &'a Model,
    prepared: &'a Prepared,
    dual_ray: Option<Certificate>,
    direction: Option<Vec<f64>>,
    point: Option<Vec<f64>>,
    /// The last iterate on the model itself.
    last: Option<Progress>,
}

#[derive(Clone, Copy)]
enum Auxiliary {
    /// The least total violation of the rows. Its duals are a ray if that is positive, and its
    /// values a feasible point if not.
    Elastic,
    /// The best direction within a unit box that no bound stops.
    Recession,
}

impl Auxiliary {
    fn name(self) -> &'static str {
        match self {
            Self::Elastic => "least violation",
            Self::Recession => "best direction",
        }
    }

    fn of(self, model: &Model) -> Result<Model, ModelError> {
        let (a, columns, rows) = (model.matrix(), model.column_bounds(), model.row_bounds());
        if let Self::Recession = self {
            let within = |b: &Bounds| {
                Bounds::new(b.recession().lower.max(-1.0), b.recession().upper.min(1.0))
            };
            let rows = rows.iter().map(|bounds| bounds.recession()).collect();
            return Model::new(
                a.clone(),
                model.costs().to_vec(),
                columns.iter().map(within).collect(),
                rows,
            );
        }
        let mut matrix = ColumnBuilder::with_capacity(a.nnz() + 2 * rows.len());
        (0..columns.len()).for_each(|j| matrix.push(entries(a, j)));
        for (i, bounds) in rows.iter().enumerate() {
            let sides = [(bounds.lower, 1.0), (bounds.upper, -1.0)].into_iter();
            sides.filter(|side| side.0.is_finite()).for_each(|side| matrix.push([(i, side.1)]));
        }
        let (matrix, mut costs, mut bounds) =
            (matrix.finish(rows.len()), vec![0.0; columns.len()], columns.to_vec());
        costs.resize(matrix.ncols(), 1.0);
        bounds.resize(matrix.ncols(), Bounds::NONNEGATIVE);
        Model::new(matrix, costs, bounds, rows.to_vec())
    }
}

impl<'a> Search<'a> {
    pub fn new(model: &'a Model, prepared: &'a Prepared, direction: Option<Vec<f64>>) -> Self {
        Self { model, prepared, dual_ray: None, direction, point: None, last: None }
    }

    pub fn has_direction(&self) -> bool {
        self.direction.is_some()
    }

    fn try_dual_ray(&mut self, y: &[f64]) {
        if let Some(Certificate::DualRay(ray)) =
            Certificate::from_dual_ray(self.prepared.model(), y.to_vec())
        {
            self.dual_ray =
                Certificate::from_dual_ray(self.model, self.prepared.restore_dual_ray(&ray));
        }
    }

    fn try_direction(&mut self, direction: Vec<f64>) {
        if let Some(found) = Certificate::improving_direction(self.prepared.model(), direction) {
            self.direction = Certificate::improving_direction(
                self.model,
                self.prepared.restore_direction(&found),
            );
        }
    }

    fn try_point(&mut self, x: Vec<f64>) {
        if let Some(found) = Certificate::feasible_point(self.prepared.model(), x) {
            self.point =
                Certificate::feasible_point(self.model, self.prepared.restore_values(&found));
        }
    }

    /// Looks at an iterate on the model itself, and breaks once that is seen to have no optimum.
    pub fn watch(&mut self, ipm: &PredictorCorrector) -> ControlFlow<()> {
        let progress = *self.last.insert(ipm.progress());
        let Progress { primal_objective: primal, dual_objective: dual, .. } = progress;
        // With an optimum, the dual objective passes the primal one only by what the residuals allow.
        if dual > primal + CROSSED * (1.0 + primal.abs().min(dual.abs())) {
            if dual.abs() > primal.abs() {
                self.try_dual_ray(ipm.duals());
            } else {
                self.try_direction(column_values(self.prepared, ipm, Bounds::recession));
            }
        }
        if self.dual_ray.is_some() || self.has_direction() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn has_served(&self, auxiliary: Auxiliary) -> bool {
        match auxiliary {
            Auxiliary::Elastic => self.dual_ray.is_some() || self.point.is_some(),
            Auxiliary::Recession => self.has_direction(),
        }
    }

    fn solve(&mut self, run: &mut Run, auxiliary: Auxiliary) -> Result<(), Stopped> {
        let scaled = self.prepared.model();
        if let (Auxiliary::Elastic, 0) = (auxiliary, scaled.row_count()) {
            self.try_point(vec![0.0; scaled.column_count()]);
        }
        let Some(model) = &auxiliary.of(scaled).ok().filter(|_| !self.has_served(auxiliary)) else {
            return Ok(());
        };
        run.tell(SolveEvent::Auxiliary(auxiliary.name()));
        let task = Task { model, iterated: model, objective: &|value| value, start: None };
        let lookout = &mut |ipm: &PredictorCorrector| {
            let Progress {
                primal_objective, dual_objective, primal_residual, dual_residual, ..
            } = ipm.progress();
            match auxiliary {
                Auxiliary::Elastic if dual_objective > 0.0 && dual_residual < WORTH_TRYING => {
                    self.try_dual_ray(ipm.duals())
                }
                Auxiliary::Elastic
                    if primal_objective < SMALL_VIOLATION && primal_residual < WORTH_TRYING =>
                {
                    self.try_point(column_values(self.prepared, ipm, |it| it))
                }
                Auxiliary::Recession
                    if primal_objective < 0.0 && primal_residual < WORTH_TRYING =>
                {
                    self.try_direction(column_values(self.prepared, ipm, Bounds::recession))
                }
                _ => {}
            }
            if self.has_served(auxiliary) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        if let Ok(Some(mut vertex)) = unless_halted(interior::solve(run, task, lookout))? {
            vertex.values.truncate(scaled.column_count());
            match auxiliary {
                Auxiliary::Elastic => {
                    self.try_dual_ray(&vertex.duals);
                    self.try_point(vertex.values);
                }
                Auxiliary::Recession => self.try_direction(vertex.values),
            }
        }
        Ok(())
    }

    /// The proof, completed by the auxiliary LPs; none if the model seems to have an optimum.
    pub fn finish(mut self, run: &mut Run) -> Result<Option<Certificate>, Stopped> {
        if self.last.is_none() && !self.has_direction() {
            return Ok(None);
        }
        let seems_feasible =
            self.last.is_some_and(|it| it.primal_residual < it.dual_residual.min(FEASIBLE));
        if self.dual_ray.is_none() && seems_feasible {
            self.solve(run, Auxiliary::Recession)?;
        }
        self.solve(run, Auxiliary::Elastic)?;
        if self.point.is_some() && self.dual_ray.is_none() && !seems_feasible {
            self.solve(run, Auxiliary::Recession)?;
        }
        let primal_ray = self.point.zip(self.direction);
        Ok(self
            .dual_ray
            .or(primal_ray.map(|(point, direction)| Certificate::PrimalRay { point, direction })))
    }
}
