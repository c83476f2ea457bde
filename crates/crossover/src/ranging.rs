//! How far each cost and each side may move while a basis stays optimal.

use actipm_lp::{Basis, Bounds, Limits, Model};

use crate::CrossoverError;
use crate::ratio::room;
use crate::state::{State, allowed_duals};

/// A smaller entry of the tableau of a scaled model is taken for rounding.
const NEGLIGIBLE: f64 = 1e-11;

/// The range of each number within which a basis stays optimal, while all the others are held.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ranging {
    /// Of each column's cost.
    pub costs: Vec<Bounds>,
    /// Of each row's lower side. The two sides of an equation move together.
    pub lower_sides: Vec<Bounds>,
    /// Of each row's upper side.
    pub upper_sides: Vec<Bounds>,
}

/// The steps t for which every `value + t · rate` stays within its bounds.
fn steps(moved: impl Iterator<Item = (Bounds, f64, f64)>) -> Bounds {
    let moved = moved.filter(|&(_, _, rate)| rate.abs() > NEGLIGIBLE);
    moved.fold(Bounds::FREE, |steps, (bounds, value, rate)| {
        let reach = |sign: f64| room(bounds, value, sign * rate) / rate.abs();
        Bounds::new(steps.lower.max(-reach(-1.0)), steps.upper.min(reach(1.0)))
    })
}

/// The ranges for an optimal `basis` of a scaled minimisation. Each basic column and each nonbasic
/// row takes one solve.
pub fn ranging(model: &Model, basis: &Basis, limits: &Limits) -> Result<Ranging, CrossoverError> {
    let mut ranging = Ranging { costs: vec![], lower_sides: vec![], upper_sides: vec![] };
    if model.row_count() == 0 {
        let columns = basis.columns.iter().zip(model.column_bounds());
        let range = |(status, &bounds): (&actipm_lp::BasisStatus, _)| {
            allowed_duals(bounds, status.value(bounds).unwrap_or(0.0))
        };
        ranging.costs = columns.map(range).collect();
        return Ok(ranging);
    }
    let mut state = State::at_basis(model, basis)?;
    let State { basis, bounds, values, duals, tableau, .. } = &mut state;
    let reduced_cost = |v: usize, rate| (allowed_duals(bounds[v], values[v]), duals[v], rate);
    for (j, &cost) in model.costs().iter().enumerate() {
        let steps = match basis.position(j) {
            None => steps([reduced_cost(j, 1.0)].into_iter()),
            Some(position) => {
                limits.check().map_err(CrossoverError::Halted)?;
                tableau.load_row(basis, position)?;
                steps(tableau.row().iter().map(|&(v, entry)| reduced_cost(v, -entry)))
            }
        };
        ranging.costs.push(steps.shifted(cost));
    }
    for (v, &sides) in (model.column_count()..).zip(model.row_bounds()) {
        // A row's own variable is minus its activity.
        let activity = sides.clamp(-values[v]);
        let mut ranges = [Bounds::at_most(activity), Bounds::at_least(activity)];
        if basis.position(v).is_none() && !sides.is_free() {
            limits.check().map_err(CrossoverError::Halted)?;
            tableau.load_column(basis, v)?;
            let (column, basic) = (tableau.column(), basis.variables());
            let moved =
                column.iter().map(|&(k, entry)| (bounds[basic[k]], values[basic[k]], entry));
            let range = steps(moved).shifted(activity);
            match activity == sides.lower {
                _ if sides.is_fixed() => ranges = [range; 2],
                true => ranges[0] = Bounds::new(range.lower, range.upper.min(sides.upper)),
                false => ranges[1] = Bounds::new(range.lower.max(sides.lower), range.upper),
            }
        } else if sides.is_fixed() {
            ranges = [sides; 2];
        }
        ranging.lower_sides.push(ranges[0]);
        ranging.upper_sides.push(ranges[1]);
    }
    Ok(ranging)
}
