//! A run that Python steps through, and the ratios that score its predictions.
//!
//! A stepper cannot move between threads, so it lives on one of its own, which takes jobs until the
//! run is dropped.

use std::sync::mpsc::{self, Sender};
use std::thread;

use actipm::command::STACK_BYTES;
use actipm::{Error, Ipm, Limits, Ratios, Reference, Stop};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::model::{Model, arrays_of};
use crate::predict::{code, described};
use crate::rule::Rule;
use crate::stepping::Stepping;
use crate::worker::Watch;
use crate::{Member, member, raised, value_error};

type Job = Box<dyn FnOnce(&mut Result<Stepping, Error>) + Send>;

#[pyclass(frozen, module = "actipm._actipm")]
pub struct Iterates {
    jobs: Sender<Job>,
    #[pyo3(get)]
    warnings: Vec<String>,
}

impl Iterates {
    /// Does `work` on the stepper's thread, while this one looks for Ctrl-C without the GIL.
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Stepping, &Limits) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let answer = Watch::default().run(py, |link| {
            let ((reply, answer), limits) = (mpsc::channel(), link.limits.clone());
            _ = self.jobs.send(Box::new(move |stepping| {
                let stepping = stepping.as_mut().map_err(|error| error.clone());
                _ = reply.send(stepping.and_then(|it| work(it, &limits)));
            }));
            answer.recv()
        })?;
        let lost = Error::Numerical("an internal error; see standard error".into());
        answer.unwrap_or(Err(lost)).map_err(raised)
    }
}

#[pymethods]
impl Iterates {
    #[new]
    fn new(py: Python<'_>, model: &Model, rule: Rule) -> PyResult<Self> {
        let (options, warnings) = rule.options(&model.0)?;
        // The IPM is chosen first, since `Ipm::Auto` also reads the stopping rule.
        let ipm = if options.is_large_scale() { Ipm::LargeScale } else { Ipm::Paper };
        let stop = if rule.has_stop() { options.stop } else { Stop::Converged };
        let (options, model) =
            (options.with_ipm(ipm).with_stop(stop), py.detach(|| model.0.clone()));
        let (jobs, queue) = mpsc::channel::<Job>();
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let mut stepping = Stepping::new(model, &options);
            queue.into_iter().for_each(|job| job(&mut stepping));
        })?;
        let run = Self { jobs, warnings };
        run.ask(py, |_, _| Ok(()))?;
        Ok(run)
    }

    fn reach<'py>(&self, py: Python<'py>, number: usize) -> PyResult<Option<Bound<'py, PyDict>>> {
        let Some(at) = self.ask(py, move |it, _| it.reach(number))? else { return Ok(None) };
        let found = PyDict::new(py);
        found.set_item("number", at.number)?;
        found.set_item("mu", at.mu)?;
        found.set_item("residual", at.residual)?;
        for (name, vector) in ["x", "y", "s", "lambda_", "phi"].into_iter().zip(at.vectors) {
            found.set_item(name, vector.into_pyarray(py))?;
        }
        found.set_item("activity", PyArray1::from_iter(py, at.activities.into_iter().map(code)))?;
        Ok(Some(found))
    }

    fn space<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyDict>, Vec<Member>)> {
        let (model, bounds) = self.ask(py, |it, _| it.space())?;
        Ok((arrays_of(py, &model)?, bounds.into_iter().map(member).collect()))
    }

    fn origins(&self, py: Python<'_>) -> PyResult<Vec<Option<Member>>> {
        self.ask(py, |it, _| Ok(it.origins().into_iter().map(|it| it.map(member)).collect()))
    }

    /// `model` is the one that the run began with.
    fn prediction<'py>(&self, py: Python<'py>, model: &Model) -> PyResult<Bound<'py, PyDict>> {
        let prediction = self.ask(py, |it, _| Ok(it.prediction()))?;
        let found = described(py, &model.0, &prediction)?;
        found.set_item("has_ended", prediction.ending.is_some())?;
        Ok(found)
    }

    fn actual<'py>(
        &self,
        py: Python<'py>,
        reference: &str,
    ) -> PyResult<Bound<'py, PyArray1<bool>>> {
        let reference = match reference {
            "simplex" => Reference::Simplex,
            "ipm" => Reference::Ipm,
            _ => {
                return Err(value_error(format!(
                    "reference is {reference:?}, but must be \"simplex\" or \"ipm\""
                )));
            }
        };
        Ok(self.ask(py, move |it, limits| it.actual(reference, limits))?.into_pyarray(py))
    }
}

/// The false, missed and correction ratios.
#[pyfunction]
pub fn ratios(
    predicted: PyReadonlyArray1<bool>,
    actual: PyReadonlyArray1<bool>,
) -> PyResult<(f64, f64, f64)> {
    let (predicted, actual) = (predicted.as_slice()?, actual.as_slice()?);
    if predicted.len() != actual.len() {
        return Err(value_error(format!(
            "predicted has {} entries, but actual has {}",
            predicted.len(),
            actual.len()
        )));
    }
    let ratios = Ratios::of(predicted, actual);
    Ok((ratios.false_ratio, ratios.missed_ratio, ratios.correction_ratio))
}
