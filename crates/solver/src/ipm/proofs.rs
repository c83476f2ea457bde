//! Proofs of infeasibility and unboundedness from our own IPM.
//!
//! On an infeasible model y runs off along a dual ray, and on an unbounded one x along a primal
//! ray, so the iterates are tried first. If the IPM stalls instead, it solves an auxiliary LP that
//! always has an optimum, and leaves it as soon as an iterate serves.

use actipm_ipm::{PredictorCorrector, Progress};
use actipm_lp::{Bounds, Certificate, Model};
use actipm_presolve::Prepared;

use super::concurrent::Concurrent;
use super::iterations::{self, Earlier, ImpliedBounds, Task, Trace};
use super::restored::column_values;
use crate::SolveEvent;
use crate::parameters::{CROSSED, FEASIBLE, SMALL_VIOLATION, WORTH_TRYING};
use crate::pipeline::auxiliary::{Elasticity, best_direction, least_violation};
use crate::pipeline::run::{Run, Stopped, unless_halted};

/// What has been found so far. All of it has passed its check on the original model.
pub struct Search {
    dual_ray: Option<Certificate>,
    direction: Option<Vec<f64>>,
    point: Option<Vec<f64>>,
    /// The last iterate on the model itself.
    last: Option<Progress>,
}

#[derive(Clone, Copy)]
enum Auxiliary {
    LeastViolation,
    BestDirection,
}

/// The original model, and its presolved and scaled form.
#[derive(Clone, Copy)]
struct Models<'a>(&'a Model, &'a Prepared);

/// Each takes a vector of the scaled model to the original, if it passes its check on both.
impl Models<'_> {
    fn dual_ray(self, y: &[f64]) -> Option<Certificate> {
        let Certificate::DualRay(ray) = Certificate::from_dual_ray(self.1.model(), y.to_vec())?
        else {
            return None;
        };
        Certificate::from_dual_ray(self.0, self.1.restore_dual_ray(&ray))
    }

    fn direction(self, direction: Vec<f64>) -> Option<Vec<f64>> {
        let found = Certificate::improving_direction(self.1.model(), direction)?;
        Certificate::improving_direction(self.0, self.1.restore_direction(&found))
    }

    fn point(self, x: Vec<f64>) -> Option<Vec<f64>> {
        let found = Certificate::feasible_point(self.1.model(), x)?;
        Certificate::feasible_point(self.0, self.1.restore_values(&found))
    }
}

impl Search {
    pub fn new(direction: Option<Vec<f64>>) -> Self {
        Self { dual_ray: None, direction, point: None, last: None }
    }

    pub fn direction(&self) -> Option<&[f64]> {
        self.direction.as_deref()
    }

    /// Whether the model is known to have no optimum.
    pub fn has_ray(&self) -> bool {
        self.dual_ray.is_some() || self.direction.is_some()
    }

    /// Looks at an iterate on the model itself, and says whether that is now seen to have no optimum.
    pub fn watch(
        &mut self,
        original: &Model,
        prepared: &Prepared,
        ipm: &PredictorCorrector,
    ) -> bool {
        let (models, progress) = (Models(original, prepared), *self.last.insert(ipm.progress()));
        let Progress { primal_objective: primal, dual_objective: dual, .. } = progress;
        // With an optimum, the dual objective passes the primal one only by what the residuals allow.
        if dual > primal + CROSSED * (1.0 + primal.abs().min(dual.abs())) {
            if dual.abs() > primal.abs() {
                self.dual_ray = models.dual_ray(ipm.duals());
            } else {
                self.direction = models.direction(column_values(prepared, ipm, Bounds::recession));
            }
        }
        self.has_ray()
    }

    fn has_served(&self, auxiliary: Auxiliary) -> bool {
        match auxiliary {
            Auxiliary::LeastViolation => self.dual_ray.is_some() || self.point.is_some(),
            Auxiliary::BestDirection => self.direction.is_some(),
        }
    }

    /// Looks at an iterate on an auxiliary LP, and says whether that has served.
    fn watch_auxiliary(
        &mut self,
        models: Models,
        auxiliary: Auxiliary,
        ipm: &PredictorCorrector,
    ) -> bool {
        let Progress { primal_objective, dual_objective, primal_residual, dual_residual, .. } =
            ipm.progress();
        let is_feasible = primal_residual < WORTH_TRYING;
        match auxiliary {
            Auxiliary::LeastViolation if dual_objective > 0.0 && dual_residual < WORTH_TRYING => {
                self.dual_ray = models.dual_ray(ipm.duals());
            }
            Auxiliary::LeastViolation if primal_objective < SMALL_VIOLATION && is_feasible => {
                self.point = models.point(column_values(models.1, ipm, |it| it));
            }
            Auxiliary::BestDirection if primal_objective < 0.0 && is_feasible => {
                self.direction = models.direction(column_values(models.1, ipm, Bounds::recession));
            }
            _ => {}
        }
        self.has_served(auxiliary)
    }

    fn solve(
        &mut self,
        run: &mut Run,
        models: Models,
        auxiliary: Auxiliary,
    ) -> Result<(), Stopped> {
        let scaled = models.1.model();
        if let (Auxiliary::LeastViolation, 0) = (auxiliary, scaled.row_count()) {
            self.point = models.point(vec![0.0; scaled.column_count()]);
        }
        if self.has_served(auxiliary) {
            return Ok(());
        }
        let (name, model) = match auxiliary {
            Auxiliary::LeastViolation => (
                "least violation",
                least_violation(scaled, |_| Elasticity { limit: f64::INFINITY, cost: 1.0 }),
            ),
            Auxiliary::BestDirection => ("best direction", best_direction(scaled)),
        };
        let Some(model) = &model else { return Ok(()) };
        run.tell(SolveEvent::Auxiliary(name));
        // These LPs have hardly any interior, and their box is what centres the iterates.
        let task = Task {
            model,
            iterated: model,
            implied_bounds: ImpliedBounds::Kept,
            objective: &|value| value,
            system: run.options.system,
            earlier: &Earlier::default(),
        };
        let callback = &mut |ipm: &PredictorCorrector| self.watch_auxiliary(models, auxiliary, ipm);
        let solved = iterations::solve(
            run,
            task,
            (&mut Concurrent::default(), callback),
            &mut Trace::default(),
        );
        if let Ok(Some(mut vertex)) = unless_halted(solved)? {
            vertex.values.truncate(scaled.column_count());
            match auxiliary {
                Auxiliary::LeastViolation => {
                    self.dual_ray = models.dual_ray(&vertex.duals);
                    self.point = models.point(vertex.values);
                }
                Auxiliary::BestDirection => self.direction = models.direction(vertex.values),
            }
        }
        Ok(())
    }

    /// The proof, completed by the auxiliary LPs; none if the model seems to have an optimum.
    pub fn finish(
        &mut self,
        run: &mut Run,
        original: &Model,
        prepared: &Prepared,
    ) -> Result<Option<Certificate>, Stopped> {
        if self.last.is_none() && self.direction.is_none() {
            return Ok(None);
        }
        let models = Models(original, prepared);
        let seems_feasible =
            self.last.is_some_and(|it| it.primal_residual < it.dual_residual.min(FEASIBLE));
        if self.dual_ray.is_none() && seems_feasible {
            self.solve(run, models, Auxiliary::BestDirection)?;
        }
        self.solve(run, models, Auxiliary::LeastViolation)?;
        if self.point.is_some() && self.dual_ray.is_none() && !seems_feasible {
            self.solve(run, models, Auxiliary::BestDirection)?;
        }
        let primal_ray = self.point.take().zip(self.direction.clone());
        let primal_ray =
            primal_ray.map(|(point, direction)| Certificate::PrimalRay { point, direction });
        Ok(self.dual_ray.take().or(primal_ray))
    }
}
