//! How far each cost and each right-hand side may move while a basis stays optimal.

use actipm_lp::{Basis, Bounds, Limits, Model};
use actipm_simplex::{Simplex, Vertex};

use crate::CrossoverError;
use crate::parameters::NEGLIGIBLE_RATE;
use crate::ratio::{Bounded, allowed_duals};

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
    let moved = moved.filter(|&(_, _, rate)| rate.abs() > NEGLIGIBLE_RATE);
    moved.fold(Bounds::FREE, |steps, (bounds, value, rate)| {
        let reach = |sign: f64| Bounded { value, bounds }.room(sign * rate) / rate.abs();
        Bounds::new(steps.lower.max(-reach(-1.0)), steps.upper.min(reach(1.0)))
    })
}

/// The ranges for an optimal `basis` of a scaled minimisation. Each basic column and each nonbasic
/// row takes one solve.
pub fn ranging(model: &Model, basis: &Basis, limits: &Limits) -> Result<Ranging, CrossoverError> {
    let mut ranging = Ranging { costs: vec![], lower_sides: vec![], upper_sides: vec![] };
    let mut simplex = Simplex::from_basis(model, basis);
    let Vertex { bounds, values, duals, tableau, .. } = simplex.vertex();
    let reduced_cost = |v: usize, rate| {
        (allowed_duals(Bounded { value: values[v], bounds: bounds[v] }), duals[v], rate)
    };
    for (j, &cost) in model.costs().iter().enumerate() {
        let steps = match tableau.position(j) {
            None => steps([reduced_cost(j, 1.0)].into_iter()),
            Some(position) => {
                limits.check().map_err(CrossoverError::Halted)?;
                tableau.load_row(position);
                steps(tableau.row().iter().map(|&(v, entry)| reduced_cost(v, -entry)))
            }
        };
        ranging.costs.push(steps.shifted(cost));
    }
    for (v, &sides) in (model.column_count()..).zip(model.row_bounds()) {
        // A row's own variable is minus its activity.
        let activity = sides.clamp(-values[v]);
        let mut ranges = [Bounds::at_most(activity), Bounds::at_least(activity)];
        if tableau.position(v).is_none() && !sides.is_free() {
            limits.check().map_err(CrossoverError::Halted)?;
            tableau.load_column(v);
            let basic = tableau.basic();
            let moved =
                tableau.column().map(|(k, entry)| (bounds[basic[k]], values[basic[k]], entry));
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
