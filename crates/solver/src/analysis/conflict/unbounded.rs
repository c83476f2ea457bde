//! The columns of an unbounded direction. Such a direction is a dual ray of the dual model, so
//! an irreducible conflict there is an edge here, from which no part can be left out.

use actipm_lp::{Certificate, Limits, Model, Side};

use super::UnboundedRay;
use crate::pipeline::auxiliary::DualConstraints;

/// `point` and `direction` must prove `model` unbounded.
pub(super) fn find(
    model: &Model,
    point: &[f64],
    direction: &[f64],
    limits: &Limits,
) -> UnboundedRay {
    let along = |direction: &[f64]| {
        let moving = direction.iter().enumerate().filter(|(_, step)| **step != 0.0);
        let columns = moving.map(|(j, &step)| (j, Side::Upper.flipped_if(step < 0.0))).collect();
        let (point, direction) = (point.to_vec(), direction.to_vec());
        UnboundedRay { columns, certificate: Certificate::PrimalRay { point, direction } }
    };
    let conflict = DualConstraints::new(model)
        .and_then(|dual| super::conflict(&dual.model, direction, limits));
    let edge = conflict.and_then(|conflict| match conflict.certificate {
        Certificate::DualRay(edge) => Some(along(&edge)),
        _ => None,
    });
    edge.filter(|edge| super::proves(&edge.certificate, model)).unwrap_or_else(|| along(direction))
}
