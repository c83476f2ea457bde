//! The flags that `predict` and `solve` share.

use std::path::PathBuf;
use std::time::Duration;

use crate::files::ReadOptions;
use crate::{Initial, Perturbation, PredictOptions, PredictorKind, Shrink, Stop, Strictness};
use bytesize::ByteSize;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

#[derive(clap::Args)]
pub struct Common {
    /// An MPS or LP file, plain or compressed (gzip, bzip2, xz, zstd, zip, tar); `-` or none for standard input
    pub file: Option<PathBuf>,
    /// Give up after this many seconds, reading included
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Refuse a file that is larger than this once unpacked
    #[arg(long, value_name = "SIZE", value_parser = size)]
    #[arg(default_value_t = ByteSize(ReadOptions::DEFAULT_MAX_UNPACKED_BYTES))]
    pub max_unpacked_size: ByteSize,
    /// Take every number as exact: say infeasible or unbounded even if only rounding makes it so
    #[arg(long)]
    strict: bool,
    /// No log on standard error; warnings and errors still go there
    #[arg(short, long)]
    pub quiet: bool,
}

impl Common {
    pub fn strictness(&self) -> Strictness {
        if self.strict { Strictness::Strict } else { Strictness::Tolerant }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, at least 0")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub fn size(text: &str) -> Result<ByteSize, &'static str> {
    text.parse().map_err(|_| "expected a number of bytes, or a size such as 500MB or 2GiB")
}

fn predictor() -> impl TypedValueParser<Value = PredictorKind> {
    let value = |kind: &PredictorKind| PossibleValue::new(kind.name()).help(kind.description());
    PossibleValuesParser::new(PredictorKind::ALL.iter().map(value)).try_map(|name| name.parse())
}

/// The parameters of the paper's IPM. Each replaces the method's own value.
#[derive(clap::Args)]
#[command(next_help_heading = "The paper's parameters (each replaces the method's own value)")]
pub struct Parameters {
    /// The test for an active bound
    #[arg(long, value_name = "NAME", value_parser = predictor(), ignore_case = true)]
    pub predictor: Option<PredictorKind>,
    /// The first perturbation of x ≥ 0, and of s ≥ 0 unless --phi is given (paper: 0.01)
    #[arg(long, visible_alias = "perturbation", allow_hyphen_values = true)]
    pub lambda: Option<f64>,
    /// The first perturbation of s ≥ 0 (paper: 0.01)
    #[arg(long, allow_hyphen_values = true)]
    pub phi: Option<f64>,
    /// The factor on a perturbation while its variables are nonnegative, in (0, 1] (paper: 1)
    #[arg(long, allow_hyphen_values = true)]
    pub eta: Option<f64>,
    /// The weight of the worst violation in the next perturbation, in (0, 1) (paper: 0.5)
    #[arg(long, allow_hyphen_values = true)]
    pub zeta: Option<f64>,
    /// The cut-off C of the predictors `paper` and `cutoff` (paper: 1e-5)
    #[arg(long, alias = "cut-off", value_name = "C", allow_hyphen_values = true)]
    pub cutoff: Option<f64>,
    /// Stop the IPM after this many steps
    #[arg(long, alias = "iterations", value_name = "K", conflicts_with = "mu")]
    #[arg(allow_negative_numbers = true)]
    pub iteration: Option<usize>,
    /// Stop the IPM once μ is below this (paper: 1e-3, or a relative residual of 1e-6)
    #[arg(long, allow_hyphen_values = true)]
    pub mu: Option<f64>,
}

/// λ⁰ and φ⁰, if they are uniform.
pub fn sizes(perturbation: Perturbation) -> Option<(f64, f64)> {
    match perturbation.initial {
        Initial::Uniform { primal, dual } => Some((primal, dual)),
        _ => None,
    }
}

/// η and ζ, if it shrinks as in the paper.
pub fn rates(perturbation: Perturbation) -> Option<(f64, f64)> {
    match perturbation.shrink {
        Shrink::Paper { eta, zeta } => Some((eta, zeta)),
        _ => None,
    }
}

impl Parameters {
    /// `options` with what was given in place of their own values.
    pub fn applied_to(&self, mut options: PredictOptions) -> PredictOptions {
        let own = options.perturbation;
        if let Some(dual) = self.phi.or(self.lambda) {
            let primal = self.lambda.unwrap_or(sizes(own).map_or(dual, |sizes| sizes.0));
            options.perturbation.initial = Initial::Uniform { primal, dual };
        }
        let own_rates = rates(own).or(rates(Perturbation::PAPER));
        if let (Some(_), Some((eta, zeta))) = (self.eta.or(self.zeta), own_rates) {
            let (eta, zeta) = (self.eta.unwrap_or(eta), self.zeta.unwrap_or(zeta));
            options.perturbation.shrink = Shrink::Paper { eta, zeta };
        }
        options.predictor = self.predictor.unwrap_or(options.predictor);
        options.cutoff = self.cutoff.unwrap_or(options.cutoff);
        let stop = self.iteration.map(Stop::Iteration).or(self.mu.map(Stop::Mu));
        options.stop = stop.unwrap_or(options.stop);
        options
    }

    /// The first flag given that only the paper's IPM has.
    pub fn first_of_the_paper(&self) -> Option<&'static str> {
        let given = [
            self.predictor.and(Some("--predictor")),
            self.phi.and(Some("--phi")),
            self.eta.and(Some("--eta")),
            self.zeta.and(Some("--zeta")),
            self.cutoff.and(Some("--cutoff")),
            self.iteration.and(Some("--iteration")),
            self.mu.and(Some("--mu")),
        ];
        given.into_iter().flatten().next()
    }

    /// Whether a flag asks for a number of the paper's IPM, and so for that IPM.
    pub fn needs_the_papers_ipm(&self) -> bool {
        let numbers = [self.lambda, self.phi, self.eta, self.zeta, self.mu];
        numbers.iter().any(Option::is_some) || self.iteration.is_some()
    }

    /// A warning for each flag given that does nothing under `options`.
    pub fn idle(&self, options: &PredictOptions) -> Vec<String> {
        let mut warnings = Vec::new();
        let predictor = options.predictor;
        if self.cutoff.is_some()
            && !matches!(predictor, PredictorKind::Paper | PredictorKind::Cutoff)
        {
            warnings.push(format!("--cutoff has no effect on the predictor {predictor}"));
        }
        if self.eta.or(self.zeta).is_some() && sizes(options.perturbation) == Some((0.0, 0.0)) {
            warnings.push("--eta and --zeta have no effect while lambda and phi are 0".into());
        }
        warnings
    }
}
