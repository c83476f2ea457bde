//! What `actipm-simplex` offers.

use std::fmt::Debug;

use actipm_linalg::BasisLu;
use actipm_lp::{Basis, Bounds, CscMatrix, Halt, Limits, Model, Point, Solution, Variable};
use actipm_simplex::{Budget, Ending, Failure, Infeasibilities, Simplex, Tableau, Vertex};

fields! {
    Infeasibilities {
        primal_count: usize, dual_count: usize, rough_count: usize, largest_primal: f64,
        largest_dual: f64
    }
    Vertex<'static> {
        bounds: &'static [Bounds], values: &'static [f64], duals: &'static [f64],
        tableau: &'static mut Tableau
    }
}

variants! {
    open Ending {
        Optimal, Infeasible { ray: Vec<f64> }, Unbounded { point: Vec<f64>, direction: Vec<f64> },
        OutOfBudget, Halted(Halt), Failed(Failure)
    }
    open Failure { CrossedBounds, Stalled, Unstable }
}

traits! {
    Infeasibilities: [Copy + Debug + Default + PartialEq + Send + Sync];
    Budget: [Copy + Debug + Send + Sync];
    Ending: [Clone + Debug + PartialEq + Send + Sync];
    Failure: [Copy + Eq + Send + Sync + std::error::Error];
    Simplex, Tableau: [Clone + Send + Sync];
    Vertex<'static>: [Send + Sync];
}

values! {
    Budget::UNLIMITED: Budget;
    Budget::iterations: fn(usize) -> Budget;
    Budget::work: fn(f64) -> Budget;
    Budget::and_work: fn(Budget, f64) -> Budget;
    Simplex::set_bounds: fn(&mut Simplex, Variable, Bounds);
    Simplex::set_cost: fn(&mut Simplex, usize, f64);
    Simplex::add_column: fn(&mut Simplex, f64, Bounds, &[(usize, f64)]);
    Simplex::add_rows: fn(&mut Simplex, &[(Bounds, Vec<(usize, f64)>)]);
    Simplex::run: fn(&mut Simplex, Budget, &Limits) -> Ending;
    Simplex::new: fn(&Model) -> Simplex;
    Simplex::from_basis: fn(&Model, &Basis) -> Simplex;
    Simplex::from_tableau: fn(&Model, Tableau, Vec<f64>, Vec<f64>) -> Simplex;
    Simplex::vertex: fn(&mut Simplex) -> Vertex<'_>;
    Simplex::infeasibilities: fn(&mut Simplex) -> Infeasibilities;
    Simplex::point: fn(&mut Simplex) -> Point;
    Simplex::solution: fn(&mut Simplex, &Model) -> Solution;
    Simplex::basis: fn(&Simplex) -> Basis;
    Simplex::iterations: fn(&Simplex) -> usize;
    Simplex::work: fn(&Simplex) -> f64;
    Simplex::row_count: fn(&Simplex) -> usize;
    Simplex::column_count: fn(&Simplex) -> usize;
    Tableau::spanning: fn(&CscMatrix<f64>, &[usize], f64) -> Tableau;
    Tableau::from_factors: fn(&CscMatrix<f64>, Vec<usize>, BasisLu) -> Tableau;
    Tableau::basic: fn(&Tableau) -> &[usize];
    Tableau::position: fn(&Tableau, usize) -> Option<usize>;
    Tableau::load_row: fn(&mut Tableau, usize);
    Tableau::load_inverse_row: fn(&mut Tableau, usize);
    Tableau::row: fn(&Tableau) -> &[(usize, f64)];
    Tableau::load_column: fn(&mut Tableau, usize);
    Tableau::column_entry: fn(&Tableau, usize) -> f64;
    Tableau::exchange: fn(&mut Tableau, usize, usize);
    Tableau::work: fn(&Tableau) -> f64;
    Tableau::charge: fn(&mut Tableau, f64);
}

calls! {
    [fn f] Tableau::entries[a: &Tableau, b: usize] -> impl Iterator<Item = (usize, f64)> + Clone;
    [fn f] Tableau::inverse_row[a: &Tableau] -> impl Iterator<Item = (usize, f64)> + Clone;
    [fn f] Tableau::load_combination[a: &mut Tableau, b: impl Iterator<Item = (usize, f64)>] -> ();
    [fn f] Tableau::column[a: &Tableau] -> impl Iterator<Item = (usize, f64)> + Clone;
}
