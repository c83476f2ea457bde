//! `actipm-lp` as released.

use std::borrow::Cow;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{Index, IndexMut};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use actipm_lp::{
    Basis, BasisStatus, Bounds, Certificate, CooMatrix, CscMatrix, DVector, Halt, Limits, Model,
    ModelError, Names, NoOptimum, Origin, Sense, Side, Solution, StandardForm, Standardized,
    TOLERANCE, Variable, Violations, sparse,
};

aliases! {
    DVector<f64> = nalgebra::DVector<f64>;
    CooMatrix<f64> = nalgebra_sparse::CooMatrix<f64>;
    CscMatrix<f64> = nalgebra_sparse::CscMatrix<f64>;
}

literals! {
    Bounds { lower: f64, upper: f64 }
}

fields! {
    Basis { columns: Vec<BasisStatus>, rows: Vec<BasisStatus> }
    Names { model: String, objective: String, columns: Vec<String>, rows: Vec<String> }
    Solution {
        objective: f64, values: Vec<f64>, activities: Vec<f64>, duals: Vec<f64>,
        reduced_costs: Vec<f64>, basis: Basis
    }
    Violations { primal: f64, dual: f64 }
}

variants! {
    closed BasisStatus { Basic, AtLower, AtUpper, Free }
    closed Side { Lower, Upper }
    open Certificate {
        CrossedBounds(Variable), DualRay(Vec<f64>),
        PrimalRay { point: Vec<f64>, direction: Vec<f64> }
    }
    closed Halt { TimeLimit, Interrupted }
    open ModelError {
        Length { what: &'static str, expected: usize, found: usize },
        Cost { column: usize, value: f64 }, Entry { row: usize, column: usize, value: f64 },
        ColumnBounds { column: usize, bounds: Bounds }, RowBounds { row: usize, bounds: Bounds },
        Offset(f64)
    }
    closed Sense { Minimize, Maximize }
    closed Variable { Column(usize), Row(usize) }
    open NoOptimum { Infeasible(String), UnboundedColumn(String) }
    closed Origin { Bound(Variable, Side), FreePart(usize) }
}

traits! {
    sparse::ColumnBuilder, Standardized: [Clone + Debug + Send + Sync];
    Basis:
        [Clone + Debug + Default + Eq + Index<Variable, Output = BasisStatus> + IndexMut<Variable>
        + Send + Sync];
    BasisStatus, Side, Variable: [Copy + Debug + Eq + Hash + Send + Sync];
    Certificate, Model, Solution, StandardForm: [Clone + Debug + PartialEq + Send + Sync];
    Halt, Origin: [Copy + Debug + Eq + Send + Sync];
    Limits: [Clone + Debug + Default + Send + Sync];
    Bounds: [Copy + Debug + PartialEq + Send + Sync];
    ModelError: [Clone + PartialEq + std::error::Error + Send + Sync];
    Names: [Clone + Debug + Default + Eq + Send + Sync];
    Sense: [Copy + Debug + Default + Eq + Send + Sync];
    Violations: [Copy + Debug + Default + PartialEq + Send + Sync];
    NoOptimum: [Clone + Eq + std::error::Error + Send + Sync];
}

values! {
    sparse::column: fn(&CscMatrix<f64>, usize) -> (&[usize], &[f64]);
    sparse::column_dot: fn(&CscMatrix<f64>, usize, &[f64]) -> f64;
    sparse::add_column: fn(&CscMatrix<f64>, usize, f64, &mut [f64]);
    sparse::product: fn(&CscMatrix<f64>, &[f64]) -> Vec<f64>;
    sparse::ColumnBuilder::with_capacity: fn(usize) -> sparse::ColumnBuilder;
    sparse::ColumnBuilder::finish: fn(sparse::ColumnBuilder, usize) -> CscMatrix<f64>;
    Basis::new: fn(Vec<BasisStatus>, Vec<BasisStatus>) -> Basis;
    Basis::basic_count: fn(&Basis) -> usize;
    BasisStatus::nearest: fn(Bounds, f64) -> BasisStatus;
    BasisStatus::value: fn(BasisStatus, Bounds) -> Option<f64>;
    Side::of: fn(BasisStatus) -> Option<Side>;
    Side::status: fn(Side) -> BasisStatus;
    Side::flipped_if: fn(Side, bool) -> Side;
    Certificate::crossed_bounds: fn(&Model) -> Option<Certificate>;
    Certificate::proves: fn(&Certificate, &Model) -> bool;
    Limits::new: fn(Option<Duration>, Option<Arc<AtomicBool>>) -> Limits;
    Limits::remaining: fn(&Limits) -> Option<Duration>;
    Limits::interrupt: fn(&Limits) -> Option<&Arc<AtomicBool>>;
    Limits::check: fn(&Limits) -> Result<(), Halt>;
    Bounds::NONNEGATIVE: Bounds;
    Bounds::FREE: Bounds;
    Bounds::INFINITE_FROM: f64;
    Bounds::is_fixed: fn(Bounds) -> bool;
    Bounds::is_free: fn(Bounds) -> bool;
    Bounds::violation: fn(Bounds, f64) -> f64;
    Bounds::scaled: fn(Bounds, f64) -> Bounds;
    Bounds::divided: fn(Bounds, f64) -> Bounds;
    Bounds::shifted: fn(Bounds, f64) -> Bounds;
    Model::new:
        fn(CscMatrix<f64>, Vec<f64>, Vec<Bounds>, Vec<Bounds>) -> Result<Model, ModelError>;
    Model::with_sense: fn(Model, Sense) -> Model;
    Model::with_offset: fn(Model, f64) -> Result<Model, ModelError>;
    Model::with_names: fn(Model, Names) -> Result<Model, ModelError>;
    Model::row_count: fn(&Model) -> usize;
    Model::column_count: fn(&Model) -> usize;
    Model::matrix: fn(&Model) -> &CscMatrix<f64>;
    Model::costs: fn(&Model) -> &[f64];
    Model::column_bounds: fn(&Model) -> &[Bounds];
    Model::row_bounds: fn(&Model) -> &[Bounds];
    Model::sense: fn(&Model) -> Sense;
    Model::offset: fn(&Model) -> f64;
    Model::names: fn(&Model) -> &Names;
    Model::column_name: fn(&Model, usize) -> Cow<'_, str>;
    Model::row_name: fn(&Model, usize) -> Cow<'_, str>;
    Model::describe: fn(&Model, Variable) -> String;
    Model::objective: fn(&Model, &[f64]) -> f64;
    Names::new: fn(Vec<String>, Vec<String>) -> Names;
    Sense::sign: fn(Sense) -> f64;
    Solution::new: fn(&Model, Vec<f64>, Vec<f64>, Basis) -> Solution;
    Solution::violations: fn(&Solution, &Model) -> Violations;
    TOLERANCE: f64;
    Violations::is_optimal: fn(&Violations) -> bool;
    StandardForm::new:
        fn(CscMatrix<f64>, DVector<f64>, DVector<f64>) -> Result<StandardForm, ModelError>;
    StandardForm::row_count: fn(&StandardForm) -> usize;
    StandardForm::column_count: fn(&StandardForm) -> usize;
    StandardForm::matrix: fn(&StandardForm) -> &CscMatrix<f64>;
    StandardForm::rhs: fn(&StandardForm) -> &DVector<f64>;
    StandardForm::costs: fn(&StandardForm) -> &DVector<f64>;
    StandardForm::perturbed: fn(&StandardForm, &DVector<f64>) -> StandardForm;
    StandardForm::to_model: fn(&StandardForm) -> Result<Model, ModelError>;
    StandardForm::basis: fn(&StandardForm, &[usize]) -> Basis;
    Standardized::new: fn(&Model) -> Result<Standardized, NoOptimum>;
    Standardized::form: fn(&Standardized) -> &StandardForm;
    Standardized::origins: fn(&Standardized) -> &[Origin];
    Standardized::settled: fn(&Standardized) -> &[(Variable, f64)];
    Standardized::offset: fn(&Standardized) -> f64;
    Standardized::basis: fn(&Standardized, &[usize]) -> Basis;
    Standardized::drop_rows: fn(&mut Standardized, &[usize]);
}

calls! {
    [fn f] sparse::entries[
        a: &CscMatrix<f64>, b: usize
    ] -> impl Iterator<Item = (usize, f64)> + Clone + '_;
    [fn f] sparse::largest_magnitude[a: impl IntoIterator<Item = f64>] -> f64;
    [fn f] sparse::ColumnBuilder::push[
        a: &mut sparse::ColumnBuilder, b: impl IntoIterator<Item = (usize, f64)>
    ] -> ();
    [const fn f] Bounds::new[a: f64, b: f64] -> Bounds;
    [const fn f] Bounds::at_least[a: f64] -> Bounds;
    [const fn f] Bounds::at_most[a: f64] -> Bounds;
    [const fn f] Bounds::fixed[a: f64] -> Bounds;
}
