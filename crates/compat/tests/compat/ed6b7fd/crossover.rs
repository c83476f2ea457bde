//! `actipm-crossover` as released.

use std::fmt::Debug;
use std::ops::AddAssign;

use actipm_crossover::{
    Crossover, CrossoverError, Estimate, FactorError, PaperBasisError, Pushes, by_decreasing,
    cross_over, paper_basis, ranked_basis,
};
use actipm_lp::{Basis, Halt, Limits, Model};
use nalgebra_sparse::CscMatrix;

aliases! {
    FactorError = actipm_reference::FactorError;
}

literals! {
    Estimate { values: Vec<f64>, duals: Vec<f64>, ranks: Vec<f64> }
}

fields! {
    Crossover {
        values: Vec<f64>, duals: Vec<f64>, basis: Basis, pushes: Pushes, simplex_iterations: usize
    }
    Pushes { primal: usize, dual: usize, pivots: usize }
}

variants! {
    open PaperBasisError { TooLarge { rows: usize, columns: usize }, Factor(FactorError) }
    open CrossoverError { Halted(Halt), Factor(FactorError) }
}

traits! {
    PaperBasisError, CrossoverError:
        [Copy + Eq + From<FactorError> + std::error::Error + Send + Sync];
    Crossover, Estimate: [Clone + Debug + Send + Sync];
    Pushes: [AddAssign + Copy + Debug + Default + Eq + Send + Sync];
}

values! {
    paper_basis: fn(&CscMatrix<f64>, &[bool], &[f64]) -> Result<Vec<usize>, PaperBasisError>;
    cross_over: fn(&Model, Estimate, usize, &Limits) -> Result<Crossover, CrossoverError>;
    by_decreasing: fn(&[f64]) -> Vec<usize>;
    ranked_basis: fn(&CscMatrix<f64>, &[usize], f64) -> Result<Vec<usize>, FactorError>;
}
