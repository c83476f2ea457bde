//! Options by name.

use std::ffi::c_char;
use std::fmt;
use std::time::Duration;

use actipm::{Crossover, Exit, Method, Presolve, SolveOptions, Strictness, System};

use crate::boundary::Checked;
use crate::codes::ActipmInt;
use crate::handle::{Actipm, call};
use crate::pointers::text;

const NAMES: &str = "method, time_limit, iteration_limit, threads, memory_limit, presolve, \
    crossover, prediction, strict, feasibility_tolerance and gap_tolerance";

#[derive(Clone, Default)]
pub struct Options {
    pub solve: SolveOptions,
    pub time_limit: Option<Duration>,
}

/// What one of the setters was given. Text serves for an option of any type.
#[derive(Clone, Copy)]
enum Value<'a> {
    Truth(bool),
    Number(f64),
    Text(&'a str),
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Truth(value) => write!(out, "{value}"),
            Self::Number(value) => write!(out, "{value}"),
            Self::Text(value) => write!(out, "{value:?}"),
        }
    }
}

/// Each conversion's error says what the value must be.
impl Value<'_> {
    fn choice<T>(self, on: T, off: T) -> Result<T, &'static str> {
        match self {
            Self::Truth(true) | Self::Text("on" | "true") => Ok(on),
            Self::Truth(false) | Self::Text("off" | "false") => Ok(off),
            _ => Err("a Boolean, \"on\" or \"off\""),
        }
    }

    fn size(self) -> Result<f64, &'static str> {
        let number = match self {
            Self::Number(number) => Some(number),
            Self::Text(text) => text.parse().ok(),
            Self::Truth(_) => None,
        };
        number.filter(|it| *it >= 0.0).ok_or("a number that is not negative")
    }

    /// Infinity is the largest count.
    fn count(self) -> Result<usize, &'static str> {
        let whole = self.size().ok().filter(|it| it.floor() == *it);
        whole.map(|it| it as usize).ok_or("a whole number that is not negative")
    }

    fn method(self) -> Result<Method, &'static str> {
        match self {
            Self::Text("large-scale") => Ok(Method::LargeScale),
            Self::Text("simplex") => Ok(Method::Simplex),
            Self::Text("working-set") => Ok(Method::WorkingSet),
            _ => Err("\"large-scale\", \"simplex\" or \"working-set\""),
        }
    }
}

impl Options {
    /// Whether there is an option of this `name`, or what its value must be.
    fn assign(&mut self, name: &str, value: Value) -> Result<bool, &'static str> {
        let solve = &mut self.solve;
        match name {
            "method" => solve.method = value.method()?,
            "time_limit" => self.time_limit = Duration::try_from_secs_f64(value.size()?).ok(),
            "iteration_limit" => {
                solve.iteration_limit = Some(value.count()?).filter(|&it| it < i32::MAX as usize);
            }
            "threads" => solve.threads = value.count()?,
            "memory_limit" => solve.memory_limit = value.size()? as u64,
            "presolve" => solve.presolve = value.choice(Presolve::On, Presolve::Off)?,
            "crossover" => solve.crossover = value.choice(Crossover::On, Crossover::Off)?,
            "prediction" => {
                let (on, off) = (Default::default(), (Exit::Converged, System::Whole));
                (solve.exit, solve.system) = value.choice(on, off)?;
            }
            "strict" => {
                solve.strictness = value.choice(Strictness::Strict, Strictness::Tolerant)?
            }
            "feasibility_tolerance" => solve.tolerances.feasibility = value.size()?,
            "gap_tolerance" => solve.tolerances.gap = value.size()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn set(&mut self, name: &str, value: Value) -> Checked<()> {
        let mut changed = self.clone();
        match changed.assign(name, value) {
            Ok(true) => changed.solve.validate()?,
            Ok(false) => return Err(format!("there is no option {name:?}, only {NAMES}").into()),
            Err(wanted) => return Err(format!("{name} is {value}, but must be {wanted}").into()),
        }
        *self = changed;
        Ok(())
    }
}

/// # Safety
/// Each pointer is null, or a live solver and a string.
unsafe fn set(solver: *mut Actipm, option: *const c_char, value: Checked<Value>) -> ActipmInt {
    // SAFETY: the caller vouches for both.
    unsafe { call(solver, |state| state.options.set(text("option", option)?, value?)) }
}

/// Sets `presolve`, `crossover`, `prediction` or `strict`. Any value but 0 is true.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_setBoolOptionValue(
    solver: *mut Actipm,
    option: *const c_char,
    value: ActipmInt,
) -> ActipmInt {
    // SAFETY: by the header's rules each is null, or a live solver and a string.
    unsafe { set(solver, option, Ok(Value::Truth(value != 0))) }
}

/// Sets `threads`, `iteration_limit` (INT32_MAX for none), or any other number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_setIntOptionValue(
    solver: *mut Actipm,
    option: *const c_char,
    value: ActipmInt,
) -> ActipmInt {
    // SAFETY: by the header's rules each is null, or a live solver and a string.
    unsafe { set(solver, option, Ok(Value::Number(value.into()))) }
}

/// Sets `time_limit` (seconds for each call, or INFINITY), `memory_limit` (bytes),
/// `feasibility_tolerance`, `gap_tolerance`, or any other number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_setDoubleOptionValue(
    solver: *mut Actipm,
    option: *const c_char,
    value: f64,
) -> ActipmInt {
    // SAFETY: by the header's rules each is null, or a live solver and a string.
    unsafe { set(solver, option, Ok(Value::Number(value))) }
}

/// Sets `method` to "large-scale", "simplex" or "working-set", or any other option from its text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn actipm_setStringOptionValue(
    solver: *mut Actipm,
    option: *const c_char,
    value: *const c_char,
) -> ActipmInt {
    // SAFETY: by the header's rules each is null, or a live solver and two strings.
    unsafe { set(solver, option, text("value", value).map(Value::Text)) }
}
