//! The flags of `actipm solve`.

use std::path::PathBuf;

use crate::{Crossover, Exit, Keep, PredictOptions, Presolve, RankingKind, SolveOptions};
use anyhow::{Result, bail};
use bytesize::ByteSize;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::Serialize;

use crate::command::arguments::{Common, Parameters, size};
use crate::command::json;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// Presolve, a predictor-corrector IPM that stops once its prediction has settled, pushes
    #[value(alias = "default")]
    LargeScale,
    /// Algorithm 6.1 and its crossover, as published
    Paper,
    /// The paper's IPM with the best perturbations and ranking of the study, then pushes
    Ranked,
    /// Presolve, then the dual and the primal simplex method, with no IPM
    Simplex,
    /// Rounds on only the rows, or columns, that matter. The default does this by itself where it pays
    WorkingSet,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ExitRule {
    /// Once the predicted active set has settled
    Settled,
    /// Once the gap and the residuals are within the tolerances
    Converged,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Switch {
    On,
    Off,
}

fn ranking() -> impl TypedValueParser<Value = RankingKind> {
    let all = || RankingKind::ALL.iter().copied();
    PossibleValuesParser::new(all().map(RankingKind::name))
        .map(move |name| all().find(|kind| kind.name() == name).unwrap_or_default())
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The way to a basis [default: large-scale; with --predictor, paper; with --ranking, ranked]
    #[arg(long, ignore_case = true)]
    method: Option<Method>,
    /// Write the solution or the ray to this .csv or .json file; after a stop, the last iterate,
    /// from which --start goes on
    #[arg(long, value_name = "PATH")]
    pub solution: Option<PathBuf>,
    /// Write the optimal basis: .bas for MPS BAS; .highs, .hbas, .basis or .txt for version 2 of
    /// HiGHS's format
    #[arg(long, value_name = "PATH")]
    pub basis: Option<PathBuf>,
    /// Start from an earlier answer, matched by name: a file from --solution or --basis, or HiGHS's
    /// solution or basis file
    #[arg(long, value_name = "PATH")]
    pub start: Option<PathBuf>,
    /// Add the range of each cost and each right-hand side over which the basis stays optimal
    #[arg(long)]
    pub ranging: bool,
    /// With off, end at the IPM's own optimum, which has no basis or exact active set [default: on]
    #[arg(long, value_name = "ON|OFF", ignore_case = true)]
    crossover: Option<Switch>,
    /// Whether to reduce the model first [default: on]
    #[arg(long, value_name = "ON|OFF", ignore_case = true)]
    presolve: Option<Switch>,
    /// The relative violation at which the IPM has converged [default: 1e-8]
    #[arg(long, value_name = "TOLERANCE", allow_hyphen_values = true)]
    feasibility_tolerance: Option<f64>,
    /// The relative duality gap at which the IPM has converged [default: 1e-8]
    #[arg(long, value_name = "TOLERANCE", allow_hyphen_values = true)]
    gap_tolerance: Option<f64>,
    /// Give up after this many IPM iterations
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    iteration_limit: Option<usize>,
    /// Print every column and row, also for a large model and in --json
    #[arg(long)]
    pub values: bool,
    /// If there is no optimum, say why: an irreducible conflict of bounds and rows, or the columns of
    /// an unbounded ray
    #[arg(long)]
    pub explain: bool,
    /// Threads for the large-scale method's IPM, and for the simplex method that races it; 0 for all cores
    #[arg(long, value_name = "N", default_value_t = SolveOptions::default().threads)]
    #[arg(allow_negative_numbers = true)]
    threads: usize,
    /// Use the simplex method if the large-scale method's factor would need more than this
    #[arg(long, value_name = "SIZE", value_parser = size)]
    memory_limit: Option<ByteSize>,
    /// When the large-scale method leaves its IPM [default: settled]
    #[arg(long, value_name = "RULE", ignore_case = true)]
    exit: Option<ExitRule>,
    /// Make no use of the prediction before the crossover: run the IPM on the whole system, to the tolerances
    #[arg(long, conflicts_with = "exit")]
    no_prediction: bool,
    /// The order in which the ranked method takes its columns
    #[arg(long, value_name = "NAME", value_parser = ranking())]
    ranking: Option<RankingKind>,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub parameters: Parameters,
}

impl Arguments {
    pub fn method(&self) -> Method {
        let by_predictor = self.parameters.predictor.and(Some(Method::Paper));
        let implied = by_predictor.or(self.ranking.and(Some(Method::Ranked)));
        self.method.or(implied).unwrap_or(Method::LargeScale)
    }

    /// The first flag given that the method does not have.
    fn foreign_flag(&self) -> Option<&'static str> {
        let first = |flags: &[(bool, &'static str)]| flags.iter().find(|it| it.0).map(|it| it.1);
        let of_its_ipm = first(&[
            (self.memory_limit.is_some(), "--memory-limit"),
            (self.exit.is_some(), "--exit"),
            (self.no_prediction, "--no-prediction"),
            (self.is_crossover_off(), "--crossover off"),
            (self.feasibility_tolerance.is_some(), "--feasibility-tolerance"),
            (self.gap_tolerance.is_some(), "--gap-tolerance"),
        ]);
        let large_scale = of_its_ipm.or(first(&[
            (self.start.is_some(), "--start"),
            (self.presolve.is_some(), "--presolve"),
        ]));
        let of_any_ipm = first(&[
            (self.parameters.lambda.is_some(), "--lambda"),
            (self.iteration_limit.is_some(), "--iteration-limit"),
        ]);
        let ranking = self.ranking.and(Some("--ranking"));
        match self.method() {
            Method::LargeScale | Method::WorkingSet => {
                self.parameters.first_of_the_paper().or(ranking)
            }
            Method::Simplex => {
                of_its_ipm.or(of_any_ipm).or(self.parameters.first_of_the_paper()).or(ranking)
            }
            Method::Paper => large_scale.or(ranking),
            Method::Ranked => large_scale.or(self.parameters.predictor.and(Some("--predictor"))),
        }
    }

    /// Refuses what has no meaning for a QP.
    pub fn check_for_qp(&self) -> Result<()> {
        let method = self.method();
        if !matches!(method, Method::LargeScale | Method::WorkingSet) {
            let method = json::word(method);
            bail!(
                "the method {method} is for linear programs, and the objective is quadratic; the default method solves it"
            );
        }
        if let Some(flag) = self.flag_that_needs_a_basis() {
            bail!(
                "{flag} needs a basis, and a model with a quadratic objective has none; --solution writes its active set"
            );
        }
        Ok(())
    }

    fn flag_that_needs_a_basis(&self) -> Option<&'static str> {
        self.ranging.then_some("--ranging").or(self.basis.as_ref().and(Some("--basis")))
    }

    /// Whether the IPM's own point was asked for.
    pub fn is_crossover_off(&self) -> bool {
        self.crossover == Some(Switch::Off)
    }

    pub fn options(&self) -> Result<SolveOptions> {
        if let Some(flag) = self.foreign_flag() {
            let method = json::word(self.method());
            bail!("{flag} does not apply to the method {method}; choose another with --method");
        }
        let mut options = SolveOptions::default().with_threads(self.threads);
        options.keep = if self.solution.is_some() { Keep::Iterate } else { Keep::Optimum };
        options.iteration_limit = self.iteration_limit;
        options.strictness = self.common.strictness();
        if self.presolve == Some(Switch::Off) {
            options.presolve = Presolve::Off;
        }
        match self.method() {
            method @ (Method::LargeScale | Method::WorkingSet) => {
                if method == Method::WorkingSet {
                    options.method = crate::Method::WorkingSet;
                }
                if self.is_crossover_off() {
                    if let Some(flag) = self.flag_that_needs_a_basis() {
                        bail!("{flag} needs a basis, and with --crossover off there is none");
                    }
                    options.crossover = Crossover::Off;
                }
                let tolerances = &mut options.tolerances;
                tolerances.feasibility =
                    self.feasibility_tolerance.unwrap_or(tolerances.feasibility);
                tolerances.gap = self.gap_tolerance.unwrap_or(tolerances.gap);
                options.perturbation = self.parameters.lambda.unwrap_or(options.perturbation);
                options.memory_limit = self.memory_limit.map_or(options.memory_limit, |it| it.0);
                options.exit = match self.exit {
                    Some(ExitRule::Settled) => Exit::Settled,
                    Some(ExitRule::Converged) => Exit::Converged,
                    None => options.exit,
                };
                if self.no_prediction {
                    options = options.without_prediction();
                }
            }
            Method::Simplex => options.method = crate::Method::Simplex,
            Method::Paper => {
                let ipm = self.parameters.applied_to(PredictOptions::paper());
                options.method = crate::Method::Paper(ipm);
            }
            Method::Ranked => {
                let ipm =
                    PredictOptions::for_crossover().with_ranking(self.ranking.unwrap_or_default());
                options.method = crate::Method::Ranked(self.parameters.applied_to(ipm));
            }
        }
        options.validate()?;
        Ok(options)
    }
}
