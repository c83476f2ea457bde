//! What is measured, and of whom.

use serde::{Deserialize, Serialize};

/// A solver with its settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Solver {
    /// actipm with its defaults, on one thread
    Actipm,
    /// HiGHS's dual simplex
    HighsSimplex,
    /// HiGHS's IPX with crossover
    HighsIpx,
    /// actipm with its IPM run to 1e-8
    ActipmConverged,
    /// actipm with bounds perturbed by 1e-4
    ActipmPerturbed,
    /// actipm on two threads
    ActipmTwoThreads,
    /// actipm on the whole system to 1e-8: the control for the prediction
    ActipmNoPrediction,
    /// HiGHS's HiPO with crossover, where Python has highspy and highspy-extras
    HighsHipo,
}

impl Solver {
    /// Those that performance profiles compare.
    pub const RIVALS: [Self; 3] = [Self::Actipm, Self::HighsSimplex, Self::HighsIpx];

    pub fn is_highs(self) -> bool {
        matches!(self, Self::HighsSimplex | Self::HighsIpx | Self::HighsHipo)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Actipm => "actipm",
            Self::HighsSimplex => "HiGHS dual simplex",
            Self::HighsIpx => "HiGHS IPX with crossover",
            Self::ActipmConverged => "actipm, run to 10⁻⁸",
            Self::ActipmPerturbed => "actipm, perturbed by 10⁻⁴",
            Self::ActipmTwoThreads => "actipm, two threads",
            Self::ActipmNoPrediction => "actipm, no prediction",
            Self::HighsHipo => "HiGHS HiPO with crossover",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Optimal,
    Infeasible,
    Unbounded,
    TimeLimit,
    #[default]
    Failed,
    Unreadable,
}

impl Status {
    pub fn is_answer(self) -> bool {
        matches!(self, Self::Optimal | Self::Infeasible | Self::Unbounded)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Route {
    Ipm,
    Presolve,
    Fallback,
}

/// One solve: a row of `bench.csv`. What a solver does not report is empty.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Record {
    pub set: String,
    pub problem: String,
    pub solver: Option<Solver>,
    pub nonzeros: Option<usize>,
    pub status: Status,
    pub objective: Option<f64>,
    pub seconds: Option<f64>,
    pub presolve_seconds: Option<f64>,
    pub analysis_seconds: Option<f64>,
    pub ipm_seconds: Option<f64>,
    pub crossover_seconds: Option<f64>,
    pub simplex_seconds: Option<f64>,
    pub postsolve_seconds: Option<f64>,
    pub route: Option<Route>,
    pub ipm_iterations: Option<usize>,
    pub push_pivots: Option<usize>,
    pub simplex_iterations: Option<usize>,
    pub factor_entries: Option<usize>,
    pub factor_flops: Option<f64>,
    /// The process's resident memory with the model loaded, before the solve.
    pub loaded_bytes: Option<u64>,
    /// Its peak during the first solve.
    pub peak_bytes: Option<u64>,
    /// The IPM iterations that factored only what was predicted to matter.
    #[serde(default)]
    pub thinned_iterations: Option<usize>,
    /// A factorisation's flops over those of its critical path.
    #[serde(default)]
    pub parallelism: Option<f64>,
}

impl Record {
    /// The phases of actipm, by name.
    pub fn phases(&self) -> [(&'static str, Option<f64>); 6] {
        [
            ("presolve", self.presolve_seconds),
            ("analysis", self.analysis_seconds),
            ("IPM", self.ipm_seconds),
            ("crossover", self.crossover_seconds),
            ("HiGHS", self.simplex_seconds),
            ("postsolve", self.postsolve_seconds),
        ]
    }

    /// What the solve added to the process's memory.
    pub fn added_bytes(&self) -> Option<u64> {
        Some(self.peak_bytes?.saturating_sub(self.loaded_bytes?))
    }
}
