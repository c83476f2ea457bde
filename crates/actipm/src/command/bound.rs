//! A bound by the model's own names, as predictions and conflicts list it.

use std::borrow::Cow;

use crate::{BoundKind, Model, Variable};
use serde::Serialize;

use crate::command::input::identify;

#[derive(Serialize)]
pub struct NamedBound<'a> {
    pub kind: &'static str,
    pub name: Cow<'a, str>,
    pub side: &'static str,
    pub bound: f64,
}

impl<'a> NamedBound<'a> {
    pub fn new(model: &'a Model, variable: Variable, side: BoundKind) -> Self {
        let ((kind, name), bounds) = (identify(model, variable), model.bounds(variable));
        let bound = if side == BoundKind::Lower { bounds.lower } else { bounds.upper };
        Self { kind, name, side: side_name(side), bound: bound + 0.0 }
    }
}

pub fn side_name(side: BoundKind) -> &'static str {
    match side {
        BoundKind::Lower => "lower",
        BoundKind::Upper => "upper",
        BoundKind::Equal => "equal",
        BoundKind::Free => "free",
    }
}
