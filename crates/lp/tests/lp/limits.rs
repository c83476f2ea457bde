//! Deadlines and interrupts.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use actipm_lp::{Halt, Limits};

#[test]
fn only_a_deadline_that_has_passed_halts() {
    let year = Duration::from_secs(365 * 86_400);
    for time_limit in [None, Some(year), Some(Duration::MAX)] {
        assert_eq!(Limits::new(time_limit, None).check(), Ok(()));
    }
    assert_eq!(Limits::default().remaining(), None);
    assert!((year / 2..=year).contains(&Limits::new(Some(year), None).remaining().unwrap()));
    assert_eq!(Limits::new(Some(Duration::ZERO), None).check(), Err(Halt::TimeLimit));
}

#[test]
fn an_interrupt_reaches_every_copy_and_comes_before_the_deadline() {
    let flag = Arc::new(AtomicBool::new(false));
    let limits = Limits::new(None, Some(flag.clone()));
    let copy = limits.clone();
    assert_eq!(copy.check(), Ok(()));
    limits.interrupt().unwrap().store(true, Ordering::Relaxed);
    assert_eq!(copy.check(), Err(Halt::Interrupted));
    assert_eq!(Limits::new(Some(Duration::ZERO), Some(flag)).check(), Err(Halt::Interrupted));
}
