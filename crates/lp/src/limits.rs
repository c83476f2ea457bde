//! When a long computation must give up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why a computation was stopped from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The deadline passed.
    TimeLimit,
    /// The interrupt flag was raised.
    Interrupted,
}

/// A deadline and an interrupt flag, both optional, which loops poll.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Limits {
    /// Limits that expire `time_limit` from now, or when `interrupt` is set.
    pub fn new(time_limit: Option<Duration>, interrupt: Option<Arc<AtomicBool>>) -> Self {
        Self { deadline: time_limit.and_then(|limit| Instant::now().checked_add(limit)), interrupt }
    }

    /// The time left, if there is a deadline.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The interrupt flag, if there is one.
    pub fn interrupt(&self) -> Option<&Arc<AtomicBool>> {
        self.interrupt.as_ref()
    }

    /// An error once the computation has to stop.
    pub fn check(&self) -> Result<(), Halt> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Halt::Interrupted)
        } else if self.remaining() == Some(Duration::ZERO) {
            Err(Halt::TimeLimit)
        } else {
            Ok(())
        }
    }
}
