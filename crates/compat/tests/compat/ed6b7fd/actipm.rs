//! `actipm` as released.

use std::fmt::Debug;
use std::hash::Hash;
use std::io;
use std::io::{Read, Write};
use std::path::Path;

use actipm::{
    Activity, ActualSet, Basis, BasisStatus, BoundKind, Bounds, BuildError, Certificate, CscMatrix,
    DEFAULT_SEED, DVector, Direction, Ending, Error, Event, Exit, FactorSize, Halt, Initial,
    Iterate, Limits, Method, Model, ModelBuilder, ModelError, Names, Origin, Perturbation,
    PhaseTimes, PredictOptions, PredictedBound, Prediction, PredictorKind, Progress, Pushes,
    RandomSet, RankingKind, Ratios, Reference, Report, Route, Sense, Shrink, Side, Solution,
    SolveOptions, Source, StandardForm, Statistics, Status, Stepper, Stop, UnknownPredictor,
    Variable, Violations, files, generate, predict, read, solve, solve_with, theory, warm_start,
};

aliases! {
    files::ErrorKind = actipm_formats::ErrorKind;
    files::ReadError = actipm_formats::ReadError;
    files::ReadOptions = actipm_formats::ReadOptions;
    files::ReadOutcome = actipm_formats::ReadOutcome;
    files::Warning = actipm_formats::Warning;
    files::WarningKind = actipm_formats::WarningKind;
    theory::NondegenerateVertex = actipm_theory::NondegenerateVertex;
    theory::Point = actipm_theory::Point;
    theory::Relaxed = actipm_theory::Relaxed;
    theory::TheoryError = actipm_theory::TheoryError;
    theory::Threshold = actipm_theory::Threshold;
    RandomSet = actipm_generators::RandomSet;
    Direction = actipm_ipm::Direction;
    Initial = actipm_ipm::Initial;
    Iterate = actipm_ipm::Iterate;
    Perturbation = actipm_ipm::Perturbation;
    Shrink = actipm_ipm::Shrink;
    Basis = actipm_lp::Basis;
    BasisStatus = actipm_lp::BasisStatus;
    Bounds = actipm_lp::Bounds;
    Certificate = actipm_lp::Certificate;
    CscMatrix<f64> = nalgebra_sparse::CscMatrix<f64>;
    DVector<f64> = nalgebra::DVector<f64>;
    Halt = actipm_lp::Halt;
    Limits = actipm_lp::Limits;
    Model = actipm_lp::Model;
    ModelError = actipm_lp::ModelError;
    Names = actipm_lp::Names;
    Origin = actipm_lp::Origin;
    Sense = actipm_lp::Sense;
    Side = actipm_lp::Side;
    Solution = actipm_lp::Solution;
    StandardForm = actipm_lp::StandardForm;
    Variable = actipm_lp::Variable;
    Violations = actipm_lp::Violations;
    Activity = actipm_predict::Activity;
    PredictorKind = actipm_predict::PredictorKind;
    RankingKind = actipm_predict::RankingKind;
    UnknownPredictor = actipm_predict::UnknownPredictor;
    Ratios = actipm_metrics::Ratios;
    Reference = actipm_reference::Reference;
    Exit = actipm_solver::Exit;
    FactorSize = actipm_ipm::FactorSize;
    PhaseTimes = actipm_solver::PhaseTimes;
    Progress = actipm_ipm::Progress;
    Pushes = actipm_crossover::Pushes;
    Statistics = actipm_solver::Statistics;
}

fields! {
    PredictOptions {
        predictor: PredictorKind, perturbation: Perturbation, cutoff: f64, ranking: RankingKind,
        stop: Stop, limits: Limits
    }
    PredictedBound {
        variable: Variable, kind: BoundKind, value: f64, activity: Activity, source: Source
    }
    Prediction {
        bounds: Vec<PredictedBound>, iteration: usize, mu: f64, relative_residual: f64,
        ending: Option<Ending>
    }
    SolveOptions {
        method: Method, limits: Limits, threads: usize, memory_limit: u64, exit: Exit,
        perturbation: f64
    }
}

variants! {
    open BuildError {
        Lengths { indices: usize, values: usize }, Starts { values: usize },
        Outside { row: usize, column: usize, rows: usize, columns: usize }, Model(ModelError)
    }
    open Error { Setting(String), NoOptimum(String), Numerical(String), Halted(Halt) }
    closed BoundKind { Lower, Upper, Equal, Free }
    open Ending { Iteration, Mu, Residual, Converged, Settled }
    open Source { Predictor, Conversion, Model }
    open Stop { Near, Crossover, Iteration(usize), Mu(f64), Converged }
    open StaticEvent {
        Analysed(FactorSize), PaperIteration(&'static Stepper), Pushed(Pushes), Simplex(usize),
        FellBack(&'static str)
    }
    open Method { LargeScale, Paper(PredictOptions), Ranked(PredictOptions) }
    open Route { Ipm, Presolve, Fallback, WarmStart }
    open Status { Optimal, Infeasible, Unbounded, TimeLimit, Interrupted, NumericalFailure }
}

variant_fields! {
    Error::NotConverging { iterations: usize }
    StaticEvent::Presolved { rows: usize, columns: usize, nonzeros: usize }
    StaticEvent::Iteration { progress: Progress, unsettled: usize }
}

traits! {
    BuildError: [Clone + From<ModelError> + PartialEq + std::error::Error + Send + Sync];
    ModelBuilder, Report: [Clone + Debug + Send + Sync];
    Error: [Clone + PartialEq + std::error::Error + Send + Sync];
    BoundKind, Source, Route, Status: [Copy + Debug + Eq + Hash + Send + Sync];
    Ending: [Copy + Debug + Eq + Send + Sync];
    PredictOptions, Method, SolveOptions: [Clone + Debug + Default + Send + Sync];
    PredictedBound: [Copy + Debug + PartialEq + Send + Sync];
    Prediction, ActualSet: [Clone + Debug + PartialEq + Send + Sync];
    Stop: [Copy + Debug + Default + PartialEq + Send + Sync];
    Event<'static>: [Copy];
}

values! {
    theory::central_point:
        fn(&StandardForm, &DVector<f64>, f64) -> Result<theory::Point, theory::TheoryError>;
    theory::error_bound: fn(&DVector<f64>, &DVector<f64>) -> f64;
    theory::perfect_perturbation:
        fn(&DVector<f64>, &DVector<f64>, f64) -> Result<DVector<f64>, theory::TheoryError>;
    theory::relaxed_perturbations:
        fn(&DVector<f64>, &DVector<f64>, f64, f64) -> Result<theory::Relaxed, theory::TheoryError>;
    DEFAULT_SEED: u64;
    ModelBuilder::offset: fn(ModelBuilder, f64) -> ModelBuilder;
    ModelBuilder::triplets: fn(ModelBuilder, &[usize], &[usize], &[f64]) -> ModelBuilder;
    ModelBuilder::compressed_columns: fn(ModelBuilder, &[usize], &[usize], &[f64]) -> ModelBuilder;
    ModelBuilder::compressed_rows: fn(ModelBuilder, &[usize], &[usize], &[f64]) -> ModelBuilder;
    ModelBuilder::build: fn(ModelBuilder) -> Result<Model, BuildError>;
    PredictOptions::for_crossover: fn() -> PredictOptions;
    PredictOptions::paper: fn() -> PredictOptions;
    PredictOptions::with_predictor: fn(PredictOptions, PredictorKind) -> PredictOptions;
    PredictOptions::with_perturbation: fn(PredictOptions, Perturbation) -> PredictOptions;
    PredictOptions::with_cutoff: fn(PredictOptions, f64) -> PredictOptions;
    PredictOptions::with_ranking: fn(PredictOptions, RankingKind) -> PredictOptions;
    PredictOptions::with_stop: fn(PredictOptions, Stop) -> PredictOptions;
    PredictOptions::with_limits: fn(PredictOptions, Limits) -> PredictOptions;
    PredictOptions::validate: fn(&PredictOptions) -> Result<(), Error>;
    Prediction::activity: fn(&Prediction, Variable, Side) -> Option<Activity>;
    Stepper::ranked_basis: fn(&Stepper) -> Result<Basis, Error>;
    Stepper::paper_basis: fn(&Stepper) -> Result<Basis, Error>;
    Stepper::new: fn(&Model, &PredictOptions) -> Result<Stepper, Error>;
    Stepper::step: fn(&mut Stepper) -> Result<Option<&Iterate>, Error>;
    Stepper::iterate: fn(&Stepper) -> Option<&Iterate>;
    Stepper::form: fn(&Stepper) -> &StandardForm;
    Stepper::origins: fn(&Stepper) -> &[Origin];
    Stepper::activities: fn(&Stepper) -> &[Activity];
    Stepper::count: fn(&Stepper, Activity) -> usize;
    Stepper::prediction: fn(&Stepper) -> Prediction;
    Stop::FAR_RESIDUAL: f64;
    predict: fn(&Model, &PredictOptions) -> Result<Prediction, Error>;
    ActualSet::new: fn(&Stepper, Reference) -> Result<ActualSet, Error>;
    ActualSet::bounds: fn(&ActualSet) -> &[PredictedBound];
    ActualSet::score: fn(&ActualSet, &[Activity]) -> Result<Ratios, Error>;
    Method::paper: fn() -> Method;
    Report::status: fn(&Report) -> Status;
    Report::objective: fn(&Report) -> Option<f64>;
    Report::solution: fn(&Report) -> Option<&Solution>;
    Report::violations: fn(&Report) -> Option<Violations>;
    Report::certificate: fn(&Report) -> Option<&Certificate>;
    Report::failure: fn(&Report) -> Option<&str>;
    Report::route: fn(&Report) -> Route;
    Report::statistics: fn(&Report) -> &Statistics;
    SolveOptions::with_method: fn(SolveOptions, Method) -> SolveOptions;
    SolveOptions::with_limits: fn(SolveOptions, Limits) -> SolveOptions;
    SolveOptions::with_threads: fn(SolveOptions, usize) -> SolveOptions;
    SolveOptions::with_memory_limit: fn(SolveOptions, u64) -> SolveOptions;
    SolveOptions::with_exit: fn(SolveOptions, Exit) -> SolveOptions;
    SolveOptions::with_perturbation: fn(SolveOptions, f64) -> SolveOptions;
    SolveOptions::validate: fn(&SolveOptions) -> Result<(), Error>;
    solve: fn(&Model, &SolveOptions) -> Result<Report, Error>;
    warm_start: fn(&Model, &Basis, &SolveOptions) -> Result<Report, Error>;
    generate: fn(RandomSet, u64, u32) -> Model;
}

calls! {
    [fn f] files::read[
        a: impl Read, b: &str, c: &files::ReadOptions
    ] -> Result<files::ReadOutcome, files::ReadError>;
    [fn f] files::read_path[
        a: impl AsRef<Path>, b: &files::ReadOptions
    ] -> Result<files::ReadOutcome, files::ReadError>;
    [fn f] files::write_highs_basis[a: &Model, b: &Basis, c: impl Write] -> io::Result<()>;
    [fn f] files::write_lp[a: &Model, b: impl Write] -> io::Result<()>;
    [fn f] files::write_mps[a: &Model, b: impl Write] -> io::Result<()>;
    [fn f] files::write_mps_basis[a: &Model, b: &Basis, c: impl Write] -> io::Result<()>;
    [fn f] ModelBuilder::minimize[a: impl Into<Vec<f64>>] -> ModelBuilder;
    [fn f] ModelBuilder::maximize[a: impl Into<Vec<f64>>] -> ModelBuilder;
    [fn f] ModelBuilder::column_bounds[a: ModelBuilder, b: impl Into<Vec<Bounds>>] -> ModelBuilder;
    [fn f] ModelBuilder::row_bounds[a: ModelBuilder, b: impl Into<Vec<Bounds>>] -> ModelBuilder;
    [fn f] ModelBuilder::column_names[
        a: ModelBuilder, b: impl IntoIterator<Item: Into<String>>
    ] -> ModelBuilder;
    [fn f] ModelBuilder::row_names[
        a: ModelBuilder, b: impl IntoIterator<Item: Into<String>>
    ] -> ModelBuilder;
    [fn f] Prediction::with_activity[
        a: &Prediction, b: Activity
    ] -> impl Iterator<Item = &PredictedBound>;
    [fn f] solve_with[
        a: &Model, b: &SolveOptions, c: impl FnMut(Event<'_>) + Send
    ] -> Result<Report, Error>;
    [fn f] read[a: impl AsRef<Path>] -> Result<files::ReadOutcome, files::ReadError>;
}

type StaticEvent = Event<'static>;
