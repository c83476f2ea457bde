//! What the large-scale method tells its caller.

use actipm_linalg::cost;
use actipm_lp::Model;

/// How near an iterate is to optimal, for the model's objective times its sense's sign.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Steps taken.
    pub iteration: usize,
    /// The primal objective.
    pub primal_objective: f64,
    /// The dual objective.
    pub dual_objective: f64,
    /// The largest primal residual, each over 1 + its right-hand side + the mean size of x. An entry
    /// far above the others is capped in that mean, and excuses only the rounding in its own rows.
    pub primal_residual: f64,
    /// The largest dual residual, each over 1 + its own cost + the mean size of y, likewise.
    pub dual_residual: f64,
    /// The mean complementary product.
    pub mu: f64,
    /// The larger of the objectives' difference and the sum of the complementary products,
    /// over 1 + the primal objective's size, with or without its constant, whichever is less.
    pub gap: f64,
    /// The sum of the complementary products alone, on the scale of the gap.
    pub complementarity: f64,
    /// Whether the step that led here left out of its factor what is predicted not to matter.
    pub is_thinned: bool,
}

impl Progress {
    /// The largest of the gap and the two residuals.
    pub fn error(&self) -> f64 {
        self.gap.max(self.primal_residual).max(self.dual_residual)
    }
}

/// The size of the factor that the symbolic analysis found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FactorSize {
    /// The entries stored.
    pub entries: usize,
    /// The floating-point operations of one factorisation.
    pub flops: f64,
    /// Those over the operations on its critical path: the most that any number of threads could
    /// gain. It is worked out only for a run on several.
    pub parallelism: Option<f64>,
}

/// The counted work of an iteration on `model`, with that of its `factor` if that is known.
pub fn iteration_work(model: &Model, factor: Option<FactorSize>) -> f64 {
    let lines = model.row_count() + model.column_count();
    cost::IPM_ITERATION.of(model.matrix().nnz() as f64, lines as f64)
        + factor.map_or(0.0, |it| cost::factor(it.flops, it.entries as f64))
}
