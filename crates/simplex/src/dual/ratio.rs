//! Which variable enters: the bound-flipping ratio test, with Harris's tolerance.
//!
//! As the dual step grows, reduced costs reach zero at their *breakpoints*. A boxed variable can be
//! passed by flipping it to its other bound, which takes up part of the leaving variable's
//! violation. The objective improves until all of it is taken up.

use crate::basic_solution::larger;
use crate::iterate::Iterate;
use crate::parameters::{ACCEPTABLE_PIVOT, LEFT_UNBLOCKED};

#[derive(Clone, Copy)]
struct Breakpoint {
    variable: usize,
    /// Its entry's size.
    size: f64,
    /// The step at which its reduced cost is zero, and that at which it has overshot.
    step: f64,
    reach: f64,
    /// What a flip takes up.
    share: f64,
}

/// What is asked of the test.
#[derive(Clone, Copy)]
pub(crate) struct Leaving {
    /// The distance above the upper bound, or minus that below the lower one.
    pub excess: f64,
    pub overshoot: f64,
    pub min_pivot: f64,
}

#[derive(Clone, Default)]
pub(crate) struct RatioTest {
    breakpoints: Vec<Breakpoint>,
    /// The variables that the chosen step passes.
    pub flips: Vec<usize>,
}

/// The step at which the shares of the breakpoints up to it reach `violation`, or else the last.
/// It is a weighted median, found by halving.
fn turning_step(mut open: &mut [Breakpoint], mut violation: f64) -> f64 {
    while open.len() > 1 {
        let half = open.len() / 2;
        open.select_nth_unstable_by(half, |a, b| a.step.total_cmp(&b.step));
        let (near, far) = open.split_at_mut(half);
        let taken: f64 = near.iter().map(|it| it.share).sum();
        (open, violation) =
            if taken >= violation { (near, violation) } else { (far, violation - taken) };
    }
    open[0].step
}

impl RatioTest {
    /// Lists the breakpoints up to the first that cannot be passed even on its own.
    fn collect(&mut self, row: &[(usize, f64)], iterate: &Iterate, leaving: Leaving) {
        let (sign, violation) = (leaving.excess.signum(), leaving.excess.abs());
        let (moves, duals) = (&iterate.moves[..], &iterate.duals[..iterate.moves.len()]);
        let mut limit = f64::MAX;
        self.breakpoints.clear();
        for &(variable, entry) in row {
            let (rate, size) = (sign * entry, entry.abs());
            let slack = duals[variable] * 1f64.copysign(rate);
            // One branch that is seldom taken costs less than three that cannot be predicted.
            if moves[variable].allows(rate) & (slack <= limit * size) & (size > leaving.min_pivot) {
                let (bounds, inverse) = (iterate.bounds[variable], size.recip());
                let step = larger(0.0, slack) * inverse;
                let reach = larger(step, (slack + leaving.overshoot) * inverse);
                let share = size * (bounds.upper - bounds.lower);
                if share >= violation && reach < limit {
                    limit = reach;
                }
                self.breakpoints.push(Breakpoint { variable, size, step, reach, share });
            }
        }
        self.breakpoints.retain(|it| it.step <= limit);
    }

    /// The entering variable, or none if no flips and no step can remove the violation.
    pub fn choose(
        &mut self,
        row: &[(usize, f64)],
        iterate: &Iterate,
        leaving: Leaving,
    ) -> Option<usize> {
        self.collect(row, iterate, leaving);
        let (all, violation) = (&mut self.breakpoints, leaving.excess.abs());
        if all.iter().map(|it| it.share).sum::<f64>() <= (1.0 - LEFT_UNBLOCKED) * violation {
            return None;
        }
        let turn = turning_step(all, violation);
        let beyond = all.iter().filter(|it| it.step >= turn);
        let limit = beyond.fold(f64::INFINITY, |limit, it| limit.min(it.reach));
        all.retain(|it| it.step <= limit);
        // The longest step whose pivot is not much smaller than the largest on the way.
        let enough = ACCEPTABLE_PIVOT * all.iter().map(|it| it.size).fold(0.0, larger).min(1.0);
        let sound = || all.iter().filter(|it| it.size >= enough);
        let last = sound().map(|it| it.step).fold(0.0, larger).min(turn);
        let chosen =
            sound().filter(|it| it.reach >= last).max_by(|a, b| a.size.total_cmp(&b.size))?;
        self.flips.clear();
        self.flips.extend(all.iter().filter(|it| it.reach < chosen.step).map(|it| it.variable));
        Some(chosen.variable)
    }
}
