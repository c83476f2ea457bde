//! Which problems get which runs. Every limit is a count or a size, so no result depends on time.

use std::collections::HashMap;

use actipm_linalg::{Ordering, Pattern};
use actipm_lp::StandardForm;
use anyhow::{Result, ensure};
use exp_common::{Problem, Set};
use serde::Serialize;

use crate::methods::{CAPS, Crossover, Guess, Method, Rule, Simplex};

/// The seeds after `--seed` that also give random problems, each half as many.
pub const FURTHER_SEEDS: u64 = 2;
/// Of each seed and random set, so many go into the choice, …
pub const CHOICE_COUNT: usize = 30;
/// … and so many into the sweeps.
pub const SWEEP_COUNT: usize = 5;
/// The largest m²n, the order of a dense QR's work, of a problem in the sweeps, …
pub const SWEEP_SIZE: f64 = 5e8;
/// … and of one that gets the paper's basis at all.
pub const DENSE_SIZE: f64 = 2e10;
/// The most operations in one factorisation of a problem's Newton system.
pub const FACTOR_WORK: f64 = 1e9;
/// The most iterations of a simplex run, times the nonzeros of A.
pub const SIMPLEX_WORK: f64 = 5e8;

/// How much is run on a problem. Each depth includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Depth {
    /// Every predictor and basis, with and without the paper's perturbations.
    Main,
    /// Every candidate for the best method.
    Choice,
    /// Every μ cap and both simplex methods; the paper's method under every rule.
    Sweeps,
}

/// Whether settings may be chosen on `set`.
pub fn is_for_choosing(set: Set) -> bool {
    Set::PAPER.contains(&set)
}

/// m²n.
pub fn dense_size(form: &StandardForm) -> f64 {
    (form.row_count() as f64).powi(2) * form.column_count() as f64
}

/// The most iterations of a simplex run on `form`.
pub fn max_pivots(form: &StandardForm) -> u32 {
    (SIMPLEX_WORK / form.matrix().nnz() as f64).min(1e5) as u32
}

/// An error if the augmented system of `form`, in minimum degree order, is over [`FACTOR_WORK`].
pub fn check_factor_work(form: &StandardForm) -> Result<()> {
    let (a, n) = (form.matrix(), form.column_count());
    let offsets = a.col_offsets().iter().copied().chain(vec![a.nnz(); form.row_count()]);
    let pattern = Pattern {
        offsets: offsets.map(u32::try_from).collect::<Result<_, _>>()?,
        rows: a.row_indices().iter().map(|i| u32::try_from(n + i)).collect::<Result<_, _>>()?,
    };
    let work = Ordering::minimum_degree(&pattern)?.flops();
    ensure!(
        work <= FACTOR_WORK,
        "left out for its size: a factorisation takes {work:.1e} operations, over {FACTOR_WORK:e}"
    );
    Ok(())
}

/// The problems of a run.
pub struct Plan {
    pub problems: Vec<Problem>,
    /// The seed and the index of each random problem, by name.
    draws: HashMap<String, (u64, usize)>,
    deepest: Depth,
}

impl Plan {
    /// The `given` problems, whose random ones come from `seed`, and those of the further seeds.
    pub fn new(given: &[Problem], seed: u64, deepest: Depth) -> Self {
        let mut plan = Self { problems: Vec::new(), draws: HashMap::new(), deepest };
        for own in given.chunk_by(|a, b| a.set == b.set) {
            if !own[0].set.is_random() {
                plan.problems.extend_from_slice(own);
                continue;
            }
            for offset in 0..=FURTHER_SEEDS {
                let count = if offset == 0 { own.len() } else { own.len() / 2 };
                let seed = seed.wrapping_add(offset);
                let drawn = Problem::random(own[0].set, seed, count as u32);
                plan.draws
                    .extend(drawn.iter().enumerate().map(|(k, p)| (p.name.clone(), (seed, k))));
                plan.problems.extend(drawn);
            }
        }
        plan
    }

    fn draw(&self, problem: &Problem) -> Option<(u64, usize)> {
        self.draws.get(&problem.name).copied().filter(|_| problem.set.is_random())
    }

    pub fn seed(&self, problem: &Problem) -> Option<u64> {
        self.draw(problem).map(|draw| draw.0)
    }

    pub fn depth(&self, problem: &Problem, form: &StandardForm) -> Depth {
        let index = self.draw(problem).map_or(0, |draw| draw.1);
        if index < SWEEP_COUNT && dense_size(form) <= SWEEP_SIZE {
            self.deepest
        } else if index < CHOICE_COUNT && is_for_choosing(problem.set) {
            self.deepest.min(Depth::Choice)
        } else {
            Depth::Main
        }
    }
}

fn without_repeats<Item: PartialEq>(items: Vec<Item>) -> Vec<Item> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

impl Depth {
    /// The whole methods that are run beyond the main comparison.
    fn methods(self) -> Vec<Method> {
        let mut methods =
            if self >= Self::Choice { Method::candidates() } else { vec![Method::best()] };
        if self == Self::Sweeps {
            methods.extend(Rule::ALL.iter().map(|&rule| Method::PAPER.under(rule)));
        }
        methods
    }

    pub fn predictions(self) -> Vec<(Rule, Guess)> {
        let both = |guess| [(Rule::NONE, guess), (Rule::PAPER, guess)];
        let further = self.methods().into_iter().map(Method::prediction);
        without_repeats(Guess::kinds().flat_map(both).chain(further).collect())
    }

    pub fn crossovers(self) -> Vec<Crossover> {
        let mut all: Vec<_> = Crossover::main().collect();
        all.extend(self.methods().into_iter().map(Method::crossover));
        for simplex in Simplex::BOTH.into_iter().filter(|_| self == Self::Sweeps) {
            all.extend(CAPS.into_iter().flat_map(|cap| Crossover::swept(simplex, cap)));
        }
        without_repeats(all)
    }
}
