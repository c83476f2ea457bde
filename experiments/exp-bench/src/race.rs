//! actipm against the best of some rivals, problem by problem.

use actipm_metrics::shifted_geometric_mean;

use crate::record::{Record, Solver};
use crate::summary::{SHIFT, SetResults};

/// "The better of HiGHS" is the faster of these on each problem.
pub const HIGHS: [Solver; 2] = [Solver::HighsSimplex, Solver::HighsIpx];

/// The seconds on one problem, with a miss as the time limit.
pub struct Heat<'a> {
    pub problem: &'a str,
    pub ours: f64,
    pub theirs: f64,
}

pub struct Race<'a>(pub Vec<Heat<'a>>);

impl<'a> Race<'a> {
    /// On the problems that a rival ran on, and that `is_counted` picks by their place in the set
    /// and actipm's time.
    pub fn new(
        set: &SetResults<'a>,
        rivals: &[Solver],
        is_counted: impl Fn(usize, f64) -> bool,
    ) -> Self {
        let heat = |(place, solves): (usize, &'a [Record])| {
            let best = |solvers: &[Solver]| {
                let theirs =
                    solves.iter().filter(|it| it.solver.is_some_and(|it| solvers.contains(&it)));
                theirs.map(|record| set.charged(record)).reduce(f64::min)
            };
            let ours = best(&[Solver::Actipm]).filter(|&ours| is_counted(place, ours))?;
            Some(Heat { problem: &solves[0].problem, ours, theirs: best(rivals)? })
        };
        Self(set.problems().enumerate().filter_map(heat).collect())
    }

    /// actipm's shifted geometric mean over theirs.
    pub fn ratio(&self) -> Option<f64> {
        let mean =
            |seconds: fn(&Heat) -> f64| shifted_geometric_mean(self.0.iter().map(seconds), SHIFT);
        Some(mean(|heat| heat.ours)? / mean(|heat| heat.theirs)?)
    }

    /// The problems on which actipm took longer, and over `seconds`, worst first, with the factor.
    pub fn losses(&self, seconds: f64) -> Vec<(&'a str, f64)> {
        let lost = self.0.iter().filter(|heat| heat.ours > heat.theirs.max(seconds));
        let mut losses: Vec<_> = lost.map(|heat| (heat.problem, heat.ours / heat.theirs)).collect();
        losses.sort_by(|a, b| b.1.total_cmp(&a.1));
        losses
    }
}
