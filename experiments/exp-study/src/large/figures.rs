//! The figures of the large-scale part.

use actipm_plots::{Axis, Color, Dash, Figure, Marker, Panel, Series};

use super::Results;
use super::calibration::{BINS, BinRow, Moment, Reliability};
use super::race::{FORECAST, Field, RaceRow, SHARES, predictors};
use crate::suite::{Role, Source};

fn race(rows: &[RaceRow], source: Source, role: Role) -> Option<Panel> {
    let field = Field::of(rows, role, Some(source))?;
    let series = predictors().enumerate().map(|(k, name)| {
        let points = SHARES.map(|share| (share, 100.0 * field.wrong(name, Some(share))));
        // The others have the colours of the paper's IPM's figures.
        let style = k.checked_sub(1).unwrap_or(predictors().count() - 1);
        let dash = if name == FORECAST { Dash::Dashed } else { Dash::Solid };
        Series::line(name, Color::nth(style), points).marked(Marker::nth(style)).dashed(dash)
    });
    let count = field.by_problem(FORECAST, None).len();
    let panel =
        Panel::new(Axis::linear("Share of the solve's time"), Axis::log("Provably wrong, %"));
    Some(panel.titled(format!("{source}, {role} ({count} problems)")).with_all(series))
}

fn reliability(rows: &[BinRow], moment: Moment) -> Option<Panel> {
    let curves = Role::BOTH.map(|role| {
        let bins = BINS.iter().filter_map(|&bin| Reliability::of(rows, role, moment, Some(bin)));
        let points = bins.map(|bin| (bin.expected, bin.wrong));
        points.filter(|point| point.0 > 0.0 && point.1 > 0.0).collect::<Vec<_>>()
    });
    let stated = || curves.iter().flatten().map(|point| point.0);
    let ends = [stated().reduce(f64::min)?, stated().reduce(f64::max)?];
    let diagonal = Series::line("calibrated", Color::GREY, ends.map(|end| (end, end)));
    let series = Role::BOTH.into_iter().zip(curves).enumerate().map(|(k, (role, points))| {
        Series::line(role.to_string(), Color::nth(k), points).marked(Marker::nth(k))
    });
    let panel = Panel::new(Axis::log("1 − confidence"), Axis::log("1 − share right"));
    Some(panel.titled(moment.title()).with(diagonal.dashed(Dash::Dashed)).with_all(series))
}

/// The figures that there are results for, each with the stem of its file name.
pub fn all(results: &Results) -> Vec<(&'static str, Figure)> {
    let groups = Role::BOTH.into_iter().flat_map(|role| Source::ALL.map(|source| (source, role)));
    let races: Vec<_> =
        groups.filter_map(|(source, role)| race(&results.race, source, role)).collect();
    let bins = Moment::ALL.iter().filter_map(|&it| reliability(&results.bins, it)).collect();
    [
        ("study_large_predictors", "Predictors on the large-scale IPM", races),
        (
            "study_calibration",
            "Confidence against the share right: above the diagonal is too sure",
            bins,
        ),
    ]
    .into_iter()
    .filter(|figure| !figure.2.is_empty())
    .map(|(stem, title, panels)| (stem, Figure::new(title, panels)))
    .collect()
}
