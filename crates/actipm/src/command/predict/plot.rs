//! The scores of `--check`, in the four panels of the paper's figures.

use std::io::{self, Write};

use actipm_plots::{Axis, Color, Dash, Figure, Marker, Panel, Series};

use super::findings::{Ratios, Score};

#[derive(Clone, Copy)]
pub enum Format {
    Svg,
    Png,
}

pub const FORMATS: &[(&str, Format)] = &[("svg", Format::Svg), ("png", Format::Png)];

fn curve(
    label: &str,
    color: Color,
    scores: &[Score],
    value: impl Fn(&Score) -> Option<f64>,
) -> Option<Series> {
    let point = |score: &Score| Some((score.iteration as f64, value(score)?));
    let points: Vec<_> = scores.iter().filter_map(point).collect();
    (!points.is_empty()).then(|| Series::line(label, color, points))
}

fn figure(title: &str, scores: &[Score]) -> Figure {
    let panel = |y| Panel::new(Axis::integer("IPM iteration"), y);
    let ratio_panel = |label, ratio: fn(Ratios) -> f64| {
        let simplex =
            curve("vs HiGHS's simplex", Color::RED, scores, |it| it.ratios.simplex.map(ratio));
        let ipm = curve("vs HiGHS's IPM", Color::BLACK, scores, |it| it.ratios.ipm.map(ratio));
        let solver =
            curve("vs the exact optimum", Color::RED, scores, |it| it.ratios.solver.map(ratio));
        panel(Axis::linear(label).spanning(0.0, 1.0))
            .with_all(simplex.or(solver).map(|line| line.marked(Marker::Circle)))
            .with_all(ipm.map(|line| line.dashed(Dash::Dashed).marked(Marker::Square)))
    };
    let residual = curve("", Color::BLUE, scores, |it| Some(it.relative_residual));
    let panels = [
        ratio_panel("False-prediction ratio", |ratios| ratios.false_ratio),
        ratio_panel("Missed-prediction ratio", |ratios| ratios.missed_ratio),
        ratio_panel("Correction ratio", |ratios| ratios.correction_ratio),
        panel(Axis::log("Relative residual"))
            .with_all(residual.map(|it| it.marked(Marker::Diamond))),
    ];
    Figure::new(title, panels)
}

pub fn write(title: &str, scores: &[Score], format: Format, out: &mut dyn Write) -> io::Result<()> {
    let figure = figure(title, scores);
    let bytes = match format {
        Format::Svg => figure.to_svg().map(String::into_bytes),
        Format::Png => figure.to_png(),
    };
    out.write_all(&bytes.map_err(io::Error::other)?)
}
