//! Performance profiles.

use actipm_metrics::performance_profiles;
use actipm_plots::{Axis, Color, Dash, Figure, Panel, Series};

use crate::race::HIGHS;
use crate::record::{Record, Solver};
use crate::summary::SetResults;

/// Shorter times than this, in seconds, count as equal.
const FLOOR: f64 = 1e-4;

/// Each curve's label and dashes, and the solvers of which it takes the faster.
const CURVES: [(&str, Dash, &[Solver]); 2] =
    [("actipm", Dash::Solid, &[Solver::Actipm]), ("the better of HiGHS", Dash::Dashed, &HIGHS)];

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
        let has_raced = HIGHS.iter().any(|&it| set.pairs(Solver::Actipm, it, |_| true).count() > 0);
        has_raced && (has_optima || sets.len() == 1)
    };
    let panels: Vec<_> = sets.iter().filter(is_shown).map(panel).collect();
    (!panels.is_empty()).then(|| Figure::new("Time to an optimal basis, one thread", panels))
}
