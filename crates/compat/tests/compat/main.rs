//! What has been released: a folder for each release, with a module for each crate. If this
//! compiles, so does a program written against one of them. What was hidden from the documentation
//! when it was added, such as `actipm::command`, serves only our own crates and is not pinned.
//!
//! Never change a pin to make it compile: keep the item, by a re-export or a deprecated alias.

#![allow(deprecated, reason = "a deprecated item still keeps the promise")]
#![allow(clippy::type_complexity, reason = "the types are spelt as released")]

#[macro_use]
mod pins;

// A module's name cannot start with a digit.
#[path = "240c094/mod.rs"]
mod _240c094;
mod dc96919;
mod ed6b7fd;
mod features;
mod results;
