//! Undoing the reductions, last first. Values and duals come back by separate passes, which serve
//! vertices, interior points and rays alike.

mod duals;
mod fates;
mod values;

use actipm_lp::{Basis, BasisStatus, Model, Point, Solution};
pub(crate) use duals::Duals;
pub use fates::Fate;

use crate::Presolved;

/// What is being restored.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Point,
    /// A direction, to which costs and finite bounds are all zero.
    Ray,
}

impl Kind {
    fn of(self, constant: f64) -> f64 {
        if self == Self::Point { constant } else { 0.0 }
    }
}

/// The side that a nonbasic variable with this dual is held at.
fn side_for(dual: f64) -> BasisStatus {
    if dual < 0.0 { BasisStatus::AtUpper } else { BasisStatus::AtLower }
}

/// A vector of `length` that has `entries` at `places`, and `blank` elsewhere.
fn scattered<T: Copy>(length: usize, blank: T, places: &[usize], entries: &[T]) -> Vec<T> {
    let mut vector = vec![blank; length];
    places.iter().zip(entries).for_each(|(&place, &entry)| vector[place] = entry);
    vector
}

impl Presolved {
    /// The basic solution of `original` that a basic solution of the reduced model stands for.
    /// It is optimal if that one is.
    pub fn restore(&self, original: &Model, reduced: &Solution) -> Solution {
        let (m, n) = self.shape;
        let mut x = scattered(n, 0.0, &self.columns, &reduced.values);
        let mut duals = Duals {
            y: scattered(m, 0.0, &self.rows, &reduced.duals),
            z: scattered(n, 0.0, &self.columns, &reduced.reduced_costs),
        };
        let mut basis = Basis::new(
            scattered(n, BasisStatus::Basic, &self.columns, &reduced.basis.columns),
            scattered(m, BasisStatus::Basic, &self.rows, &reduced.basis.rows),
        );
        for reduction in self.stack.reductions.iter().rev() {
            self.stack.undo_value(reduction, Kind::Point, &mut x, Some(&mut basis));
            self.stack.undo_dual(reduction, Kind::Point, &x, &mut duals, Some(&mut basis));
        }
        let columns = x.iter_mut().zip(&basis.columns).zip(original.column_bounds());
        for ((value, status), &bounds) in columns {
            *value = status.value(bounds).filter(|bound| bound.is_finite()).unwrap_or(*value);
        }
        duals.y.iter_mut().for_each(|dual| *dual *= original.sense().sign());
        Solution::new(original, x, duals.y, basis)
    }

    /// The original x for any x of the reduced model. Where that leaves a choice, it stays off the
    /// bounds, so a point inside the optimal face stays inside.
    pub fn restore_values(&self, values: &[f64]) -> Vec<f64> {
        self.stack.values(Kind::Point, scattered(self.shape.1, 0.0, &self.columns, values))
    }

    /// The original y for any y of the reduced model, both as those of a minimisation. A QP's
    /// depend on x too, which is zero here: use [`Prepared::restore_point`](crate::Prepared::restore_point).
    pub fn restore_duals(&self, duals: &[f64]) -> Vec<f64> {
        self.restore_point(&vec![0.0; self.columns.len()], duals).duals
    }

    /// The original point for any point of the reduced model, both as those of a minimisation.
    pub(crate) fn restore_point(&self, values: &[f64], duals: &[f64]) -> Point {
        let priced = self.priced(&self.reduced.gradient(values), duals);
        let x = self.restore_values(values);
        let y = self.stack.duals(Kind::Point, &x, priced);
        Point::new(x, y)
    }

    /// The direction in the original model for one that no bound of the reduced model stops.
    pub fn restore_direction(&self, direction: &[f64]) -> Vec<f64> {
        self.stack.values(Kind::Ray, scattered(self.shape.1, 0.0, &self.columns, direction))
    }

    /// The original model's dual ray for one of the reduced model.
    pub fn restore_dual_ray(&self, ray: &[f64]) -> Vec<f64> {
        self.stack.duals(Kind::Ray, &[], self.priced(&vec![0.0; self.columns.len()], ray))
    }

    /// y and the reduced costs, by the original indices. A reduced cost of a sign that its bounds
    /// forbid is an error of y, and is not passed on.
    fn priced(&self, gradient: &[f64], y: &[f64]) -> Duals {
        let model = &self.reduced;
        let z = gradient.iter().zip(model.column_bounds()).enumerate().map(|(j, (&c, b))| {
            b.dual_signs().clamp(c - actipm_lp::sparse::column_dot(model.matrix(), j, y))
        });
        Duals {
            y: scattered(self.shape.0, 0.0, &self.rows, y),
            z: scattered(self.shape.1, 0.0, &self.columns, &z.collect::<Vec<_>>()),
        }
    }
}
