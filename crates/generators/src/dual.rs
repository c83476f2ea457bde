//! The dual of a model.

use actipm_lp::sparse::{ColumnBuilder, entries};
use actipm_lp::{Bounds, Model, ModelError, Sense};

/// The dual of `model`, with one equation for each of its columns and one column for each finite
/// side. It has the opposite sense and the same optimum, and is never bounded if `model` is
/// infeasible.
pub fn dual(model: &Model) -> Result<Model, ModelError> {
    let (by_rows, sign) = (model.matrix().transpose(), model.sense().sign());
    let rows = (0..model.row_count()).map(|i| entries(&by_rows, i).collect::<Vec<_>>());
    let lines = rows.chain((0..model.column_count()).map(|j| vec![(j, 1.0)]));
    let mut matrix = ColumnBuilder::with_capacity(model.matrix().nnz());
    let (mut costs, mut signs) = (Vec::new(), Vec::new());
    for (line, bounds) in lines.zip(model.row_bounds().iter().chain(model.column_bounds())) {
        let sides = match bounds.is_fixed() {
            true => vec![(bounds.lower, Bounds::FREE)],
            false => {
                vec![(bounds.lower, Bounds::NONNEGATIVE), (bounds.upper, Bounds::at_most(0.0))]
            }
        };
        for (side, allowed) in sides.into_iter().filter(|side| side.0.is_finite()) {
            matrix.push(line.iter().copied());
            costs.push(side);
            signs.push(allowed.scaled(sign));
        }
    }
    let rows = model.costs().iter().map(|&cost| Bounds::fixed(cost)).collect();
    let sense = if model.sense() == Sense::Minimize { Sense::Maximize } else { Sense::Minimize };
    Model::new(matrix.finish(model.column_count()), costs, signs, rows)?
        .with_sense(sense)
        .with_offset(model.offset())
}
