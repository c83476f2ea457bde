//! How a command ended.

use crate::Halt;
use serde::Serialize;

pub const INTERRUPTED: i32 = 130;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Optimal,
    Predicted,
    Generated,
    Infeasible,
    Unbounded,
    TimeLimit,
    IterationLimit,
    Interrupted,
    NumericalFailure,
    Refused,
    /// Only in a solution file, which then holds a last iterate.
    Unfinished,
}

impl Status {
    pub fn exit_code(self) -> i32 {
        match self {
            Self::Optimal | Self::Predicted | Self::Generated => 0,
            Self::Infeasible | Self::Unbounded => 0,
            Self::TimeLimit | Self::IterationLimit | Self::NumericalFailure | Self::Unfinished => 1,
            Self::Refused => 2,
            Self::Interrupted => INTERRUPTED,
        }
    }
}

impl From<Halt> for Status {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::TimeLimit => Self::TimeLimit,
            Halt::Interrupted => Self::Interrupted,
        }
    }
}

impl From<crate::Status> for Status {
    fn from(status: crate::Status) -> Self {
        match status {
            crate::Status::Optimal => Self::Optimal,
            crate::Status::Infeasible => Self::Infeasible,
            crate::Status::Unbounded => Self::Unbounded,
            crate::Status::TimeLimit => Self::TimeLimit,
            crate::Status::IterationLimit => Self::IterationLimit,
            crate::Status::Interrupted => Self::Interrupted,
            _ => Self::NumericalFailure,
        }
    }
}

/// A status, with what people need to know about it.
#[derive(Clone, Debug, Serialize)]
pub struct Verdict {
    pub status: Status,
    pub message: Option<String>,
}

impl Verdict {
    pub fn new(status: impl Into<Status>) -> Self {
        Self { status: status.into(), message: None }
    }

    pub fn because(status: impl Into<Status>, message: impl ToString) -> Self {
        Self { status: status.into(), message: Some(message.to_string()) }
    }

    /// The status and the message as one line.
    pub fn text(&self) -> String {
        let status = crate::command::json::word(self.status).replace('_', " ");
        match &self.message {
            Some(message) => format!("{status}: {message}"),
            None => status,
        }
    }
}

impl From<crate::Error> for Verdict {
    fn from(error: crate::Error) -> Self {
        match error {
            crate::Error::Halted(halt) => Self::new(halt),
            crate::Error::Setting(_) | crate::Error::NotConvex { .. } => {
                Self::because(Status::Refused, error)
            }
            other => Self::because(Status::NumericalFailure, other),
        }
    }
}
