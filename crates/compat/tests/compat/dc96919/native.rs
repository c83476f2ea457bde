//! What `actipm-native` gained.

use std::fmt::Debug;
use std::path::Path;

use actipm_lp::{Basis, Bounds, Halt, Limits, Model, ModelError, Solution};
use actipm_native::{
    Algorithm, BasisFactor, FactorError, Highs, HighsError, PackedColumns, Pivot, Run, RunStatus,
    Setting, SparseView, nested_dissection, version,
};

literals! {
    Pivot { row: usize, column: usize }
}

fields! {
    Run { status: RunStatus, objective: f64, simplex_iterations: usize, ipm_iterations: usize }
}

variants! {
    open HighsError {
        Option(&'static str), Call(&'static str), NotOptimal(RunStatus),
        OutOfRange { row: String, column: String, value: f64 }, Model(ModelError)
    }
    open RunStatus {
        Optimal, Infeasible, Unbounded, UnboundedOrInfeasible, Halted(Halt), IterationLimit, Failed
    }
    open Algorithm { DualSimplex, PrimalSimplex, IpxWithCrossover, IpxInterior }
    open Setting {
        Algorithm(Algorithm), NoPresolve, Devex, NoScaling, Tolerance(f64), IterationLimit(u32),
        CallersThread
    }
}

traits! {
    FactorError: [Copy + Eq + std::error::Error + Send + Sync];
    PackedColumns: [Clone + Debug + Default + Send + Sync];
    Pivot, RunStatus, Algorithm: [Copy + Debug + Eq + Send + Sync];
    SparseView<'static>: [Copy + Send + Sync];
    HighsError: [Clone + From<ModelError> + PartialEq + std::error::Error + Send + Sync];
    Run, Setting: [Copy + Debug + PartialEq + Send + Sync];
}

values! {
    BasisFactor::new: fn(usize) -> Result<BasisFactor, FactorError>;
    BasisFactor::factor:
        fn(&mut BasisFactor, &PackedColumns, f64) -> Result<Vec<Pivot>, FactorError>;
    BasisFactor::solve: fn(&mut BasisFactor, &mut [f64]) -> Result<(), FactorError>;
    BasisFactor::solve_transposed: fn(&mut BasisFactor, &mut [f64]) -> Result<(), FactorError>;
    BasisFactor::leaving: fn(&mut BasisFactor, usize) -> Result<SparseView<'_>, FactorError>;
    BasisFactor::mark_leaving: fn(&mut BasisFactor, usize) -> Result<(), FactorError>;
    BasisFactor::update: fn(&mut BasisFactor, f64) -> Result<(), FactorError>;
    BasisFactor::work: fn(&BasisFactor) -> f64;
    BasisFactor::is_stale: fn(&BasisFactor) -> bool;
    PackedColumns::clear: fn(&mut PackedColumns);
    nested_dissection: fn(&[u32], &[u32]) -> Option<Vec<u32>>;
    Highs::run: fn(&mut Highs) -> Run;
    Highs::values_and_duals: fn(&mut Highs) -> (Vec<f64>, Vec<f64>);
    Highs::solution: fn(&mut Highs, &Model) -> Solution;
    Highs::dual_ray: fn(&mut Highs) -> Option<Vec<f64>>;
    Highs::primal_ray: fn(&mut Highs) -> Option<Vec<f64>>;
    Highs::ranging: fn(&mut Highs) -> Result<[Vec<Bounds>; 2], HighsError>;
    Highs::new: fn(&Model) -> Result<Highs, HighsError>;
    Highs::model: fn(&mut Highs) -> Result<Model, HighsError>;
    Highs::basis: fn(&mut Highs) -> Basis;
    version: fn() -> String;
}

calls! {
    [fn f] BasisFactor::entering[
        a: &mut BasisFactor, b: impl IntoIterator<Item = (usize, f64)>
    ] -> Result<SparseView<'_>, FactorError>;
    [fn f] BasisFactor::mark_entering[
        a: &mut BasisFactor, b: impl IntoIterator<Item = (usize, f64)>
    ] -> Result<(), FactorError>;
    [fn f] PackedColumns::push[
        a: &mut PackedColumns, b: impl IntoIterator<Item = (usize, f64)>
    ] -> ();
    [fn f<'a>] SparseView::entries[
        a: SparseView<'a>
    ] -> impl Iterator<Item = (usize, f64)> + Clone + 'a;
    [fn f<'s>] Highs::limit[a: &'s mut Highs, b: &Limits] -> Result<&'s mut Highs, HighsError>;
    [fn f<'s>] Highs::configure[
        a: &'s mut Highs, b: &[Setting]
    ] -> Result<&'s mut Highs, HighsError>;
    [fn f] Highs::built_by[
        a: &Model, b: impl FnOnce() -> Result<highs::Model, HighsError>
    ] -> Result<Highs, HighsError>;
    [fn f] Highs::read[a: impl AsRef<Path>] -> Result<Highs, HighsError>;
    [fn f<'s>] Highs::set_basis[a: &'s mut Highs, b: &Basis] -> Result<&'s mut Highs, HighsError>;
    [fn f] Highs::read_basis[a: &mut Highs, b: impl AsRef<Path>] -> Result<&mut Highs, HighsError>;
}
