//! A light LP presolve whose postsolve restores values, duals and the basis.
//!
//! It makes only the reductions that cost about one pass over the matrix, and never judges a
//! model: on signs that there is no optimum it stops, and leaves the proof to the simplex method.

mod columns;
mod matrix;
mod parallel;
mod postsolve;
mod rows;
mod substitution;
mod work;

use actipm_lp::{Model, Solution};

use crate::postsolve::Trail;
use crate::work::Work;

/// Rounds stop once one removes less than this share of what is left.
const WORTH_ANOTHER_ROUND: f64 = 0.01;

/// The model looks infeasible or unbounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoOptimumSuspected;

type Outcome = Result<(), NoOptimumSuspected>;

/// A smaller model with the same optimum, and the way back.
pub struct Presolved {
    reduced: Model,
    rows: Vec<usize>,
    columns: Vec<usize>,
    trail: Trail,
}

impl Presolved {
    /// Reduces `model`, none of whose bounds may cross.
    pub fn new(model: &Model) -> Result<Self, NoOptimumSuspected> {
        let mut work = Work::new(model);
        work.reduce()?;
        if work.merge_parallel_lines()? {
            work.reduce()?;
        }
        // So that a model with no rows left has no columns either.
        work.fix_empty_columns()?;
        work.finish()
    }

    /// The reduced model: a minimisation of the original objective times its sense's sign.
    pub fn model(&self) -> &Model {
        &self.reduced
    }

    /// The basic solution of `original` that a basic solution of the reduced model stands for.
    /// It is optimal if that one is.
    pub fn restore(&self, original: &Model, reduced: &Solution) -> Solution {
        self.trail.undo(original, &self.rows, &self.columns, reduced)
    }
}

impl Work {
    fn reduce(&mut self) -> Outcome {
        loop {
            let before = self.size();
            self.reduce_rows()?;
            self.reduce_columns()?;
            self.substitute_columns()?;
            if (before - self.size()) as f64 <= WORTH_ANOTHER_ROUND * self.size() as f64 {
                return self.reduce_rows();
            }
        }
    }
}
