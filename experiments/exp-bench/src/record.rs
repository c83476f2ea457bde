//! What is measured, and of whom.

use serde::{Deserialize, Serialize};

/// Objectives further apart than this, relatively, disagree.
const AGREEMENT: f64 = 1e-6;

/// A solver with its settings.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum,
)]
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
    /// actipm's simplex method alone
    ActipmSimplex,
    /// actipm, with rounding noise on the zero right-hand sides
    ActipmNoisySides,
    /// actipm, with rounding noise on the zero costs
    ActipmNoisyCosts,
    /// actipm without its crossover
    ActipmNoCrossover,
    /// the default solve of the build that --earlier names
    ActipmEarlier,
    /// actipm's tasks for 32 threads, timed on one, for an estimate of the time on many
    ActipmReplayed,
}

impl Solver {
    pub const NOISY: [Self; 2] = [Self::ActipmNoisySides, Self::ActipmNoisyCosts];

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
            Self::ActipmSimplex => "actipm, simplex method",
            Self::ActipmNoisySides => "actipm, noisy sides",
            Self::ActipmNoisyCosts => "actipm, noisy costs",
            Self::ActipmNoCrossover => "actipm, no crossover",
            Self::ActipmEarlier => "actipm, earlier build",
            Self::ActipmReplayed => "actipm, tasks timed in turn",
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
    /// Ended early, as another of HiGHS's solvers had been faster, or at HiPO's cap.
    Stopped,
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
    Simplex,
    WorkingSet,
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
    /// How often actipm called on HiGHS, having failed by itself.
    #[serde(default)]
    pub last_resorts: Option<usize>,
    /// Whether actipm's optimum has a basis.
    #[serde(default)]
    pub is_vertex: Option<bool>,
    /// That of the set, in seconds.
    #[serde(default)]
    pub time_limit: Option<f64>,
    /// Whether `--reuse` took it from another run.
    #[serde(default)]
    pub is_reused: Option<bool>,
    #[serde(default)]
    pub rows: Option<usize>,
    /// The time that a replay of the solve's tasks gives, on so many workers.
    #[serde(default)]
    pub estimated_seconds_on_2: Option<f64>,
    #[serde(default)]
    pub estimated_seconds_on_8: Option<f64>,
    #[serde(default)]
    pub estimated_seconds_on_32: Option<f64>,
}

impl Record {
    pub fn is_of(&self, set: &str, problem: &str) -> bool {
        self.set == set && self.problem == problem
    }

    pub fn is_by(&self, solvers: &[Solver]) -> bool {
        self.solver.is_some_and(|solver| solvers.contains(&solver))
    }

    pub fn is_noisy(&self) -> bool {
        self.is_by(&Solver::NOISY)
    }

    /// The relative difference of `other`'s objective from this one's.
    pub fn distance(&self, other: &Self) -> Option<f64> {
        let (own, other) = self.objective.zip(other.objective)?;
        Some((own - other).abs() / own.abs().max(1.0))
    }

    /// Whether both are answers, and they differ.
    pub fn contradicts(&self, other: &Self) -> bool {
        let are_answers = self.status.is_answer() && other.status.is_answer();
        are_answers && (self.status != other.status || self.distance(other) > Some(AGREEMENT))
    }

    /// The phases of actipm, by name.
    pub fn phases(&self) -> [(&'static str, Option<f64>); 6] {
        [
            ("presolve", self.presolve_seconds),
            ("analysis", self.analysis_seconds),
            ("IPM", self.ipm_seconds),
            ("crossover", self.crossover_seconds),
            ("simplex", self.simplex_seconds),
            ("postsolve", self.postsolve_seconds),
        ]
    }

    /// The time of the crossover, with that of the simplex iterations that finish it.
    pub fn seconds_to_cross_over(&self) -> Option<f64> {
        let finish = if matches!(self.route, Some(Route::Simplex | Route::WorkingSet)) {
            0.0
        } else {
            self.simplex_seconds?
        };
        Some(self.crossover_seconds? + finish)
    }

    /// What the solve added to the process's memory.
    pub fn added_bytes(&self) -> Option<u64> {
        Some(self.peak_bytes?.saturating_sub(self.loaded_bytes?))
    }
}
