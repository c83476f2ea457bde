//! The figures, drawn from the rows of the result files.

use actipm_metrics::performance_profiles;
use actipm_plots::{Axis, Color, Dash, Figure, Marker, Panel, Series};
use exp_common::Set;

use crate::compare::geometric;
use crate::methods::{CAPS, Crossover, Guess, Method, Rule, Simplex, Start, perturbed};
use crate::plan::Depth;
use crate::rows::{CurveRow, Outcome, Results, Sample};

pub const CORRECTION: &str = "study_correction";
pub const FALSE: &str = "study_false";
pub const PROFILES: &str = "study_profiles";
pub const BY_CAP: &str = "study_caps";

fn curves(results: &Results, title: &str, ratio: fn(&CurveRow) -> f64) -> Option<Figure> {
    let top = results.curves.iter().map(ratio).fold(0.1, f64::max);
    let line = |set: Set, (rule, guess): (Rule, Guess), label: String, style: usize| {
        let own = |row: &&CurveRow| {
            row.set == set && row.perturbation == rule.name && row.predictor == guess.name()
        };
        let points =
            results.curves.iter().filter(own).map(|row| (row.iteration.into(), ratio(row)));
        Series::line(label, Color::nth(style), points).marked(Marker::nth(style))
    };
    let panel = |set: Set, rule: Rule| {
        let kinds = Guess::kinds().enumerate().map(|(k, g)| line(set, (rule, g), g.name(), k));
        let best =
            line(set, Method::best().prediction(), "best method".into(), Guess::kinds().count());
        Panel::new(
            Axis::integer("Iteration, counted from M"),
            Axis::linear(title).spanning(0.0, top),
        )
        .titled(format!("{set}, {}", perturbed(rule)))
        .with_all(kinds)
        .with(best.dashed(Dash::Dashed))
    };
    let sets = results.curves.chunk_by(|a, b| a.set == b.set).map(|rows| rows[0].set);
    let panels: Vec<_> =
        sets.flat_map(|set| [Rule::NONE, Rule::PAPER].map(|r| panel(set, r))).collect();
    (!panels.is_empty()).then(|| Figure::new(format!("{title} against the IPM's set"), panels))
}

/// A colour for the basis, and dashes for no perturbation.
fn style(crossover: Crossover) -> (Color, Dash, Marker) {
    let basis = Start::kinds().position(|start| start == crossover.start).unwrap_or(0);
    let k = if crossover.rule == Method::best().rule { Start::kinds().count() } else { basis };
    let dash = if crossover.rule == Rule::NONE { Dash::Dashed } else { Dash::Solid };
    (Color::nth(k), dash, Marker::nth(k))
}

fn profiles(sample: &Sample) -> Panel {
    let mut runs: Vec<_> = Crossover::main().map(|crossover| sample.runs(crossover)).collect();
    // A basis that was never tried has not lost.
    let was_run = |k: usize| {
        runs.iter().all(|r| !matches!(r[k].outcome, Outcome::TooLarge | Outcome::CapNotReached))
    };
    let tried: Vec<_> = (0..sample.problems.len()).filter(|&k| was_run(k)).collect();
    let costs: Vec<Vec<_>> = (runs.drain(..))
        .map(|rows| tried.iter().map(|&k| Some(rows[k].simplex_iterations? as f64)).collect())
        .collect();
    let series =
        Crossover::main().zip(performance_profiles(&costs, 1.0)).map(|(crossover, profile)| {
            let (color, dash, _) = style(crossover);
            Series::steps(crossover.label(), color, profile.steps()).dashed(dash)
        });
    Panel::new(
        Axis::log("Factor τ of the fewest iterations"),
        Axis::linear("Share of problems").spanning(0.0, 1.0),
    )
    .titled(format!("{} ({} problems)", sample.set, tried.len()))
    .with_all(series)
}

/// For each of [`Crossover::swept`], its iterations at each cap, on the problems that all solve at
/// every cap.
pub fn by_cap(sample: &Sample, simplex: Simplex) -> Vec<(Crossover, Vec<Vec<f64>>)> {
    let methods: Vec<_> = Crossover::swept(simplex, CAPS[0]).collect();
    let all: Vec<_> =
        methods.iter().flat_map(|&m| CAPS.map(|cap| Crossover { cap, ..m })).collect();
    methods
        .into_iter()
        .zip(sample.common_pivots(&all).chunks(CAPS.len()).map(<[_]>::to_vec))
        .collect()
}

fn caps(sample: &Sample, simplex: Simplex) -> Panel {
    let series = by_cap(sample, simplex).into_iter().map(|(crossover, counts)| {
        let (color, dash, marker) = style(crossover);
        let points =
            CAPS.into_iter().zip(counts).filter_map(|(cap, c)| Some((cap, geometric(&c)?)));
        Series::line(crossover.label(), color, points).dashed(dash).marked(marker)
    });
    Panel::new(Axis::log("μ cap"), Axis::log("Iterations, geometric mean"))
        .titled(format!("{}, {} simplex", sample.set, simplex.name()))
        .with_all(series)
}

/// The figures that there are results for, each with the stem of its file name.
pub fn all(results: &Results) -> Vec<(&'static str, Figure)> {
    let figure =
        |title: &str, panels: Vec<Panel>| (!panels.is_empty()).then(|| Figure::new(title, panels));
    let (main, swept) = (results.at_depth(Depth::Main), results.at_depth(Depth::Sweeps));
    let by_cap = swept.iter().flat_map(|sample| Simplex::BOTH.map(|simplex| caps(sample, simplex)));
    [
        (CORRECTION, curves(results, "Correction ratio", |row| row.correction_ratio)),
        (FALSE, curves(results, "False ratio", |row| row.false_ratio)),
        (
            PROFILES,
            figure(
                "Performance profiles: dual simplex iterations from K",
                main.iter().map(profiles).collect(),
            ),
        ),
        (BY_CAP, figure("Simplex iterations by the μ at which the IPM stops", by_cap.collect())),
    ]
    .into_iter()
    .filter_map(|(stem, figure)| Some((stem, figure?)))
    .collect()
}
