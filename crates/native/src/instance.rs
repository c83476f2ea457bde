//! One HiGHS instance: running it, and reading its answer.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::null_mut;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};
use std::thread;

use actipm_lp::{Halt, Limits, Model, ModelError, Solution};
use highs::{ColProblem, HighsOptionValue};
use highs_sys::*;

use crate::scaling::Scaling;

type RayGetter = unsafe extern "C" fn(*const c_void, *mut HighsInt, *mut f64) -> HighsInt;

/// The stack that HiGHS has on a main thread under Linux.
const STACK_BYTES: usize = 8 << 20;

/// What HiGHS refused or failed to do.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum HighsError {
    /// It rejected this option's value.
    #[error("HiGHS rejected the option {0}")]
    Option(&'static str),
    /// It could not do this.
    #[error("HiGHS could not {0}")]
    Call(&'static str),
    /// A solve that had to reach an optimum did not.
    #[error("HiGHS found no optimum: it ended as {0:?}")]
    NotOptimal(RunStatus),
    /// It would drop an entry, and no scaling was found that prevents this.
    #[error(
        "HiGHS cannot take numbers that stay this far apart when rows and columns are scaled: the most extreme entry is {value:e}, in {row} and {column}"
    )]
    OutOfRange {
        /// "row NAME" of the entry that is furthest from 1.
        row: String,
        /// Its "column NAME".
        column: String,
        /// The entry.
        value: f64,
    },
    /// The model has a Q, and only LPs are passed to HiGHS.
    #[error("the model has a quadratic objective, and actipm gives HiGHS only linear programs")]
    Quadratic,
    /// The data is not a valid model.
    #[error(transparent)]
    Model(#[from] ModelError),
}

/// How a run ended, in HiGHS's own judgement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunStatus {
    /// At an optimum.
    Optimal,
    /// No point is feasible.
    Infeasible,
    /// The objective has no bound.
    Unbounded,
    /// One of the two.
    UnboundedOrInfeasible,
    /// Stopped from outside.
    Halted(Halt),
    /// At the iteration limit.
    IterationLimit,
    /// With an error, or with no verdict.
    Failed,
}

/// The outcome of [`Highs::run`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// How it ended.
    pub status: RunStatus,
    /// The objective where it ended.
    pub objective: f64,
    /// Simplex iterations.
    pub simplex_iterations: usize,
    /// Interior point iterations.
    pub ipm_iterations: usize,
}

/// A quiet, single-threaded HiGHS instance that holds one model.
pub struct Highs {
    inner: highs::Model,
    /// Kept alive because HiGHS's callback points to it.
    interrupt: Option<Arc<AtomicBool>>,
    /// HiGHS copies names out without a bound. None is longer than those it makes up, or than
    /// the file it read.
    pub(crate) longest_name: usize,
    /// How the model that HiGHS holds differs from the caller's.
    pub(crate) scaling: Option<Scaling>,
    pub(crate) uses_callers_thread: bool,
}

/// The version of the HiGHS that is linked in.
pub fn version() -> String {
    // SAFETY: HiGHS returns a static, terminated string.
    unsafe { CStr::from_ptr(Highs_version()) }.to_string_lossy().into_owned()
}

pub(crate) fn checked(status: HighsInt, action: &'static str) -> Result<(), HighsError> {
    if status == STATUS_ERROR { Err(HighsError::Call(action)) } else { Ok(()) }
}

fn multiply(values: &mut [f64], factors: &[f64]) {
    values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
}

unsafe extern "C" fn poll_interrupt(
    _kind: c_int,
    _message: *const c_char,
    _output: *const HighsCallbackDataOut,
    input: *mut HighsCallbackDataIn,
    flag: *mut c_void,
) {
    // SAFETY: `flag` is the `AtomicBool` that the instance keeps alive, and `input` is null or
    // HiGHS's own struct, valid for this call.
    let (flag, input) = unsafe { (&*flag.cast::<AtomicBool>(), input.as_mut()) };
    if let Some(input) = input {
        input.user_interrupt = flag.load(Ordering::Relaxed).into();
    }
}

impl Highs {
    pub(crate) fn wrap(inner: highs::Model) -> Result<Self, HighsError> {
        let longest_name = kHighsMaximumStringLength as usize;
        let mut highs = Self {
            inner,
            interrupt: None,
            longest_name,
            scaling: None,
            uses_callers_thread: false,
        };
        highs.set("output_flag", false)?;
        highs.set("threads", 1)?;
        Ok(highs)
    }

    pub(crate) fn empty() -> Result<Self, HighsError> {
        let inner = highs::Model::try_new(ColProblem::default());
        Self::wrap(inner.map_err(|_| HighsError::Call("start"))?)
    }

    pub(crate) fn set(
        &mut self,
        option: &'static str,
        value: impl HighsOptionValue,
    ) -> Result<(), HighsError> {
        self.inner.try_set_option(option, value).map_err(|_| HighsError::Option(option))
    }

    pub(crate) fn pointer(&mut self) -> *mut c_void {
        self.inner.as_mut_ptr()
    }

    /// Rows and columns.
    pub(crate) fn shape(&self) -> (usize, usize) {
        (self.inner.num_rows(), self.inner.num_cols())
    }

    /// Makes the next run obey `limits`.
    pub fn limit(&mut self, limits: &Limits) -> Result<&mut Self, HighsError> {
        if let Some(remaining) = limits.remaining() {
            // SAFETY: the instance is live. Its clock runs on from earlier runs.
            let used = unsafe { Highs_getRunTime(self.pointer()) };
            self.set("time_limit", used + remaining.as_secs_f64())?;
        }
        if let Some(flag) = limits.interrupt() {
            let data = Arc::as_ptr(self.interrupt.insert(flag.clone())).cast_mut().cast();
            // SAFETY: `data` lives as long as the instance, and the callback only reads it.
            let statuses = unsafe {
                [
                    Highs_setCallback(self.pointer(), Some(poll_interrupt), data),
                    Highs_startCallback(self.pointer(), kHighsCallbackSimplexInterrupt),
                    Highs_startCallback(self.pointer(), kHighsCallbackIpmInterrupt),
                ]
            };
            statuses.into_iter().try_for_each(|status| checked(status, "set a callback"))?;
        }
        Ok(self)
    }

    /// Solves, from the basis if one is set.
    pub fn run(&mut self) -> Run {
        // SAFETY: the instance is live, and `&mut self` excludes any other use of it.
        let returned = self.apart(|highs| unsafe { Highs_run(highs) });
        // SAFETY: the instance is live.
        let (status, objective) = unsafe {
            (Highs_getModelStatus(self.pointer()), Highs_getObjectiveValue(self.pointer()))
        };
        let status = match status {
            // After an error the model's status can be that of an earlier run.
            _ if returned == STATUS_ERROR => RunStatus::Failed,
            MODEL_STATUS_MODEL_EMPTY => return self.run_without_columns(),
            MODEL_STATUS_OPTIMAL => RunStatus::Optimal,
            MODEL_STATUS_INFEASIBLE => RunStatus::Infeasible,
            MODEL_STATUS_UNBOUNDED => RunStatus::Unbounded,
            MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => RunStatus::UnboundedOrInfeasible,
            MODEL_STATUS_REACHED_TIME_LIMIT => RunStatus::Halted(Halt::TimeLimit),
            MODEL_STATUS_REACHED_ITERATION_LIMIT => RunStatus::IterationLimit,
            other if other == kHighsModelStatusInterrupt => RunStatus::Halted(Halt::Interrupted),
            _ => RunStatus::Failed,
        };
        let simplex_iterations = self.count(c"simplex_iteration_count");
        Run {
            status,
            objective: objective / self.scaling.as_ref().map_or(1.0, |it| it.objective),
            simplex_iterations,
            ipm_iterations: self.count(c"ipm_iteration_count"),
        }
    }

    /// HiGHS calls a model without columns empty, and looks at neither its rows nor its constant.
    fn run_without_columns(&mut self) -> Run {
        let (status, objective) = self.model().map_or((RunStatus::Failed, 0.0), |model| {
            let is_feasible = model.row_bounds().iter().all(|sides| sides.violation(0.0) == 0.0);
            (if is_feasible { RunStatus::Optimal } else { RunStatus::Infeasible }, model.offset())
        });
        Run { status, objective, simplex_iterations: 0, ipm_iterations: 0 }
    }

    /// Makes a call that may solve on a thread of its own, and waits for its status.
    ///
    /// HiGHS keeps a scheduler for each calling thread, sized by the first solve there, and fails
    /// any later solve that asks for another size. The caller's thread belongs to the host.
    fn apart(&mut self, call: impl FnOnce(*mut c_void) -> HighsInt + Send) -> HighsInt {
        if self.uses_callers_thread {
            return call(self.pointer());
        }
        // An atomic pointer, because a raw one may not cross to another thread.
        let highs = AtomicPtr::new(self.pointer());
        thread::scope(|scope| {
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            let worker = builder.spawn_scoped(scope, move || call(highs.into_inner()));
            worker.ok().and_then(|worker| worker.join().ok()).unwrap_or(STATUS_ERROR)
        })
    }

    fn count(&mut self, name: &CStr) -> usize {
        let mut count = 0;
        // SAFETY: the name is terminated, and HiGHS writes at most the one integer.
        unsafe { Highs_getIntInfoValue(self.pointer(), name.as_ptr(), &mut count) };
        usize::try_from(count).unwrap_or(0)
    }

    /// x and y of the last run; zeros where it left none.
    pub fn values_and_duals(&mut self) -> (Vec<f64>, Vec<f64>) {
        let (m, n) = self.shape();
        let (mut x, mut y) = (vec![0.0; n], vec![0.0; m]);
        // SAFETY: HiGHS writes at most n values and m duals, and skips null arrays.
        unsafe {
            Highs_getSolution(
                self.pointer(),
                x.as_mut_ptr(),
                null_mut(),
                null_mut(),
                y.as_mut_ptr(),
            );
        }
        if let Some(scaling) = &self.scaling {
            multiply(&mut x, &scaling.columns);
            multiply(&mut y, &scaling.rows);
            y.iter_mut().for_each(|dual| *dual /= scaling.objective);
        }
        (x, y)
    }

    /// The basic solution of the last run on `model`, the one this instance holds.
    pub fn solution(&mut self, model: &Model) -> Solution {
        let (x, y) = self.values_and_duals();
        Solution::new(model, x, y, self.basis())
    }

    /// The row multipliers by which the last run found the model infeasible.
    pub fn dual_ray(&mut self) -> Option<Vec<f64>> {
        let mut ray = self.ray(self.shape().0, Highs_getDualRay)?;
        self.scaling.iter().for_each(|scaling| multiply(&mut ray, &scaling.rows));
        Some(ray)
    }

    /// The direction along which the last run found the model unbounded.
    pub fn primal_ray(&mut self) -> Option<Vec<f64>> {
        let mut ray = self.ray(self.shape().1, Highs_getPrimalRay)?;
        self.scaling.iter().for_each(|scaling| multiply(&mut ray, &scaling.columns));
        Some(ray)
    }

    /// HiGHS solves again if the last run left no ray.
    fn ray(&mut self, length: usize, get: RayGetter) -> Option<Vec<f64>> {
        let (mut found, mut ray) = (0, vec![0.0; length]);
        // SAFETY: HiGHS writes one flag and at most the ray's length of values.
        let status = self.apart(|highs| unsafe { get(highs, &mut found, ray.as_mut_ptr()) });
        (status != STATUS_ERROR && found != 0).then_some(ray)
    }
}
