//! What `actipm-solver` gained.

use std::fmt::Debug;

use actipm_lp::{ActiveSetSolution, Adjustment, Certificate, Side, Strictness};
use actipm_predict::LargeScaleStepper;
use actipm_solver::{
    Fallback, Method, Outcome, PredictEvent, Report, Route, SimplexFirst, SolveEvent, SolveOptions,
    StartUse, Statistics, UnboundedRay,
};

fields! {
    UnboundedRay { columns: Vec<(usize, Side)>, certificate: Certificate }
    SolveOptions { strictness: Strictness, simplex_first: SimplexFirst }
    Report { adjustments: Vec<Adjustment> }
    Statistics { last_resorts: usize, active_set_iterations: usize }
}

variants! {
    open StaticSolveEvent { SimplexWon, Denoised(usize), Repaired, LastResort, ActiveSet(usize) }
    open Method { Simplex }
    open SimplexFirst { IfPromising, Never }
    open Fallback { ActiveSet }
    open Outcome { ActiveSet(Box<ActiveSetSolution>) }
    open Route { Simplex }
    open StartUse { ActiveSet }
    open StaticPredictEvent {
        Presolved(&'static LargeScaleStepper),
        InDoubt(&'static str), Adjusted(&'static [Adjustment])
    }
}

variant_fields! {
    StaticPredictEvent::Iteration { stepper: &'static LargeScaleStepper }
}

traits! {
    UnboundedRay: [Clone + Debug + PartialEq + Send + Sync];
    SimplexFirst: [Copy + Debug + Default + Eq + Send + Sync];
}

values! {
    SolveOptions::with_strictness: fn(SolveOptions, Strictness) -> SolveOptions;
    SolveOptions::with_simplex_first: fn(SolveOptions, SimplexFirst) -> SolveOptions;
    Report::values: fn(&Report) -> Option<&[f64]>;
    Report::duals: fn(&Report) -> Option<&[f64]>;
    Report::active_set_solution: fn(&Report) -> Option<&ActiveSetSolution>;
}

type StaticSolveEvent = SolveEvent<'static>;
type StaticPredictEvent = PredictEvent<'static>;
