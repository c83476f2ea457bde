//! What `actipm-predict` gained.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use actipm_ipm::{
    FactorSize, Factoring, InteriorMethod, IpmError, Iterate, Perturbation, Progress, View,
};
use actipm_lp::{
    Basis, Halt, Limits, Model, Origin, Side, Solution, StandardForm, Standardized, Tolerances,
    Variable,
};
use actipm_predict::{
    Activity, BoundKind, Driver, Ending, Error, Exit, ExitRule, Forecast, Ipm, LargeScaleStepper,
    MAX_ITERATIONS, Partition, PredictOptions, PredictedBound, Prediction, Predictor,
    PredictorKind, Ranking, RankingKind, Snapshot, Source, StepError, Stepper, Stop, Trend,
    Verdict, Watcher, default_factoring,
};

fields! {
    PredictOptions {
        ipm: Ipm, predictor: PredictorKind, perturbation: Perturbation, cutoff: f64,
        ranking: RankingKind, stop: Stop, limits: Limits
    }
    PredictedBound {
        variable: Variable, kind: BoundKind, value: f64, activity: Activity, source: Source,
        confidence: f64
    }
    Prediction {
        bounds: Vec<PredictedBound>, iteration: usize, mu: f64, relative_residual: f64,
        ending: Option<Ending>
    }
}

variants! {
    open StepError { Halted(Halt), Exhausted, Failed(usize, IpmError) }
    open Error { Setting(String), NoOptimum(String), Numerical(String), Halted(Halt) }
    open Exit { Settled, Converged }
    closed Verdict { Continue, Pause, Finish, GiveUp }
    open Ending {
        Iteration, Mu, Residual, Converged, Settled, Clear, Stalled, Solved, Halted(Halt)
    }
    open Ipm { Auto, LargeScale, Paper }
    open Stop { Near, Crossover, Iteration(usize), Mu(f64), Converged }
    closed BoundKind { Lower, Upper, Equal, Free }
    open Source { Predictor, Conversion, Model, Presolve, Solver }
}

variant_fields! {
    Error::NotConverging { iterations: usize }
}

traits! {
    StepError, Error: [Clone + PartialEq + std::error::Error + Send + Sync];
    Exit, Ipm: [Copy + Debug + Default + Eq + Send + Sync];
    ExitRule, Forecast, Snapshot: [Send + Sync];
    Verdict, Ending: [Copy + Debug + Eq + Send + Sync];
    PredictOptions: [Clone + Debug + Default + Send + Sync];
    Stop: [Copy + Debug + Default + PartialEq + Send + Sync];
    BoundKind: [Copy + Debug + Eq + From<Side> + Hash + Send + Sync];
    PredictedBound: [Copy + Debug + PartialEq + Send + Sync];
    Prediction: [Clone + Debug + PartialEq + Send + Sync];
    Source: [Copy + Debug + Eq + Hash + Send + Sync];
    Watcher: [Predictor];
}

values! {
    MAX_ITERATIONS: usize;
    ExitRule::new: fn(Exit, &Model, FactorSize) -> ExitRule;
    ExitRule::with_tolerances: fn(ExitRule, Tolerances) -> ExitRule;
    ExitRule::at_dead_end: fn(&Progress) -> Verdict;
    ExitRule::clean_up_budget: fn(&ExitRule) -> usize;
    ExitRule::clean_up_work: fn(&ExitRule) -> f64;
    ExitRule::iteration_work: fn(&ExitRule) -> f64;
    ExitRule::factor_share: fn(&ExitRule) -> f64;
    ExitRule::resume: fn(&mut ExitRule, &Progress);
    ExitRule::judge: fn(&mut ExitRule, &Progress, usize) -> Verdict;
    Forecast::new: fn(&View<'_>) -> Forecast;
    Forecast::watch: fn(&mut Forecast, &View<'_>);
    Forecast::scores: fn(&Forecast) -> &[f32];
    Forecast::probability: fn(&Forecast, usize) -> f64;
    Forecast::undetermined: fn(&Forecast) -> usize;
    Forecast::unsettled: fn(&Forecast) -> usize;
    PredictorKind::watcher: fn(PredictorKind, &View<'_>, Option<&StandardForm>, f64) -> Watcher;
    LargeScaleStepper::step: fn(&mut LargeScaleStepper) -> Result<Option<Progress>, Error>;
    LargeScaleStepper::model: fn(&LargeScaleStepper) -> &Model;
    LargeScaleStepper::progress: fn(&LargeScaleStepper) -> Option<Progress>;
    LargeScaleStepper::forecast: fn(&LargeScaleStepper) -> Option<&Forecast>;
    LargeScaleStepper::snapshot: fn(&LargeScaleStepper) -> Snapshot;
    LargeScaleStepper::prediction: fn(&LargeScaleStepper) -> Prediction;
    Snapshot::prediction: fn(&Snapshot) -> Prediction;
    default_factoring: fn() -> Factoring;
    PredictOptions::for_crossover: fn() -> PredictOptions;
    PredictOptions::paper: fn() -> PredictOptions;
    PredictOptions::is_large_scale: fn(&PredictOptions) -> bool;
    PredictOptions::with_ipm: fn(PredictOptions, Ipm) -> PredictOptions;
    PredictOptions::with_predictor: fn(PredictOptions, PredictorKind) -> PredictOptions;
    PredictOptions::with_perturbation: fn(PredictOptions, Perturbation) -> PredictOptions;
    PredictOptions::with_cutoff: fn(PredictOptions, f64) -> PredictOptions;
    PredictOptions::with_ranking: fn(PredictOptions, RankingKind) -> PredictOptions;
    PredictOptions::with_stop: fn(PredictOptions, Stop) -> PredictOptions;
    PredictOptions::with_limits: fn(PredictOptions, Limits) -> PredictOptions;
    PredictOptions::validate: fn(&PredictOptions) -> Result<(), Error>;
    Stop::FAR_RESIDUAL: f64;
    Prediction::of_solution: fn(&Model, &Solution) -> Prediction;
    Prediction::activity: fn(&Prediction, Variable, Side) -> Option<Activity>;
    Ranking::watch: fn(&mut Ranking, &View<'_>);
    RankingKind::ranking: fn(RankingKind, &View<'_>) -> Ranking;
    Stepper::ranked_basis: fn(&Stepper) -> Result<Basis, Error>;
    Stepper::paper_basis: fn(&Stepper) -> Result<Basis, Error>;
    Stepper::new: fn(&Model, &PredictOptions) -> Result<Stepper, Error>;
    Stepper::ending: fn(&Stepper) -> Option<Ending>;
    Stepper::step: fn(&mut Stepper) -> Result<Option<&Iterate>, Error>;
    Stepper::iterate: fn(&Stepper) -> Option<&Iterate>;
    Stepper::form: fn(&Stepper) -> &StandardForm;
    Stepper::origins: fn(&Stepper) -> &[Origin];
    Stepper::activities: fn(&Stepper) -> &[Activity];
    Stepper::scores: fn(&Stepper) -> &[f64];
    Stepper::standardized: fn(&Stepper) -> &Standardized;
    Stepper::options: fn(&Stepper) -> &PredictOptions;
    Stepper::count: fn(&Stepper, Activity) -> usize;
    Stepper::prediction: fn(&Stepper) -> Prediction;
    Trend::watcher: fn(Trend, &View<'_>) -> Watcher;
    Watcher::watch: fn(&mut Watcher, &View<'_>);
    Watcher::partition: fn(&Watcher) -> &Partition;
}

calls! {
    [fn f<Method: InteriorMethod>] Driver::new[a: Method, b: &Limits] -> Driver<Method>;
    [fn f<Method: InteriorMethod>] Driver::with_predictor[
        a: Driver<Method>, b: Watcher
    ] -> Driver<Method>;
    [fn f<Method: InteriorMethod>] Driver::with_ranking[
        a: Driver<Method>, b: Ranking
    ] -> Driver<Method>;
    [fn f<Method: InteriorMethod>] Driver::step[a: &mut Driver<Method>] -> Result<(), StepError>;
    [fn f<Method: InteriorMethod>] Driver::method[a: &Driver<Method>] -> &Method;
    [fn f<Method: InteriorMethod>] Driver::method_mut[a: &mut Driver<Method>] -> &mut Method;
    [fn f<Method: InteriorMethod>] Driver::forecast[a: &Driver<Method>] -> &Forecast;
    [fn f<Method: InteriorMethod>] Driver::partition[a: &Driver<Method>] -> Option<&Partition>;
    [fn f<Method: InteriorMethod>] Driver::ranking[a: &Driver<Method>] -> Option<&Ranking>;
    [fn f] ExitRule::confirms[a: &mut ExitRule, b: impl FnOnce() -> f64] -> bool;
    [fn f] LargeScaleStepper::new[
        a: impl Into<Arc<Model>>, b: &PredictOptions
    ] -> Result<LargeScaleStepper, Error>;
    [fn f] Prediction::of_optimum[a: &Model, b: impl Fn(Variable, Side) -> bool] -> Prediction;
    [fn f] Prediction::with_activity[
        a: &Prediction, b: Activity
    ] -> impl Iterator<Item = &PredictedBound>;
    [fn f] Stepper::bounds_at[a: &Stepper, b: impl Fn(usize) -> bool] -> Vec<PredictedBound>;
}
