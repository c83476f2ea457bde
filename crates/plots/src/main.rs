//! Redraws the paper's figures from the CSV files of earlier runs.

use std::fs;
use std::path::{Path, PathBuf};

use actipm_formats::write_atomically;
use actipm_plots::paper;
use anyhow::{Context, Result, ensure};
use clap::Parser;

/// Redraws the paper's figures from CSV files alone, as SVG and PNG.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// The folder that holds the CSV files
    #[arg(long, value_name = "DIR", default_value = "results")]
    results: PathBuf,
    /// The folder to write the figures to
    #[arg(long, value_name = "DIR", default_value = "figures")]
    figures: PathBuf,
}

fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder
        .and_then(|()| write_atomically(path, |file| file.write_all(bytes)))
        .with_context(|| format!("cannot write {}", path.display()))?;
    println!("{}", path.display());
    Ok(())
}

fn main() -> Result<()> {
    let Arguments { results, figures } = Arguments::parse();
    let mut drawn = Vec::new();
    for name in paper::TABLES.iter().filter(|name| results.join(name).exists()) {
        let path = results.join(name);
        let csv = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
        drawn.extend(paper::figures(name, &csv)?);
    }
    let wanted = paper::TABLES.join(", ");
    ensure!(!drawn.is_empty(), "{} holds no rows in any of {wanted}", results.display());
    for (stem, figure) in drawn {
        write(&figures.join(format!("{stem}.svg")), figure.to_svg()?.as_bytes())?;
        write(&figures.join(format!("{stem}.png")), &figure.to_png()?)?;
    }
    Ok(())
}
