//! The solver that C holds, and the way into it.

use std::ffi::c_char;

use actipm::{CscMatrix, Model, PredictedBound, Report, Solver};

use crate::boundary::{Checked, Guarded};
use crate::callback::Listener;
use crate::codes::{ACTIPM_STATUS_ERROR, ACTIPM_STATUS_OK, ACTIPM_STATUS_WARNING, ActipmInt};
use crate::options::Options;

/// A model, with its options and all that its last run left.
pub struct Actipm(Guarded<State>);

pub struct State {
    pub solver: Solver,
    pub options: Options,
    pub listener: Option<Listener>,
    /// Both are of the model as it now is.
    pub report: Option<Report>,
    pub prediction: Option<Vec<PredictedBound>>,
}

pub fn empty_model() -> Model {
    Model::new(CscMatrix::zeros(0, 0), Vec::new(), Vec::new(), Vec::new())
        .expect("it has no number to refuse")
}

impl State {
    pub fn model(&self) -> &Model {
        self.solver.model()
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.model().row_count(), self.model().column_count())
    }

    pub fn report(&self) -> Checked<&Report> {
        Ok(self.report.as_ref().ok_or("the model, as it now is, has not been run")?)
    }

    pub fn forget_answers(&mut self) {
        (self.report, self.prediction) = (None, None);
    }

    /// Takes a new model, whose first run is a cold one.
    pub fn load(&mut self, model: Model) {
        self.solver = Solver::new(model);
        self.forget_answers();
    }

    /// Makes a `change`, which after an error must leave the model as it was.
    pub fn edit(&mut self, change: impl FnOnce(&mut Model) -> Checked<()>) -> Checked<()> {
        change(self.solver.model_mut())?;
        self.forget_answers();
        Ok(())
    }
}

/// The result of `work`, or `None` after an error.
///
/// # Safety
/// `solver` is null, or is from [`actipm_create`] and not destroyed.
pub unsafe fn ask<T>(
    solver: *const Actipm,
    work: impl FnOnce(&mut State) -> Checked<T>,
) -> Option<T> {
    // SAFETY: the caller vouches for it, and only shared references to it are ever made.
    unsafe { solver.as_ref() }?.0.enter(work)
}

/// The status of `work`, which returns its warnings.
///
/// # Safety
/// As for [`ask`].
pub unsafe fn call_with_warnings(
    solver: *const Actipm,
    work: impl FnOnce(&mut State) -> Checked<Vec<String>>,
) -> ActipmInt {
    // SAFETY: the caller vouches for it, and only shared references to it are ever made.
    let Some(Actipm(guarded)) = (unsafe { solver.as_ref() }) else { return ACTIPM_STATUS_ERROR };
    match guarded.enter(work) {
        None => ACTIPM_STATUS_ERROR,
        Some(warnings) if warnings.is_empty() => ACTIPM_STATUS_OK,
        Some(warnings) => {
            guarded.say(&warnings.join("\n"));
            ACTIPM_STATUS_WARNING
        }
    }
}

/// The status of `work`.
///
/// # Safety
/// As for [`ask`].
pub unsafe fn call(
    solver: *const Actipm,
    work: impl FnOnce(&mut State) -> Checked<()>,
) -> ActipmInt {
    // SAFETY: the caller vouches for `solver`.
    unsafe { ask(solver, work) }.map_or(ACTIPM_STATUS_ERROR, |()| ACTIPM_STATUS_OK)
}

/// Returns the library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn actipm_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Returns a solver with an empty model and the default options.
#[unsafe(no_mangle)]
pub extern "C" fn actipm_create() -> *mut Actipm {
    let (solver, options) = (Solver::new(empty_model()), Options::default());
    let state = State { solver, options, listener: None, report: None, prediction: None };
    Box::into_raw(Box::new(Actipm(Guarded::new(state))))
}

/// Frees a solver. It does nothing for NULL, or from within the solver's callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_destroy(solver: *mut Actipm) {
    // SAFETY: by the header's rules it is null or a live box, and no call is using it.
    unsafe {
        if solver.as_ref().is_some_and(|it| !it.0.is_in_use()) {
            drop(Box::from_raw(solver));
        }
    }
}

/// Returns the error, or the warnings one to a line, of the last call on this solver; "" if there
/// were none. It is never NULL, and is valid until another function is called on the solver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_getMessage(solver: *const Actipm) -> *const c_char {
    // SAFETY: by the header's rules it is null or live.
    let solver = unsafe { solver.as_ref() };
    solver.map_or(c"the solver is a null pointer".as_ptr(), |it| it.0.message())
}
