//! Every run on one problem.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use actipm_crossover::{by_decreasing, paper_basis, ranked_basis};
use actipm_ipm::Iterate;
use actipm_lp::{Limits, Model, StandardForm};
use actipm_metrics::Ratios;
use actipm_predict::{Ranking, RankingKind};
use actipm_reference::{Algorithm, Highs, Reference, RunStatus, Setting, actual_solution};
use anyhow::{Context, Result, ensure};
use exp_common::paper::{CROSSOVER_RESIDUAL, MU_CAP, SOLVED_RESIDUAL};
use exp_common::simplex::OBJECTIVE_TOLERANCE;
use exp_common::{Problem, rounded};

use crate::methods::{Crossover, Guess, Method, Rule, Simplex, Start};
use crate::plan::{DENSE_SIZE, Depth, Plan, check_factor_work, dense_size, max_pivots};
use crate::rows::{CurveRow, Outcome, PivotRow, ProblemRow, Results, ScoreRow};
use crate::trace::{Stretch, Traces};

/// The iterations of the curves, counted from M, …
const CURVE: RangeInclusive<i32> = -9..=0;
/// … and the one of the tables.
const SCORED_AT: i32 = -5;

/// The residual at which a crossover starts whatever μ is: the paper's, and below the paper's cap
/// smaller in proportion, or it would end most runs on Netlib before the cap did.
fn crossover_residual(cap: f64) -> f64 {
    CROSSOVER_RESIDUAL * (cap / MU_CAP).min(1.0)
}

/// The predicted active set at the start and after each step.
fn predictions(form: &StandardForm, guess: Guess, iterates: &[Iterate]) -> Vec<Vec<bool>> {
    let mut predictor = guess.build(form, &iterates[0]);
    let mut sets = vec![predictor.partition().active()];
    for iterate in &iterates[1..] {
        predictor.observe(iterate);
        sets.push(predictor.partition().active());
    }
    sets
}

fn basis(form: &StandardForm, start: Start, run: &Stretch) -> Option<Vec<usize>> {
    let first = &run.iterates[0];
    let (mut ranking, tolerance) = match start {
        Start::Paper => {
            let active = predictions(form, Method::PAPER.guess, run.iterates).pop()?;
            return paper_basis(form.matrix(), &active, run.last().s.as_slice()).ok();
        }
        Start::Ranked(kind) => (kind.build(form, first), Ranking::TOLERANCE),
        Start::Varied(trend) => (trend.ranking(first), Ranking::TOLERANCE),
        Start::Tolerance(tolerance) => (RankingKind::default().build(form, first), tolerance),
    };
    run.iterates[1..].iter().for_each(|iterate| ranking.observe(iterate));
    ranked_basis(form.matrix(), &by_decreasing(ranking.scores()), tolerance).ok()
}

/// The iterations of a simplex run, or why it did not reach the optimum.
type Ending = Result<usize, Outcome>;

/// One problem, with what its runs share.
struct Bench<'a> {
    problem: &'a Problem,
    form: &'a StandardForm,
    model: Model,
    objective: f64,
    limits: &'a Limits,
    traces: Traces<'a>,
    /// By rule, basis and IPM iteration.
    bases: HashMap<(&'static str, String, usize), Option<Vec<usize>>>,
    /// Different methods often give the same basis.
    endings: HashMap<(Vec<usize>, Simplex), Ending>,
}

impl Bench<'_> {
    /// Algorithm 6.1 up to where the crossover starts for this `cap`.
    fn paper_run(&mut self, cap: f64) -> Result<Stretch<'_>> {
        let residual = crossover_residual(cap);
        self.traces.until(Rule::PAPER, |at| at.mu < cap || at.relative_residual < residual)
    }

    fn score(
        &mut self,
        depth: Depth,
        last: usize,
        actual: [&[bool]; 2],
        out: &mut Results,
    ) -> Result<()> {
        let (set, main) = (self.problem.set, Depth::Main.predictions());
        let step = |iteration: i32| last.saturating_add_signed(iteration as isize).max(1);
        for (rule, guess) in depth.predictions() {
            let has_curve = main.contains(&(rule, guess));
            let end = if has_curve { last } else { step(SCORED_AT) };
            let stop = |at: &Iterate| at.iteration == end || at.relative_residual < SOLVED_RESIDUAL;
            let sets = predictions(self.form, guess, self.traces.until(rule, stop)?.iterates);
            let ratios =
                |iteration, actual| Ratios::of(&sets[step(iteration).min(sets.len() - 1)], actual);
            let [interior, vertex] = actual.map(|actual| ratios(SCORED_AT, actual));
            out.scores.push(ScoreRow {
                set,
                problem: self.problem.name.clone(),
                perturbation: rule.name.into(),
                predictor: guess.name(),
                false_ratio: rounded(interior.false_ratio),
                correction_ratio: rounded(interior.correction_ratio),
                vertex_false_ratio: rounded(vertex.false_ratio),
                vertex_correction_ratio: rounded(vertex.correction_ratio),
            });
            out.curves.extend(CURVE.filter(|_| has_curve).map(|iteration| {
                let Ratios { false_ratio, correction_ratio, .. } = ratios(iteration, actual[0]);
                let (perturbation, predictor) = (rule.name.into(), guess.name());
                CurveRow { set, perturbation, predictor, iteration, false_ratio, correction_ratio }
            }));
        }
        Ok(())
    }

    /// The simplex iterations from the basis of these `columns`.
    fn finish(&mut self, mut columns: Vec<usize>, simplex: Simplex) -> Result<Ending> {
        columns.sort_unstable();
        let key = (columns, simplex);
        if let Some(&known) = self.endings.get(&key) {
            return Ok(known);
        }
        let algorithm = match simplex {
            Simplex::Dual => Algorithm::DualSimplex,
            Simplex::Primal => Algorithm::PrimalSimplex,
        };
        let limit = Setting::IterationLimit(max_pivots(self.form));
        let mut highs = Highs::new(&self.model)?;
        highs.configure(&[Setting::Algorithm(algorithm), Setting::NoPresolve, limit])?;
        let run = highs.limit(self.limits)?.set_basis(&self.form.basis(&key.0))?.run();
        // A run cut short by the clock says nothing about its basis.
        ensure!(self.limits.check().is_ok(), "the time limit passed in the crossover");
        let error = (run.objective - self.objective).abs() / (1.0 + self.objective.abs());
        let ending = match run.status {
            RunStatus::Optimal if error <= OBJECTIVE_TOLERANCE => Ok(run.simplex_iterations),
            RunStatus::IterationLimit => Err(Outcome::IterationLimit),
            _ => Err(Outcome::Failed),
        };
        Ok(*self.endings.entry(key).or_insert(ending))
    }

    fn cross_over(
        &mut self,
        Crossover { rule, start, simplex, cap }: Crossover,
    ) -> Result<PivotRow> {
        let row = PivotRow {
            set: self.problem.set,
            problem: self.problem.name.clone(),
            perturbation: rule.name.into(),
            basis: start.name(),
            simplex,
            mu_cap: cap,
            ipm_iterations: None,
            simplex_iterations: None,
            outcome: Outcome::CapNotReached,
        };
        let paper = self.paper_run(cap)?;
        let (last, residual) = (paper.last().iteration, crossover_residual(cap));
        if paper.failure.is_some() {
            return Ok(row);
        }
        if start == Start::Paper && dense_size(self.form) > DENSE_SIZE {
            return Ok(PivotRow { outcome: Outcome::TooLarge, ..row });
        }
        let run = self
            .traces
            .until(rule, |at| at.iteration == last || at.relative_residual < residual)?;
        let steps = run.last().iteration;
        let known = self.bases.entry((rule.name, start.name(), steps));
        let ending = match known.or_insert_with(|| basis(self.form, start, &run)).clone() {
            Some(columns) => self.finish(columns, simplex)?,
            None => Err(Outcome::Failed),
        };
        let (simplex_iterations, outcome) = (ending.ok(), ending.err().unwrap_or(Outcome::Solved));
        Ok(PivotRow { ipm_iterations: Some(steps), simplex_iterations, outcome, ..row })
    }
}

/// All the rows of one problem.
pub fn problem(plan: &Plan, problem: &Problem, limits: &Limits) -> Result<Results> {
    let form = &problem.form()?;
    check_factor_work(form)?;
    let depth = plan.depth(problem, form);
    let vertex =
        actual_solution(form, Reference::Simplex, limits).context("the reference simplex")?;
    let interior = actual_solution(form, Reference::Ipm, limits);
    let mut bench = Bench {
        problem,
        form,
        model: form.to_model()?,
        objective: vertex.objective,
        limits,
        traces: Traces::new(form, limits),
        bases: HashMap::new(),
        endings: HashMap::new(),
    };
    let ending = |run: Stretch| (run.failure.is_none().then(|| run.last().iteration), run.failure);
    let plain = bench.traces.until(Rule::NONE, |at| at.relative_residual < SOLVED_RESIDUAL)?;
    let (iterations_to_solve, unperturbed_failure) = ending(plain);
    let paper = bench.paper_run(MU_CAP)?;
    let starred = paper.failure.is_none() && paper.last().mu >= MU_CAP;
    let (iterations_to_crossover, perturbed_failure) = ending(paper);
    let mut results = Results::default();
    if let (Some(last), Ok(interior)) = (iterations_to_solve, &interior) {
        bench.score(depth, last, [&interior.active(), &vertex.active()], &mut results)?;
    }
    for crossover in depth.crossovers() {
        results.pivots.push(bench.cross_over(crossover)?);
    }
    ensure!(limits.check().is_ok(), "the time limit passed");
    results.problems.push(ProblemRow {
        set: problem.set,
        problem: problem.name.clone(),
        seed: plan.seed(problem),
        depth,
        m: form.row_count(),
        n: form.column_count(),
        iterations_to_solve,
        iterations_to_crossover,
        starred,
        unperturbed_failure,
        perturbed_failure,
        reference_failure: interior.err().map(|error| error.to_string()),
    });
    Ok(results)
}
