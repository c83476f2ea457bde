//! A light presolve for LPs and convex QPs, and the postsolve of vertices, interior points and rays.
//!
//! It makes only the reductions that cost about one pass over the matrix, and none depends on the
//! model's units. It never judges a model: on signs that there is no optimum it stops, and hands
//! over a ray for the caller to check.

mod activity;
mod binding;
mod columns;
mod evidence;
mod forcing_column;
mod forward;
mod implied_bounds;
mod matrix;
mod parallel;
mod parameters;
mod postsolve;
mod preparation;
mod prepared;
mod quadratic;
mod rows;
mod stack;
mod substitution;
mod tolerance;
mod work;

use actipm_lp::{Model, Scaling, Units};
pub use evidence::Evidence;
#[doc(hidden)]
pub use implied_bounds::without_implied_bounds;
pub use postsolve::Fate;
#[doc(hidden)]
pub use preparation::{FarBounds, Preparation, Reductions};
pub use prepared::{Factors, Prepared};

use crate::parameters::WORTH_ANOTHER_ROUND;
use crate::stack::PostsolveStack;
use crate::work::Work;

/// The model looks infeasible or unbounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoOptimumSuspected;

type Outcome = Result<(), Evidence>;

/// A smaller model with the same optimum, and the way back.
pub struct Presolved {
    reduced: Model,
    /// The rows and columns of the original.
    shape: (usize, usize),
    /// The original index of each row and column that is left.
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// The original's rough scaling.
    scaling: Scaling,
    stack: PostsolveStack,
}

impl Presolved {
    /// Reduces `model`, none of whose bounds may cross.
    pub fn new(model: &Model) -> Result<Self, NoOptimumSuspected> {
        Self::or_evidence(model, Units::GivenIfSound).map_err(|_| NoOptimumSuspected)
    }

    /// As [`Self::new`], with the reason for a suspicion.
    pub fn or_evidence(model: &Model, units: Units) -> Result<Self, Evidence> {
        let mut work = Work::new(model, units);
        work.reduce()?;
        let before = work.size();
        work.merge_parallel_lines()?;
        if work.has_shrunk_from(before) { work.reduce() } else { work.reduce_rows() }?;
        // So that an LP with no rows left has no columns either.
        work.fix_empty_columns()?;
        work.finish()
    }

    /// The whole of `model` as a minimisation, with nothing removed.
    pub fn unreduced(model: &Model) -> Result<Self, Evidence> {
        Work::new(model, Units::Natural).finish()
    }

    /// Roughly the natural unit of each original column, then of each row.
    pub fn units(&self) -> impl Iterator<Item = f64> + '_ {
        self.scaling.units()
    }

    /// The reduced model: a minimisation of the original objective times its sense's sign.
    pub fn model(&self) -> &Model {
        &self.reduced
    }
}

impl Work<'_> {
    fn reduce(&mut self) -> Outcome {
        loop {
            let before = self.size();
            self.reduce_rows()?;
            self.reduce_columns()?;
            self.substitute_columns()?;
            self.substitute_through_inequalities()?;
            if !self.has_shrunk_from(before) {
                return self.reduce_rows();
            }
        }
    }

    /// Whether enough has gone since there were `before` rows and columns to try another round.
    fn has_shrunk_from(&self, before: usize) -> bool {
        (before - self.size()) as f64 > WORTH_ANOTHER_ROUND * self.size() as f64
    }
}
