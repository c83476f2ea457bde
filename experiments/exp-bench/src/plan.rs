//! Who runs on which set, and for how long. A solver runs only where the page needs it.

use std::time::Duration;

use crate::record::{Record, Solver};

pub const TIME_LIMIT: Duration = Duration::from_secs(20);
/// Threads are judged on the problems that take one thread longer than this, in seconds.
pub const LONG: f64 = 1.0;
/// HiPO gets at most this many times the time limit, however patient the set is.
pub const HIPO_PATIENCE: u32 = 3;
/// The most nonzeros of a model that is small enough for all of a set's solvers.
const SMALL: usize = 600_000;

pub const EXPANSION: &str = "expansion";
pub const GRID: &str = "grid";
/// The set that had no part in any tuning.
pub const BLIND: &str = "blind";
pub const SLOW: &str = "slow";

/// The sets of which a quarter had no part in any tuning.
pub const WITH_HELD_OUT: [&str; 2] = ["modern", "wide"];

/// Whether the problem at this `place` in a set had no part in any tuning.
pub fn is_untuned(set: &str, place: usize) -> bool {
    set == BLIND || (WITH_HELD_OUT.contains(&set) && exp_common::is_held_out(place))
}

/// How a set is measured.
#[derive(Clone, Copy)]
pub struct Plan {
    solvers: &'static [&'static [Solver]],
    /// Those that run only on the small models.
    on_small: &'static [Solver],
    /// The set gets this many times the time limit.
    pub patience: u32,
    /// Whether those of HiGHS's solvers that are needed only for the fastest of them are stopped
    /// once they have lost.
    pub stops_the_loser: bool,
}

const OURS: &[Solver] = &[Solver::Actipm];
const WITH_HIGHS: &[Solver] =
    &[Solver::Actipm, Solver::HighsSimplex, Solver::HighsIpx, Solver::HighsHipo];
const SIMPLEX: &[Solver] = &[Solver::ActipmSimplex];
const CONTROLS: &[Solver] = &[Solver::ActipmNoPrediction, Solver::ActipmTwoThreads];
const VARIANTS: &[Solver] = &[Solver::ActipmConverged, Solver::ActipmPerturbed];
const EARLIER: &[Solver] = &[Solver::ActipmEarlier];
const NOISE: &[Solver] = &Solver::NOISY;

impl Plan {
    const fn of(solvers: &'static [&'static [Solver]]) -> Self {
        Self { solvers, on_small: &[], patience: 1, stops_the_loser: true }
    }

    const fn to_the_end(self) -> Self {
        Self { stops_the_loser: false, ..self }
    }

    const fn with_patience(self, patience: u32) -> Self {
        Self { patience, ..self }
    }

    /// For the user's own models.
    pub const USER: Self =
        Self::of(&[WITH_HIGHS, SIMPLEX, CONTROLS, VARIANTS, EARLIER]).to_the_end();
    pub const NETLIB: Self =
        Self::of(&[WITH_HIGHS, SIMPLEX, CONTROLS, VARIANTS, NOISE, EARLIER]).to_the_end();
    pub const EXPANSION: Self = Self {
        on_small: &[Solver::HighsHipo, Solver::ActipmNoCrossover],
        ..Self::of(&[OURS, CONTROLS, EARLIER, &[Solver::ActipmReplayed]]).with_patience(30)
    };
    /// The grid is measured for its growth, not against a limit.
    pub const GRID: Self = Self::of(&[OURS]).with_patience(30);

    pub fn has(self, solver: Solver) -> bool {
        self.solvers.iter().any(|some| some.contains(&solver))
    }

    /// Whether `solver` is needed on a problem, given the solves of it so far.
    pub fn needs(self, solver: Solver, so_far: &[Record]) -> bool {
        let is_quick = |it: &Record| it.solver == Some(Solver::Actipm) && it.seconds <= Some(LONG);
        let is_idle = self.stops_the_loser
            && solver == Solver::ActipmTwoThreads
            && so_far.iter().any(is_quick);
        let is_small = so_far.iter().any(|it| it.nonzeros.is_some_and(|count| count <= SMALL));
        (self.has(solver) || (is_small && self.on_small.contains(&solver))) && !is_idle
    }

    /// Whether `solver` may be stopped once it has lost. The dual simplex is also the measure of
    /// our own simplex method.
    pub fn may_stop(self, solver: Solver) -> bool {
        self.stops_the_loser
            && (matches!(solver, Solver::HighsIpx | Solver::HighsHipo)
                || (solver == Solver::HighsSimplex && !self.has(Solver::ActipmSimplex)))
    }
}

/// The name and the plan of each standard set in `ACTIPM_DATA_DIR`. `NAME-duals` holds the duals of
/// the models in the folder `NAME`.
pub const STANDARD: [(&str, Plan); 10] = [
    ("large", Plan::of(&[WITH_HIGHS, CONTROLS, EARLIER])),
    ("modern", Plan::of(&[WITH_HIGHS, CONTROLS, NOISE, EARLIER])),
    ("wide", Plan::of(&[WITH_HIGHS, SIMPLEX, CONTROLS, EARLIER])),
    (BLIND, Plan::of(&[WITH_HIGHS])),
    (SLOW, Plan::of(&[WITH_HIGHS])),
    ("infeasible", Plan::of(&[WITH_HIGHS, SIMPLEX, EARLIER]).to_the_end()),
    ("infeasible-duals", Plan::of(&[WITH_HIGHS, SIMPLEX, EARLIER])),
    ("over-budget", Plan::of(&[WITH_HIGHS, EARLIER])),
    ("over-budget-duals", Plan::of(&[WITH_HIGHS, EARLIER])),
    (
        "hard",
        Plan::of(&[
            OURS,
            &[Solver::HighsIpx, Solver::HighsHipo, Solver::ActipmTwoThreads],
            EARLIER,
        ])
        .with_patience(6),
    ),
];
