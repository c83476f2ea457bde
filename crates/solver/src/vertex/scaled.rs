//! The original model in its natural units.

use actipm_lp::{Denoised, Model, Point, Scaling, Solution, Units};

use crate::Fallback;
use crate::pipeline::answer::Answer;

/// Nothing is removed, so a basis of the scaled model is one of the original.
pub struct Scaled<'a> {
    pub original: &'a Model,
    pub scaling: Scaling,
    pub model: Model,
}

impl<'a> Scaled<'a> {
    /// Noise stays in the model, but has no say in the factors.
    pub fn new(original: &'a Model, units: Units) -> Result<Self, Fallback> {
        let denoised = Denoised::likely(original);
        let guide = denoised.as_ref().map_or(original, Denoised::model);
        let scaling = Scaling::rough(guide, units).completed(guide).rounded();
        let model = scaling.apply(original).map_err(|_| Fallback::Overflow)?;
        Ok(Self { original, scaling, model })
    }

    /// A vertex of the scaled model as a point of the original.
    pub fn point(&self, vertex: &Solution) -> Point {
        let mut duals = self.scaling.restore_duals(&vertex.duals);
        duals.iter_mut().for_each(|dual| *dual *= self.original.sense().sign());
        Point::new(self.scaling.restore_values(&vertex.values), duals)
    }

    /// The answer for a vertex of the scaled model.
    pub fn answer(&self, vertex: Solution) -> Answer {
        let Point { values, duals, .. } = self.point(&vertex);
        Answer::vertex(self.original, Solution::new(self.original, values, duals, vertex.basis))
    }

    /// The answer for a dual ray of it.
    pub fn infeasible(&self, ray: &[f64]) -> Answer {
        Answer::infeasible(self.original, self.scaling.restore_duals(ray))
    }

    /// The answer for a primal ray of it.
    pub fn unbounded(&self, point: &[f64], direction: &[f64]) -> Answer {
        let [point, direction] = [point, direction].map(|it| self.scaling.restore_values(it));
        Answer::unbounded(self.original, point, direction)
    }
}
