//! What `actipm-solver` gained.

use std::fmt::Debug;
use std::hash::Hash;

use actipm_lp::{
    Basis, Certificate, Differences, InteriorSolution, Limits, Model, Point, Side, Solution, Start,
    Tolerances, Variable, Violations,
};
use actipm_predict::{PredictOptions, Stepper};
use actipm_solver::{
    Conflict, Crossover, Error, Exit, Explanation, FactorSize, Fallback, Keep, Method, Options,
    Outcome, Presolve, Progress, Pushes, Ranging, Recipe, Report, Restart, Route, Runaway,
    SolveEvent, SolveOptions, Solver, StartUse, Statistics, Status, System, explain, ranging,
    solve_from, solve_with, warm_start,
};

aliases! {
    Ranging = actipm_crossover::Ranging;
    Recipe = actipm_ipm::Recipe;
    Error = actipm_predict::Error;
    Exit = actipm_predict::Exit;
    Options = SolveOptions;
}

fields! {
    Conflict { bounds: Vec<(Variable, Side)>, is_irreducible: bool, certificate: Certificate }
    Runaway { columns: Vec<(usize, Side)>, certificate: Certificate }
    SolveOptions {
        method: Method, limits: Limits, iteration_limit: Option<usize>, threads: usize,
        memory_limit: u64, exit: Exit, system: System, perturbation: f64, presolve: Presolve,
        crossover: Crossover, tolerances: Tolerances, restart: Restart, keep: Keep
    }
    Report { iterate: Option<Point> }
    Statistics { thinned_iterations: usize, start: Option<StartUse>, reused_ordering: bool }
}

variants! {
    open Explanation { Conflict(Conflict), Runaway(Runaway), Unproved }
    open StaticSolveEvent {
        Matched(&'static Differences), Started(StartUse), Analysed(FactorSize),
        PaperIteration(&'static Stepper), Pushed(Pushes), Simplex(usize), Auxiliary(&'static str),
        Abandoned(&'static Fallback), FellBack(&'static str), Exact
    }
    open Crossover { On, Off }
    open Keep { Optimum, Iterate }
    open Method { LargeScale, Paper(PredictOptions), Ranked(PredictOptions) }
    open Presolve { On, Off }
    open Restart { Automatic, Interior(Recipe) }
    open System { Predicted, Whole }
    open Fallback { Paper(Error), Highs(String), Overflow }
    open Outcome { Interior(Box<InteriorSolution>), IterationLimit }
    open Route { WarmStart }
    open StartUse { Basis, Point, GivenUp }
    open Status {
        Optimal, Infeasible, Unbounded, TimeLimit, Interrupted, NumericalFailure, IterationLimit
    }
}

variant_fields! {
    StaticSolveEvent::Presolved { rows: usize, columns: usize, nonzeros: usize }
    StaticSolveEvent::Iteration { progress: Progress, unsettled: usize }
}

traits! {
    Conflict, Explanation, Runaway: [Clone + Debug + PartialEq + Send + Sync];
    SolveEvent<'static>: [Copy];
    Solver: [Send + Sync];
    Crossover, Keep, Presolve, Restart, System: [Copy + Debug + Default + Eq + Send + Sync];
    Method, SolveOptions: [Clone + Debug + Default + Send + Sync];
    Route: [Hash];
    StartUse, Status: [Copy + Debug + Eq + Hash + Send + Sync];
}

values! {
    explain: fn(&Model, &Certificate, &Limits) -> Explanation;
    Solver::new: fn(Model) -> Solver;
    Solver::model: fn(&Solver) -> &Model;
    Solver::model_mut: fn(&mut Solver) -> &mut Model;
    Solver::start: fn(&Solver) -> Option<&Start>;
    Solver::set_start: fn(&mut Solver, Option<Start>);
    Solver::solve: fn(&mut Solver, &SolveOptions) -> Result<Report, Error>;
    Method::paper: fn() -> Method;
    SolveOptions::with_method: fn(SolveOptions, Method) -> SolveOptions;
    SolveOptions::with_limits: fn(SolveOptions, Limits) -> SolveOptions;
    SolveOptions::with_threads: fn(SolveOptions, usize) -> SolveOptions;
    SolveOptions::with_memory_limit: fn(SolveOptions, u64) -> SolveOptions;
    SolveOptions::with_exit: fn(SolveOptions, Exit) -> SolveOptions;
    SolveOptions::without_prediction: fn(SolveOptions) -> SolveOptions;
    SolveOptions::with_perturbation: fn(SolveOptions, f64) -> SolveOptions;
    SolveOptions::with_iteration_limit: fn(SolveOptions, usize) -> SolveOptions;
    SolveOptions::with_presolve: fn(SolveOptions, Presolve) -> SolveOptions;
    SolveOptions::with_crossover: fn(SolveOptions, Crossover) -> SolveOptions;
    SolveOptions::with_tolerances: fn(SolveOptions, Tolerances) -> SolveOptions;
    SolveOptions::with_restart: fn(SolveOptions, Restart) -> SolveOptions;
    SolveOptions::with_keep: fn(SolveOptions, Keep) -> SolveOptions;
    SolveOptions::validate: fn(&SolveOptions) -> Result<(), Error>;
    ranging: fn(&Model, &Basis, &Limits) -> Result<Ranging, Error>;
    Report::status: fn(&Report) -> Status;
    Report::objective: fn(&Report) -> Option<f64>;
    Report::interior: fn(&Report) -> Option<&InteriorSolution>;
    Report::start: fn(&Report, &Model) -> Option<Start>;
    Report::solution: fn(&Report) -> Option<&Solution>;
    Report::violations: fn(&Report) -> Option<Violations>;
    Report::certificate: fn(&Report) -> Option<&Certificate>;
    Report::failure: fn(&Report) -> Option<&str>;
    Report::route: fn(&Report) -> Route;
    Report::statistics: fn(&Report) -> &Statistics;
    warm_start: fn(&Model, &Basis, &SolveOptions) -> Result<Report, Error>;
}

calls! {
    [fn f] SolveEvent::tally[a: SolveEvent<'_>, b: &mut Route, c: &mut Statistics] -> ();
    [fn f] Solver::solve_with[
        a: &mut Solver, b: &SolveOptions, c: impl FnMut(SolveEvent<'_>) + Send
    ] -> Result<Report, Error>;
    [const fn f] StartUse::name[a: StartUse] -> &'static str;
    [fn f] solve_with[
        a: &Model, b: &SolveOptions, c: impl FnMut(SolveEvent<'_>) + Send
    ] -> Result<Report, Error>;
    [fn f] solve_from[
        a: &Model, b: &Start, c: &SolveOptions, d: impl FnMut(SolveEvent<'_>) + Send
    ] -> Result<Report, Error>;
}

type StaticSolveEvent = SolveEvent<'static>;
