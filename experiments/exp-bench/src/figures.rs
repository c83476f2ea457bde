//! Performance profiles.

use actipm_metrics::performance_profiles;
use actipm_plots::{Axis, Color, Dash, Figure, Panel, Series};

use crate::record::Solver;
use crate::summary::SetResults;

/// Shorter times than this, in seconds, count as equal.
const FLOOR: f64 = 1e-4;

fn panel(set: &SetResults<'_>) -> Panel {
    let styles =
        Solver::RIVALS.into_iter().zip([Dash::Solid, Dash::Dashed, Dash::Dotted]).enumerate();
    let ran: Vec<_> = styles.filter(|(_, (solver, _))| set.of(*solver).next().is_some()).collect();
    let times = |solver| set.of(solver).map(|record| set.solved_in(record)).collect();
    let costs: Vec<_> = ran.iter().map(|&(_, (solver, _))| times(solver)).collect();
    let curves = ran.into_iter().zip(performance_profiles(&costs, FLOOR));
    let series = curves.map(|((k, (solver, dash)), profile)| {
        Series::steps(solver.label(), Color::nth(k), profile.steps()).dashed(dash)
    });
    let share = Axis::linear("Share of problems").spanning(0.0, 1.0);
    Panel::new(Axis::log("Time over the fastest solver's"), share).titled(set.name).with_all(series)
}

pub fn profiles(sets: &[SetResults<'_>]) -> Figure {
    let has_optima = |set: &&SetResults| {
        set.of(Solver::HighsSimplex).any(|it| it.objective.is_some()) || sets.len() == 1
    };
    Figure::new("Time to an optimal basis, one thread", sets.iter().filter(has_optima).map(panel))
}
