//! The runs on one problem, scored against its actual active sets.

use std::ops::RangeInclusive;

use actipm_ipm::{Iterate, Perturbation};
use actipm_lp::{DVector, Limits, StandardForm};
use actipm_metrics::Ratios;
use actipm_reference::{ACTIVE_BELOW, ActualSolution, Reference, actual_solution};
use anyhow::{Context, Result};
use exp_common::paper::{Run, SOLVED_RESIDUAL};
use exp_common::{Problem, rounded};

use crate::rows::{ActiveSets, Against, Algorithm, Measured, Score, Sensitivity};

/// The iterations shown for a random problem.
pub const RANDOM_ITERATIONS: RangeInclusive<i32> = 6..=18;
/// Those shown for a file, counted from M.
const FILE_ITERATIONS: RangeInclusive<i32> = -9..=0;
/// A run on a random problem stops below this μ.
const MIN_MU: f64 = 1e-9;

/// The prediction and the relative residual of a run at its start and after each step.
struct Trace {
    steps: Vec<(Vec<bool>, f64)>,
    last_lambda: DVector<f64>,
}

impl Trace {
    fn new(mut run: Run, stop: impl Fn(&Iterate) -> bool) -> Result<Self> {
        let mut steps = Vec::new();
        loop {
            steps.push((run.active(), run.iterate().relative_residual));
            if stop(run.iterate()) {
                return Ok(Self { steps, last_lambda: run.iterate().lambda.clone() });
            }
            run.step()?;
        }
    }

    fn last_iteration(&self) -> usize {
        self.steps.len() - 1
    }

    /// A run that stopped sooner keeps its last values; before the start, its first.
    fn at(&self, iteration: i32) -> &(Vec<bool>, f64) {
        &self.steps[usize::try_from(iteration).unwrap_or(0).min(self.last_iteration())]
    }
}

/// A problem's solutions by the simplex method and by the IPM.
struct Actual {
    vertex: ActualSolution,
    interior: ActualSolution,
}

impl Actual {
    fn new(form: &StandardForm, limits: &Limits) -> Result<Self> {
        let solve = |reference| actual_solution(form, reference, limits);
        let vertex = solve(Reference::Simplex).context("the reference simplex")?;
        Ok(Self { vertex, interior: solve(Reference::Ipm).context("the reference IPM")? })
    }

    /// With xᵢ or sᵢ positive for every i, a vertex is nondegenerate and the only solution.
    fn is_unique_and_nondegenerate(&self) -> bool {
        self.vertex.x.sup(&self.vertex.s).min() >= ACTIVE_BELOW
    }
}

fn difference(first: &ActualSolution, second: &ActualSolution) -> f64 {
    rounded(Ratios::of(&first.active(), &second.active()).difference())
}

fn scores(problem: &Problem, runs: &[(Algorithm, &Trace, &Actual)], origin: i32) -> Vec<Score> {
    let iterations = if problem.set.is_random() { RANDOM_ITERATIONS } else { FILE_ITERATIONS };
    let mut scores = Vec::new();
    for &(algorithm, trace, Actual { vertex, interior }) in runs {
        for (reference, solution) in [(Against::Simplex, vertex), (Against::Ipm, interior)] {
            let actual = solution.active();
            scores.extend(iterations.clone().map(|iteration| {
                let (predicted, residual) = trace.at(origin + iteration);
                let ratios = Ratios::of(predicted, &actual);
                Score {
                    set: problem.set,
                    problem: problem.name.clone(),
                    algorithm,
                    reference,
                    iteration,
                    false_ratio: rounded(ratios.false_ratio),
                    missed_ratio: rounded(ratios.missed_ratio),
                    correction_ratio: rounded(ratios.correction_ratio),
                    log10_residual: rounded(residual.log10()),
                }
            }));
        }
    }
    scores
}

fn sensitivity(problem: &Problem, runs: &[(f64, &Trace)], actual: &[bool]) -> Vec<Sensitivity> {
    let row = |lambda, trace: &Trace, iteration| {
        let ratios = Ratios::of(&trace.at(iteration).0, actual);
        Sensitivity {
            set: problem.set,
            problem: Some(problem.name.clone()),
            lambda,
            iteration,
            false_ratio: rounded(ratios.false_ratio),
            correction_ratio: rounded(ratios.correction_ratio),
        }
    };
    let rows = |&(lambda, trace)| RANDOM_ITERATIONS.map(move |k| row(lambda, trace, k));
    runs.iter().flat_map(rows).collect()
}

fn active_sets(problem: &Problem, actual: &Actual, unperturbed: &Trace) -> ActiveSets {
    ActiveSets {
        set: problem.set,
        problem: problem.name.clone(),
        m: actual.vertex.y.len(),
        n: actual.vertex.x.len(),
        iterations: unperturbed.last_iteration(),
        vertex_vs_interior: difference(&actual.vertex, &actual.interior),
        last_lambda: None,
        perturbed_vs_original_vertex: None,
        perturbed_vs_original_interior: None,
        perturbed_is_unique_and_nondegenerate: None,
    }
}

fn random(problem: &Problem, form: &StandardForm, limits: &Limits) -> Result<Measured> {
    let last = *RANDOM_ITERATIONS.end() as usize;
    let trace = |form, perturbation| {
        Trace::new(Run::new(form, perturbation, limits)?, |i| i.iteration == last || i.mu < MIN_MU)
    };
    let actual = Actual::new(form, limits)?;
    let perturbed = trace(form, Perturbation::PAPER)?;
    let unperturbed = trace(form, Perturbation::NONE)?;
    let shifted_form = form.perturbed(&perturbed.last_lambda);
    let shifted = trace(&shifted_form, Perturbation::NONE)?;
    let shifted_actual = Actual::new(&shifted_form, limits)?;
    let runs = [
        (Algorithm::Perturbed, &perturbed, &actual),
        (Algorithm::Unperturbed, &unperturbed, &actual),
        (Algorithm::PerturbedProblem, &shifted, &shifted_actual),
    ];
    let from = |size| trace(form, Perturbation::uniform(size));
    let sizes = [
        (1e-1, &from(1e-1)?),
        (1e-2, &perturbed),
        (1e-3, &from(1e-3)?),
        (1e-4, &from(1e-4)?),
        (0.0, &unperturbed),
    ];
    let sets = ActiveSets {
        last_lambda: Some(rounded(perturbed.last_lambda.mean())),
        perturbed_vs_original_vertex: Some(difference(&shifted_actual.vertex, &actual.vertex)),
        perturbed_vs_original_interior: Some(difference(
            &shifted_actual.interior,
            &actual.interior,
        )),
        perturbed_is_unique_and_nondegenerate: Some(shifted_actual.is_unique_and_nondegenerate()),
        ..active_sets(problem, &actual, &unperturbed)
    };
    Ok(Measured {
        scores: scores(problem, &runs, 0),
        sensitivity: sensitivity(problem, &sizes, &actual.vertex.active()),
        active_sets: vec![sets],
    })
}

fn file(problem: &Problem, form: &StandardForm, limits: &Limits) -> Result<Measured> {
    let run = |perturbation| Run::new(form, perturbation, limits);
    let solved = |iterate: &Iterate| iterate.relative_residual < SOLVED_RESIDUAL;
    let actual = Actual::new(form, limits)?;
    let unperturbed = Trace::new(run(Perturbation::NONE)?, solved).context("Algorithm 6.2")?;
    let last = unperturbed.last_iteration();
    let perturbed = Trace::new(run(Perturbation::PAPER)?, |i| i.iteration == last || solved(i))
        .context("Algorithm 6.1")?;
    let runs = [
        (Algorithm::Perturbed, &perturbed, &actual),
        (Algorithm::Unperturbed, &unperturbed, &actual),
    ];
    Ok(Measured {
        scores: scores(problem, &runs, last as i32),
        sensitivity: Vec::new(),
        active_sets: vec![active_sets(problem, &actual, &unperturbed)],
    })
}

/// All the rows of one problem.
pub fn problem(problem: &Problem, limits: &Limits) -> Result<Measured> {
    let measure = if problem.set.is_random() { random } else { file };
    measure(problem, &problem.form()?, limits)
}
