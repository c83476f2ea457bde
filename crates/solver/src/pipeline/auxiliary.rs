//! LPs that the solver makes up in order to learn about a model with no optimum.

use actipm_lp::sparse::{ColumnBuilder, entries, largest_magnitude};
use actipm_lp::{Bounds, Model};

use super::answer::Finding;
use super::problem::Problem;
use super::run::{Run, Stopped};
use super::{Origin, attempts};
use crate::{Crossover, SolveEvent};

/// The checked vertex or proof for such an `lp`. The run keeps its iterate and its wish for a crossover.
pub fn solve(run: &mut Run, name: &str, lp: &Model) -> Result<Option<Finding>, Stopped> {
    run.tell(SolveEvent::Auxiliary(name));
    let before = (std::mem::replace(&mut run.crossover, Crossover::On), run.iterate.take());
    let answer = attempts::solve(run, &Problem::auxiliary(lp), Origin::Auxiliary);
    (run.crossover, run.iterate) = before;
    Ok(answer?.into_trusted())
}

/// How far a row may be relaxed, and what a unit of that costs.
#[derive(Clone, Copy)]
pub struct Elasticity {
    pub limit: f64,
    pub cost: f64,
}

/// The least total cost of relaxing the rows. Its duals are a dual ray if that is positive, and its first
/// columns are a feasible point if not.
pub fn least_violation(model: &Model, of_row: impl Fn(usize) -> Elasticity) -> Option<Model> {
    let (a, rows) = (model.matrix(), model.row_bounds());
    let mut matrix = ColumnBuilder::with_capacity(a.nnz() + 2 * rows.len());
    let (mut costs, mut columns) = (vec![0.0; a.ncols()], model.column_bounds().to_vec());
    (0..a.ncols()).for_each(|j| matrix.push(entries(a, j)));
    for (i, bounds) in rows.iter().enumerate().filter(|&(i, _)| of_row(i).limit > 0.0) {
        for (side, entry) in [(bounds.lower, 1.0), (bounds.upper, -1.0)] {
            if side.is_finite() {
                matrix.push([(i, entry)]);
                columns.push(Bounds::new(0.0, of_row(i).limit));
                costs.push(of_row(i).cost);
            }
        }
    }
    Model::new(matrix.finish(rows.len()), costs, columns, rows.to_vec()).ok()
}

/// Whether some column with a cost could move for ever.
pub fn may_be_unbounded(model: &Model) -> bool {
    let mut priced = model.costs().iter().zip(model.column_bounds());
    priced.any(|(cost, bounds)| *cost != 0.0 && !bounds.recession().is_fixed())
}

/// The best direction within a unit box that no bound stops, and along which Q is flat, if one may improve.
pub fn best_direction(model: &Model) -> Option<Model> {
    let model = Some(model).filter(|it| may_be_unbounded(it))?;
    let model = &*model.with_hessian_as_rows();
    let within =
        |b: &Bounds| Bounds::new(b.recession().lower.max(-1.0), b.recession().upper.min(1.0));
    let columns = model.column_bounds().iter().map(within).collect();
    let rows = model.row_bounds().iter().map(|bounds| bounds.recession()).collect();
    Model::new(model.matrix().clone(), model.costs().to_vec(), columns, rows).ok()
}

/// The constraints of a model's dual: a row for each column, and a column for each row. Their dual
/// rays are the model's unbounded directions.
pub struct DualConstraints {
    pub model: Model,
    /// A row's bound times this is its column's cost.
    pub cost_unit: f64,
}

/// The interval with an end at `level` on each side opposite to one where `bounds` have none.
fn polar(bounds: Bounds, level: f64) -> Bounds {
    let lower = if bounds.upper.is_finite() { f64::NEG_INFINITY } else { level };
    Bounds::new(lower, if bounds.lower.is_finite() { f64::INFINITY } else { level })
}

impl DualConstraints {
    pub fn new(model: &Model) -> Option<Self> {
        let model = &*model.with_hessian_as_rows();
        // No cost may be taken for an infinite bound.
        let excess = 2.0 * largest_magnitude(model.costs().iter().copied()) / Bounds::INFINITE_FROM;
        let size = excess.log2().ceil().exp2().max(1.0);
        let cost_unit = -model.sense().sign() * size;
        let rows = model.column_bounds().iter().zip(model.costs());
        let rows = rows.map(|(&bounds, cost)| polar(bounds, cost / cost_unit)).collect();
        let columns = model.row_bounds().iter().map(|&bounds| polar(bounds, 0.0).scaled(-1.0));
        let no_costs = vec![0.0; model.row_count()];
        let dual =
            Model::new(model.matrix().transpose(), no_costs, columns.collect(), rows).ok()?;
        Some(Self { model: dual, cost_unit })
    }
}
