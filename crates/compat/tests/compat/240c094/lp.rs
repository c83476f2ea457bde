//! What `actipm-lp` gained.

use std::borrow::Cow;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{Index, IndexMut};

use actipm_lp::sparse::diagonal;
use actipm_lp::{
    Accuracy, ActiveSet, ActiveSetSolution, Adjusted, Adjustment, BoundStatus, CscMatrix, Model,
    ModelError, NoOptimum, Side, Strictness, Variable,
};

fields! {
    ActiveSet { columns: Vec<BoundStatus>, rows: Vec<BoundStatus> }
    ActiveSetSolution {
        objective: f64, values: Vec<f64>, activities: Vec<f64>, duals: Vec<f64>,
        reduced_costs: Vec<f64>, active_set: ActiveSet, accuracy: Accuracy
    }
    Adjustment { number: Adjusted, amount: f64 }
}

variants! {
    open BoundStatus { Inactive, AtLower, AtUpper }
    open ModelError {
        Hessian { row: usize, column: usize, value: f64 }, Asymmetric { row: usize, column: usize }
    }
    open Adjusted { Bound(Variable), Cost(usize) }
    open Strictness { Tolerant, Strict }
    open NoOptimum { Quadratic }
}

traits! {
    ActiveSet: [Clone + Debug + Default + Eq + Index<Variable> + IndexMut<Variable> + Send + Sync];
    ActiveSetSolution: [Clone + Debug + PartialEq + Send + Sync];
    BoundStatus, Adjusted: [Copy + Debug + Eq + Hash + Send + Sync];
    Adjustment: [Copy + Debug + PartialEq + Send + Sync];
    Strictness: [Copy + Debug + Default + Eq + Send + Sync];
}

values! {
    ActiveSet::new: fn(Vec<BoundStatus>, Vec<BoundStatus>) -> ActiveSet;
    BoundStatus::side: fn(BoundStatus) -> Option<Side>;
    BoundStatus::of: fn(Option<Side>) -> BoundStatus;
    Model::with_hessian: fn(Model, CscMatrix<f64>) -> Result<Model, ModelError>;
    Model::set_hessian_entries: fn(&mut Model, &[(usize, usize, f64)]) -> Result<(), ModelError>;
    Model::hessian: fn(&Model) -> Option<&CscMatrix<f64>>;
    Model::is_quadratic: fn(&Model) -> bool;
    Model::gradient: for<'a> fn(&'a Model, &[f64]) -> Cow<'a, [f64]>;
    Model::linear_part: fn(&Model) -> Model;
    Adjustment::warning: fn(&[Adjustment], &Model) -> Option<String>;
}

calls! {
    [fn f] diagonal[a: &CscMatrix<f64>] -> impl Iterator<Item = f64> + '_;
    [fn f] ActiveSet::bounds[a: &ActiveSet] -> impl Iterator<Item = (Variable, Side)> + '_;
    [const fn f] BoundStatus::name[a: BoundStatus] -> &'static str;
}
