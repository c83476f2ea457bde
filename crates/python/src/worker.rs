//! Long work on a thread of its own, while the calling thread serves Python: it looks for Ctrl-C,
//! and calls the log and the callback. It holds the GIL only for those.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use actipm::command::{Log, STACK_BYTES};
use actipm::{Limits, Progress};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

const POLL: Duration = Duration::from_millis(50);
/// A model of up to so many entries, and rows and columns, is mostly solved well within that, and with little stack.
const SMALL_ENTRIES: usize = 30_000;
const SMALL_LINES: usize = 1500;
/// A time limit that can spare one [`POLL`].
const AMPLE: Duration = Duration::from_secs(1);

/// How the caller watches a run.
#[derive(Default, FromPyObject)]
pub struct Watch {
    time_limit: Option<f64>,
    /// Takes each line of the log.
    log: Option<Py<PyAny>>,
    /// Takes each iteration's measures, and returns whether to stop.
    iteration: Option<Py<PyAny>>,
}

enum Message {
    Line(String),
    /// The worker waits until the sender is dropped, so a stop takes effect at this very iterate.
    Iteration(Progress, usize, Sender<()>),
}

/// The worker's end.
pub struct Link<'a> {
    pub limits: Limits,
    pub log: Log<'a>,
    iterations: Option<&'a Sender<Message>>,
}

impl Link<'_> {
    pub fn iteration(&self, progress: Progress, unsettled: usize) {
        if let Some(sender) = self.iterations {
            let (done, wait) = mpsc::channel();
            _ = sender.send(Message::Iteration(progress, unsettled, done));
            _ = wait.recv();
        }
    }
}

impl Watch {
    /// Returns whether to stop.
    fn deliver(&self, py: Python<'_>, message: Option<&Message>) -> PyResult<bool> {
        py.check_signals()?;
        match (message, &self.log, &self.iteration) {
            (Some(Message::Line(line)), Some(log), _) => log.call1(py, (line,)).map(|_| false),
            (Some(Message::Iteration(at, unsettled, _)), _, Some(callback)) => {
                let objectives = (at.primal_objective, at.dual_objective);
                let residuals = (at.primal_residual, at.dual_residual);
                let measures = (at.iteration, objectives, residuals, at.mu, *unsettled);
                callback.call1(py, measures)?.is_truthy(py)
            }
            _ => Ok(false),
        }
    }

    /// Serves until the worker has ended. After an exception it only waits for that.
    fn serve(&self, messages: &Receiver<Message>, interrupt: &AtomicBool) -> PyResult<()> {
        let mut outcome = Ok(false);
        loop {
            let message = match messages.recv_timeout(POLL) {
                Err(RecvTimeoutError::Disconnected) => return outcome.map(drop),
                received => received.ok(),
            };
            outcome = outcome.and_then(|_| Python::attach(|py| self.deliver(py, message.as_ref())));
            if !matches!(outcome, Ok(false)) {
                interrupt.store(true, Ordering::Relaxed);
            }
            // A worker that waits on this message must see the flag once it goes on.
            if let Some(Message::Iteration(.., done)) = message {
                drop(done);
            }
        }
    }

    /// Tries `work` on this thread, for no longer than Ctrl-C may wait. Starting a worker takes as long
    /// as a small re-solve. The time counts towards the limit.
    pub fn briefly<T: Send>(
        &mut self,
        py: Python<'_>,
        work: impl FnOnce(&Limits) -> Option<T> + Send,
    ) -> Option<T> {
        if self.log.is_some() {
            return None;
        }
        let (started, allowed) = (Instant::now(), self.limit().map_or(POLL, |it| it.min(POLL)));
        let found = py.detach(|| work(&Limits::new(Some(allowed), None)));
        self.time_limit = self.limit().map(|it| it.saturating_sub(started.elapsed()).as_secs_f64());
        found
    }

    /// [`Self::briefly`] for a whole solve of a small `model` that no one watches. What has not ended in time is
    /// dropped, so the answer never depends on the clock.
    pub fn if_small<T: Send>(
        &mut self,
        py: Python<'_>,
        model: &actipm::Model,
        work: impl FnOnce(&Limits) -> T + Send,
    ) -> Option<T> {
        let entries = model.matrix().nnz() + model.hessian().map_or(0, |q| q.nnz());
        let is_small =
            entries <= SMALL_ENTRIES && model.row_count() + model.column_count() <= SMALL_LINES;
        if !is_small || self.iteration.is_some() || self.limit().is_some_and(|it| it < AMPLE) {
            return None;
        }
        self.briefly(py, |limits| Some(work(limits)).filter(|_| limits.check().is_ok()))
    }

    fn limit(&self) -> Option<Duration> {
        self.time_limit.and_then(|it| Duration::try_from_secs_f64(it).ok())
    }

    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Link) -> T + Send,
    ) -> PyResult<T> {
        let (interrupt, started) = (Arc::<AtomicBool>::default(), Instant::now());
        let limits = Limits::new(self.limit(), Some(interrupt.clone()));
        let (is_quiet, has_callback) = (self.log.is_none(), self.iteration.is_some());
        py.detach(|| {
            let (sender, messages) = mpsc::channel();
            let linked = move || {
                let say = &|line: &str| drop(sender.send(Message::Line(line.into())));
                let iterations = has_callback.then_some(&sender);
                work(&Link { limits, log: Log { started, is_quiet, say }, iterations })
            };
            thread::scope(|scope| {
                let worker =
                    thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, linked)?;
                let served = self.serve(&messages, &interrupt);
                let found = worker.join();
                served?;
                found.map_err(|_| PyRuntimeError::new_err("an internal error; see standard error"))
            })
        })
    }
}
