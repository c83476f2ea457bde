//! Columns that stand in for what solvers read differently or not at all, and the way back.
//!
//! A row l ≤ aᵀx ≤ u becomes aᵀx − r = 0 with l ≤ r ≤ u. The objective's constant becomes the cost
//! of a column that is fixed at 1. A model with no row gets an empty one, since GLPK needs it.

use std::borrow::Cow;
use std::io;

use actipm_lp::sparse::{ColumnBuilder, entries};
use actipm_lp::{Bounds, Model, ModelError};

use crate::draft::{Draft, Entry};
use crate::names::{FileNames, Repair};

/// Starts the name of each stand-in, and no other name of the file.
pub(crate) const PREFIX: char = '~';
/// The comment that tells our reader to undo them.
pub(crate) const MARK: &str = "Names that start with ~ stand in for ranges and constants.";

/// `model` with legal names, and stand-ins for its constant and for the rows that `need` one.
pub(crate) fn add(model: &Model, repair: Repair, need: fn(Bounds) -> bool) -> io::Result<Model> {
    let legal = FileNames::new(model, repair);
    let mut names = model.names().clone();
    names.objective = legal.objective.into_owned();
    [names.columns, names.rows] =
        [legal.columns, legal.rows].map(|all| all.into_iter().map(Cow::into_owned).collect());
    let mut matrix = ColumnBuilder::with_capacity(model.matrix().nnz());
    (0..model.column_count()).for_each(|j| matrix.push(entries(model.matrix(), j)));
    let (mut costs, mut columns) = (model.costs().to_vec(), model.column_bounds().to_vec());
    let mut add_column = |name: &str, cost, bounds, entry: Option<_>| {
        names.columns.push(format!("{PREFIX}{name}"));
        costs.push(cost);
        columns.push(bounds);
        matrix.push(entry);
    };
    let mut rows = model.row_bounds().to_vec();
    for (i, sides) in rows.iter_mut().enumerate().filter(|(_, sides)| need(**sides)) {
        add_column(&format!("range{}", i + 1), 0.0, *sides, Some((i, -1.0)));
        *sides = Bounds::fixed(0.0);
    }
    if model.offset() != 0.0 || model.column_count() == 0 {
        add_column("constant", model.offset(), Bounds::fixed(1.0), None);
    }
    if rows.is_empty() {
        names.rows.push(format!("{PREFIX}empty"));
        rows.push(Bounds::fixed(0.0));
    }
    Model::new(matrix.finish(rows.len()), costs, columns, rows)
        .and_then(|it| it.with_sense(model.sense()).with_names(names))
        .and_then(|it| with_hessian_of(model, it))
        .map_err(io::Error::other)
}

/// `wider` with the Q of `model`, whose columns are its first.
fn with_hessian_of(model: &Model, wider: Model) -> Result<Model, ModelError> {
    let Some(hessian) = model.hessian() else { return Ok(wider) };
    let (mut padded, size) = (ColumnBuilder::with_capacity(hessian.nnz()), wider.column_count());
    (0..model.column_count()).for_each(|j| padded.push(entries(hessian, j)));
    (model.column_count()..size).for_each(|_| padded.push(None));
    wider.with_hessian(padded.finish(size))
}

/// Whether a model from [`add`] has any.
pub(crate) fn has_any(model: &Model) -> bool {
    let names = model.names();
    [&names.columns, &names.rows].into_iter().filter_map(|all| all.last()).any(|it| is_one(it))
}

fn is_one(name: &str) -> bool {
    name.starts_with(PREFIX)
}

/// Undoes [`add`], from the last column back. It stops at one that has been edited into something
/// else, so the optimum never changes.
pub(crate) fn remove(draft: &mut Draft) {
    let first = draft.names.columns.iter().rposition(|name| !is_one(name)).map_or(0, |j| j + 1);
    let first = draft.hessian.iter().fold(first, |first, it| first.max(it.column as usize + 1));
    draft.entries.retain(|entry| entry.value != 0.0);
    let mut uses = vec![Vec::new(); draft.costs.len() - first];
    for &entry in draft.entries.iter().filter(|entry| entry.column as usize >= first) {
        uses[entry.column as usize - first].push(entry);
    }
    let mut count = draft.costs.len();
    while let Some(entries) = uses.pop() {
        let (cost, bounds) = (draft.costs[count - 1], draft.column_bounds[count - 1]);
        match entries[..] {
            [] if bounds == Bounds::fixed(1.0) => draft.offset += cost,
            [Entry { row, value: -1.0, .. }]
                if cost == 0.0 && draft.row_bounds[row as usize] == Bounds::fixed(0.0) =>
            {
                draft.row_bounds[row as usize] = bounds;
            }
            _ => break,
        }
        count -= 1;
    }
    draft.entries.retain(|entry| (entry.column as usize) < count);
    draft.crossed.retain(|crossed| crossed.column < count);
    draft.costs.truncate(count);
    draft.column_bounds.truncate(count);
    draft.names.columns.truncate(count);
    let is_void = draft.entries.is_empty() && draft.row_bounds == [Bounds::fixed(0.0)];
    if is_void && is_one(&draft.names.rows[0]) {
        draft.row_bounds.clear();
        draft.names.rows.clear();
    }
}
