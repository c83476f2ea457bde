//! The choice of a reduction and an ordering, kept for the next matrix of the same pattern.

use std::sync::Arc;

use crate::IpmError;
use crate::columns::Columns;
use crate::hessian::Coupling;
use crate::kkt::Plan;

struct Kept {
    row_count: usize,
    offsets: Vec<u32>,
    rows: Vec<u32>,
    coupling: Option<Arc<Coupling>>,
    plan: Plan,
}

/// The last ordering that was found, if any.
#[derive(Default)]
pub struct Analysis {
    kept: Option<Kept>,
    was_reused: bool,
}

impl Analysis {
    /// Whether the last matrix had the pattern of the one before, and took its ordering.
    pub fn was_reused(&self) -> bool {
        self.was_reused
    }

    /// The kept plan if it fits `a` and `coupling`; otherwise the one that `find` gives, which is then kept.
    pub(super) fn plan(
        &mut self,
        a: &Columns,
        coupling: Option<&Arc<Coupling>>,
        find: impl FnOnce() -> Result<Plan, IpmError>,
    ) -> Result<Plan, IpmError> {
        let fits =
            |it: &Kept| it.row_count == a.row_count && it.offsets == a.offsets && it.rows == a.rows;
        let couples_alike = |it: &Kept| match (&it.coupling, coupling) {
            (Some(old), Some(new)) => old.has_pattern_of(new),
            (old, new) => old.is_none() && new.is_none(),
        };
        let kept = self.kept.take().filter(fits).filter(couples_alike);
        self.was_reused = kept.is_some();
        let kept = match kept {
            Some(kept) => kept,
            None => {
                let (offsets, rows) = (a.offsets.clone(), a.rows.clone());
                Kept {
                    row_count: a.row_count,
                    offsets,
                    rows,
                    coupling: coupling.cloned(),
                    plan: find()?,
                }
            }
        };
        Ok(self.kept.insert(kept).plan.clone())
    }
}
