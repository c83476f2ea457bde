//! Keeps errors, panics and nested calls from crossing into C.

use std::any::Any;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError, TryLockError};

pub type Checked<T> = Result<T, Box<dyn std::error::Error>>;

/// A state that one call has at a time, and the message of the last call.
pub struct Guarded<State> {
    state: Mutex<State>,
    message: Mutex<CString>,
}

fn cause(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown")
}

/// `text` for C. A name in a file may hold a zero byte, which would end it early.
pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}

impl<State> Guarded<State> {
    pub fn new(state: State) -> Self {
        Self { state: Mutex::new(state), message: Mutex::default() }
    }

    /// The result of `work`, or `None` with its error as the message. A panic may leave the state
    /// half changed, so every later call is refused.
    pub fn enter<T>(&self, work: impl FnOnce(&mut State) -> Checked<T>) -> Option<T> {
        let outcome = catch_unwind(AssertUnwindSafe(|| match self.state.try_lock() {
            Ok(mut state) => work(&mut state).map_err(|error| error.to_string()),
            Err(TryLockError::WouldBlock) => Err("the solver is in use by another call".into()),
            Err(TryLockError::Poisoned(_)) => {
                Err("after an internal error, the solver can only be destroyed".into())
            }
        }));
        let outcome =
            outcome.unwrap_or_else(|panic| Err(format!("an internal error: {}", cause(&*panic))));
        self.say(outcome.as_ref().err().map_or("", String::as_str));
        outcome.ok()
    }

    pub fn is_in_use(&self) -> bool {
        matches!(self.state.try_lock(), Err(TryLockError::WouldBlock))
    }

    pub fn say(&self, message: &str) {
        *self.message.lock().unwrap_or_else(PoisonError::into_inner) = c_string(message);
    }

    /// It is valid until the next [`Self::enter`] or [`Self::say`].
    pub fn message(&self) -> *const c_char {
        self.message.lock().unwrap_or_else(PoisonError::into_inner).as_ptr()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_message_and_later_calls_are_refused() {
        let guarded = Guarded::new(3);
        let message = || guarded.message.lock().unwrap().to_str().unwrap().to_owned();
        assert_eq!(guarded.enter(|count| Ok(*count)), Some(3));
        assert_eq!(guarded.enter::<()>(|count| panic!("{count} are left")), None);
        assert_eq!(message(), "an internal error: 3 are left");
        assert_eq!(guarded.enter(|count| Ok(*count)), None);
        assert!(message().contains("can only be destroyed") && !guarded.is_in_use());
    }
}
