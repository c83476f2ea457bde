//! `actipm-testdata` as released.

use std::fmt::Debug;
use std::path::PathBuf;

use actipm_testdata::{Problem, problems, skip};

literals! {
    Problem { file: String, path: PathBuf, objective: Option<f64> }
}

traits! {
    Problem: [Clone + Debug + Send + Sync];
}

values! {
    skip: fn(&str, &str);
    problems: fn(&str, &str) -> Vec<Problem>;
}
