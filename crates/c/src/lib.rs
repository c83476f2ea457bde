//! The C interface. `include/actipm.h` is made from these sources, and starts with the rules that a
//! caller must keep. Those rules are the safety contract of every exported function.

#![allow(unsafe_code, reason = "this crate is the boundary to C")]
#![allow(non_snake_case, reason = "the functions are named as HiGHS's are")]

mod boundary;
mod codes;
mod matrix;
mod pointers;

// The header lists the functions in the order of these groups.
mod handle;
mod model;
mod names;
mod options;

mod callback;
mod run;
mod solution;

mod edit;
mod grow;
mod start;

mod analysis;
mod prediction;
