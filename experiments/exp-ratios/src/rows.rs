//! The rows of the result files.

use exp_common::Set;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Algorithm {
    /// Algorithm 6.1.
    Perturbed,
    /// Algorithm 6.2.
    Unperturbed,
    /// Algorithm 6.2 on the perturbed problem, against that problem's own active sets.
    PerturbedProblem,
}

/// The solver that gave the actual active set.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Against {
    Simplex,
    Ipm,
}

/// One prediction on one problem. For a file, `iteration` counts from M.
#[derive(Serialize, Deserialize)]
pub struct Score {
    pub set: Set,
    pub problem: String,
    pub algorithm: Algorithm,
    pub reference: Against,
    pub iteration: i32,
    pub false_ratio: f64,
    pub missed_ratio: f64,
    pub correction_ratio: f64,
    pub log10_residual: f64,
}

/// The mean of [`Score`]s over a set; the residual is averaged before the logarithm.
#[derive(Serialize)]
pub struct Curve {
    pub set: Set,
    pub algorithm: Algorithm,
    pub reference: Against,
    pub iteration: i32,
    pub false_ratio: f64,
    pub missed_ratio: f64,
    pub correction_ratio: f64,
    pub log10_residual: f64,
}

/// A prediction from λ⁰ = φ⁰ = `lambda` · e against the vertex, or without `problem` their mean.
#[derive(Serialize)]
pub struct Sensitivity {
    pub set: Set,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
    pub lambda: f64,
    pub iteration: i32,
    pub false_ratio: f64,
    pub correction_ratio: f64,
}

/// How a problem's actual active sets differ, each as a share of the union. The columns from
/// `last_lambda` on concern the perturbed problem, and are empty for a file.
#[derive(Serialize, Deserialize)]
pub struct ActiveSets {
    pub set: Set,
    pub problem: String,
    pub m: usize,
    pub n: usize,
    /// The last iteration of Algorithm 6.2; for a file, M.
    pub iterations: usize,
    pub vertex_vs_interior: f64,
    pub last_lambda: Option<f64>,
    pub perturbed_vs_original_vertex: Option<f64>,
    pub perturbed_vs_original_interior: Option<f64>,
    pub perturbed_is_unique_and_nondegenerate: Option<bool>,
}

/// The rows of some problems.
#[derive(Default)]
pub struct Measured {
    pub scores: Vec<Score>,
    pub sensitivity: Vec<Sensitivity>,
    pub active_sets: Vec<ActiveSets>,
}

impl Measured {
    pub fn append(&mut self, other: Self) {
        self.scores.extend(other.scores);
        self.sensitivity.extend(other.sensitivity);
        self.active_sets.extend(other.active_sets);
    }
}
