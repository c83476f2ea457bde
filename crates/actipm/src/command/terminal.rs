//! Standard output and error, which may be closed, and may be a terminal.

use std::io::{self, BufWriter, Write};

use actipm_formats::escape::printable;

/// Writes to standard output. A reader that has left, as `head` does, is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Writes a line to standard error, without its control characters.
pub fn say(line: &str) {
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(format!("{}\n", printable(line)).as_bytes());
}
