//! `actipm-ipm` as released.

use std::fmt::Debug;

use actipm_ipm::{
    BoundPair, Direction, FactorSize, Factoring, Initial, IpmError, Iterate, Perturbation,
    PerturbedIpm, PredictorCorrector, Progress, Shrink, standardize,
};
use actipm_linalg::{Dissection, LinalgError};
use actipm_lp::{Model, NoOptimum, Side, StandardForm, Standardized, Variable};
use nalgebra::DVector;

fields! {
    Factoring { threads: usize, memory_limit: u64, dissection: Option<Dissection> }
    Direction { dx: DVector<f64>, dy: DVector<f64>, ds: DVector<f64> }
    Iterate {
        iteration: usize, x: DVector<f64>, y: DVector<f64>, s: DVector<f64>, lambda: DVector<f64>,
        phi: DVector<f64>, mu: f64, relative_residual: f64, direction: Direction, primal_step: f64,
        dual_step: f64
    }
    Perturbation { initial: Initial, shrink: Shrink }
    BoundPair { variable: Variable, side: Side, distance: f64, multiplier: f64, earlier_ratio: f64 }
    FactorSize { entries: usize, flops: f64 }
    Progress {
        iteration: usize, primal_objective: f64, dual_objective: f64, primal_residual: f64,
        dual_residual: f64, mu: f64, gap: f64
    }
}

variants! {
    open IpmError {
        Setting { name: &'static str, value: f64, range: &'static str }, NoOptimum(NoOptimum),
        InconsistentRows, Empty, Factorisation(LinalgError),
        MemoryLimit { needed: u64, limit: u64 }, Breakdown
    }
    open Initial {
        Uniform { primal: f64, dual: f64 }, ShareOfData { share: f64 },
        ShareOfStart { share: f64 }
    }
    open Shrink {
        Paper { eta: f64, zeta: f64 }, WithMu { factor: f64 }, WithRootMu { factor: f64 }
    }
}

traits! {
    IpmError:
        [Clone + From<LinalgError> + From<NoOptimum> + PartialEq + std::error::Error + Send + Sync];
    Factoring: [Copy + Debug + Default + Send + Sync];
    PredictorCorrector, PerturbedIpm: [Send + Sync];
    Direction, Iterate: [Clone + Debug + Send + Sync];
    Initial, Perturbation, Shrink, FactorSize: [Copy + Debug + PartialEq + Send + Sync];
    BoundPair: [Copy + Debug + Send + Sync];
    Progress: [Copy + Debug + Default + PartialEq + Send + Sync];
}

values! {
    PredictorCorrector::new: fn(&Model, f64, &Factoring) -> Result<PredictorCorrector, IpmError>;
    PredictorCorrector::progress: fn(&PredictorCorrector) -> Progress;
    PredictorCorrector::factor_size: fn(&PredictorCorrector) -> FactorSize;
    PredictorCorrector::step: fn(&mut PredictorCorrector) -> Result<Progress, IpmError>;
    PredictorCorrector::earlier_mu: fn(&PredictorCorrector) -> f64;
    PredictorCorrector::duals: fn(&PredictorCorrector) -> &[f64];
    Iterate::p: fn(&Iterate) -> DVector<f64>;
    Iterate::q: fn(&Iterate) -> DVector<f64>;
    PerturbedIpm::new: fn(&StandardForm, Perturbation) -> Result<PerturbedIpm, IpmError>;
    PerturbedIpm::iterate: fn(&PerturbedIpm) -> &Iterate;
    PerturbedIpm::step: fn(&mut PerturbedIpm) -> Result<&Iterate, IpmError>;
    Perturbation::PAPER: Perturbation;
    Perturbation::NONE: Perturbation;
    Perturbation::validate: fn(&Perturbation) -> Result<(), IpmError>;
    Progress::error: fn(&Progress) -> f64;
    standardize: fn(&Model) -> Result<Standardized, IpmError>;
}

calls! {
    [fn f] PredictorCorrector::bounds[
        a: &PredictorCorrector
    ] -> impl Iterator<Item = BoundPair> + '_;
    [fn f] PredictorCorrector::values[
        a: &PredictorCorrector
    ] -> impl Iterator<Item = (Variable, f64)> + '_;
    [const fn f] Perturbation::new[a: Initial, b: Shrink] -> Perturbation;
    [const fn f] Perturbation::uniform[a: f64] -> Perturbation;
}
