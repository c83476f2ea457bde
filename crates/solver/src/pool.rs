//! Thread pools that are kept between solves. Starting one takes longer than a small solve.

use std::sync::Mutex;

use actipm_predict::Error;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// The pool of the last threaded solve, with the process that has its threads. A solve takes it out, so solves that
/// run side by side never share one. No one waits for the lock, which a fork may have left held.
static IDLE: Mutex<Option<(u32, ThreadPool)>> = Mutex::new(None);

fn take(threads: usize) -> Option<ThreadPool> {
    let (process, pool) = IDLE.try_lock().ok()?.take()?;
    if process != std::process::id() {
        // After a fork its threads are gone, and could not be told to end.
        std::mem::forget(pool);
        return None;
    }
    Some(pool).filter(|it| it.current_num_threads() == threads)
}

/// Runs `work` in a pool of so many `threads`.
pub fn install<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    let refused = |cause| Error::Setting(format!("{threads} threads cannot be started: {cause}"));
    let started = || ThreadPoolBuilder::new().num_threads(threads).build().map_err(refused);
    let pool = take(threads).map_or_else(started, Ok)?;
    let found = pool.install(work);
    if let Ok(mut idle) = IDLE.try_lock() {
        idle.get_or_insert((std::process::id(), pool));
    }
    Ok(found)
}
