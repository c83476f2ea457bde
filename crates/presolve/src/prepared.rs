//! A model as an interior point method wants it: presolved, and in its natural units.

use actipm_lp::{
    ActiveSet, Basis, BasisStatus, BoundStatus, Bounds, Model, Point, Scaling, Side, Solution,
    Units,
};

use crate::{Evidence, Presolved};

/// How exactly the scale factors are taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Factors {
    /// As they are, so that the scaled model is the same in any units.
    Exact,
    /// As powers of two, so that scaling adds no rounding error to a vertex.
    PowersOfTwo,
}

/// The presolved and scaled model, and the way back from it.
pub struct Prepared {
    presolved: Presolved,
    scaling: Scaling,
    scaled: Model,
    /// The user's objective constant, which no stopping rule should see.
    constant: f64,
}

/// `pull` is the variable's dual in a minimisation.
fn bound_status(status: BasisStatus, bounds: Bounds, pull: f64) -> BoundStatus {
    match status {
        _ if bounds.is_fixed() && pull < 0.0 => BoundStatus::AtUpper,
        _ if bounds.is_fixed() => BoundStatus::AtLower,
        _ => BoundStatus::of(Side::of(status)),
    }
}

impl Prepared {
    /// Scales the reduced form of `original`.
    pub fn new(original: &Model, presolved: Presolved, factors: Factors) -> Result<Self, Evidence> {
        let Presolved { scaling, rows, columns, reduced, .. } = &presolved;
        let scaling = scaling.restricted(rows, columns).completed(reduced);
        let scaling = if factors == Factors::PowersOfTwo { scaling.rounded() } else { scaling };
        let constant = original.sense().sign() * original.offset();
        let offset = scaling.objective() * (reduced.offset() - constant);
        let scaled = scaling.apply(reduced).and_then(|scaled| scaled.with_offset(offset));
        Ok(Self { scaled: scaled.map_err(|_| Evidence::Overflow)?, presolved, scaling, constant })
    }

    /// All of `original`, so that a basis of the scaled model is one of that. The factors are those of
    /// `guide`, which has its rows and columns, and are powers of two.
    #[doc(hidden)]
    pub fn whole(original: &Model, guide: &Model, units: Units) -> Result<Self, Evidence> {
        let (m, n, scaling) =
            (original.row_count(), original.column_count(), Scaling::rough(guide, units));
        let reduced = Scaling::given(m, n).apply(original).map_err(|_| Evidence::Overflow)?;
        let (rows, columns, stack) = ((0..m).collect(), (0..n).collect(), Default::default());
        let presolved =
            Presolved { reduced, shape: (m, n), rows, columns, scaling: scaling.clone(), stack };
        let (scaling, constant) =
            (scaling.completed(guide).rounded(), original.sense().sign() * original.offset());
        let scaled = scaling.apply(original).map_err(|_| Evidence::Overflow)?;
        Ok(Self { presolved, scaling, scaled, constant })
    }

    /// The factors that scale the reduced model.
    #[doc(hidden)]
    pub fn scaling(&self) -> &Scaling {
        &self.scaling
    }

    /// The scaled model: a minimisation, without the user's objective constant.
    pub fn model(&self) -> &Model {
        &self.scaled
    }

    /// The reductions.
    pub fn presolved(&self) -> &Presolved {
        &self.presolved
    }

    /// The scaled model without its far bounds, if it has any. An IPM would start halfway to them,
    /// and lose its digits on the way back.
    pub fn without_far_bounds(&self) -> Option<Model> {
        let widened = |bounds: &Bounds| {
            let lower = if bounds.lower < -Scaling::FAR { f64::NEG_INFINITY } else { bounds.lower };
            let upper = if bounds.upper > Scaling::FAR { f64::INFINITY } else { bounds.upper };
            if bounds.is_fixed() { *bounds } else { Bounds::new(lower, upper) }
        };
        let model = &self.scaled;
        model.column_bounds().iter().chain(model.row_bounds()).find(|&b| widened(b) != *b)?;
        let [columns, rows] = [model.column_bounds(), model.row_bounds()]
            .map(|all| all.iter().map(widened).collect());
        Model::new(model.matrix().clone(), model.costs().to_vec(), columns, rows)
            .and_then(|it| it.with_offset(model.offset()))
            .map(|it| it.with_hessian_of(model))
            .ok()
    }

    /// The original objective, as a minimisation, for a value of the scaled one.
    pub fn restore_objective(&self, objective: f64) -> f64 {
        objective / self.scaling.objective() + self.constant
    }

    /// The basic solution of `original` for one of the scaled model.
    pub fn restore(&self, original: &Model, scaled: Solution) -> Solution {
        self.restore_with_statuses(original, Point::new(scaled.values, scaled.duals), scaled.basis)
    }

    /// The optimum of `original` and its active set, for an exact optimum of the scaled model. Each
    /// inactive row has a dual of exactly zero, and each active column is exactly at its bound.
    /// Equations and fixed columns are active, on the side that their duals ask for.
    pub fn restore_active_set(
        &self,
        original: &Model,
        point: Point,
        active_set: &ActiveSet,
    ) -> (Point, ActiveSet) {
        // An optimum of a QP is one of the LP with the costs c + Qx, and the way back for a vertex
        // does not count the basic variables.
        let Solution { mut values, duals, reduced_costs, basis, .. } =
            self.restore_with_statuses(original, point, active_set.as_basis());
        let active = |statuses: &[BasisStatus], bounds: &[Bounds], duals: &[f64]| {
            let pulls = duals.iter().map(|dual| original.sense().sign() * dual);
            let all = statuses.iter().zip(bounds).zip(pulls);
            all.map(|((&status, &bounds), pull)| bound_status(status, bounds, pull)).collect()
        };
        let active_set = ActiveSet::new(
            active(&basis.columns, original.column_bounds(), &reduced_costs),
            active(&basis.rows, original.row_bounds(), &duals),
        );
        values.iter_mut().zip(original.column_bounds()).for_each(|(x, b)| *x = b.clamp(*x));
        (Point::new(values, duals), active_set)
    }

    fn restore_with_statuses(&self, original: &Model, scaled: Point, basis: Basis) -> Solution {
        let values = self.scaling.restore_values(&scaled.values);
        let duals = self.scaling.restore_duals(&scaled.duals);
        let reduced = Solution::new(self.presolved.model(), values, duals, basis);
        self.presolved.restore(original, &reduced)
    }

    /// The scaled model's point for one of `original`.
    pub fn reduce_point(&self, original: &Model, mut point: Point) -> Point {
        point.duals.iter_mut().for_each(|dual| *dual *= original.sense().sign());
        self.scaling.scale_point(self.presolved.reduce_point(point))
    }

    /// The point of `original` for any point of the scaled model.
    pub fn restore_point(&self, original: &Model, values: &[f64], duals: &[f64]) -> Point {
        let (x, y) = (self.scaling.restore_values(values), self.scaling.restore_duals(duals));
        let mut point = self.presolved.restore_point(&x, &y);
        point.duals.iter_mut().for_each(|dual| *dual *= original.sense().sign());
        point
    }

    /// As [`Presolved::restore_values`], from the scaled model.
    pub fn restore_values(&self, values: &[f64]) -> Vec<f64> {
        self.presolved.restore_values(&self.scaling.restore_values(values))
    }

    /// As [`Presolved::restore_duals`], from the scaled model.
    pub fn restore_duals(&self, duals: &[f64]) -> Vec<f64> {
        self.presolved.restore_duals(&self.scaling.restore_duals(duals))
    }

    /// As [`Presolved::restore_direction`], from the scaled model.
    pub fn restore_direction(&self, direction: &[f64]) -> Vec<f64> {
        self.presolved.restore_direction(&self.scaling.restore_values(direction))
    }

    /// As [`Presolved::restore_dual_ray`], from the scaled model.
    pub fn restore_dual_ray(&self, ray: &[f64]) -> Vec<f64> {
        self.presolved.restore_dual_ray(&self.scaling.restore_duals(ray))
    }
}
