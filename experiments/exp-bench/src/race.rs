//! One of our solvers against the best of some others, problem by problem.

use actipm_metrics::shifted_geometric_mean;

use crate::record::{Record, Solver};
use crate::summary::{SHIFT, SetResults};

/// "The peer" is the fastest of these on each problem.
pub const PEERS: [Solver; 3] = [Solver::HighsSimplex, Solver::HighsIpx, Solver::HighsHipo];

/// A loss counts as the worst only from so many seconds.
const NOTICEABLE: f64 = 0.1;
/// The seconds added to both times before one counts as twice the other.
const ALLOWANCE: f64 = 0.05;

/// The seconds on one problem, with a miss as the time limit.
#[derive(Clone, Copy)]
pub struct Heat<'a> {
    pub problem: &'a str,
    pub ours: f64,
    pub theirs: f64,
}

pub struct Race<'a>(pub Vec<Heat<'a>>);

impl<'a> Race<'a> {
    /// actipm's default against `others`.
    pub fn new(
        set: &SetResults<'a>,
        others: &[Solver],
        is_counted: impl Fn(usize, f64) -> bool,
    ) -> Self {
        Self::of(Solver::Actipm, set, others, is_counted)
    }

    /// On the problems that `solver` and one of the `others` ran on, and that `is_counted` picks by their place in
    /// the set and `solver`'s time. It is empty if the best time of the others is unknown on one.
    pub fn of(
        solver: Solver,
        set: &SetResults<'a>,
        others: &[Solver],
        is_counted: impl Fn(usize, f64) -> bool,
    ) -> Self {
        let heat = |(place, solves): (usize, &'a [Record])| {
            let best = |solvers: &[Solver]| {
                let theirs = solves.iter().filter(|record| record.is_by(solvers));
                theirs.map(|record| set.charged(record)).reduce(f64::min)
            };
            let ours = best(&[solver]).filter(|&ours| is_counted(place, ours))?;
            Some(Heat { problem: &solves[0].problem, ours, theirs: best(others)? })
        };
        let is_known = others == PEERS || !others.iter().any(|&other| set.has_stopped(other));
        Self(set.problems().enumerate().filter(|_| is_known).filter_map(heat).collect())
    }

    /// Our shifted geometric mean over theirs.
    pub fn ratio(&self) -> Option<f64> {
        let mean =
            |seconds: fn(&Heat) -> f64| shifted_geometric_mean(self.0.iter().map(seconds), SHIFT);
        Some(mean(|heat| heat.ours)? / mean(|heat| heat.theirs)?)
    }

    /// The problems on which we took longer, and over `seconds`, worst first, with the factor.
    pub fn losses(&self, seconds: f64) -> Vec<(&'a str, f64)> {
        let lost = self.0.iter().filter(|heat| heat.ours > heat.theirs.max(seconds));
        let mut losses: Vec<_> = lost.map(|heat| (heat.problem, heat.ours / heat.theirs)).collect();
        losses.sort_by(|a, b| b.1.total_cmp(&a.1));
        losses
    }

    /// How many problems took us over twice as long.
    pub fn heavy_losses(&self) -> Option<usize> {
        let is_heavy = |heat: &&Heat| heat.ours + ALLOWANCE > 2.0 * (heat.theirs + ALLOWANCE);
        (!self.0.is_empty()).then(|| self.0.iter().filter(is_heavy).count())
    }

    /// The factor and the problem, in words.
    pub fn worst_loss(&self) -> String {
        match self.losses(NOTICEABLE).first() {
            Some((name, factor)) => format!("{factor:.1} ({name})"),
            None if self.0.is_empty() => "—".into(),
            None => "none".into(),
        }
    }
}
