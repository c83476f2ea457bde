//! The kept start of a model that has at most grown at its end. It needs no matching by name, and no
//! copy of the names, either of which would cost more than a few simplex iterations.

use actipm_lp::{Differences, Model, Point, Solution, Start, Variable};

/// How `model` differs from the one that `start` has a basis of, if all that they share is in the same
/// place.
pub fn growth(start: &Start, model: &Model) -> Option<Differences> {
    let (basis, names) = (start.basis.as_ref()?, model.names());
    let is_prefix = |old: &[String], old_count: usize, new: &[String], count: usize| {
        old_count <= count && new.get(..old_count.min(new.len())) == Some(old)
    };
    let (m, n) = (basis.rows.len(), basis.columns.len());
    if !is_prefix(&start.names.columns, n, &names.columns, model.column_count())
        || !is_prefix(&start.names.rows, m, &names.rows, model.row_count())
    {
        return None;
    }
    let mut differences = Differences::default();
    differences.shared = m + n;
    differences.new.extend((n..model.column_count()).map(Variable::Column));
    differences.new.extend((m..model.row_count()).map(Variable::Row));
    Some(differences).filter(|differences| !differences.is_unrelated())
}

/// Makes `start` that of a `solution` of the grown `model`. So few iterations away, the old iterate is
/// as good as a new one.
pub fn advance(start: &mut Start, model: &Model, solution: &Solution) {
    let (own, names) = (&mut start.names, model.names());
    own.model.clone_from(&names.model);
    own.objective.clone_from(&names.objective);
    own.columns.extend_from_slice(&names.columns[own.columns.len()..]);
    own.rows.extend_from_slice(&names.rows[own.rows.len()..]);
    (start.basis, start.is_unfinished) = (Some(solution.basis.clone()), false);
    start.point = Some(Point::new(solution.values.clone(), solution.duals.clone()));
    if let Some(Point { values, duals, .. }) = &mut start.iterate {
        values.truncate(model.column_count());
        values.extend(model.column_bounds()[values.len()..].iter().map(|it| it.clamp(0.0)));
        duals.resize(model.row_count(), 0.0);
    }
}
