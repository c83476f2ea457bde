//! The rows of the result files, and looking them up.

use std::collections::BTreeMap;

use actipm_metrics::mean;
use exp_common::{Set, rounded};
use serde::Serialize;

use crate::methods::{Crossover, Guess, Rule, Simplex};
use crate::plan::Depth;

#[derive(Serialize)]
pub struct ProblemRow {
    pub set: Set,
    pub problem: String,
    pub seed: Option<u64>,
    pub depth: Depth,
    pub m: usize,
    pub n: usize,
    /// M.
    pub iterations_to_solve: Option<usize>,
    /// K.
    pub iterations_to_crossover: Option<usize>,
    /// Whether Algorithm 6.1 stopped at K for its residual, with μ still above the cap.
    pub starred: bool,
    /// Why there is no M.
    pub unperturbed_failure: Option<String>,
    /// Why there is no K.
    pub perturbed_failure: Option<String>,
    /// Why there is no actual set from HiGHS's IPM.
    pub reference_failure: Option<String>,
}

/// A prediction at M − 5, against the IPM's set and against the vertex's.
#[derive(Serialize)]
pub struct ScoreRow {
    pub set: Set,
    pub problem: String,
    pub perturbation: String,
    pub predictor: String,
    pub false_ratio: f64,
    pub correction_ratio: f64,
    pub vertex_false_ratio: f64,
    pub vertex_correction_ratio: f64,
}

/// Ratios against the IPM's set, at an iteration counted from M.
#[derive(Clone, Serialize)]
pub struct CurveRow {
    pub set: Set,
    pub perturbation: String,
    pub predictor: String,
    pub iteration: i32,
    pub false_ratio: f64,
    pub correction_ratio: f64,
}

/// How a crossover ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    /// At the reference objective.
    Solved,
    /// Algorithm 6.1 never reached the cap, so there was no iteration to stop at.
    CapNotReached,
    /// The paper's dense QR was not tried.
    TooLarge,
    /// The simplex method was stopped at its limit.
    IterationLimit,
    /// There was no basis, or the simplex method did not reach the reference objective.
    Failed,
}

#[derive(Serialize)]
pub struct PivotRow {
    pub set: Set,
    pub problem: String,
    pub perturbation: String,
    pub basis: String,
    pub simplex: Simplex,
    pub mu_cap: f64,
    pub ipm_iterations: Option<usize>,
    pub simplex_iterations: Option<usize>,
    pub outcome: Outcome,
}

impl PivotRow {
    pub fn is(&self, Crossover { rule, start, simplex, cap }: Crossover) -> bool {
        (self.simplex, self.mu_cap, &*self.perturbation) == (simplex, cap, rule.name)
            && self.basis == start.name()
    }
}

#[derive(Default)]
pub struct Results {
    pub problems: Vec<ProblemRow>,
    pub scores: Vec<ScoreRow>,
    pub curves: Vec<CurveRow>,
    pub pivots: Vec<PivotRow>,
}

impl Results {
    /// The results of single problems together, with their curves averaged over each set.
    pub fn merged(parts: Vec<Self>) -> Self {
        let (mut all, mut points) = (Self::default(), BTreeMap::<_, Vec<_>>::new());
        for part in parts {
            all.problems.extend(part.problems);
            all.scores.extend(part.scores);
            all.pivots.extend(part.pivots);
            for row in part.curves {
                let key = (row.set, row.perturbation.clone(), row.predictor.clone(), row.iteration);
                points.entry(key).or_default().push(row);
            }
        }
        let averaged = |rows: Vec<CurveRow>| {
            Some(CurveRow {
                false_ratio: rounded(mean(rows.iter().map(|row| row.false_ratio))?),
                correction_ratio: rounded(mean(rows.iter().map(|row| row.correction_ratio))?),
                ..rows.into_iter().next()?
            })
        };
        all.curves = points.into_values().filter_map(averaged).collect();
        all
    }

    /// For each set, the problems for which `wanted` holds, unless there are none.
    pub fn samples(&self, wanted: impl Fn(&ProblemRow) -> bool) -> Vec<Sample<'_>> {
        let sample = |own: &[ProblemRow]| {
            let set = own[0].set;
            let problems: BTreeMap<_, _> = (self.problems.iter())
                .filter(|row| row.set == set && wanted(row))
                .map(|row| (row.problem.as_str(), row))
                .collect();
            let holds = |of: Set, name: &str| of == set && problems.contains_key(name);
            let scores = self.scores.iter().filter(|row| holds(row.set, &row.problem)).collect();
            let pivots = self.pivots.iter().filter(|row| holds(row.set, &row.problem)).collect();
            (!problems.is_empty()).then_some(Sample { set, problems, scores, pivots })
        };
        self.problems.chunk_by(|a, b| a.set == b.set).filter_map(sample).collect()
    }

    pub fn at_depth(&self, depth: Depth) -> Vec<Sample<'_>> {
        self.samples(|row| row.depth >= depth)
    }
}

/// Some problems of one set, with their rows.
pub struct Sample<'a> {
    pub set: Set,
    pub problems: BTreeMap<&'a str, &'a ProblemRow>,
    scores: Vec<&'a ScoreRow>,
    pivots: Vec<&'a PivotRow>,
}

impl Sample<'_> {
    /// A problem has all its scores or none, so two such lists are paired.
    pub fn scores(&self, rule: Rule, guess: Guess) -> Vec<&ScoreRow> {
        let name = guess.name();
        let own = |row: &&ScoreRow| row.perturbation == rule.name && row.predictor == name;
        self.scores.iter().copied().filter(own).collect()
    }

    /// One row a problem, so two such lists are paired.
    pub fn runs(&self, crossover: Crossover) -> Vec<&PivotRow> {
        self.pivots.iter().copied().filter(|row| row.is(crossover)).collect()
    }

    /// For each of `crossovers`, its simplex iterations on the problems that they all solve.
    pub fn common_pivots(&self, crossovers: &[Crossover]) -> Vec<Vec<f64>> {
        let runs: Vec<_> = crossovers.iter().map(|&crossover| self.runs(crossover)).collect();
        let all_solve = |&k: &usize| runs.iter().all(|rows| rows[k].outcome == Outcome::Solved);
        let common: Vec<_> = (0..self.problems.len()).filter(all_solve).collect();
        let count = |row: &PivotRow| Some(row.simplex_iterations? as f64);
        runs.iter().map(|rows| common.iter().filter_map(|&k| count(rows[k])).collect()).collect()
    }
}
