//! The conclusions on the paper's IPM. Each verdict in them follows from an interval.

use std::cmp::Ordering;

use actipm_ipm::{Initial, Shrink};
use actipm_metrics::Interval;
use actipm_predict::{PredictorKind, Ranking, RankingKind, Trend};

use super::cells::{self, listed};
use crate::choice::{MAX_PIVOT_SHARE, MIN_CORRECTION, unperturbed_ranking};
use crate::compare::{Accuracy, Pivots, gain, plain};
use crate::methods::{Crossover, Guess, Method, Rule, Start};
use crate::plan::is_for_choosing;
use crate::rows::Sample;

/// On which side of `level` the whole interval lies.
fn side(interval: Interval, level: f64) -> Ordering {
    (interval.lower > level).cmp(&(interval.upper < level))
}

/// The sets by verdict, where `Greater` is better.
fn verdicts(samples: &[Sample], judge: impl Fn(&Sample) -> Option<Ordering>) -> String {
    let judged: Vec<_> = samples.iter().map(|sample| (sample.set, judge(sample))).collect();
    let words = [
        (Ordering::Greater, "**better**"),
        (Ordering::Less, "**worse**"),
        (Ordering::Equal, "no clear difference"),
    ];
    let clause = |(verdict, word): (Ordering, &str)| {
        let sets: Vec<_> =
            judged.iter().filter(|j| j.1 == Some(verdict)).map(|j| j.0.to_string()).collect();
        (!sets.is_empty()).then(|| format!("{word} on {}", listed(&sets)))
    };
    let clauses: Vec<_> = words.into_iter().filter_map(clause).collect();
    if clauses.is_empty() { "not measured".into() } else { clauses.join("; ") }
}

fn predicts(samples: &[Sample], first: (Rule, Guess), second: (Rule, Guess)) -> String {
    verdicts(samples, |sample| Some(side(gain(sample, first, second)?, 0.0)))
}

fn starts(samples: &[Sample], first: Crossover, second: Crossover) -> String {
    verdicts(samples, |s| {
        Some(side(Pivots::new(s, first, second).geometric_ratio()?, 1.0).reverse())
    })
}

fn in_words(rule: Rule) -> String {
    match (rule.perturbation.initial, rule.perturbation.shrink) {
        (Initial::Uniform { primal, dual }, Shrink::WithRootMu { factor }) if primal == dual => {
            format!("λ = φ = min({primal}, {factor} √μ)")
        }
        _ => format!("`{}`", rule.name),
    }
}

fn result(sample: &Sample) -> String {
    let (best, paper) = (Method::best(), Method::PAPER);
    let pivots = Pivots::new(sample, best.crossover(), paper.crossover());
    let role = if is_for_choosing(sample.set) { "" } else { ", which had no part in the choice" };
    format!(
        "- {}{role}: correction ratio (false ratio) {} against the paper's {}, on {} problems. \
         Dual simplex iterations relative to the paper's: {} in the arithmetic mean and {} in the geometric mean, on {}.\n",
        sample.set,
        cells::accuracy(sample, best.prediction()),
        cells::accuracy(sample, paper.prediction()),
        sample.scores(best.rule, best.guess).len(),
        cells::ratio(pivots.plain_ratio()),
        cells::ratio(pivots.geometric_ratio()),
        pivots.first.len(),
    )
}

/// The sets on which the best method misses an aim.
fn misses(samples: &[Sample]) -> String {
    let best = Method::best();
    let meets = |sample: &Sample| {
        let correction = Accuracy::of(&sample.scores(best.rule, best.guess))?.correction;
        let pivots = Pivots::new(sample, best.crossover(), Method::PAPER.crossover());
        Some(
            correction >= MIN_CORRECTION
                && plain(&pivots.first)? <= MAX_PIVOT_SHARE * plain(&pivots.second)?,
        )
    };
    let sets = |wanted| {
        let own = samples.iter().filter(|sample| meets(sample) == Some(wanted));
        listed(&own.map(|sample| sample.set.to_string()).collect::<Vec<_>>())
    };
    format!(
        "Sets with both a mean correction ratio of at least {MIN_CORRECTION:.2} and at most a third of the \
         paper's mean iterations: {}. Sets without: {}.",
        sets(true),
        sets(false)
    )
}

/// The predictor that the tuning sets choose without perturbations, and how it does on the others.
pub fn choice_finding(samples: &[Sample]) -> Option<String> {
    let (chosen, _) = *unperturbed_ranking(samples).first()?;
    let standing =
        if chosen == Method::best().guess { "the default" } else { "which is **not** the default" };
    let test = |sample: &Sample| {
        let scored =
            |guess| Some((Accuracy::of(&sample.scores(Rule::NONE, guess))?.correction, guess));
        let others = Guess::kinds().filter(|&guess| guess != chosen).filter_map(scored);
        let (ours, (theirs, rival)) =
            (scored(chosen)?.0, others.max_by(|a, b| a.0.total_cmp(&b.0))?);
        let gap = gain(sample, (Rule::NONE, chosen), (Rule::NONE, rival))?;
        Some(format!(
            " Held out, on {}, it {} `{}`, with a correction ratio of {ours:.3} against {theirs:.3}: the difference, {}, is {}.",
            sample.set,
            if ours < theirs { "**loses** to" } else { "is not beaten by the best other," },
            rival.name(),
            cells::difference(Some(gap), 3),
            cells::significance(gap, 0.0)
        ))
    };
    Some(format!(
        "**Which predictor is best on the paper's IPM?** Without perturbations, the tuning sets choose `{}`, {standing}.{}",
        chosen.name(),
        samples.iter().filter(|it| !is_for_choosing(it.set)).filter_map(test).collect::<String>()
    ))
}

/// The best method's simplex iterations over the paper's.
pub fn pivot_finding(samples: &[Sample]) -> Option<String> {
    let pivots =
        |sample| Pivots::new(sample, Method::best().crossover(), Method::PAPER.crossover());
    let (mut tuning, mut held_out) = (Vec::new(), String::new());
    for sample in samples {
        let pivots = pivots(sample);
        let Some((plain, geometric)) = pivots.plain_ratio().zip(pivots.geometric_ratio()) else {
            continue;
        };
        if is_for_choosing(sample.set) {
            tuning.push(format!("{:.2} on {}", plain.estimate, sample.set));
        } else {
            held_out += &format!(
                " Held out, on {}, it is {}, which is {}; in the geometric mean {}, which is {}.",
                sample.set,
                cells::ratio(Some(plain)),
                cells::significance(plain, 1.0),
                cells::ratio(Some(geometric)),
                cells::significance(geometric, 1.0)
            );
        }
    }
    (!tuning.is_empty()).then(|| {
        format!(
            "**Does our basis save simplex iterations?** On the paper's IPM, the ratio of its mean \
             iterations to those of the paper's basis is {}.{held_out}",
            listed(&tuning)
        )
    })
}

/// The effect of the paper's perturbations on one predictor.
fn with_perturbations(samples: &[Sample], kind: PredictorKind) -> String {
    predicts(samples, (Rule::PAPER, Guess::Kind(kind)), (Rule::NONE, Guess::Kind(kind)))
}

pub fn perturbation_finding(samples: &[Sample]) -> Option<String> {
    (!samples.is_empty()).then(|| {
        format!(
            "**Do the paper's perturbations help?** Their effect on the paper's own predictor: {}. \
             On `trend`: {}.",
            with_perturbations(samples, PredictorKind::Paper),
            with_perturbations(samples, PredictorKind::Trend)
        )
    })
}

/// The paper's method under each scaled rule, against its own.
pub fn scaled(starred: &[Sample]) -> String {
    let line = |rule: Rule| {
        let method = Method::PAPER.under(rule);
        format!(
            "- `{}`, its predictor: {}. Its basis: {}.\n",
            rule.name,
            predicts(starred, method.prediction(), Method::PAPER.prediction()),
            starts(starred, method.crossover(), Method::PAPER.crossover())
        )
    };
    Rule::scaled().map(line).collect()
}

pub fn markdown(samples: &[Sample]) -> String {
    let best = Method::best();
    let with_paper = |kind| with_perturbations(samples, kind);
    let from = |start| {
        starts(samples, Crossover::at_k(Rule::PAPER, start), Crossover::at_k(Rule::NONE, start))
    };
    let unperturbed = best.under(Rule::NONE);
    let simple = (Rule::NONE, Guess::Kind(PredictorKind::XBelowS));
    let by_ratio = Start::Ranked(RankingKind::Ratio);
    format!(
        "**The best method for a crossover.** It watches how far each ln(p/q) has moved, not how small x is. It predicts a bound active when \
         that has fallen (predictor `{}`: window {}, weight {}). It builds the basis from the columns where it has risen most \
         (basis `{}`: weight {}, pivot tolerance {}). It perturbs by {}. This costs no factorisation beyond the IPM's own. \
         With predictions at M − 5 and crossover at K, it gives:\n\n{}\n{}\n\n\
         **Where the paper's perturbations help, and where they do not.** With them, against the same method without:\n\n\
         - the paper's predictor: {};\n\
         - the paper's basis: {};\n\
         - x < s: {};\n\
         - the Tapia indicators: {};\n\
         - the trend predictor: {};\n\
         - the basis ranked by x/s: {};\n\
         - the basis ranked by the trend: {}.\n\n\
         **How much of the gain needs perturbations at all.**\n\n\
         - The paper's perturbed predictor, against calling every bound active: {}.\n\
         - Unperturbed x < s, against the paper's perturbed predictor: {}.\n\
         - The unperturbed basis ranked by x/s, against the paper's perturbed basis: {}.\n\
         - The best method's prediction, against itself unperturbed: {}.\n\
         - The best method's basis, against itself unperturbed: {}.\n\n\
         *Better* and *worse* mean that the 95% interval excludes no change: that of the paired difference in correction \
         ratio, or of the geometric mean ratio of dual simplex iterations. The intervals are not widened for the number of comparisons.\n",
        best.guess.name(),
        Trend::PREDICTION.window,
        Trend::PREDICTION.weight,
        best.start.name(),
        Trend::RANKING.weight,
        Ranking::TOLERANCE,
        in_words(best.rule),
        samples.iter().map(result).collect::<String>(),
        misses(samples),
        with_paper(PredictorKind::Paper),
        from(Start::Paper),
        with_paper(PredictorKind::XBelowS),
        with_paper(PredictorKind::Tapia),
        with_paper(PredictorKind::Trend),
        from(by_ratio),
        from(Start::Ranked(RankingKind::Trend)),
        predicts(
            samples,
            Method::PAPER.prediction(),
            (Rule::NONE, Guess::Kind(PredictorKind::AllActive))
        ),
        predicts(samples, simple, Method::PAPER.prediction()),
        starts(samples, Crossover::at_k(Rule::NONE, by_ratio), Method::PAPER.crossover()),
        predicts(samples, best.prediction(), unperturbed.prediction()),
        starts(samples, best.crossover(), unperturbed.crossover()),
    )
}
