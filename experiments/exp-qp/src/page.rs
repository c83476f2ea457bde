//! `QP_STUDY.md`.

use actipm_metrics::{Bootstrap, Interval, mean};
use actipm_predict::Calibration;
use exp_common::label::ZERO;
use exp_common::{Cell, Table};

use crate::fit;
use crate::measure::{Finding, MAX_NONZEROS, MAX_STEPS, Measured, PERTURBATIONS, WINDOW};
use crate::suite::{Part, Set};
use crate::summary::{Arm, BOOTSTRAP_SEED, Study};
use crate::trace::{CONVERGED, Counted, Predictor};
use crate::verdicts::{BINS, Moment, Tally};

fn signed(Interval { estimate, lower, upper, .. }: Interval) -> String {
    format!("{estimate:+.3} [{lower:+.3}, {upper:+.3}]")
}

/// Each perturbed run of a predictor, with its score and its gain over the unperturbed one.
fn perturbed(study: &Study, set: Set, predictor: Predictor) -> Vec<(Arm, f64, Interval)> {
    let plain = Arm::plain(set, predictor);
    let arms = (1..PERTURBATIONS.len()).map(|run| Arm { run, ..plain });
    arms.filter_map(|arm| study.gain(arm, plain).map(|it| (arm, it.0, it.1))).collect()
}

const EFFECTS: [&str; 3] = ["help", "have no clear effect", "harm"];

fn effect(study: &Study, set: Set, predictor: Predictor) -> &'static str {
    let ([help, unclear, harm], runs) = (EFFECTS, perturbed(study, set, predictor));
    match runs.iter().any(|it| it.2.lower > 0.0) {
        true => help,
        false if runs.iter().all(|it| it.2.upper < 0.0) => harm,
        false => unclear,
    }
}

/// What perturbations do to one predictor, set by set.
fn sentence(study: &Study, predictor: Predictor) -> String {
    let parts = EFFECTS.into_iter().filter_map(|verb| {
        let has_it = |&set: &Set| effect(study, set, predictor) == verb;
        let sets: Vec<_> =
            study.sets().into_iter().filter(has_it).map(|it| it.to_string()).collect();
        (!sets.is_empty()).then(|| format!("**{verb}** on {}", sets.join(", ")))
    });
    format!(
        "- With `{}`, perturbations {}.\n",
        predictor.name(),
        parts.collect::<Vec<_>>().join("; they ")
    )
}

/// How far the unperturbed forecast is ahead of the best perturbed test by a cut-off.
fn lead(study: &Study, set: Set) -> Option<String> {
    let rivals = [Predictor::Paper, Predictor::Cutoff].map(|it| perturbed(study, set, it));
    let best = rivals.into_iter().flatten().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let (_, lead) = study.gain(Arm::plain(set, Predictor::Forecast), best.0)?;
    Some(format!("{} on {set}", signed(lead)))
}

/// The answer, as a list.
pub fn findings(study: &Study) -> String {
    let leads: Vec<_> = study.sets().into_iter().filter_map(|set| lead(study, set)).collect();
    format!(
        "{}- The score of `forecast` without perturbations, less the best of the other two with them, is {}.\n",
        Predictor::ALL.map(|it| sentence(study, it)).concat(),
        leads.join(", ")
    )
}

fn gains(study: &Study, counted: Counted) -> String {
    let sizes = PERTURBATIONS[1..].iter().map(|size| format!("Gain, λ = {size}"));
    let headers = ["Set", "Predictor", "Without"].map(String::from).into_iter().chain(sizes);
    let mut table = Table::new("", headers).with_text_columns(2);
    for (set, predictor) in
        study.sets().into_iter().flat_map(|set| Predictor::ALL.map(|it| (set, it)))
    {
        let plain = Arm { counted, ..Arm::plain(set, predictor) };
        let found = |run| study.gain(Arm { run, ..plain }, plain);
        let first = [
            set.to_string().into(),
            predictor.name().into(),
            Cell::number(found(0).map(|it| it.0), 3),
        ];
        let rest =
            (1..PERTURBATIONS.len()).map(|run| found(run).map_or("—".into(), |it| signed(it.1)));
        table.push(first.into_iter().chain(rest.map(Cell::from)));
    }
    table.to_markdown()
}

fn coverage(study: &Study) -> String {
    let headers = ["Set", "Problems", "Measured", "Degenerate bounds, %", "Mean M"];
    let mut table = Table::new("", headers);
    for set in Set::ALL {
        let (all, found) =
            (study.0.iter().filter(|it| it.0.set == set), study.measured(|it| it.set == set));
        let average =
            |value: fn(&Measured) -> f64| Cell::number(mean(found.iter().map(|it| value(it.1))), 1);
        let counts =
            [set.to_string(), all.count().to_string(), found.len().to_string()].map(Cell::from);
        table.push(
            counts
                .into_iter()
                .chain([average(|it| 100.0 * it.degenerate), average(|it| it.last as f64)]),
        );
    }
    let listed = |what: &str, note: &dyn Fn(&Finding) -> Option<String>| {
        let named =
            study.0.iter().filter_map(|(case, it)| Some(format!("`{}`{}", case.name, note(it)?)));
        let names: Vec<_> = named.collect();
        format!(
            "- {what}: {}{}{}.\n",
            names.len(),
            if names.is_empty() { "" } else { ": " },
            names.join(", ")
        )
    };
    let flagged =
        |what: &str, holds: fn(&Finding) -> bool| listed(what, &|it| holds(it).then(String::new));
    let lists = [
        flagged(&format!("Left out, with over {MAX_NONZEROS} nonzeros in A and Q"), |it| {
            matches!(it, Finding::TooLarge)
        }),
        flagged("Left out, with no bound to predict", |it| matches!(it, Finding::NoBounds)),
        listed("**Failed**, and so in no mean", &|it| match it {
            Finding::Failed(error) => Some(format!(" ({error})")),
            _ => None,
        }),
        flagged(
            "Counted, though the unperturbed run did not converge",
            |it| matches!(it, Finding::Measured(it) if !it.has_converged()),
        ),
        flagged(
            "Counted, though a perturbed run broke down",
            |it| matches!(it, Finding::Measured(it) if it.traces[1..].iter().any(|run| run.broke_down)),
        ),
        listed("The IPM of `predict` **failed**, so they have no verdicts", &|it| match it {
            Finding::Measured(it) => it.verdicts.as_ref().err().map(|error| format!(" ({error})")),
            _ => None,
        }),
    ];
    format!("{}\n{}", table.to_markdown(), lists.concat())
}

fn weights(study: &Study) -> String {
    let losses = Part::ALL.map(|part| format!("Loss, {part}"));
    let headers = ["Weights", "a", "b", "c", "d"].map(String::from).into_iter().chain(losses);
    let mut table = Table::new("", headers);
    let fitted = fit::fitted(&study.runs(Part::Tuning)).map(|it| ("fitted in this run", it));
    for (title, it) in
        [("for LPs", Calibration::LINEAR), ("for QPs, in use", Calibration::QUADRATIC)]
            .into_iter()
            .chain(fitted)
    {
        let numbers = [it.since_start.into(), it.recent.into(), it.recent_a_digit.into(), it.doubt];
        let losses = Part::ALL
            .map(|part| mean(study.runs(part).iter().filter_map(|run| fit::loss(it, run))));
        let cells = numbers.map(Some).into_iter().chain(losses).map(|value| Cell::number(value, 3));
        table.push([Cell::from(title)].into_iter().chain(cells));
    }
    table.to_markdown()
}

fn predictions(study: &Study) -> String {
    let headers = [
        "Moment",
        "Part",
        "Problems",
        "Iterations",
        "Undetermined, %",
        "Wrong by the confidence, %",
        "Wrong, %",
    ];
    let mut table = Table::new("", headers).with_text_columns(2);
    for (moment, part) in
        Moment::BOTH.into_iter().flat_map(|moment| Part::ALL.map(|it| (moment, it)))
    {
        let all = study.verdicts(part, moment);
        let wrong: Vec<_> = all.iter().map(|it| 100.0 * it.total().wrong).collect();
        let Some(wrong) =
            Bootstrap::new(BOOTSTRAP_SEED).interval(&wrong, |it| mean(it.iter().copied()))
        else {
            continue;
        };
        table.push([
            moment.title().into(),
            part.to_string().into(),
            all.len().to_string().into(),
            Cell::number(mean(all.iter().map(|it| it.iteration as f64)), 1),
            Cell::number(mean(all.iter().map(|it| 100.0 * it.undetermined)), 1),
            Cell::number(mean(all.iter().map(|it| 100.0 * it.total().stated)), 2),
            format!("{:.2} [{:.2}, {:.2}]", wrong.estimate, wrong.lower, wrong.upper).into(),
        ]);
    }
    table.to_markdown()
}

fn reliability(study: &Study, moment: Moment) -> String {
    let headers = ["Confidence from".into()].into_iter().chain(Part::ALL.map(|it| it.to_string()));
    let mut table = Table::new(format!("{}:", moment.title()), headers);
    let cell = |it: Tally| {
        let [stated, wrong] = [it.stated, it.wrong].map(|share| 100.0 * share / it.share);
        format!("{stated:.2} / {wrong:.2} ({})", it.count)
    };
    for (bin, from) in BINS.iter().enumerate() {
        let tallies = Part::ALL.map(|part| study.bin(part, moment, bin));
        if tallies.iter().any(Option::is_some) {
            table.push(
                [from.to_string()].into_iter().chain(tallies.map(|it| it.map_or("—".into(), cell))),
            );
        }
    }
    table.to_markdown()
}

/// The page, with its figures in the folder `figures`.
pub fn markdown(study: &Study, seed: u64, figures: &str) -> String {
    format!(
        include_str!("page.md"),
        findings = findings(study),
        all = gains(study, Counted::All),
        nondegenerate = gains(study, Counted::Nondegenerate),
        coverage = coverage(study),
        weights = weights(study),
        predictions = predictions(study),
        reliability = Moment::BOTH.map(|moment| reliability(study, moment)).join("\n"),
        seed = seed,
        figures = figures,
        window = WINDOW,
        steps = MAX_STEPS,
        converged = CONVERGED,
        zero = ZERO,
    )
}
