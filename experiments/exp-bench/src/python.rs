//! The Python that runs HiPO and writes the expansion models.

use std::process::{Command, Stdio};

/// The command that runs `script` in `$PYTHON`, or else in `python3`.
pub fn running(script: &str) -> Command {
    let mut command = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    command.args(["-c", script]).stdin(Stdio::null());
    command
}

/// Whether `package` is installed. It is not imported, which can take seconds.
pub fn has(package: &str) -> bool {
    let script = "import importlib.util, sys; sys.exit(not importlib.util.find_spec(sys.argv[1]))";
    running(script).arg(package).output().is_ok_and(|output| output.status.success())
}
