//! A point of the original model, carried through the reductions: the reverse of postsolve.

use actipm_lp::Point;

use crate::Presolved;
use crate::stack::Reduction;

impl Presolved {
    /// The reduced model's point for one of the original, whose y is that of a minimisation.
    pub(crate) fn reduce_point(&self, Point { values: mut x, duals: mut y, .. }: Point) -> Point {
        for reduction in &self.stack.reductions {
            match *reduction {
                Reduction::SlackColumn { row, entry, cost, .. } => y[row] -= cost / entry,
                Reduction::ParallelRow { kept, row, ratio, .. } => y[kept] += ratio * y[row],
                Reduction::ParallelColumn { kept, column, ratio, .. } => {
                    x[kept] += ratio * x[column]
                }
                // What these remove has no share in the values and duals that are left.
                Reduction::FixedColumn { .. }
                | Reduction::SingletonRow { .. }
                | Reduction::ForcingRow { .. }
                | Reduction::ForcingColumn { .. }
                | Reduction::BoundRow { .. }
                | Reduction::MovedBounds { .. }
                | Reduction::Substituted { .. } => {}
            }
        }
        let kept = |all: &[f64], places: &[usize]| places.iter().map(|&k| all[k]).collect();
        Point::new(kept(&x, &self.columns), kept(&y, &self.rows))
    }
}
