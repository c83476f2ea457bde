//! What a caller gives and gets: options, events and the report.

pub mod event;
pub mod legacy;
pub mod options;
pub mod report;
