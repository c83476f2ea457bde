//! What `actipm` gained.

use std::io;
use std::io::{Read, Write};
use std::path::Path;

use actipm::{
    Accuracy, ActualSet, Basis, BoundKind, Certificate, Conflict, Crossover, Differences, Ending,
    Error, Event, Explanation, Extreme, Fallback, Forecast, InteriorSolution, Ipm, Keep,
    LargeScaleStepper, Limits, Method, Model, Outcome, Point, PredictEvent, PredictOptions,
    PredictedBound, Prediction, Presolve, Progress, RangeWarning, Ranging, Ratios, Reference,
    Report, Route, Runaway, Snapshot, SolveOptions, Solver, Source, Start, StartUse, Status,
    Stepper, Stop, System, Tolerances, explain, files, predict_so_far, predict_with,
    range_warnings, ranging, solve_from,
};

aliases! {
    Accuracy = actipm_lp::Accuracy;
    Differences = actipm_lp::Differences;
    Extreme = actipm_lp::Extreme;
    InteriorSolution = actipm_lp::InteriorSolution;
    Point = actipm_lp::Point;
    RangeWarning = actipm_lp::RangeWarning;
    Start = actipm_lp::Start;
    Tolerances = actipm_lp::Tolerances;
    BoundKind = actipm_predict::BoundKind;
    Ending = actipm_predict::Ending;
    Error = actipm_predict::Error;
    Forecast = actipm_predict::Forecast;
    Ipm = actipm_predict::Ipm;
    LargeScaleStepper = actipm_predict::LargeScaleStepper;
    PredictOptions = actipm_predict::PredictOptions;
    PredictedBound = actipm_predict::PredictedBound;
    Prediction = actipm_predict::Prediction;
    Snapshot = actipm_predict::Snapshot;
    Source = actipm_predict::Source;
    Stepper = actipm_predict::Stepper;
    Stop = actipm_predict::Stop;
    Conflict = actipm_solver::Conflict;
    Crossover = actipm_solver::Crossover;
    Explanation = actipm_solver::Explanation;
    Fallback = actipm_solver::Fallback;
    Keep = actipm_solver::Keep;
    Method = actipm_solver::Method;
    Outcome = actipm_solver::Outcome;
    Presolve = actipm_solver::Presolve;
    Ranging = actipm_crossover::Ranging;
    Report = actipm_solver::Report;
    Route = actipm_solver::Route;
    Runaway = actipm_solver::Runaway;
    Event<'static> = actipm_solver::SolveEvent<'static>;
    SolveOptions = actipm_solver::SolveOptions;
    Solver = actipm_solver::Solver;
    StartUse = actipm_solver::StartUse;
    Status = actipm_solver::Status;
    System = actipm_solver::System;
}

variants! {
    open StaticPredictEvent { PaperIteration(&'static Stepper) }
}

variant_fields! {
    StaticPredictEvent::Iteration { progress: Progress, undetermined: usize }
}

traits! {
    PredictEvent<'static>: [Copy];
}

values! {
    range_warnings: fn(&Model) -> Vec<RangeWarning>;
    predict_so_far: fn(&Model, &PredictOptions) -> Result<Prediction, Error>;
    explain: fn(&Model, &Certificate, &Limits) -> Explanation;
    ranging: fn(&Model, &Basis, &Limits) -> Result<Ranging, Error>;
    ActualSet::of_model: fn(&Model, Reference, &Limits) -> Result<ActualSet, Error>;
    ActualSet::score_prediction: fn(&ActualSet, &Prediction) -> Result<Ratios, Error>;
}

calls! {
    [fn f] files::read_start[
        a: impl Read, b: &str, c: &Model, d: &files::ReadOptions
    ] -> Result<Start, files::ReadError>;
    [fn f] files::read_start_path[
        a: impl AsRef<Path>, b: &Model, c: &files::ReadOptions
    ] -> Result<Start, files::ReadError>;
    [fn f] files::write_portable_mps[a: &Model, b: impl Write] -> io::Result<()>;
    [fn f] predict_with[
        a: &Model, b: &PredictOptions, c: impl FnMut(PredictEvent<'_>)
    ] -> Result<Prediction, Error>;
    [fn f] solve_from[
        a: &Model, b: &Start, c: &SolveOptions, d: impl FnMut(Event<'_>) + Send
    ] -> Result<Report, Error>;
}

type StaticPredictEvent = PredictEvent<'static>;
