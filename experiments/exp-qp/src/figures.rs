//! The ratios by iteration, and the confidence against the share that is right.

use actipm_plots::{Axis, Color, Dash, Figure, Marker, Panel, Series};

use crate::measure::{PERTURBATIONS, WINDOW};
use crate::suite::Part;
use crate::summary::{Arm, RATIOS, Study};
use crate::trace::Predictor;
use crate::verdicts::{BINS, Moment};

/// The runs that are drawn, as places in [`PERTURBATIONS`].
const RUNS: [(usize, Color); 3] = [(0, Color::BLACK), (2, Color::BLUE), (3, Color::RED)];
const PREDICTORS: [(Predictor, Dash, Marker); 2] = [
    (Predictor::Paper, Dash::Dashed, Marker::Square),
    (Predictor::Forecast, Dash::Solid, Marker::Circle),
];

pub fn ratios(study: &Study) -> Figure {
    let panel = |set, (title, ratio)| {
        let lines = PREDICTORS.into_iter().flat_map(|(predictor, dash, marker)| {
            RUNS.map(|(run, color)| {
                let arm = Arm { run, ..Arm::plain(set, predictor) };
                let points =
                    (0..WINDOW).rev().map(|k| (0.0 - k as f64, study.ratio(arm, k, ratio)));
                let label = format!("{}, λ = {}", predictor.name(), PERTURBATIONS[run]);
                Series::line(label, color, points).dashed(dash).marked(marker)
            })
        });
        let axes =
            Panel::new(Axis::integer("Iteration − M"), Axis::linear(title).spanning(0.0, 1.0));
        axes.titled(set.to_string()).with_all(lines)
    };
    let panels = study.sets().into_iter().flat_map(|set| RATIOS.map(|ratio| panel(set, ratio)));
    Figure::new("Predicting the active set of a QP", panels).with_columns(RATIOS.len())
}

pub fn calibration(study: &Study) -> Figure {
    let panels = Moment::BOTH.map(|moment| {
        let lines = Part::ALL.into_iter().enumerate().filter_map(|(k, part)| {
            let bins = (0..BINS.len()).filter_map(|bin| study.bin(part, moment, bin));
            let drawn = bins.filter(|it| it.stated > 0.0 && it.wrong > 0.0);
            let points: Vec<_> =
                drawn.map(|it| (it.stated / it.share, it.wrong / it.share)).collect();
            let has_any = !points.is_empty();
            has_any.then(|| {
                Series::line(part.to_string(), Color::nth(k), points).marked(Marker::nth(k))
            })
        });
        let diagonal = Series::line("calibrated", Color::GREY, [(1e-4, 1e-4), (0.5, 0.5)]);
        let axes = Panel::new(Axis::log("1 − confidence"), Axis::log("Share wrong"));
        axes.titled(moment.title()).with(diagonal.dashed(Dash::Dashed)).with_all(lines)
    });
    Figure::new("The confidence of predict on QPs: above the diagonal is too sure", panels)
}
