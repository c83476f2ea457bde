//! The primal-dual active-set method, with each face solved by iterative refinement.

use actipm_lp::extended::{Quad, rounded};
use actipm_lp::sparse::{absolute_product, entries, largest_magnitude};
use actipm_lp::{Bounds, DOUBLE_ROUNDING, Side, Solution};

use super::Found;
use super::system::{Stop, System};
use crate::method::basis_of;
use crate::parameters::extended::{
    FLOOR, HELD, MAX_FACES, MAX_REFINEMENTS, ROW_EFFECT, ROW_REGULARISATIONS, STALLED, TOLERANCE,
};

/// x and y.
pub type Point = (Vec<Quad>, Vec<Quad>);

/// The value and the dual of each variable, each with the absolute total of its terms plus a floor.
struct Sums {
    values: Vec<Quad>,
    value_sizes: Vec<f64>,
    duals: Vec<Quad>,
    dual_sizes: Vec<f64>,
}

fn with_floor(mut sizes: Vec<f64>) -> Vec<f64> {
    let floor = FLOOR * largest_magnitude(sizes.iter().copied()).max(1.0);
    sizes.iter_mut().for_each(|size| *size += floor);
    sizes
}

impl Sums {
    fn at(system: &System, (x, y): &Point) -> Self {
        let (model, near_x) = (system.model, rounded(x));
        let slopes = system.curvature(x).into_iter().zip(model.costs()).zip(system.prices(y));
        let duals =
            slopes.map(|((q, &c), price)| q + Quad::from(c) - price).chain(y.iter().copied());
        let curved =
            model.hessian().map_or_else(|| vec![0.0; x.len()], |q| absolute_product(q, &near_x));
        let priced = |j| entries(model.matrix(), j).map(|(i, a)| (a * y[i].0).abs()).sum::<f64>();
        let columns = (0..x.len()).map(|j| model.costs()[j].abs() + curved[j] + priced(j));
        let rows = absolute_product(model.matrix(), &near_x);
        Self {
            values: system.values(x),
            value_sizes: with_floor(near_x.iter().map(|it| it.abs()).chain(rows).collect()),
            duals: duals.collect(),
            dual_sizes: with_floor(columns.chain(y.iter().map(|it| it.0.abs())).collect()),
        }
    }
}

struct Face {
    bounds: Vec<Bounds>,
    sides: Vec<Option<Side>>,
    point: Point,
}

/// The optimum, if a few corrections of the active `sides` at `point` find it.
pub fn optimum(
    system: &mut System,
    point: Point,
    mut sides: Vec<Option<Side>>,
) -> Result<Option<Found>, Stop> {
    let bounds = [system.model.column_bounds(), system.model.row_bounds()].concat();
    sides
        .iter_mut()
        .zip(&bounds)
        .filter(|it| it.1.is_fixed())
        .for_each(|it| *it.0 = Some(Side::Lower));
    let (mut face, mut regularisations) =
        (Face { bounds, sides, point: point.clone() }, ROW_REGULARISATIONS.iter().peekable());
    for _ in 0..MAX_FACES {
        let Some(&&regularisation) = regularisations.peek() else { break };
        face.point.clone_from(&point);
        let sums = face.solve(system, regularisation)?;
        let (rows_hold, columns_hold) = face.equations_hold(&sums);
        if !rows_hold {
            regularisations.next();
        } else if !face.correct(&sums) {
            return Ok(columns_hold.then(|| face.into_found(system, &sums)));
        }
    }
    Ok(None)
}

impl Face {
    /// What variable `v` lacks in the face's equations, and the size of its terms.
    fn residual(&self, sums: &Sums, v: usize) -> (Quad, f64) {
        match (self.sides[v], v < self.point.0.len()) {
            (None, true) => (-sums.duals[v], sums.dual_sizes[v]),
            (Some(side), false) => {
                (Quad::from(self.bounds[v].side(side)) - sums.values[v], sums.value_sizes[v])
            }
            _ => (Quad::ZERO, 1.0),
        }
    }

    /// Moves the point to the face's optimum, or as near as refinement gets.
    fn solve(&mut self, system: &mut System, regularisation: f64) -> Result<Sums, Stop> {
        let weights: Vec<_> =
            self.sides.iter().map(|side| side.map_or(Quad::ZERO, |_| HELD.into())).collect();
        system.factor(&weights, regularisation)?;
        let (n, mut step, mut least) =
            (self.point.0.len(), vec![Quad::ZERO; weights.len()], f64::INFINITY);
        for round in 0.. {
            let entries = self.point.0.iter_mut().chain(&mut self.point.1).zip(&step);
            for (v, (entry, &change)) in entries.enumerate() {
                *entry = match (self.sides[v], v < n) {
                    (Some(side), true) => self.bounds[v].side(side).into(),
                    (None, false) => Quad::ZERO,
                    _ => *entry + change,
                };
            }
            let sums = Sums::at(system, &self.point);
            let (residual, sizes): (Vec<_>, Vec<_>) =
                (0..step.len()).map(|v| self.residual(&sums, v)).unzip();
            let error = largest_magnitude(residual.iter().zip(sizes).map(|(r, size)| r.0 / size));
            if round == MAX_REFINEMENTS
                || error < TOLERANCE * FLOOR
                || round > 2 && error > STALLED * least
            {
                return Ok(sums);
            }
            (least, step) = (error, system.solve(&residual)?);
        }
        unreachable!("the rounds are bounded")
    }

    /// Whether the equations of the active rows hold, and whether those of the inactive columns do.
    fn equations_hold(&self, sums: &Sums) -> (bool, bool) {
        let (n, count) = (self.point.0.len(), self.sides.len());
        let holds = |v: usize, tolerance: f64| {
            let (residual, size) = self.residual(sums, v);
            residual.0.abs() <= tolerance * size
        };
        let effect: f64 =
            (n..count).map(|v| (self.residual(sums, v).0.0 * sums.duals[v].0).abs()).sum();
        let slopes = (0..n).map(|j| sums.dual_sizes[j] * sums.values[j].0.abs());
        let is_consistent = (n..count).all(|v| holds(v, TOLERANCE));
        let is_harmless = (n..count).all(|v| holds(v, DOUBLE_ROUNDING / 4.0))
            && effect <= ROW_EFFECT * slopes.sum::<f64>();
        (is_consistent || is_harmless, (0..n).all(|v| holds(v, TOLERANCE)))
    }

    /// Changes every variable that is on the wrong side, and says whether there was one.
    fn correct(&mut self, sums: &Sums) -> bool {
        let before = self.sides.clone();
        for (v, bounds) in self.bounds.iter().enumerate().filter(|it| !it.1.is_fixed()) {
            let is_beyond = |&side: &Side| {
                let excess = || (Quad::from(bounds.side(side)) - sums.values[v]).0;
                bounds.side(side).is_finite()
                    && side.inwards() * excess() > DOUBLE_ROUNDING / 16.0 * sums.value_sizes[v]
            };
            self.sides[v] = match before[v] {
                Some(side) => Some(side).filter(|side| {
                    side.inwards() * sums.duals[v].0 >= -TOLERANCE * sums.dual_sizes[v]
                }),
                None => [Side::Lower, Side::Upper].into_iter().find(is_beyond),
            };
        }
        self.sides != before
    }

    fn into_found(self, system: &System, sums: &Sums) -> Found {
        let (x, y) = (rounded(&self.point.0), rounded(&self.point.1));
        let squares = x.iter().zip(&system.curvatures).map(|(x, q)| q * x * x);
        let shifted = 0.5 * system.shift * squares.sum::<f64>();
        let mut solution =
            Solution::new(system.model, x, y, basis_of(&self.sides, self.point.0.len()));
        // Those of the rounded x would be off by its last digit times Q.
        solution.reduced_costs = rounded(&sums.duals[..self.point.0.len()]);
        Found::Optimum { solution: Box::new(solution), shifted }
    }
}
