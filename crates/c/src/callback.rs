//! Long work on a thread of its own, while the calling thread serves the callback.
//!
//! The caller's stack may be too small for METIS, and R and MATLAB take calls on their own thread only.

use std::ffi::{c_char, c_void};
use std::panic::resume_unwind;
use std::ptr::{from_ref, null};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use actipm::log::Log;
use actipm::{Limits, Progress};

use crate::boundary::{Checked, c_string};
use crate::codes::{
    ACTIPM_CALLBACK_ITERATION, ACTIPM_CALLBACK_LOGGING, ACTIPM_CALLBACK_POLL, ActipmInt, int,
};
use crate::handle::{Actipm, State, call};

const POLL: Duration = Duration::from_millis(50);

/// The measures of an interior point iteration. Later releases may add fields at the end.
#[repr(C)]
pub struct ActipmProgress {
    /// The steps that this run of the interior point method has taken.
    pub iteration: ActipmInt,
    /// The bounds whose prediction has not settled.
    pub unsettled: ActipmInt,
    pub primal_objective: f64,
    pub dual_objective: f64,
    /// The largest relative residuals.
    pub primal_residual: f64,
    pub dual_residual: f64,
    /// The mean complementary product.
    pub mu: f64,
}

/// Returns 0 to go on, and anything else to stop. `kind` is an ACTIPM_CALLBACK_*. `message` is a
/// line without its line end for LOGGING, and otherwise "". `progress` is NULL except for
/// ITERATION. Both are valid during the call only. It must not throw or jump out.
pub type ActipmCallback = Option<
    unsafe extern "C" fn(
        kind: ActipmInt,
        message: *const c_char,
        progress: *const ActipmProgress,
        user_data: *mut c_void,
    ) -> ActipmInt,
>;

#[derive(Clone, Copy)]
pub struct Listener {
    callback: ActipmCallback,
    user_data: *mut c_void,
}

enum Notice {
    Line(String),
    Poll,
    Iteration(ActipmProgress),
}

/// The worker waits until the sender is dropped, so a stop takes effect at once.
type Message = (Notice, Sender<()>);

impl Listener {
    fn wants_to_stop(self, notice: &Notice) -> bool {
        let (kind, line, progress) = match notice {
            Notice::Line(line) => (ACTIPM_CALLBACK_LOGGING, line.as_str(), null()),
            Notice::Poll => (ACTIPM_CALLBACK_POLL, "", null()),
            Notice::Iteration(progress) => (ACTIPM_CALLBACK_ITERATION, "", from_ref(progress)),
        };
        let line = c_string(line);
        // SAFETY: the user vouched for the function and its data, and the rest outlives the call.
        self.callback
            .is_some_and(|it| unsafe { it(kind, line.as_ptr(), progress, self.user_data) } != 0)
    }
}

/// The worker's end.
pub struct Link<'a> {
    pub limits: Limits,
    pub log: Log<'a>,
    tell: &'a (dyn Fn(Notice) + Sync),
}

impl Link<'_> {
    pub fn iteration(&self, progress: Progress, unsettled: usize) {
        (self.tell)(Notice::Iteration(ActipmProgress {
            iteration: int(progress.iteration),
            unsettled: int(unsettled),
            primal_objective: progress.primal_objective,
            dual_objective: progress.dual_objective,
            primal_residual: progress.primal_residual,
            dual_residual: progress.dual_residual,
            mu: progress.mu,
        }));
    }
}

/// The limits and the callback of one call. Its clock starts when it is made.
pub struct Watch {
    pub limits: Limits,
    interrupt: Arc<AtomicBool>,
    listener: Option<Listener>,
}

impl Watch {
    pub fn new(state: &State) -> Self {
        let interrupt = Arc::<AtomicBool>::default();
        let limits = Limits::new(state.options.time_limit, Some(interrupt.clone()));
        Self { limits, interrupt, listener: state.listener }
    }

    fn deliver(&self, notice: &Notice) {
        if self.listener.is_some_and(|it| it.wants_to_stop(notice)) {
            self.interrupt.store(true, Ordering::Relaxed);
        }
    }

    fn serve(&self, messages: &Receiver<Message>) {
        loop {
            match messages.recv_timeout(POLL) {
                Ok((notice, done)) => {
                    self.deliver(&notice);
                    drop(done);
                }
                Err(RecvTimeoutError::Timeout) => self.deliver(&Notice::Poll),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    pub fn run<T: Send>(&self, work: impl FnOnce(&Link) -> T + Send) -> Checked<T> {
        let (limits, is_quiet) = (self.limits.clone(), self.listener.is_none());
        let (sender, messages) = mpsc::channel();
        let linked = move || {
            let tell = &|notice: Notice| {
                if !is_quiet {
                    let (done, wait) = mpsc::channel();
                    _ = sender.send((notice, done));
                    _ = wait.recv();
                }
            };
            let say = &|line: &str| tell(Notice::Line(line.into()));
            work(&Link { limits, log: Log { started: Instant::now(), is_quiet, say }, tell })
        };
        self.deliver(&Notice::Poll);
        thread::scope(|scope| {
            let worker = thread::Builder::new().stack_size(actipm::STACK_BYTES);
            let worker = worker
                .spawn_scoped(scope, linked)
                .map_err(|cause| format!("no thread could be started: {cause}"))?;
            self.serve(&messages);
            Ok(worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
        })
    }
}

/// Sets the callback, or with NULL removes it. It is called on the thread that called actipm_run,
/// actipm_predict, actipm_getConflict or actipm_getRanging: with POLL at the start, and again
/// whenever there has been nothing to say for a moment. From within it, calls on this solver fail.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_setCallback(
    solver: *mut Actipm,
    callback: ActipmCallback,
    user_data: *mut c_void,
) -> ActipmInt {
    let work = |state: &mut State| {
        state.listener = callback.map(|_| Listener { callback, user_data });
        Ok(())
    };
    // SAFETY: by the header's rules it is null or live.
    unsafe { call(solver, work) }
}
