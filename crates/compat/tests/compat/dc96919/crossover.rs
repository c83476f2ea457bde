//! What `actipm-crossover` gained.

use std::fmt::Debug;

use actipm_crossover::{
    Budget, Crossover, CrossoverError, Estimate, Ranging, Resumed, cross_over_within, improve,
    kernel_share, ranging,
};
use actipm_lp::{Basis, Bounds, Limits, Model};

fields! {
    Crossover { iterations_left: usize, primal_infeasibility: f64, dual_infeasibility: f64 }
    Ranging { costs: Vec<Bounds>, lower_sides: Vec<Bounds>, upper_sides: Vec<Bounds> }
}

variants! {
    open CrossoverError { OverBudget }
}

traits! {
    Budget: [Copy + Debug + Send + Sync];
    Ranging: [Clone + Debug + PartialEq + Send + Sync];
}

values! {
    kernel_share: fn(&Model, &Estimate) -> f64;
    Budget::steps: fn(usize) -> Budget;
    Budget::and_work: fn(Budget, f64) -> Budget;
    Budget::and_pushes: fn(Budget, f64) -> Budget;
    cross_over_within: fn(&Model, Estimate, Budget, &Limits) -> Result<Crossover, CrossoverError>;
    ranging: fn(&Model, &Basis, &Limits) -> Result<Ranging, CrossoverError>;
    improve: fn(&Model, &Basis, usize, &Limits) -> Result<Crossover, CrossoverError>;
}

calls! {
    [fn f<'a>] Resumed::new[a: &'a Model, b: &Basis] -> Result<Resumed<'a>, CrossoverError>;
    [fn f<'a>] Resumed::violation_counts[a: &mut Resumed<'a>] -> Result<[usize; 2], CrossoverError>;
    [fn f<'a>] Resumed::improve[
        a: Resumed<'a>, b: usize, c: &Limits
    ] -> Result<Crossover, CrossoverError>;
}
