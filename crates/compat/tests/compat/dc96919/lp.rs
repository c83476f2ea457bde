//! What `actipm-lp` gained.

use std::fmt::{Debug, Display};

use actipm_lp::{
    Accuracy, Basis, Bounds, Certificate, Differences, Extreme, InteriorSolution, Model,
    ModelError, Names, Point, RangeWarning, Scaling, Side, Solution, Standardized, Start,
    Tolerances, Units, Variable, Violations, range_warnings,
};

fields! {
    Accuracy { primal: f64, dual: f64, relative: f64, gap: f64 }
    InteriorSolution {
        objective: f64, values: Vec<f64>, activities: Vec<f64>, duals: Vec<f64>,
        reduced_costs: Vec<f64>, accuracy: Accuracy
    }
    Point { values: Vec<f64>, duals: Vec<f64> }
    Tolerances { feasibility: f64, gap: f64 }
    Violations { relative: f64 }
    RangeWarning { extreme: Extreme, variable: Variable, smallest: f64, largest: f64, count: usize }
    Differences {
        shared: usize, new: Vec<Variable>, gone_columns: Vec<String>, gone_rows: Vec<String>
    }
    Start { names: Names, basis: Option<Basis>, point: Option<Point>, iterate: Option<Point> }
}

variants! {
    open ModelError { Index { what: &'static str, index: usize, count: usize } }
    open Extreme { WideRow, WideColumn, LargeRow, SmallRow, WideCosts, LargeBound }
    open Units { Natural, GivenIfSound }
}

traits! {
    Accuracy, Tolerances: [Copy + Debug + Default + PartialEq + Send + Sync];
    InteriorSolution: [Clone + Debug + PartialEq + Send + Sync];
    Point, Start: [Clone + Debug + Default + PartialEq + Send + Sync];
    Extreme, Units: [Copy + Debug + Eq + Send + Sync];
    RangeWarning: [Clone + Debug + Display + PartialEq + Send + Sync];
    Scaling: [Clone + Debug + Send + Sync];
    Differences: [Clone + Debug + Default + Eq + Send + Sync];
}

values! {
    Bounds::clamp: fn(Bounds, f64) -> f64;
    Bounds::side: fn(Bounds, Side) -> f64;
    Bounds::recession: fn(Bounds) -> Bounds;
    Bounds::dual_signs: fn(Bounds) -> Bounds;
    Certificate::from_dual_ray: fn(&Model, Vec<f64>) -> Option<Certificate>;
    Certificate::improving_direction: fn(&Model, Vec<f64>) -> Option<Vec<f64>>;
    Certificate::feasible_point: fn(&Model, Vec<f64>) -> Option<Vec<f64>>;
    Certificate::is_beyond_doubt: fn(&Certificate, &Model) -> bool;
    Certificate::margin: fn(&Certificate, &Model) -> f64;
    Accuracy::meets: fn(&Accuracy, Tolerances) -> bool;
    InteriorSolution::new: fn(&Model, &Scaling, Point) -> InteriorSolution;
    Point::new: fn(Vec<f64>, Vec<f64>) -> Point;
    Tolerances::new: fn(f64, f64) -> Tolerances;
    Tolerances::gap_scale: fn(f64, f64, f64) -> f64;
    Model::set_cost: fn(&mut Model, usize, f64) -> Result<(), ModelError>;
    Model::set_bounds: fn(&mut Model, Variable, Bounds) -> Result<(), ModelError>;
    Model::set_entries: fn(&mut Model, &[(usize, usize, f64)]) -> Result<(), ModelError>;
    Model::add_column:
        fn(&mut Model, Option<&str>, f64, Bounds, &[(usize, f64)]) -> Result<usize, ModelError>;
    Model::add_row:
        fn(&mut Model, Option<&str>, Bounds, &[(usize, f64)]) -> Result<usize, ModelError>;
    Model::bounds: fn(&Model, Variable) -> Bounds;
    Model::position: fn(&Model, Variable) -> usize;
    Violations::is_accurate: fn(&Violations) -> bool;
    Violations::is_beyond_doubt: fn(&Violations) -> bool;
    range_warnings: fn(&Model) -> Vec<RangeWarning>;
    Scaling::FAR: f64;
    Scaling::new: fn(&Model) -> Scaling;
    Scaling::rough: fn(&Model, Units) -> Scaling;
    Scaling::restricted: fn(&Scaling, &[usize], &[usize]) -> Scaling;
    Scaling::completed: fn(Scaling, &Model) -> Scaling;
    Scaling::rounded: fn(&Scaling) -> Scaling;
    Scaling::rows: fn(&Scaling) -> &[f64];
    Scaling::columns: fn(&Scaling) -> &[f64];
    Scaling::objective: fn(&Scaling) -> f64;
    Scaling::apply: fn(&Scaling, &Model) -> Result<Model, ModelError>;
    Scaling::restore_values: fn(&Scaling, &[f64]) -> Vec<f64>;
    Scaling::restore_duals: fn(&Scaling, &[f64]) -> Vec<f64>;
    Solution::cleaned: fn(&Solution, &Model) -> Solution;
    Standardized::model_rows: fn(&Standardized) -> &[usize];
    Differences::is_unrelated: fn(&Differences) -> bool;
    Start::new: fn(Names, Option<Basis>, Option<Point>) -> Start;
    Start::with_iterate: fn(Start, Option<Point>) -> Start;
    Start::of_solution: fn(&Model, &Solution) -> Start;
    Start::matched: fn(&Start, &Model) -> (Start, Differences);
}

calls! {
    [fn f] Model::variables[a: &Model] -> impl Iterator<Item = Variable> + Clone + use<>;
    [fn f] Scaling::units[a: &Scaling] -> impl Iterator<Item = f64> + '_;
}
