//! Reads an MPS or LP file and prints it in either format: `convert mps|portable-mps|lp FILE`.

use std::io::stdout;

use actipm_formats::{ReadOptions, read_path, write_lp, write_mps, write_portable_mps};

fn main() -> anyhow::Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (write, path): (fn(_, _) -> _, _) = match &arguments[..] {
        [format, path] if format == "mps" => (write_mps, path),
        [format, path] if format == "portable-mps" => (write_portable_mps, path),
        [format, path] if format == "lp" => (write_lp, path),
        _ => anyhow::bail!("usage: convert mps|portable-mps|lp FILE"),
    };
    let outcome = read_path(path, &ReadOptions::default())?;
    outcome.warnings.iter().for_each(|warning| eprintln!("warning: {path}, {warning}"));
    Ok(write(&outcome.model, stdout().lock())?)
}
