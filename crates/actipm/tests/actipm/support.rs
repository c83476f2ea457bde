//! Runs the binary in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

pub const BAKERY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/bakery.lp");
pub const DISPATCH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/dispatch.lp");
pub const INFEASIBLE: &str = "min\n x + y\nst\n low: x + y >= 4\n high: x + 2 y <= 3\nend\n";
pub const UNBOUNDED: &str = "max\n x + y\nst\n a: x - y <= 1\n b: y - 2 x <= 1\nend\n";

pub fn case(name: &str) -> String {
    format!("{}/../formats/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// A file, its status, its objective, and a word of its warning or error.
pub type Listed = (String, String, Option<f64>, String);

/// The path, the status and the objective of each of the `count` models in this `folder` of the tests.
pub fn expected_in(folder: &str, count: usize) -> Vec<(String, String, Option<f64>)> {
    let folder = format!("{}/tests/{folder}", env!("CARGO_MANIFEST_DIR"));
    let mut list = csv::Reader::from_path(format!("{folder}/expected.csv")).unwrap();
    let all: Vec<(String, _, _)> = list.deserialize().map(Result::unwrap).collect();
    assert_eq!(all.len(), count);
    all.into_iter()
        .map(|(file, status, value)| (format!("{folder}/{file}"), status, value))
        .collect()
}

/// The `count` cases of the list at `path`.
pub fn listed(path: &str, count: usize) -> Vec<Listed> {
    let mut list = csv::Reader::from_path(path).unwrap();
    let cases: Vec<_> = list.deserialize().map(Result::unwrap).collect();
    assert_eq!(cases.len(), count);
    cases
}

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(output: std::process::Output) -> Self {
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        assert!(!err.contains("panicked"), "{err}");
        Self { code: output.status.code().expect("an exit, not a signal"), out, err }
    }

    /// Standard output, which must be one object and nothing else.
    pub fn json(&self) -> Value {
        let value: Value = serde_json::from_str(&self.out).expect(&self.err);
        assert!(value.is_object());
        value
    }
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn csv(&self, name: &str) -> Vec<Vec<String>> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_actipm"));
        command.args(arguments).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn feed(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        let mut child = self.command(arguments).spawn().unwrap();
        // A refusal may come before the input is read.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        Ran::of(child.wait_with_output().unwrap())
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        self.feed(arguments, "")
    }
}

pub fn run(arguments: &[&str]) -> Ran {
    Folder::new().run(arguments)
}

pub fn feed(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    Folder::new().feed(arguments, input)
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().expect("a list")
}

#[track_caller]
pub fn assert_near(found: &Value, expected: f64) {
    let found = found.as_f64().expect("a number");
    assert!((found - expected).abs() <= 1e-9 * (1.0 + expected.abs()), "{found} for {expected}");
}
