//! `actipm-presolve` as released.

use std::fmt::Debug;

use actipm_lp::{Model, Solution};
use actipm_presolve::{NoOptimumSuspected, Presolved};

traits! {
    NoOptimumSuspected: [Copy + Debug + Eq + Send + Sync];
    Presolved: [Send + Sync];
}

values! {
    NoOptimumSuspected: NoOptimumSuspected;
    Presolved::new: fn(&Model) -> Result<Presolved, NoOptimumSuspected>;
    Presolved::model: fn(&Presolved) -> &Model;
    Presolved::restore: fn(&Presolved, &Model, &Solution) -> Solution;
}
