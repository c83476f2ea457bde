//! Columns whose upper bound is below their lower one.

use actipm_lp::{Adjusted, Allowance, Bounds, Model, ModelError, Variable};

use crate::warning::{WarningKind, Warnings};

/// A column whose bounds cross as the file gives them.
#[derive(Debug)]
pub(crate) struct Crossed {
    pub column: usize,
    /// The line of its last bound.
    pub line: usize,
    /// Whether its lower bound is only MPS's default, which a negative upper bound removes.
    pub lower_yields: bool,
}

/// Warns of each, and removes the lower bounds that yield. Bounds that cross only by rounding noise
/// are kept: an upper bound of −10⁻¹⁵ among sides of 400 stands for 0, and must not free its column.
pub(crate) fn settle(
    model: &mut Model,
    crossed: &[Crossed],
    warnings: &mut Warnings,
) -> Result<(), ModelError> {
    if crossed.is_empty() {
        return Ok(());
    }
    let allowance = Allowance::new(model, None);
    for &Crossed { column, line, lower_yields } in crossed {
        let (variable, Bounds { lower, upper }) =
            (Variable::Column(column), model.column_bounds()[column]);
        let kind = if lower - upper <= allowance.of(Adjusted::Bound(variable), 0.0) {
            WarningKind::CrossedByRounding
        } else if lower_yields {
            model.set_bounds(variable, Bounds::at_most(upper))?;
            WarningKind::NegativeUpperBound
        } else {
            WarningKind::CrossedBounds
        };
        warnings.add(kind, line, &model.column_name(column));
    }
    Ok(())
}
