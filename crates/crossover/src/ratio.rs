//! The ratio test of a push.

use actipm_lp::Bounds;

use crate::parameters::{MIN_PIVOT, OVERSHOOT};

/// A variable's value or its reduced cost, and the bounds that it has to keep.
#[derive(Clone, Copy)]
pub(crate) struct Bounded {
    pub value: f64,
    pub bounds: Bounds,
}

impl Bounded {
    /// The bound in the direction of `rate`.
    #[inline]
    fn bound(self, rate: f64) -> f64 {
        if rate > 0.0 { self.bounds.upper } else { self.bounds.lower }
    }

    /// How far it can move in the direction of `rate`.
    #[inline]
    pub fn room(self, rate: f64) -> f64 {
        f64::max((self.bound(rate) - self.value) * 1f64.copysign(rate), 0.0)
    }

    /// Moves it by `change`, but not past a bound.
    #[inline]
    pub fn shift(&mut self, change: f64) {
        self.value = self.bounds.clamp(self.value + change);
    }
}

/// The reduced costs that keep a nonbasic variable complementary.
#[inline]
pub(crate) fn allowed_duals(Bounded { value, bounds }: Bounded) -> Bounds {
    let reach = |at_bound| if at_bound { f64::INFINITY } else { 0.0 };
    Bounds::new(-reach(value >= bounds.upper), reach(value <= bounds.lower))
}

/// A variable that can stop a step: it has `room` to move up to its `bound`, at this `speed`.
#[derive(Clone, Copy)]
struct Blocker {
    variable: usize,
    bound: f64,
    speed: f64,
    room: f64,
}

/// Harris's test, with its workspace.
#[derive(Default)]
pub(crate) struct RatioTest(Vec<Blocker>);

impl RatioTest {
    /// How much of the `full` step can be taken while each variable of `moved` goes at its rate.
    /// If not all, also the fastest of those that block it, give or take the overshoot, and its bound.
    #[inline]
    pub fn run(
        &mut self,
        moved: impl Iterator<Item = (usize, Bounded, f64)>,
        full: f64,
    ) -> (f64, Option<(usize, f64)>) {
        // `reach` only falls, so one pass finds all that can be within it.
        let (mut reach, sign) = (full.abs(), full.signum());
        self.0.clear();
        for (variable, bounded, rate) in moved {
            let (room, speed) = (bounded.room(sign * rate), rate.abs());
            if room <= reach * speed && speed > MIN_PIVOT {
                reach = reach.min((room + OVERSHOOT) / speed);
                self.0.push(Blocker { variable, bound: bounded.bound(sign * rate), speed, room });
            }
        }
        let within = self.0.iter().filter(|it| reach < full.abs() && it.room <= reach * it.speed);
        match within.max_by(|a, b| a.speed.total_cmp(&b.speed)) {
            Some(it) => (sign * it.room / it.speed, Some((it.variable, it.bound))),
            None => (full, None),
        }
    }
}
