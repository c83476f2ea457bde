//! A small HTTP server, and tests that need an environment of their own.

use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::Command;
use std::{env, thread};

/// The SHA-256 sum of "abc", from FIPS 180.
pub const SUM: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

/// Answers one request, which must be for `path`.
pub fn answer(
    mut stream: impl Read + Write,
    path: &str,
    (status, length): (u16, usize),
    body: &[u8],
) -> io::Result<()> {
    let lines = BufReader::new(&mut stream).lines();
    let head = lines.take_while(|line| !line.as_ref().is_ok_and(String::is_empty));
    assert_eq!(head.collect::<io::Result<Vec<_>>>()?[0], format!("GET {path} HTTP/1.1"));
    write!(stream, "HTTP/1.1 {status} Status\r\nContent-Length: {length}\r\n\r\n")?;
    stream.write_all(body)?;
    stream.flush()
}

/// Whether [`rerun`] started this process.
pub fn is_rerun() -> bool {
    env::var_os("RERUN").is_some()
}

/// Runs the calling test again in a process with only these `variables`, the address `url` and an
/// empty cache. Gives what it printed, as an error if it failed.
pub fn rerun(url: &str, variables: &[(&str, &OsStr)]) -> Result<String, String> {
    let cache = tempfile::tempdir().unwrap();
    let mut command = Command::new(env::current_exe().unwrap());
    command.args([thread::current().name().unwrap(), "--exact", "--nocapture"]);
    command.env_clear().env("RERUN", "1").envs(variables.iter().copied());
    command.env("ACTIPM_NETLIB_URL", url).env("ACTIPM_CACHE_DIR", cache.path());
    let output = command.output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(printed.contains("running 1 test"), "{printed}");
    if output.status.success() { Ok(printed) } else { Err(printed) }
}
