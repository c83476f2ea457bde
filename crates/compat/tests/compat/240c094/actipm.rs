//! What `actipm` gained.

use actipm::{
    ActiveSet, ActiveSetSolution, ActualSet, Adjusted, Adjustment, BoundStatus, BuildError,
    ModelBuilder, SimplexFirst, Strictness, UnboundedRay,
};
use actipm_lp::{Limits, Model};
use actipm_predict::Error;

aliases! {
    ActiveSet = actipm_lp::ActiveSet;
    ActiveSetSolution = actipm_lp::ActiveSetSolution;
    Adjusted = actipm_lp::Adjusted;
    Adjustment = actipm_lp::Adjustment;
    BoundStatus = actipm_lp::BoundStatus;
    Strictness = actipm_lp::Strictness;
    SimplexFirst = actipm_solver::SimplexFirst;
    UnboundedRay = actipm_solver::UnboundedRay;
}

variants! {
    open BuildError { OutsideHessian { row: usize, column: usize, columns: usize } }
}

values! {
    ModelBuilder::hessian_triplets: fn(ModelBuilder, &[usize], &[usize], &[f64]) -> ModelBuilder;
    ModelBuilder::hessian_compressed: fn(ModelBuilder, &[usize], &[usize], &[f64]) -> ModelBuilder;
    ActualSet::of_qp: fn(&Model, &Limits) -> Result<ActualSet, Error>;
}
