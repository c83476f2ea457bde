//! Figures 4 to 8, and the effect of the first perturbation.

use serde::Deserialize;

use super::{Named, Set, distinct};
use crate::axis::power_of_ten;
use crate::{Axis, Color, Dash, Figure, Marker, Panel, Series};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Algorithm {
    Perturbed,
    Unperturbed,
    PerturbedProblem,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Reference {
    Simplex,
    Ipm,
}

#[derive(Deserialize)]
pub(super) struct CurveRow {
    set: Set,
    algorithm: Algorithm,
    reference: Reference,
    iteration: f64,
    false_ratio: f64,
    missed_ratio: f64,
    correction_ratio: f64,
    log10_residual: f64,
}

/// A curve in the paper's own style.
fn styled(algorithm: Algorithm, reference: Reference, points: Vec<(f64, f64)>) -> Series {
    use {Algorithm::*, Reference::*};
    let (color, dash, marker) = match (algorithm, reference) {
        (Perturbed, Simplex) => (Color::RED, Dash::Solid, Marker::Circle),
        (Perturbed, Ipm) => (Color::BLACK, Dash::Solid, Marker::Square),
        (Unperturbed, Simplex) => (Color::GREEN, Dash::Dashed, Marker::Diamond),
        (Unperturbed, Ipm) => (Color::BLUE, Dash::Dashed, Marker::Star),
        (PerturbedProblem, Simplex) => (Color::PURPLE, Dash::Solid, Marker::TriangleDown),
        (PerturbedProblem, Ipm) => (Color::BROWN, Dash::Dashed, Marker::TriangleUp),
    };
    let algorithm = match algorithm {
        Perturbed => "Perturbed (Alg. 6.1)",
        Unperturbed => "Unperturbed (Alg. 6.2)",
        PerturbedProblem => "Alg. 6.2 on the perturbed LP",
    };
    let reference = if reference == Simplex { "simplex" } else { "IPM" };
    Series::line(format!("{algorithm} vs {reference}"), color, points).dashed(dash).marked(marker)
}

fn four_panels(title: String, set: Set, rows: &[&CurveRow]) -> Figure {
    let x = if set.is_random() { "IPM iteration" } else { "IPM iteration − M" };
    let panel = |y: Axis, value: fn(&CurveRow) -> f64| {
        let curves = distinct(rows.iter().map(|row| (row.algorithm, row.reference)));
        Panel::new(Axis::integer(x), y).with_all(curves.into_iter().map(|curve| {
            let own = rows.iter().filter(|row| (row.algorithm, row.reference) == curve);
            styled(curve.0, curve.1, own.map(|row| (row.iteration, value(row))).collect())
        }))
    };
    let most_false = rows.iter().map(|row| row.false_ratio).fold(0.2, f64::max);
    let ratio = |label, most| Axis::linear(label).spanning(0.0, most);
    let panels = [
        panel(ratio("False-prediction ratio", most_false), |row| row.false_ratio),
        panel(ratio("Missed-prediction ratio", 1.0), |row| row.missed_ratio),
        panel(ratio("Correction ratio", 1.0), |row| row.correction_ratio),
        panel(Axis::linear("log₁₀ relative residual"), |row| row.log10_residual),
    ];
    Figure::new(title, panels)
}

pub(super) fn curve_figures(rows: &[CurveRow]) -> Named {
    let mut figures = Named::new();
    for set in distinct(rows.iter().map(|row| row.set)) {
        let all: Vec<_> = rows.iter().filter(|row| row.set == set).collect();
        let mut original = all.clone();
        original.retain(|row| row.algorithm != Algorithm::PerturbedProblem);
        let title = format!("Mean prediction ratios on {}", set.title());
        figures.push((set.stem([4, 5, 8], "ratios"), four_panels(title, set, &original)));
        if set.is_random() {
            let title = format!("Predicting the original and the perturbed LP: {}", set.title());
            figures.push((set.stem([6, 7, 0], "ratios"), four_panels(title, set, &all)));
        }
    }
    figures
}

#[derive(Deserialize)]
pub(super) struct SensitivityRow {
    set: Set,
    lambda: f64,
    iteration: f64,
    false_ratio: f64,
    correction_ratio: f64,
}

pub(super) fn sensitivity_figures(rows: &[SensitivityRow]) -> Named {
    let sizes = distinct(rows.iter().map(|row| row.lambda));
    let panel = |set: Set, y: Axis, value: fn(&SensitivityRow) -> f64| {
        let curves = sizes.iter().enumerate().map(|(k, &size)| {
            let own = rows.iter().filter(|row| (row.set, row.lambda) == (set, size));
            let (label, dash) = match size > 0.0 {
                true => {
                    (format!("λ⁰ = {}", power_of_ten(size.log10().round() as i32)), Dash::Solid)
                }
                false => ("Unperturbed".into(), Dash::Dashed),
            };
            let line = Series::line(label, Color::nth(k), own.map(|r| (r.iteration, value(r))));
            line.dashed(dash).marked(Marker::nth(k))
        });
        Panel::new(Axis::integer("IPM iteration"), y).titled(set.title()).with_all(curves)
    };
    let panels = distinct(rows.iter().map(|row| row.set)).into_iter().flat_map(|set| {
        let correction = Axis::linear("Correction ratio").spanning(0.0, 1.0);
        [
            panel(set, Axis::linear("False-prediction ratio"), |row| row.false_ratio),
            panel(set, correction, |row| row.correction_ratio),
        ]
    });
    let figure = Figure::new("The size of the first perturbation (vs simplex)", panels);
    if rows.is_empty() { Named::new() } else { vec![("sensitivity".into(), figure)] }
}
