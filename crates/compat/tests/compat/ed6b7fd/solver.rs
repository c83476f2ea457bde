//! `actipm-solver` as released.

use std::fmt::Debug;
use std::time::Duration;

use actipm_crossover::CrossoverError;
use actipm_ipm::IpmError;
use actipm_lp::{Basis, Certificate, Halt, Limits, Model, Solution, Violations};
use actipm_solver::{
    Event, Exit, FactorSize, Fallback, Options, Outcome, PhaseTimes, Progress, Pushes, Report,
    Route, Statistics, solve, solve_from_basis,
};

aliases! {
    Pushes = actipm_crossover::Pushes;
    FactorSize = actipm_ipm::FactorSize;
    Progress = actipm_ipm::Progress;
}

fields! {
    Options { limits: Limits, threads: usize, memory_limit: u64, exit: Exit, perturbation: f64 }
    PhaseTimes {
        presolve: Duration, analysis: Duration, ipm: Duration, crossover: Duration,
        simplex: Duration, postsolve: Duration
    }
    Report { outcome: Outcome, route: Route, statistics: Statistics }
    Statistics {
        ipm_iterations: usize, simplex_iterations: usize, pushes: Pushes,
        factor: Option<FactorSize>, times: PhaseTimes
    }
}

variants! {
    open Exit { Settled, Converged }
    open Event {
        Presolved { rows: usize, columns: usize, nonzeros: usize }, Analysed(FactorSize),
        Iteration { progress: Progress, unsettled: usize }, Pushed(Pushes), Simplex(usize),
        FellBack(Fallback)
    }
    open Fallback { Ipm(IpmError), Diverged, Crossover(CrossoverError), WarmStart }
    open Outcome {
        Optimal(Box<Solution>, Violations), Infeasible(Certificate), Unbounded(Certificate),
        Halted(Halt), NumericalFailure(String)
    }
    open Route { Ipm, Presolve, Fallback }
}

traits! {
    Exit, PhaseTimes: [Copy + Debug + Default + Eq + Send + Sync];
    Options: [Clone + Debug + Default + Send + Sync];
    Event, Outcome, Report: [Clone + Debug + Send + Sync];
    Fallback:
        [Clone + From<CrossoverError> + From<IpmError> + PartialEq + std::error::Error + Send +
        Sync];
    Route: [Copy + Debug + Eq + Send + Sync];
    Statistics: [Copy + Debug + Default + PartialEq + Send + Sync];
}

values! {
    solve: fn(&Model, &Options, &mut dyn FnMut(Event)) -> Report;
    solve_from_basis: fn(&Model, Option<&Basis>, &Options, &mut dyn FnMut(Event)) -> Report;
}
