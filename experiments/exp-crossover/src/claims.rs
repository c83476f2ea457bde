//! The paper's claims about the crossover, beside our values.

use actipm_metrics::mean;
use anyhow::Result;
use exp_common::Set;
use exp_common::claim::Stated::{About, Exactly, Order, Over, Under};
use exp_common::claim::Unit::{Decimals, Percent, Scientific};
use exp_common::claim::{Claim, Stated, Unit};
use exp_common::paper::MU_CAP;

use crate::measure::Row;
use crate::summary::{Summary, bars, saving};
use crate::table3::Printed;

/// What is measured, its unit, the paper's statement, and our value.
type Entry = (&'static str, Unit, Stated, Option<f64>);

fn share(rows: &[Row], holds: impl Fn(&Row) -> bool) -> Option<f64> {
    mean(rows.iter().map(|row| f64::from(holds(row))))
}

fn count(rows: &[Row], holds: impl Fn(&Row) -> bool) -> Option<f64> {
    (!rows.is_empty()).then(|| rows.iter().filter(|row| holds(row)).count() as f64)
}

fn random(rows: &[Row], summary: Option<&Summary>) -> Vec<Entry> {
    let of = |value: fn(&Summary) -> Option<f64>| summary.and_then(value);
    let far_apart = share(rows, |row| row.basis_difference > 0.5);
    vec![
        (
            "IPM iterations before the crossover",
            Decimals(0),
            Exactly(10.0),
            of(|s| s.ipm_iterations),
        ),
        ("mean perturbed μ at the crossover", Scientific, Order(1e-4), of(|s| s.mu_perturbed)),
        ("mean unperturbed μ at the crossover", Scientific, Order(1e-4), of(|s| s.mu_unperturbed)),
        ("mean difference of the two bases", Percent, Over(0.6), of(|s| s.basis_difference)),
        ("problems whose bases differ by over 50%", Percent, Over(0.9), far_apart),
    ]
}

fn netlib(rows: &[Row], summary: Option<&Summary>) -> Result<Vec<Entry>> {
    let of = |value: fn(&Summary) -> Option<f64>| summary.and_then(value);
    let published = Printed::published()?;
    let is_published = |row: &Row| {
        published.iter().any(|theirs| theirs.ipm_columns() == Printed::of(row).ipm_columns())
    };
    let clear_wins = mean(bars(rows).map(|bar| f64::from(bar.relative_iterations > 1.5f64.log2())));
    let only_perturbed = |row: &Row| !row.is_starred() && row.mu_unperturbed >= MU_CAP;
    let others = rows.iter().filter(|row| !row.is_starred() && !only_perturbed(row));
    let alike = |row: &Row| row.basis_difference < 0.1;
    let alike_wins = count(rows, |row| {
        alike(row) && !row.is_loss() && row.simplex_perturbed != row.simplex_unperturbed
    });
    let whole = Decimals(0);
    Ok(vec![
        ("rows with Table 3's m, n, both μ and K", whole, Exactly(37.0), count(rows, is_published)),
        (
            "the largest n",
            whole,
            Under(5000.0),
            rows.iter().map(|row| row.n as f64).reduce(f64::max),
        ),
        ("IPM iterations before the crossover", whole, Exactly(22.0), of(|s| s.ipm_iterations)),
        ("problems that perturbations win by over 1.5 times", Percent, Over(0.5), clear_wins),
        ("problems that perturbations lose", whole, Exactly(7.0), count(rows, Row::is_loss)),
        ("problems stopped by the residual", whole, Exactly(5.0), count(rows, Row::is_starred)),
        (
            "problems with μ < 10⁻³ only when perturbed",
            whole,
            Exactly(8.0),
            count(rows, only_perturbed),
        ),
        (
            "mean perturbed μ on the others",
            Scientific,
            Order(1e-4),
            mean(others.map(|r| r.mu_perturbed)),
        ),
        ("mean difference of the two bases", Percent, About(0.4), of(|s| s.basis_difference)),
        ("problems whose bases differ by under 10%", whole, Exactly(9.0), count(rows, alike)),
        ("those among them that perturbations win", whole, Exactly(0.0), alike_wins),
    ])
}

/// `rows` are in the order of their sets.
pub fn all(rows: &[Row], summaries: &[Summary]) -> Result<Vec<Claim>> {
    let mut claims = Vec::new();
    for (set, saved) in [(Set::Ts1, 0.34), (Set::Ts2, 0.37), (Set::Ts3, 0.38)] {
        let mut sets = rows.chunk_by(|a, b| a.set == b.set);
        let rows = sets.find(|rows| rows[0].set == set).unwrap_or_default();
        let summary = summaries.iter().find(|summary| summary.set == set);
        let dual = summary.and_then(Summary::saving);
        let primal = summary.and_then(|s| saving(s.primal_perturbed, s.primal_unperturbed));
        let row = |section, (what, unit, stated, ours): Entry| {
            Claim::new(section, format!("{set}: {what}"), unit, stated, ours)
        };
        let by_dual = "simplex iterations saved, dual simplex";
        let by_primal = "simplex iterations saved, primal simplex";
        claims.extend([
            row("1", (by_dual, Percent, Over(0.3), dual)),
            row("6.2.3", (by_dual, Percent, About(saved), dual)).repeating(),
            row("6.2.3", (by_primal, Percent, About(saved), primal)).repeating(),
        ]);
        let entries = if set.is_random() { random(rows, summary) } else { netlib(rows, summary)? };
        claims.extend(entries.into_iter().map(|entry| row("6.2.3", entry)));
    }
    Ok(claims)
}
