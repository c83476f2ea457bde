//! How the command's log ends.

use crate::command::json;
use crate::command::status::Status;
pub use crate::log::{Log, Objective, closing_line};

impl Log<'_> {
    pub(super) fn close(&self, status: Status, objective: Objective) {
        let seconds = self.started.elapsed().as_secs_f64();
        self.line(&closing_line(&json::word(status), objective, seconds));
    }
}
