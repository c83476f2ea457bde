//! One run on one model: its limits, its log, its warnings and its files.
//!
//! Reading, ordering and factorising do not poll the limits. So work runs on a thread of its own,
//! which is left behind if it has not stopped a moment after it should, unless its result is to be saved.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::{Halt, Limits, Model, STACK_BYTES};
use anyhow::{Context, Result, ensure};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::command::arguments::Common;
use crate::command::input::{self, Input};
use crate::command::log::{Log, Objective};
use crate::command::output::Output;
use crate::command::status::{INTERRUPTED, Status, Verdict};
use crate::command::{terminal, text};

const POLL: Duration = Duration::from_millis(20);
const GRACE: Duration = Duration::from_millis(200);

pub struct Session {
    pub input: Input,
    pub limits: Limits,
    pub log: Log<'static>,
    pub warnings: Vec<String>,
    /// The seconds spent reading.
    pub read_seconds: f64,
    /// Why files could not be written.
    pub write_errors: Vec<String>,
    /// Once set, a signal ends the process at once.
    is_signal_fatal: Arc<AtomicBool>,
}

impl Session {
    pub fn new(arguments: &Common, started: Instant) -> Result<Self> {
        let (interrupt, is_signal_fatal) =
            (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register_conditional_shutdown(
                signal,
                INTERRUPTED,
                is_signal_fatal.clone(),
            )?;
            signal_hook::flag::register(signal, interrupt.clone())?;
        }
        Ok(Self {
            input: Input::new(arguments)?,
            limits: Limits::new(arguments.time_limit, Some(interrupt)),
            log: Log { started, is_quiet: arguments.quiet, say: &terminal::say },
            warnings: Vec::new(),
            read_seconds: 0.0,
            write_errors: Vec::new(),
            is_signal_fatal,
        })
    }

    pub fn is_interrupted(&self) -> bool {
        self.limits.interrupt().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Lets the results of an interrupted run be written.
    pub fn forget_interrupt(&self) {
        self.limits.interrupt().into_iter().for_each(|flag| flag.store(false, Ordering::Relaxed));
    }

    pub fn warn(&mut self, warning: String) {
        terminal::say(&format!("warning: {warning}"));
        self.warnings.push(warning);
    }

    pub fn warn_of_no_result(&mut self, path: &Path) {
        self.warn(format!("{} is not written, as there is no result for it", path.display()));
    }

    /// Checks the `path` given for `flag`, if one was.
    pub fn output<Format: Copy>(
        &self,
        flag: &str,
        path: &Option<PathBuf>,
        formats: &[(&str, Format)],
    ) -> Result<Option<Output<Format>>> {
        Output::checked(flag, path.as_deref(), formats, Some(self.input.path()))
    }

    /// The result of `work`, unless it overruns the limits or panics.
    pub fn watch<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Verdict> {
        self.watch_or_wait(work, || false)
    }

    /// As [`Self::watch`], but work that overruns is waited for if it `has_something_to_save`.
    /// A second signal then ends the process.
    pub fn watch_or_wait<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        has_something_to_save: impl Fn() -> bool,
    ) -> Result<T, Verdict> {
        let failed = |cause| Verdict::because(Status::NumericalFailure, cause);
        let (sender, receiver) = mpsc::channel();
        let thread = thread::Builder::new().stack_size(STACK_BYTES);
        thread
            .spawn(move || drop(sender.send(work())))
            .map_err(|cause| failed(format!("no thread could be started: {cause}")))?;
        let mut is_waiting = false;
        let outcome = loop {
            let halt = self.limits.check().err().filter(|_| !is_waiting);
            match (receiver.recv_timeout(if halt.is_some() { GRACE } else { POLL }), halt) {
                (Ok(result), _) => break Ok(result),
                (Err(RecvTimeoutError::Timeout), None) => {}
                (Err(RecvTimeoutError::Timeout), Some(_)) if has_something_to_save() => {
                    is_waiting = true;
                }
                (Err(RecvTimeoutError::Timeout), Some(halt)) => break Err(Verdict::new(halt)),
                (Err(RecvTimeoutError::Disconnected), _) => {
                    break Err(failed("an internal error; see standard error".into()));
                }
            }
            if is_waiting
                && self.is_interrupted()
                && !self.is_signal_fatal.swap(true, Ordering::Relaxed)
            {
                self.log.line("Ending this step, to save the work; another signal gives that up");
            }
        };
        self.is_signal_fatal.store(false, Ordering::Relaxed);
        outcome
    }

    /// As [`Self::watch`], with the time counted as reading.
    pub fn timed_read<T: Send + 'static>(
        &mut self,
        read: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Verdict> {
        let started = Instant::now();
        let outcome = self.watch(read);
        self.read_seconds += started.elapsed().as_secs_f64();
        outcome
    }

    /// The model, or how the run ended while reading it. Bad input is the outer error.
    pub fn read(&mut self) -> Result<Result<Arc<Model>, Verdict>> {
        let input = self.input.clone();
        let outcome = self.timed_read(move || input.read());
        let file = match (outcome, self.limits.check()) {
            (Err(verdict), _) => return Ok(Err(verdict)),
            // Ctrl-C also ends the writer of a pipe, which is no fault of the file.
            (Ok(Err(_)), Err(Halt::Interrupted)) => {
                return Ok(Err(Verdict::new(Halt::Interrupted)));
            }
            (Ok(file), _) => file?,
        };
        let (label, model) = (self.input.label(), file.model);
        let of_q = model.hessian().map(|it| format!(", and {} in Q", it.nnz()));
        self.log.line(&format!(
            "{label}: {}, {}{}",
            input::sense(&model),
            text::shape(model.row_count(), model.column_count(), model.matrix().nnz()),
            of_q.unwrap_or_default()
        ));
        file.warnings.iter().for_each(|warning| self.warn(format!("{label}, {warning}")));
        crate::range_warnings(&model).iter().for_each(|warning| self.warn(warning.to_string()));
        Ok(Ok(Arc::new(model)))
    }

    /// Bad input, if that is what the library found the model or the options to be.
    pub fn check_refusal(&self, verdict: &Verdict) -> Result<()> {
        let cause = verdict.message.as_deref().unwrap_or_default();
        ensure!(verdict.status != Status::Refused, "{}: {cause}", self.input.label());
        Ok(())
    }

    /// Writes `content` to `output` if both are there. A failure does not cost the other results.
    pub fn save<Format: Copy, Content>(
        &mut self,
        output: &Option<Output<Format>>,
        content: Option<Content>,
        write: impl FnOnce(Content, Format, &mut dyn Write) -> io::Result<()>,
    ) {
        let Some(output) = output else { return };
        let path = output.path.display();
        let Some(content) = content else { return self.warn_of_no_result(&output.path) };
        let limits = &self.limits;
        match output.write(|out| write(content, output.format, &mut Interruptible(out, limits))) {
            Ok(()) => self.log.line(&format!("Wrote {path}")),
            Err(error) => {
                terminal::say(&format!("error: {error:#}"));
                self.write_errors.push(format!("{error:#}"));
            }
        }
    }

    /// Closes the log, prints the result, and returns the exit status.
    pub fn finish(
        &self,
        status: Status,
        objective: Objective,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<i32> {
        self.log.close(status, objective);
        self.is_signal_fatal.store(true, Ordering::Relaxed);
        terminal::print(write).context("standard output could not be written")?;
        Ok(match self.limits.check() {
            _ if self.write_errors.is_empty() => status.exit_code(),
            Err(Halt::Interrupted) => INTERRUPTED,
            _ => Status::Refused.exit_code(),
        })
    }
}

/// Fails after Ctrl-C, so that a long file is dropped and the old one stays.
struct Interruptible<'a>(&'a mut dyn Write, &'a Limits);

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.1.interrupt().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            true => Err(io::Error::other("interrupted")),
            false => self.0.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Ends the process without the destructors of C++, which a thread left behind may still need.
pub fn exit(code: i32) -> ! {
    let _ = io::stdout().flush();
    signal_hook::low_level::exit(code)
}
