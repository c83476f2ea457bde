//! The equations of a face: each inactive column has no reduced cost, and each active row is at its
//! bound. The unknowns are the values of those columns and the duals of those rows.

use actipm_lp::sparse::{column_dot, diagonal, entries, largest_magnitude};
use actipm_lp::{Bounds, Model, Point, Side};

use crate::parameters::MAX_CANCELLATION;

pub struct Face<'a> {
    pub model: &'a Model,
    pub sides: Vec<Option<Side>>,
    /// The objective's largest slope in an inactive column. The duals have to balance it.
    pub steepest: f64,
    /// The largest value that a column's own cost and curvature account for.
    pub furthest: f64,
}

/// A sum whose terms include a floor.
pub type Sum = actipm_lp::Sum<()>;

/// The terms of `sum`, but not so far above its own `datum` that this is lost in them: far enough along a ray,
/// any residual would look like rounding. Terms up to the size that is `forced` on the sum always count.
fn size_beside(sum: Sum, datum: f64, forced: f64) -> f64 {
    sum.terms.min(forced.max(MAX_CANCELLATION * (1.0 + datum.abs())))
}

/// The value and the dual of each variable at one point.
#[derive(Clone, Default)]
pub struct Sums {
    pub values: Vec<Sum>,
    pub duals: Vec<Sum>,
    /// What each value, and each dual, has among its terms besides its own.
    pub floors: (f64, f64),
}

/// A variable that is on the wrong side at some point.
#[derive(Clone, Copy)]
pub struct Violation {
    pub variable: usize,
    /// The side that it should have instead.
    pub side: Option<Side>,
    /// Its distance from that bound, or its multiplier; below zero.
    pub slack: f64,
}

impl Sums {
    pub fn measure(&mut self, model: &Model, Point { values: x, duals: y, .. }: &Point) {
        let (a, n, floors) = (model.matrix(), x.len(), self.floors);
        self.values.clear();
        self.values.extend(x.iter().map(|&value| Sum::above(floors.0).plus(value)));
        self.values.resize(n + y.len(), Sum::above(floors.0));
        self.duals.clear();
        self.duals
            .extend(model.costs().iter().chain(y).map(|&dual| Sum::above(floors.1).plus(dual)));
        let (rows, duals) = (&mut self.values[n..], &mut self.duals[..n]);
        for (j, &value) in x.iter().enumerate() {
            duals[j] = entries(a, j).fold(duals[j], |dual, (i, entry)| dual.plus(-entry * y[i]));
            if value != 0.0 {
                entries(a, j).for_each(|(i, entry)| rows[i] = rows[i].plus(entry * value));
                if let Some(q) = model.hessian() {
                    entries(q, j).for_each(|(i, entry)| duals[i] = duals[i].plus(entry * value));
                }
            }
        }
    }
}

impl Face<'_> {
    pub fn bounds(&self) -> impl Iterator<Item = &Bounds> {
        self.model.column_bounds().iter().chain(self.model.row_bounds())
    }

    pub fn bounds_of(&self, v: usize) -> Bounds {
        let (columns, rows) = (self.model.column_bounds(), self.model.row_bounds());
        *columns.get(v).unwrap_or_else(|| &rows[v - columns.len()])
    }

    /// Puts each active column at its bound and each inactive row's dual at zero, and takes the sizes there.
    pub fn place(&mut self, point: &mut Point) {
        let (columns, rows) = self.sides.split_at(point.values.len());
        for ((x, side), bounds) in point.values.iter_mut().zip(columns).zip(self.bounds()) {
            *x = side.map_or(*x, |side| bounds.side(side));
        }
        point.duals.iter_mut().zip(rows).filter(|it| it.1.is_none()).for_each(|it| *it.0 = 0.0);
        let gradient = self.model.gradient(&point.values);
        let inactive = gradient.iter().zip(columns).filter(|it| it.1.is_none());
        self.steepest = largest_magnitude(inactive.map(|it| *it.0));
        let curved = self.model.hessian().into_iter().flat_map(diagonal).zip(self.model.costs());
        let pulled = curved.zip(&point.values).filter(|((q, _), _)| *q > 0.0);
        self.furthest = largest_magnitude(pulled.map(|((q, c), x)| x.abs().min(c.abs() / q)));
    }

    /// Sets `residual`, and returns its largest entry relative to that entry's terms.
    pub fn residual(&self, sums: &Sums, residual: &mut [f64]) -> f64 {
        let (costs, mut error) = (self.model.costs(), 0.0f64);
        for (v, (out, bounds)) in residual.iter_mut().zip(self.bounds()).enumerate() {
            let (sum, size);
            (*out, sum, size) = match (self.sides[v], costs.get(v)) {
                (None, Some(&cost)) => {
                    let dual = sums.duals[v];
                    (dual.value, dual, size_beside(dual, cost, self.steepest))
                }
                (Some(side), None) => {
                    let (value, bound) = (sums.values[v], bounds.side(side));
                    (bound - value.value, value, size_beside(value, bound, self.furthest))
                }
                _ => (0.0, Sum::above(1.0), 1.0),
            };
            let miss = out.abs() + if size < sum.terms { f64::EPSILON * sum.terms } else { 0.0 };
            if miss > error * size || !miss.is_finite() {
                error = if miss.is_finite() { miss / size } else { f64::INFINITY };
            }
        }
        error
    }

    /// Keeps only the entries of `vector` that stand for unknowns, or for their equations.
    pub fn restrict(&self, vector: &mut [f64]) {
        let n = self.model.column_count();
        for (v, (entry, side)) in vector.iter_mut().zip(&self.sides).enumerate() {
            *entry = if side.is_none() == (v < n) { *entry } else { 0.0 };
        }
    }

    /// `out` ← what the residual loses by `step`.
    pub fn multiply(&self, step: &[f64], out: &mut [f64]) {
        let (a, (dx, dy)) = (self.model.matrix(), step.split_at(self.model.column_count()));
        out.fill(0.0);
        let (columns, rows) = out.split_at_mut(dx.len());
        for (j, out) in columns.iter_mut().enumerate().filter(|it| self.sides[it.0].is_none()) {
            entries(a, j).for_each(|(i, entry)| rows[i] += entry * dx[j]);
            *out =
                column_dot(a, j, dy) - self.model.hessian().map_or(0.0, |q| column_dot(q, j, dx));
        }
        self.restrict(out);
    }

    /// How far variable `v` is from having to change to this `side`.
    pub fn slack(&self, sums: &Sums, v: usize, side: Option<Side>) -> f64 {
        match (self.sides[v], side) {
            (Some(own), _) => own.inwards() * sums.duals[v].value,
            (None, Some(side)) => {
                side.inwards() * (sums.values[v].value - self.bounds_of(v).side(side))
            }
            (None, None) => f64::INFINITY,
        }
    }

    /// The sides, with each inactive variable that is within this `share` of its terms from a bound made
    /// active there. Its multiplier is zero, so only rounding put it on one side or the other.
    pub fn sides_met(&self, sums: &Sums, share: f64) -> Vec<Option<Side>> {
        let met = |((own, bounds), sum): ((&Option<Side>, &Bounds), &Sum)| {
            let is_met = |&side: &Side| (sum.value - bounds.side(side)).abs() <= share * sum.terms;
            own.or_else(|| [Side::Lower, Side::Upper].into_iter().find(is_met))
        };
        self.sides.iter().zip(self.bounds()).zip(&sums.values).map(met).collect()
    }

    /// Lists the violations above `tolerance`, and returns the largest of all. Each is relative to its terms.
    pub fn violations(&self, sums: &Sums, tolerance: f64, found: &mut Vec<Violation>) -> f64 {
        let mut worst = 0.0f64;
        found.clear();
        for (v, bounds) in self.bounds().enumerate().filter(|it| !it.1.is_fixed()) {
            let (value, dual) = (sums.values[v], sums.duals[v]);
            let (side, slack, sum) = match self.sides[v] {
                Some(Side::Lower) => (None, dual.value, dual),
                Some(Side::Upper) => (None, -dual.value, dual),
                None if value.value < bounds.lower => {
                    (Some(Side::Lower), value.value - bounds.lower, value)
                }
                None => (Some(Side::Upper), bounds.upper - value.value, value),
            };
            if slack < 0.0 {
                let size = match side {
                    Some(side) => size_beside(sum, bounds.side(side), self.furthest),
                    None => size_beside(sum, 0.0, self.steepest),
                };
                worst = worst.max(-slack / size);
                found.extend((-slack > tolerance * size).then_some(Violation {
                    variable: v,
                    side,
                    slack,
                }));
            }
        }
        worst
    }
}
