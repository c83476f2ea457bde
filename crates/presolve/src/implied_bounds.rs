//! Upper bounds that a row implies, as x + y ≤ 1 implies x ≤ 1 where nothing is negative.
//!
//! Each costs an IPM work in every iteration, and they cost iterations too. The dual simplex method
//! gains from them, so they stay in the presolved model.

use actipm_lp::sparse::entries;
use actipm_lp::{Bounds, Model, Side, Variable};

use crate::activity::Activity;
use crate::parameters::{NEGLIGIBLE, WORTH_A_COPY};

/// For each row, how far its activity can fall from its most, and rise from its least.
fn rooms(model: &Model) -> Vec<[f64; 2]> {
    let mut activities = vec![Activity::default(); model.row_count()];
    for (j, bounds) in model.column_bounds().iter().enumerate() {
        entries(model.matrix(), j).for_each(|(i, it)| activities[i].add(bounds.scaled(it), 0.0));
    }
    let room = |(activity, bounds): (Activity, &Bounds)| {
        let range = activity.range();
        [range.upper - bounds.lower, bounds.upper - range.lower].map(|it| it * (1.0 - NEGLIGIBLE))
    };
    activities.into_iter().zip(model.row_bounds()).map(room).collect()
}

/// The side of its row that an entry moves towards as its column grows.
fn side(entry: f64) -> usize {
    (if entry > 0.0 { Side::Upper } else { Side::Lower }) as usize
}

/// `model` with the same feasible points and fewer upper bounds, if enough of them are implied. No
/// column loses its only bound.
pub fn without_implied_bounds(model: &Model) -> Option<Model> {
    let (a, bounds) = (model.matrix(), model.column_bounds());
    let width = |j: usize| bounds[j].upper - bounds[j].lower;
    let is_enough = |columns: &[usize]| columns.len() as f64 > WORTH_A_COPY * bounds.len() as f64;
    let mut columns: Vec<_> =
        (0..bounds.len()).filter(|&j| width(j) > 0.0 && width(j).is_finite()).collect();
    let mut rooms = is_enough(&columns).then(|| rooms(model))?;
    columns.retain(|&j| {
        let is_implied = entries(a, j).any(|(i, it)| it.abs() * width(j) >= rooms[i][side(it)]);
        if is_implied {
            // No later bound may rest on this one.
            entries(a, j).for_each(|(i, it)| rooms[i][side(-it)] = f64::INFINITY);
        }
        is_implied
    });
    let mut lean = is_enough(&columns).then(|| model.clone())?;
    for j in columns {
        lean.set_bounds(Variable::Column(j), Bounds::at_least(bounds[j].lower)).ok()?;
    }
    Some(lean)
}
