//! The ratio test that pushes and simplex steps share.

use actipm_lp::Bounds;

/// A smaller entry of the tableau does not block a step.
const MIN_PIVOT: f64 = 1e-5;
/// How far a step may take a variable past its bound, for the sake of a larger pivot.
const OVERSHOOT: f64 = 1e-12;

/// A variable that can stop a step: it has `room` to move, and moves by `entry` a unit.
#[derive(Clone, Copy)]
pub(crate) struct Blocker {
    pub index: usize,
    pub entry: f64,
    pub room: f64,
}

/// Harris's test: among the variables that block a step of `full` length, give or take the
/// overshoot, the one with the largest entry. Returns it with its step.
pub(crate) fn ratio_test(
    blockers: impl Iterator<Item = Blocker> + Clone,
    full: f64,
) -> Option<(Blocker, f64)> {
    let usable = blockers.filter(|b| b.entry.abs() > MIN_PIVOT);
    let reach = usable.clone().map(|b| (b.room + OVERSHOOT) / b.entry.abs()).fold(full, f64::min);
    if reach >= full {
        return None;
    }
    let within = usable.filter(|b| b.room <= reach * b.entry.abs());
    let blocker = within.max_by(|a, b| a.entry.abs().total_cmp(&b.entry.abs()))?;
    Some((blocker, blocker.room / blocker.entry.abs()))
}

/// How far `value` can move within `bounds` in the direction of `rate`.
#[inline]
pub(crate) fn room(bounds: Bounds, value: f64, rate: f64) -> f64 {
    f64::max(if rate > 0.0 { bounds.upper - value } else { value - bounds.lower }, 0.0)
}
