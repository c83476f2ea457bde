//! The dual of a model.

use actipm_lp::sparse::{ColumnBuilder, entries};
use actipm_lp::{Bounds, CscMatrix, Model, ModelError, Sense};

/// The dual of `model`, with one equation for each of its columns and one column for each finite
/// side. It has the opposite sense and the same optimum, and is never bounded if `model` is
/// infeasible.
///
/// That of a convex QP is Dorn's. It also has a free column uⱼ for each column of Q that is not
/// zero, with −Qu in the equations and −½uᵀQu in the objective.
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
    let mut products = Vec::new();
    if let Some(hessian) = model.hessian() {
        products = add_curved_columns(hessian, &mut matrix, &mut signs);
        costs.resize(signs.len(), 0.0);
    }
    let rows = model.costs().iter().map(|&cost| Bounds::fixed(cost)).collect();
    let sense = if model.sense() == Sense::Minimize { Sense::Maximize } else { Sense::Minimize };
    let mut dual = Model::new(matrix.finish(model.column_count()), costs, signs, rows)?;
    dual.set_hessian_entries(&products)?;
    dual.with_sense(sense).with_offset(model.offset())
}

/// Appends the columns of u, and gives the lower triangle of the dual's Q.
fn add_curved_columns(
    hessian: &CscMatrix<f64>,
    matrix: &mut ColumnBuilder,
    bounds: &mut Vec<Bounds>,
) -> Vec<(usize, usize, f64)> {
    let mut places = vec![0; hessian.ncols()];
    for j in (0..hessian.ncols()).filter(|&j| entries(hessian, j).next().is_some()) {
        places[j] = bounds.len();
        matrix.push(entries(hessian, j).map(|(i, value)| (i, -value)));
        bounds.push(Bounds::FREE);
    }
    let lower = hessian.triplet_iter().filter(|(i, j, _)| i >= j);
    lower.map(|(i, j, value)| (places[i], places[j], -value)).collect()
}
