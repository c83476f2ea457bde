//! The simplex method on a scaled copy of a model that keeps changing.

use actipm_lp::sparse::{entries, largest_magnitude};
use actipm_lp::{Basis, Bounds, CscMatrix, Model, Point, Sense, Solution, Units, Variable};
use actipm_simplex::Simplex;

use crate::pipeline::problem::Problem;

pub struct Follower {
    pub simplex: Simplex,
    /// The scale factors R and C, and that of the costs. A row or a column keeps its own for good.
    row_scales: Vec<f64>,
    column_scales: Vec<f64>,
    cost_scale: f64,
    /// The model as it was last seen.
    sense: Sense,
    matrix: CscMatrix<f64>,
    costs: Vec<f64>,
    column_bounds: Vec<Bounds>,
    row_bounds: Vec<Bounds>,
}

/// The power of two that takes the largest of these entries nearest to one.
fn scale_of(line: &[(usize, f64)]) -> f64 {
    let largest = largest_magnitude(line.iter().map(|entry| entry.1));
    if largest.is_normal() { 2f64.powi(-largest.log2().round() as i32) } else { 1.0 }
}

/// Whether `new` is `old` with further rows and columns, if any.
fn extends(new: &CscMatrix<f64>, old: &CscMatrix<f64>) -> bool {
    if new.nrows() == old.nrows() {
        return new.col_offsets().starts_with(old.col_offsets())
            && new.row_indices().starts_with(old.row_indices())
            && new.values().starts_with(old.values());
    }
    let in_old_rows = |j| entries(new, j).take_while(|entry| entry.0 < old.nrows());
    new.nrows() > old.nrows()
        && new.ncols() >= old.ncols()
        && (0..old.ncols()).all(|j| in_old_rows(j).eq(entries(old, j)))
}

/// Brings `seen` up to date, and calls `changed` for each entry that was not.
fn compare<T: Copy + PartialEq>(seen: &mut [T], now: &[T], mut changed: impl FnMut(usize, T)) {
    for (k, (seen, &now)) in seen.iter_mut().zip(now).enumerate().filter(|(_, it)| *it.0 != *it.1) {
        *seen = now;
        changed(k, now);
    }
}

impl Follower {
    /// Scales `model` and factors `basis`. None if its numbers overflow.
    pub fn new(model: &Model, basis: &Basis) -> Option<Self> {
        let prepared = Problem::new(model, None).prepared(Units::GivenIfSound).ok()?;
        let scaling = prepared.scaling();
        Some(Self {
            simplex: Simplex::from_basis(prepared.model(), basis),
            row_scales: scaling.rows().to_vec(),
            column_scales: scaling.columns().to_vec(),
            cost_scale: scaling.objective(),
            sense: model.sense(),
            matrix: model.matrix().clone(),
            costs: model.costs().to_vec(),
            column_bounds: model.column_bounds().to_vec(),
            row_bounds: model.row_bounds().to_vec(),
        })
    }

    /// Takes over what has changed in `model`. It refuses, and stays as it was, if that is more than
    /// costs, bounds, and rows and columns at the end.
    pub fn follow(&mut self, model: &Model) -> bool {
        if model.sense() != self.sense || !extends(model.matrix(), &self.matrix) {
            return false;
        }
        let Self { simplex, row_scales, column_scales, .. } = self;
        let weight = self.sense.sign() * self.cost_scale;
        compare(&mut self.costs, model.costs(), |j, cost| {
            simplex.set_cost(j, cost * column_scales[j] * weight);
        });
        compare(&mut self.column_bounds, model.column_bounds(), |j, bounds| {
            simplex.set_bounds(Variable::Column(j), bounds.divided(column_scales[j]));
        });
        compare(&mut self.row_bounds, model.row_bounds(), |i, bounds| {
            simplex.set_bounds(Variable::Row(i), bounds.scaled(row_scales[i]));
        });
        if (model.row_count(), model.column_count()) != (self.matrix.nrows(), self.matrix.ncols()) {
            self.add_columns(model);
            self.add_rows(model);
            self.matrix = model.matrix().clone();
        }
        true
    }

    /// The new columns, as far as they lie in the old rows.
    fn add_columns(&mut self, model: &Model) {
        let weight = self.sense.sign() * self.cost_scale;
        for j in self.costs.len()..model.column_count() {
            let scaled = |(i, entry): (usize, f64)| Some((i, entry * self.row_scales.get(i)?));
            let mut line: Vec<_> = entries(model.matrix(), j).map_while(scaled).collect();
            let (scale, cost, bounds) =
                (scale_of(&line), model.costs()[j], model.column_bounds()[j]);
            line.iter_mut().for_each(|entry| entry.1 *= scale);
            self.simplex.add_column(cost * scale * weight, bounds.divided(scale), &line);
            self.column_scales.push(scale);
            self.costs.push(cost);
            self.column_bounds.push(bounds);
        }
    }

    fn add_rows(&mut self, model: &Model) {
        let old = self.row_bounds.len();
        let added = &model.row_bounds()[old..];
        if added.is_empty() {
            return;
        }
        let mut rows: Vec<_> = added.iter().map(|&bounds| (bounds, Vec::new())).collect();
        for (j, scale) in self.column_scales.iter().enumerate() {
            let in_new_rows = entries(model.matrix(), j).filter(|entry| entry.0 >= old);
            in_new_rows.for_each(|(i, entry)| rows[i - old].1.push((j, entry * scale)));
        }
        for (bounds, line) in &mut rows {
            let scale = scale_of(line);
            *bounds = bounds.scaled(scale);
            line.iter_mut().for_each(|entry| entry.1 *= scale);
            self.row_scales.push(scale);
        }
        self.simplex.add_rows(&rows);
        self.row_bounds.extend(added);
    }

    /// x, or a direction, in the units of the model that it has followed.
    pub fn values(&self, mut values: Vec<f64>) -> Vec<f64> {
        values.iter_mut().zip(&self.column_scales).for_each(|(x, scale)| *x *= scale);
        values
    }

    /// A dual ray in the units of that model.
    pub fn dual_ray(&self, mut ray: Vec<f64>) -> Vec<f64> {
        ray.iter_mut().zip(&self.row_scales).for_each(|(y, scale)| *y *= scale);
        ray
    }

    /// The basic solution's x and y, in the units and the sense of that `model`.
    pub fn point(&mut self, model: &Model) -> Point {
        let (Point { values, duals, .. }, weight) =
            (self.simplex.point(), model.sense().sign() * self.cost_scale);
        Point::new(self.values(values), self.dual_ray(duals).iter().map(|y| y / weight).collect())
    }

    /// The basic solution of that `model`.
    pub fn solution(&mut self, model: &Model) -> Solution {
        let Point { values, duals, .. } = self.point(model);
        Solution::new(model, values, duals, self.simplex.basis())
    }
}
