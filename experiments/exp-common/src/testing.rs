//! For the experiments' tests: running a binary in a folder of its own, away from the network.

use std::ffi::OsStr;
use std::fs;
use std::net::TcpListener;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde::de::DeserializeOwned;

use crate::{read_rows, workspace};

/// An experiment's binary, and a temporary `--out` folder. Every method panics on failure.
pub struct Sandbox {
    binary: PathBuf,
    folder: tempfile::TempDir,
    netlib: Option<PathBuf>,
}

impl Sandbox {
    /// An empty folder. Without `netlib`, the binary finds no data and no server.
    pub fn new(binary: impl Into<PathBuf>, netlib: Option<PathBuf>) -> Self {
        Self { binary: binary.into(), folder: tempfile::tempdir().expect("a folder"), netlib }
    }

    /// The same, starting from a copy of the workspace's results.
    #[must_use]
    pub fn with_committed_results(self) -> Self {
        fs::create_dir(self.path("results")).expect("a new folder");
        let committed = workspace().join("results");
        for entry in fs::read_dir(committed).expect("the results").flatten() {
            if entry.path().is_file() {
                fs::copy(entry.path(), self.path("results").join(entry.file_name()))
                    .expect("a copy");
            }
        }
        self
    }

    /// A path within the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The command, with the folder as its working directory.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let listener = TcpListener::bind("127.0.0.1:0").and_then(|listener| listener.local_addr());
        let closed = listener.expect("a loopback port");
        let mut command = Command::new(&self.binary);
        command.current_dir(&self.folder).args(["--out", "."]).args(arguments).stdin(Stdio::null());
        command
            .env("ACTIPM_NETLIB_DIR", self.netlib.as_ref().map_or(OsStr::new(""), |p| p.as_ref()));
        command.env("ACTIPM_NETLIB_URL", format!("http://{closed}"));
        command.env("ACTIPM_CACHE_DIR", self.path("cache"));
        command
    }

    /// Runs it to a successful end, and gives what it printed on both streams.
    pub fn run(&self, arguments: &[&str]) -> String {
        let output = self.command(arguments).output().expect("the binary starts");
        let printed =
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(output.status.success(), "{printed}");
        printed
    }

    /// The result file `name`.
    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path("results").join(name)).expect("the result file")
    }

    /// Asserts that each CSV file written so far starts with the columns of the workspace's own.
    pub fn assert_columns_kept(&self) {
        let header = |text: &str| format!("{},", text.lines().next().unwrap_or_default());
        for (name, bytes) in self.results() {
            let committed = fs::read_to_string(workspace().join("results").join(&name));
            if let (Ok(committed), true) = (committed, name.extension() == Some("csv".as_ref())) {
                let written = header(&String::from_utf8_lossy(&bytes));
                assert!(written.starts_with(&header(&committed)), "{}: {written}", name.display());
            }
        }
    }

    /// Its rows.
    pub fn rows<Row: DeserializeOwned>(&self, name: &str) -> Vec<Row> {
        read_rows(self.text(name).as_bytes()).expect("valid rows")
    }

    /// The name and content of every result file, in order.
    pub fn results(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let entries = fs::read_dir(self.path("results")).expect("the results").flatten();
        let mut files: Vec<_> = entries
            .filter_map(|e| Some((e.file_name().into(), fs::read(e.path()).ok()?)))
            .collect();
        files.sort();
        files
    }
}

/// Asserts that `binary` still takes each of `flags`, a flag with its values.
pub fn assert_accepts(binary: &str, flags: &[&str]) {
    for flag in flags {
        // The flag is parsed first; `--help` then ends the run before any work.
        let output = Command::new(binary).args(flag.split(' ')).arg("--help").output();
        let output = output.expect("the binary starts");
        assert!(output.status.success(), "{flag}: {}", String::from_utf8_lossy(&output.stderr));
    }
}

/// The flags that release `ed6b7fd` gave the paper's experiments and the study.
pub const RELEASED_FLAGS: &[&str] = &[
    "--out folder --seed 2 --count 3 --threads 1 --time-limit 0.5",
    "--set ts1,ts2,TS3 netlib netlib-rest",
    "--problems a.mps b.lp",
];
