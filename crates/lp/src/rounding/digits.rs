//! Which of a model's numbers may have been rounded.

use crate::parameters::{DOUBLE_ROUNDING, EXACT_BITS, MAX_FORGIVEN};
use crate::{Bounds, Model};

/// Whether `number` has too many digits to have been exact, as 1, −2 and 0.25 are, or is small enough to
/// be noise.
fn may_be_rounded(number: f64) -> bool {
    number.to_bits() << (12 + EXACT_BITS) != 0 || number != 0.0 && number.abs() <= MAX_FORGIVEN
}

/// For each row, whether a side, an entry or a bound of one of its columns may have been rounded.
///
/// Only such a row is ever relaxed. Relaxing y ≥ 1 by 10⁻⁶ would switch off a big-M row that y is in.
pub fn rounded_rows(model: &Model) -> Vec<bool> {
    let has_one = |bounds: &Bounds| may_be_rounded(bounds.lower) || may_be_rounded(bounds.upper);
    let mut rows: Vec<_> = model.row_bounds().iter().map(has_one).collect();
    for (i, j, &entry) in model.matrix().triplet_iter() {
        rows[i] |= may_be_rounded(entry) || has_one(&model.column_bounds()[j]);
    }
    rows
}

/// `model` with each pair of bounds that may cross by rounding fixed between them; `None` if it has none.
pub fn uncrossed(model: &Model) -> Option<Model> {
    let mut nearby = None;
    for variable in model.variables() {
        let Bounds { lower, upper } = model.bounds(variable);
        let forgiven = MAX_FORGIVEN.max(DOUBLE_ROUNDING * (lower.abs() + upper.abs()));
        if lower > upper && lower - upper <= forgiven {
            let exact = [lower, upper].into_iter().find(|&side| !may_be_rounded(side));
            let fixed = Bounds::fixed(exact.unwrap_or(f64::midpoint(lower, upper)));
            nearby.get_or_insert_with(|| model.clone()).set_bounds(variable, fixed).ok()?;
        }
    }
    nearby
}
