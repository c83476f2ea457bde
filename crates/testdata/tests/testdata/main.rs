//! The list of problems, and downloads from servers on the loopback interface.

mod connection;
mod download;
mod problems;
mod support;
