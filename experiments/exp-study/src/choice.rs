//! The rule that chooses the best method. It sees TS1, TS2 and TS3 only.

use std::cmp::Ordering;

use actipm_metrics::mean;
use exp_common::rounded;
use serde::Serialize;

use crate::compare::{Accuracy, plain};
use crate::methods::{Guess, Method, Rule};
use crate::plan::{Depth, is_for_choosing};
use crate::rows::{Results, Sample};

/// The aims: at least this mean correction ratio at M − 5, …
pub const MIN_CORRECTION: f64 = 0.8;
/// … and at most this share of the paper's mean dual simplex iterations at K.
pub const MAX_PIVOT_SHARE: f64 = 1.0 / 3.0;

pub const RULE: &str = "The candidates are the library's defaults and every method that differs \
    from them in one setting. A candidate's share on a set is its mean dual simplex iterations \
    over the paper's. It qualifies if, on each of TS1, TS2 and TS3, its mean correction ratio is at \
    least 0.80 and its share at most a third. Of those, the least mean share wins, and a tie goes \
    to the highest mean correction ratio.";

/// A method's results over the sets.
#[derive(Serialize)]
pub struct Candidate {
    #[serde(skip)]
    pub method: Method,
    pub perturbation: &'static str,
    pub predictor: String,
    pub basis: String,
    pub worst_correction_ratio: f64,
    /// On the set of the worst correction ratio.
    pub its_false_ratio: f64,
    pub mean_correction_ratio: f64,
    pub mean_false_ratio: f64,
    pub worst_pivot_share: f64,
    pub mean_pivot_share: f64,
}

impl Candidate {
    fn of(method: Method, accuracies: &[Accuracy], shares: &[f64]) -> Option<Self> {
        let corrections = accuracies.iter().map(|accuracy| accuracy.correction);
        let worst = accuracies.iter().min_by(|a, b| a.correction.total_cmp(&b.correction))?;
        Some(Self {
            method,
            perturbation: method.rule.name,
            predictor: method.guess.name(),
            basis: method.start.name(),
            worst_correction_ratio: rounded(worst.correction),
            its_false_ratio: rounded(worst.wrong),
            mean_correction_ratio: rounded(mean(corrections)?),
            mean_false_ratio: rounded(mean(accuracies.iter().map(|accuracy| accuracy.wrong))?),
            worst_pivot_share: rounded(shares.iter().copied().reduce(f64::max)?),
            mean_pivot_share: rounded(plain(shares)?),
        })
    }

    fn order(&self, other: &Self) -> Ordering {
        let misses = |one: &Self| {
            one.worst_correction_ratio < MIN_CORRECTION || one.worst_pivot_share > MAX_PIVOT_SHARE
        };
        (misses(self).cmp(&misses(other)))
            .then(self.mean_pivot_share.total_cmp(&other.mean_pivot_share))
            .then(other.mean_correction_ratio.total_cmp(&self.mean_correction_ratio))
    }
}

/// The candidates, the winner first; none without a set to choose on.
pub fn candidates(results: &Results) -> Vec<Candidate> {
    let samples = results.samples(|row| is_for_choosing(row.set) && row.depth >= Depth::Choice);
    let methods = Method::candidates();
    let crossovers: Vec<_> =
        methods.iter().chain([&Method::PAPER]).map(|m| m.crossover()).collect();
    let counts: Vec<_> = samples.iter().map(|sample| sample.common_pivots(&crossovers)).collect();
    let candidate = |(k, method): (usize, Method)| {
        let accuracy = |sample: &Sample| Accuracy::of(&sample.scores(method.rule, method.guess));
        let share = |set: &Vec<Vec<f64>>| Some(plain(&set[k])? / plain(set.last()?)?.max(1.0));
        let accuracies: Vec<_> = samples.iter().filter_map(accuracy).collect();
        Candidate::of(method, &accuracies, &counts.iter().filter_map(share).collect::<Vec<_>>())
    };
    let mut found: Vec<_> = methods.into_iter().enumerate().filter_map(candidate).collect();
    found.sort_by(Candidate::order);
    found
}

/// The predictors without perturbations, by falling mean correction ratio over the tuning sets
/// among `samples`; none without such a set.
pub fn unperturbed_ranking(samples: &[Sample]) -> Vec<(Guess, f64)> {
    let score = |guess| {
        let tuning = samples.iter().filter(|sample| is_for_choosing(sample.set));
        let accuracies =
            tuning.filter_map(|sample| Accuracy::of(&sample.scores(Rule::NONE, guess)));
        Some((guess, mean(accuracies.map(|accuracy| accuracy.correction))?))
    };
    let mut ranking: Vec<_> = Guess::kinds().filter_map(score).collect();
    ranking.sort_by(|a, b| b.1.total_cmp(&a.1));
    ranking
}

/// What the rule chose, and whether the library's defaults are that.
pub fn verdict(candidates: &[Candidate]) -> String {
    let best = Method::best();
    let defaults = format!("the library's defaults ({})", best.label());
    match candidates.first() {
        Some(first) if first.method == best => format!("The rule chooses {defaults}."),
        Some(first) => format!(
            "On these problems the rule chooses another method ({}). What is reported as best is \
             still {defaults}.",
            first.method.label()
        ),
        None => {
            format!(
                "This run has no problems to choose on. What is reported as best is {defaults}."
            )
        }
    }
}
