//! What `actipm-presolve` gained.

use std::fmt::Debug;

use actipm_lp::{Model, Point, Side, Solution, Units, Variable};
use actipm_presolve::{Evidence, Factors, Fate, Prepared, Presolved};

variants! {
    open Evidence { DualRay(Vec<f64>), Direction(Vec<f64>), Overflow }
    closed Fate { Kept(Variable, Side), Active, Inactive, Implied, Dominated(usize, Side) }
    open Factors { Exact, PowersOfTwo }
}

traits! {
    Evidence: [Clone + Debug + PartialEq + Send + Sync];
    Fate, Factors: [Copy + Debug + Eq + Send + Sync];
    Prepared: [Send + Sync];
}

values! {
    Prepared::new: fn(&Model, Presolved, Factors) -> Result<Prepared, Evidence>;
    Prepared::model: fn(&Prepared) -> &Model;
    Prepared::presolved: fn(&Prepared) -> &Presolved;
    Prepared::without_far_bounds: fn(&Prepared) -> Option<Model>;
    Prepared::restore_objective: fn(&Prepared, f64) -> f64;
    Prepared::restore: fn(&Prepared, &Model, Solution) -> Solution;
    Prepared::reduce_point: fn(&Prepared, &Model, Point) -> Point;
    Prepared::restore_point: fn(&Prepared, &Model, &[f64], &[f64]) -> Point;
    Prepared::restore_values: fn(&Prepared, &[f64]) -> Vec<f64>;
    Prepared::restore_duals: fn(&Prepared, &[f64]) -> Vec<f64>;
    Prepared::restore_direction: fn(&Prepared, &[f64]) -> Vec<f64>;
    Prepared::restore_dual_ray: fn(&Prepared, &[f64]) -> Vec<f64>;
    Presolved::fates: fn(&Presolved) -> Vec<[Fate; 2]>;
    Presolved::restore_values: fn(&Presolved, &[f64]) -> Vec<f64>;
    Presolved::restore_duals: fn(&Presolved, &[f64]) -> Vec<f64>;
    Presolved::restore_direction: fn(&Presolved, &[f64]) -> Vec<f64>;
    Presolved::restore_dual_ray: fn(&Presolved, &[f64]) -> Vec<f64>;
    Presolved::or_evidence: fn(&Model, Units) -> Result<Presolved, Evidence>;
    Presolved::unreduced: fn(&Model) -> Result<Presolved, Evidence>;
}

calls! {
    [fn f] Presolved::units[a: &Presolved] -> impl Iterator<Item = f64> + '_;
}
