//! Restoring x.

use actipm_lp::{Basis, BasisStatus, Bounds, Side};

use super::Kind;
use crate::stack::{PostsolveStack, Reduction, ReleasedRow};

/// A variable `sum = u + ratio · v`, with u within `first` and v within `second`.
struct Merged {
    sum: f64,
    first: Bounds,
    second: Bounds,
    ratio: f64,
}

impl Merged {
    /// v and the statuses of u and v, with as many of them basic as `sum` was.
    fn at_vertex(&self, status: BasisStatus) -> (f64, (BasisStatus, BasisStatus)) {
        let Self { sum, first, second, ratio } = *self;
        let at = |status: BasisStatus, bounds| status.value(bounds).unwrap_or(0.0);
        if let Some(side) = Side::of(status) {
            let status_of_second = side.flipped_if(ratio < 0.0).status();
            return (at(status_of_second, second), (status, status_of_second));
        }
        // v at a bound if u can take up the rest; otherwise, and always for a fixed u, the reverse.
        let resting = BasisStatus::nearest(second, 0.0);
        let rest = sum - ratio * at(resting, second);
        if first.violation(rest) == 0.0 && !first.is_fixed() {
            return (at(resting, second), (status, resting));
        }
        let status_of_first = BasisStatus::nearest(first, rest);
        ((sum - at(status_of_first, first)) / ratio, (status_of_first, status))
    }

    /// The v that keeps both off their bounds, or for a ray the shortest.
    fn inside(&self, kind: Kind) -> f64 {
        let cone = |bounds: Bounds| if kind == Kind::Ray { bounds.recession() } else { bounds };
        let (first, second) = (cone(self.first), cone(self.second));
        let by_first = first.scaled(-1.0).shifted(self.sum).divided(self.ratio);
        let (lower, upper) = (by_first.clamp(second.lower), by_first.clamp(second.upper));
        let shortest = Bounds::new(lower, upper).clamp(0.0);
        // The room is measured by the variable's own size, so that a huge bound costs no digits.
        let room = kind.of(shortest.abs().max((self.sum / self.ratio).abs()));
        0.5 * (lower.max(shortest - room) + upper.min(shortest + room))
    }
}

impl PostsolveStack {
    /// Completes `x`, which has the entries of the columns that are left.
    pub(crate) fn values(&self, kind: Kind, mut x: Vec<f64>) -> Vec<f64> {
        self.reductions
            .iter()
            .rev()
            .for_each(|reduction| self.undo_value(reduction, kind, &mut x, None));
        x
    }

    /// The tightest limit on this `side` of a forcing column, and the row that sets it, unless its own
    /// `bound` does.
    fn tightest<'a>(
        &self,
        kind: Kind,
        (side, bound): (Side, f64),
        rows: &'a [ReleasedRow],
        x: &[f64],
    ) -> (f64, Option<&'a ReleasedRow>) {
        let of = |limit: f64| if limit.is_finite() { kind.of(limit) } else { limit };
        let limits =
            rows.iter().map(|it| ((of(it.limit) - self.dot(it.others, x)) / it.entry, Some(it)));
        limits.fold((of(bound), None), |best, next| {
            let is_tighter = if side == Side::Lower { next.0 > best.0 } else { next.0 < best.0 };
            if is_tighter { next } else { best }
        })
    }

    /// With a basis, this also gives the statuses that depend on the values.
    pub(super) fn undo_value(
        &self,
        reduction: &Reduction,
        kind: Kind,
        x: &mut [f64],
        basis: Option<&mut Basis>,
    ) {
        match *reduction {
            Reduction::FixedColumn { column, value, .. } => x[column] = kind.of(value),
            Reduction::SlackColumn { row, column, entry, bounds, row_bounds, others, .. } => {
                // The row's other terms are `activity − entry · x`.
                let sum = self.dot(others, x);
                let merged = Merged { sum, first: row_bounds, second: bounds, ratio: -entry };
                match basis {
                    Some(Basis { rows, columns, .. }) => {
                        (x[column], (rows[row], columns[column])) = merged.at_vertex(rows[row]);
                    }
                    None => x[column] = merged.inside(kind),
                }
            }
            Reduction::ForcingColumn { column, side, bound, unit, ref rows } => {
                let (limit, holder) = self.tightest(kind, (side, bound), rows, x);
                let inwards = if side == Side::Lower { 1.0 } else { -1.0 };
                x[column] = match kind {
                    _ if limit.is_infinite() => 0.0,
                    Kind::Ray => inwards * (inwards * limit).max(0.0),
                    // A share of the value as room would compound along a chain of such columns.
                    Kind::Point if basis.is_none() => limit + inwards * unit,
                    Kind::Point => limit,
                };
                match (basis, holder) {
                    (Some(basis), Some(&ReleasedRow { row, entry, .. })) => {
                        basis.rows[row] = side.flipped_if(entry < 0.0).status();
                    }
                    (Some(basis), None) if bound.is_finite() => {
                        basis.columns[column] = side.status()
                    }
                    (Some(basis), None) => basis.columns[column] = BasisStatus::Free,
                    (None, _) => {}
                }
            }
            Reduction::Substituted { column, entry, rhs, others, .. } => {
                x[column] = (kind.of(rhs) - self.dot(others, x)) / entry;
            }
            Reduction::ParallelColumn { kept, column, ratio, kept_bounds, bounds } => {
                let merged = Merged { sum: x[kept], first: kept_bounds, second: bounds, ratio };
                match basis {
                    Some(Basis { columns, .. }) => {
                        (x[column], (columns[kept], columns[column])) =
                            merged.at_vertex(columns[kept]);
                    }
                    None => x[column] = merged.inside(kind),
                }
                x[kept] -= ratio * x[column];
            }
            Reduction::SingletonRow { .. }
            | Reduction::ForcingRow { .. }
            | Reduction::BoundRow { .. }
            | Reduction::MovedBounds { .. }
            | Reduction::ParallelRow { .. } => {}
        }
    }
}
