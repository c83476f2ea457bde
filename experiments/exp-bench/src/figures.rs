//! Performance profiles, the lead on each model that was not tuned on, and time and memory against size.

use actipm_metrics::performance_profiles;
use actipm_plots::{Axis, Color, Dash, Figure, Marker, Panel, Series};

use crate::plan::is_untuned;
use crate::race::{PEERS, Race};
use crate::record::{Record, Solver, Status};
use crate::summary::SetResults;

/// Shorter times than this, in seconds, count as equal.
const FLOOR: f64 = 1e-4;

/// Each curve's label and dashes, and the solvers of which it takes the fastest.
const CURVES: [(&str, Dash, &[Solver]); 2] =
    [("actipm", Dash::Solid, &[Solver::Actipm]), ("the fastest of HiGHS", Dash::Dashed, &PEERS)];

fn panel(set: &SetResults<'_>) -> Panel {
    let best = |solves: &[Record], solvers: &[Solver]| {
        let theirs = solves.iter().filter(|record| record.is_by(solvers));
        theirs.filter_map(|record| set.solved_in(record)).reduce(f64::min)
    };
    let is_raced = |solves: &&[Record]| {
        CURVES.iter().all(|curve| solves.iter().any(|record| record.is_by(curve.2)))
    };
    let costs =
        CURVES.map(|curve| set.problems().filter(is_raced).map(|it| best(it, curve.2)).collect());
    let curves = CURVES.into_iter().zip(performance_profiles(&costs, FLOOR)).enumerate();
    let series = curves.map(|(k, ((label, dash, _), profile))| {
        Series::steps(label, Color::nth(k), profile.steps()).dashed(dash)
    });
    let share = Axis::linear("Share of problems").spanning(0.0, 1.0);
    Panel::new(Axis::log("Time over the fastest solver's"), share).titled(set.name).with_all(series)
}

/// `None` if actipm raced HiGHS on no set.
pub fn profiles(sets: &[SetResults<'_>]) -> Option<Figure> {
    let is_shown = |set: &&SetResults| {
        let has_optima = set.of(Solver::HighsSimplex).any(|it| it.objective.is_some());
        let has_raced = PEERS.iter().any(|&it| set.pairs(Solver::Actipm, it, |_| true).count() > 0);
        has_raced && (has_optima || sets.len() == 1)
    };
    let panels: Vec<_> = sets.iter().filter(is_shown).map(panel).collect();
    (!panels.is_empty()).then(|| Figure::new("Time to an optimal basis, one thread", panels))
}

/// The peer's time over actipm's, on each model that was not tuned on. `None` if there is none.
pub fn held_out(sets: &[SetResults<'_>]) -> Option<Figure> {
    let races =
        sets.iter().map(|set| (set.name, Race::new(set, &PEERS, |k, _| is_untuned(set.name, k)).0));
    let races: Vec<_> = races.filter(|(_, heats)| !heats.is_empty()).collect();
    let times = || races.iter().flat_map(|(_, heats)| heats).map(|heat| heat.theirs);
    let ends = [times().reduce(f64::min)?, times().reduce(f64::max)?];
    let series = races.iter().enumerate().map(|(k, (name, heats))| {
        let points = heats.iter().map(|heat| (heat.theirs, heat.theirs / heat.ours));
        Series::points(*name, Color::nth(k), points).marked(Marker::nth(k))
    });
    let even = Series::line("equally fast", Color::GREY, ends.map(|it| (it, 1.0)));
    let panel = Panel::new(Axis::log("Seconds that HiGHS takes"), Axis::log("Times faster"));
    let panel = panel.with_all(series).with(even.dashed(Dash::Dashed));
    let title = "actipm against HiGHS, on models that it was not tuned on";
    Some(Figure::new(title, [panel]).with_panel_size(760, 300))
}

/// actipm's optimal solves, in each set where they are half or more. `None` if there are none.
pub fn sizes(sets: &[&SetResults<'_>]) -> Option<Figure> {
    let optima = |set: &SetResults<'_>| {
        set.of(Solver::Actipm).filter(|it| it.status == Status::Optimal).count()
    };
    let shown: Vec<_> =
        sets.iter().filter(|set| 2 * optima(set) >= set.of(Solver::Actipm).count()).collect();
    let panel = |label: &str, measure: fn(&Record) -> Option<f64>| {
        let point = |record: &Record| {
            let point = (record.nonzeros? as f64, measure(record)?);
            (record.status == Status::Optimal && point.0 > 0.0 && point.1 > 0.0).then_some(point)
        };
        let series = shown.iter().enumerate().map(|(k, set)| {
            let points = set.of(Solver::Actipm).filter_map(point);
            Series::points(set.name, Color::nth(k), points).marked(Marker::nth(k))
        });
        let has_points =
            shown.iter().any(|set| set.of(Solver::Actipm).any(|it| point(it).is_some()));
        has_points.then(|| Panel::new(Axis::log("Nonzeros"), Axis::log(label)).with_all(series))
    };
    let time = panel("Seconds", |record| record.seconds)?;
    let memory = panel("Peak memory (MB)", |record| Some(record.peak_bytes? as f64 / 1e6));
    Some(Figure::new("Time and memory against size, one thread", [time].into_iter().chain(memory)))
}
