//! Rounding in the entries of the matrix, which a proof's own margin does not count.

use crate::parameters::EXACT_BITS;
use crate::{Certificate, Model, Scaling, Units};

/// Whether `entry` has too many digits to have been exact, as 1, −2 and 0.25 are.
fn may_be_rounded(entry: f64) -> bool {
    entry.to_bits() << (12 + EXACT_BITS) != 0
}

/// The share of themselves by which the entries of `model` would have to change to cancel what the dual
/// `ray` shows, at a point of the model's natural size.
///
/// Rows that should be dependent are not quite so once rounded. A ray can then draw any contradiction
/// from them, with multipliers that are huge relative to the result.
pub fn margin_in_entries(model: &Model, ray: &[f64]) -> f64 {
    let used =
        model.matrix().triplet_iter().filter(|&(i, _, &a)| ray[i] != 0.0 && may_be_rounded(a));
    let terms: Vec<_> = used.map(|(i, j, entry)| (j, (entry * ray[i]).abs())).collect();
    if terms.is_empty() {
        return f64::INFINITY;
    }
    let scaling = Scaling::rough(model, Units::GivenIfSound).completed(model);
    let total: f64 = terms.iter().map(|&(j, term)| term * scaling.columns()[j]).sum();
    Certificate::contradiction(model, ray) / total
}
