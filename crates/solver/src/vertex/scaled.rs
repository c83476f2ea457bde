//! The original model in its natural units.

use actipm_lp::sparse::largest_entries;
use actipm_lp::{Basis, Denoised, Model, Point, Scaling, Solution, Units};
use actipm_simplex::Simplex;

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

    /// The simplex method at `basis`, or else at the slack basis. It tolerates half of the `cap` on a violation.
    pub fn simplex(&self, basis: Option<&Basis>, cap: f64) -> Simplex {
        let (columns, rows) = largest_entries(self.original.matrix());
        let of_columns = columns.into_iter().map(|entry| (entry.max(1.0), 1.0));
        let weights = of_columns.chain(rows.into_iter().map(|entry| (1.0, entry.max(1.0))));
        let (cap, objective) = (cap / 2.0, self.scaling.objective());
        let caps = weights
            .zip(self.scaling.units())
            .map(|((value, dual), unit)| (cap / value / unit, cap / dual * unit * objective));
        let (values, duals) = caps.unzip();
        basis
            .map_or_else(|| Simplex::new(&self.model), |it| Simplex::from_basis(&self.model, it))
            .with_caps(values, duals)
    }

    /// A point of the original as one of the scaled model.
    pub fn scaled_point(&self, mut point: Point) -> Point {
        point.duals.iter_mut().for_each(|dual| *dual *= self.original.sense().sign());
        self.scaling.scale_point(point)
    }

    /// A vertex of the scaled model as a point of the original.
    pub fn point(&self, vertex: &Solution) -> Point {
        self.restored(&vertex.values, &vertex.duals)
    }

    /// The scaled model's x and y as a point of the original.
    pub fn restored(&self, values: &[f64], duals: &[f64]) -> Point {
        let mut duals = self.scaling.restore_duals(duals);
        duals.iter_mut().for_each(|dual| *dual *= self.original.sense().sign());
        Point::new(self.scaling.restore_values(values), duals)
    }

    /// The answer for a vertex of the scaled model.
    pub fn answer(&self, vertex: Solution) -> Answer {
        let Point { values, duals, .. } = self.point(&vertex);
        Answer::vertex(self.original, Solution::new(self.original, values, duals, vertex.basis))
    }

    /// The answer for a dual ray of the scaled model.
    pub fn infeasible(&self, ray: &[f64]) -> Answer {
        Answer::infeasible(self.original, self.scaling.restore_duals(ray))
    }

    /// The answer for a primal ray of the scaled model.
    pub fn unbounded(&self, point: &[f64], direction: &[f64]) -> Answer {
        let [point, direction] = [point, direction].map(|it| self.scaling.restore_values(it));
        Answer::unbounded(self.original, point, direction)
    }
}
