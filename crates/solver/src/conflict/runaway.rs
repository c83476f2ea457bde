//! The columns of an unbounded direction. Such a direction is a dual ray of the dual model, so
//! an irreducible conflict there is an edge here, from which no part can be left out.

use actipm_lp::sparse::largest_magnitude;
use actipm_lp::{Bounds, Certificate, Limits, Model, Side};

use super::Runaway;

/// The interval with an end at `level` on each side opposite to one where `bounds` have none.
fn polar(bounds: Bounds, level: f64) -> Bounds {
    let lower = if bounds.upper.is_finite() { f64::NEG_INFINITY } else { level };
    Bounds::new(lower, if bounds.lower.is_finite() { f64::INFINITY } else { level })
}

/// The constraints of the dual on z = −y: a row for each column, and a column for each row.
fn dual_constraints(model: &Model) -> Option<Model> {
    // No cost may be taken for an infinite bound.
    let unit = largest_magnitude(model.costs().iter().copied()).log2().ceil().exp2();
    let costs = model.costs().iter().map(|cost| model.sense().sign() * cost / unit);
    let rows = model.column_bounds().iter().zip(costs).map(|(&bounds, cost)| polar(bounds, -cost));
    let columns = model.row_bounds().iter().map(|&bounds| polar(bounds, 0.0).scaled(-1.0));
    let no_costs = vec![0.0; model.row_count()];
    Model::new(model.matrix().transpose(), no_costs, columns.collect(), rows.collect()).ok()
}

/// `point` and `direction` must prove `model` unbounded.
pub(super) fn find(model: &Model, point: &[f64], direction: &[f64], limits: &Limits) -> Runaway {
    let along = |direction: &[f64]| {
        let moving = direction.iter().enumerate().filter(|(_, step)| **step != 0.0);
        let columns = moving.map(|(j, &step)| (j, Side::Upper.flipped_if(step < 0.0))).collect();
        let (point, direction) = (point.to_vec(), direction.to_vec());
        Runaway { columns, certificate: Certificate::PrimalRay { point, direction } }
    };
    let conflict =
        dual_constraints(model).and_then(|dual| super::conflict(&dual, direction, limits));
    let edge = conflict.and_then(|conflict| match conflict.certificate {
        Certificate::DualRay(edge) => Some(along(&edge)),
        _ => None,
    });
    edge.filter(|edge| edge.certificate.proves(model)).unwrap_or_else(|| along(direction))
}
