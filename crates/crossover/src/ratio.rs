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
    blockers: impl Iterator<Item = Blocker>,
    full: f64,
) -> Option<(Blocker, f64)> {
    // `reach` only falls, so one pass finds all that can be within it.
    let (mut reach, mut near) = (full, Vec::new());
    for blocker in blockers {
        let size = blocker.entry.abs();
        if blocker.room <= reach * size && size > MIN_PIVOT {
            reach = reach.min((blocker.room + OVERSHOOT) / size);
            near.push(blocker);
        }
    }
    let within = near.into_iter().filter(|b| reach < full && b.room <= reach * b.entry.abs());
    let blocker = within.max_by(|a, b| a.entry.abs().total_cmp(&b.entry.abs()))?;
    Some((blocker, blocker.room / blocker.entry.abs()))
}

/// How far `value` can move within `bounds` in the direction of `rate`.
#[inline]
pub(crate) fn room(bounds: Bounds, value: f64, rate: f64) -> f64 {
    f64::max(if rate > 0.0 { bounds.upper - value } else { value - bounds.lower }, 0.0)
}

/// The blockers that a dual step may pass, nearest first. Each crosses its `span` to its other
/// bound, and so takes up part of the leaving variable's `violation`; some has to be left.
pub(crate) fn long_step(
    blockers: impl Iterator<Item = Blocker>,
    span: impl Fn(usize) -> f64,
    violation: f64,
) -> Vec<Blocker> {
    let (distance, share) =
        (|b: &Blocker| b.room / b.entry.abs(), |b: &Blocker| span(b.index) * b.entry.abs());
    let (mut passable, mut wall) = (Vec::new(), f64::INFINITY);
    for blocker in blockers.filter(|b| b.entry.abs() > MIN_PIVOT) {
        if blocker.room < wall * blocker.entry.abs() {
            match share(&blocker) < violation {
                true => passable.push(blocker),
                false => wall = distance(&blocker),
            }
        }
    }
    passable.retain(|blocker| distance(blocker) < wall);
    passable.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    let mut left = violation;
    let fitting = passable.iter().take_while(|blocker| {
        left -= share(blocker);
        left > 0.0
    });
    // Without a wall, the last one has to stay, and enter.
    let count = fitting.count().min(passable.len().saturating_sub(usize::from(wall.is_infinite())));
    passable.truncate(count);
    passable
}
