//! The tables of comparisons.

use std::collections::BTreeSet;

use exp_common::{Cell, Table};

use super::cells::{accuracy, difference, means, ratio, ratios};
use crate::choice::unperturbed_ranking;
use crate::compare::{Accuracy, Pivots, gain};
use crate::methods::{Crossover, Guess, Method, Rule, perturbed};
use crate::rows::{PivotRow, Results, Sample};

/// Nothing if there are no rows.
pub fn table<Row: IntoIterator<Item = impl Into<Cell>>>(
    caption: String,
    headers: impl IntoIterator<Item = impl Into<Cell>>,
    text_columns: usize,
    rows: impl IntoIterator<Item = Row>,
) -> String {
    let mut table = Table::new(caption, headers).with_text_columns(text_columns);
    let mut rows = rows.into_iter().peekable();
    if rows.peek().is_none() {
        return String::new();
    }
    rows.for_each(|row| table.push(row));
    table.to_markdown() + "\n"
}

/// The best method against the paper's, on each set and on each seed of a random one.
pub fn headline(results: &Results, samples: &[Sample]) -> String {
    let (best, paper) = (Method::best(), Method::PAPER);
    let seeds: BTreeSet<_> = results.problems.iter().filter_map(|row| row.seed).collect();
    let of_seed = |seed: u64| {
        let samples = results.samples(move |row| row.seed == Some(seed)).into_iter();
        samples.map(move |sample| (format!("{}, seed {seed}", sample.set), sample))
    };
    let mut by_seed: Vec<_> = seeds.into_iter().flat_map(of_seed).collect();
    by_seed.sort_by_key(|(_, sample)| sample.set);
    let whole = samples.iter().map(|sample| (sample.set.to_string(), sample));
    let all: Vec<_> =
        whole.chain(by_seed.iter().map(|(name, sample)| (name.clone(), sample))).collect();
    let predictions = all.iter().map(|(name, sample)| {
        let vertex = |m: Method| ratios(Accuracy::against_vertex(&sample.scores(m.rule, m.guess)));
        [
            name.clone(),
            sample.scores(best.rule, best.guess).len().to_string(),
            accuracy(sample, paper.prediction()),
            accuracy(sample, best.prediction()),
            difference(gain(sample, best.prediction(), paper.prediction()), 3),
            vertex(paper),
            vertex(best),
        ]
    });
    let crossovers = all.iter().map(|(name, sample)| {
        let pivots = Pivots::new(sample, best.crossover(), paper.crossover());
        let losses = pivots.first.iter().zip(&pivots.second).filter(|(ours, theirs)| ours > theirs);
        [
            name.clone(),
            pivots.first.len().to_string(),
            means(&pivots.second),
            means(&pivots.first),
            difference(pivots.difference(), 0),
            ratio(pivots.plain_ratio()),
            ratio(pivots.geometric_ratio()),
            losses.count().to_string(),
        ]
    });
    let headers = [
        "Set",
        "Problems",
        "Paper",
        "Best",
        "Best − paper",
        "Paper, against the vertex",
        "Best, against the vertex",
    ];
    table("Correction ratio (false ratio) at M − 5.".into(), headers, 1, predictions)
        + &table(
            "Dual simplex iterations from K, as arithmetic / geometric mean.".into(),
            [
                "Set",
                "Problems",
                "Paper",
                "Best",
                "Best − paper",
                "Ratio of arithmetic means",
                "Geometric ratio",
                "Best needs more on",
            ],
            1,
            crossovers,
        )
}

/// The problems on which the best method needs more simplex iterations than the paper's.
pub fn losses(samples: &[Sample]) -> String {
    let of_set = |sample: &Sample| -> Vec<_> {
        let [best, paper] = [Method::best(), Method::PAPER].map(|m| sample.runs(m.crossover()));
        let row = |(best, paper): (&PivotRow, &PivotRow)| {
            let counts =
                [paper.ipm_iterations?, paper.simplex_iterations?, best.simplex_iterations?];
            let names = [sample.set.to_string(), best.problem.clone()];
            (counts[2] > counts[1]).then(|| [&names[..], &counts.map(|c| c.to_string())].concat())
        };
        best.into_iter().zip(paper).filter_map(row).collect()
    };
    table(
        "The problems on which the best method needs more dual simplex iterations.".into(),
        ["Set", "Problem", "K", "Paper", "Best"],
        2,
        samples.iter().flat_map(of_set),
    )
}

pub fn predictors(sample: &Sample) -> String {
    let row = |guess: Guess| {
        let (without, with) = ((Rule::NONE, guess), (Rule::PAPER, guess));
        [
            guess.name(),
            accuracy(sample, without),
            accuracy(sample, with),
            difference(gain(sample, with, without), 3),
            difference(gain(sample, without, Method::best().prediction()), 3),
        ]
    };
    let count = sample.scores(Method::PAPER.rule, Method::PAPER.guess).len();
    table(
        format!("{}, {count} problems: correction ratio (false ratio) at M − 5.", sample.set),
        [
            "Predictor",
            "Unperturbed",
            "Paper's perturbations",
            "Perturbed − unperturbed",
            "Unperturbed − best method",
        ],
        1,
        Guess::kinds().map(row),
    )
}

/// The predictors without perturbations, in the order of the choice among them.
pub fn unperturbed(samples: &[Sample]) -> String {
    let row = |(guess, mean): (Guess, f64)| {
        let by_set = samples.iter().map(move |sample| accuracy(sample, (Rule::NONE, guess)));
        [guess.name(), format!("{mean:.3}")].into_iter().chain(by_set)
    };
    let sets = samples.iter().map(|sample| sample.set.to_string());
    table(
        "Correction ratio (false ratio) at M − 5, without perturbations.".into(),
        ["Predictor".into(), "Mean of the tuning sets".into()].into_iter().chain(sets),
        1,
        unperturbed_ranking(samples).into_iter().map(row),
    )
}

pub fn bases(sample: &Sample) -> String {
    let all: Vec<_> = Crossover::main().collect();
    let counts = sample.common_pivots(&all);
    let counts_of = |wanted| all.iter().position(|&one| one == wanted).map(|k| counts[k].clone());
    let row = |(crossover, own): (&Crossover, &Vec<f64>)| {
        let against = |other: Crossover| {
            let second = counts_of(other).filter(|_| other != *crossover)?;
            Some(Pivots { first: own.clone(), second })
        };
        let paper = against(Method::PAPER.crossover());
        let unperturbed = against(Crossover { rule: Rule::NONE, ..*crossover });
        [
            crossover.start.name(),
            perturbed(crossover.rule),
            means(own),
            ratio(paper.and_then(|pivots| pivots.geometric_ratio())),
            ratio(unperturbed.as_ref().and_then(Pivots::geometric_ratio)),
            difference(unperturbed.as_ref().and_then(Pivots::difference), 0),
        ]
    };
    table(
        format!("{}, {} problems: dual simplex iterations from K.", sample.set, counts[0].len()),
        [
            "Basis",
            "Run",
            "Arithmetic / geometric mean",
            "Geometric ratio to the paper's method",
            "Geometric ratio to unperturbed",
            "Difference from unperturbed",
        ],
        2,
        all.iter().zip(&counts).map(row),
    )
}
