//! Which variable leaves: Harris's ratio test.

use crate::basic_solution::larger;
use crate::iterate::Iterate;
use crate::tableau::Tableau;

/// What is asked of the test.
#[derive(Clone, Copy)]
pub(super) struct Entering {
    /// Which way the variable moves, and how far its other bound is.
    pub sign: f64,
    pub range: f64,
    pub overshoot: f64,
    pub min_pivot: f64,
}

/// What stops the step along the tableau's column.
pub(super) enum Block {
    /// The variable at this position. Of all that block first, give or take the overshoot, it has
    /// the largest entry.
    Basic {
        position: usize,
        step: f64,
    },
    OtherBound,
    Nothing,
}

pub(super) fn ratio_test(tableau: &Tableau, iterate: &Iterate, entering: Entering) -> Block {
    // The limit only falls, so one pass finds all that can be within it.
    let (mut limit, mut near) = (entering.range.min(f64::MAX), Vec::new());
    for (position, entry) in tableau.column() {
        let v = tableau.basic()[position];
        let (bounds, value, size) = (iterate.bounds[v], iterate.values[v], entry.abs());
        let slacks = [bounds.upper - value, value - bounds.lower];
        let slack = slacks[usize::from(entering.sign * entry > 0.0)];
        if (slack <= limit * size) & (size > entering.min_pivot) & (slack < f64::INFINITY) {
            let step = larger(0.0, slack) / size;
            limit = limit.min(larger(step, (slack + entering.overshoot) / size));
            near.push((position, size, step));
        }
    }
    let within = near.into_iter().filter(|&(.., step)| step <= limit && limit < entering.range);
    match within.max_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((position, _, step)) => Block::Basic { position, step },
        None if entering.range.is_finite() => Block::OtherBound,
        None => Block::Nothing,
    }
}
