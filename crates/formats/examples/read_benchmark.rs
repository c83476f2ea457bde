//! Times this crate's readers beside HiGHS's, on generated files of 1 and 10 million nonzeros.
//!
//! Each reading runs in a process of its own, so that its peak memory (Linux only) is its own.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use actipm_formats::{ReadOptions, read_path, write_atomically, write_lp, write_mps};
use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, Model, Names};
use actipm_native::Highs;
use anyhow::{Context, Result, ensure};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const ENTRIES_A_COLUMN: usize = 10;
const REPEATS: usize = 3;

fn main() -> Result<()> {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [reader, path] => read_once(reader, path),
        _ => compare(),
    }
}

fn compare() -> Result<()> {
    let folder = tempfile::tempdir()?;
    println!(
        "| nonzeros | format | file, MB | time, s | HiGHS, s | ratio | peak, MB | HiGHS, MB |"
    );
    println!("|--:|---|--:|--:|--:|--:|--:|--:|");
    for nonzeros in [1_000_000, 10_000_000] {
        let model = random_model(nonzeros)?;
        let (mps, lp) = (folder.path().join("model.mps"), folder.path().join("model.lp"));
        write_atomically(&mps, |out| write_mps(&model, out))?;
        write_atomically(&lp, |out| write_lp(&model, out))?;
        for (format, path) in [("MPS", mps), ("LP", lp)] {
            let size = path.metadata()?.len() as f64 / 1e6;
            let ((time, peak), (highs_time, highs_peak)) =
                (fastest("actipm", &path)?, fastest("highs", &path)?);
            println!(
                "| {nonzeros} | {format} | {size:.0} | {time:.2} | {highs_time:.2} | {:.2} | {peak:.0} | {highs_peak:.0} |",
                time / highs_time
            );
        }
    }
    Ok(())
}

/// Half as many rows as columns, with each column's entries spread over all the rows.
fn random_model(nonzeros: usize) -> Result<Model> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let n = nonzeros / ENTRIES_A_COLUMN;
    let (m, band) = (n / 2, n / 2 / ENTRIES_A_COLUMN);
    let value = |random: &mut ChaCha8Rng| f64::from(random.random_range(1..1_000_000)) / 1e3;
    let mut matrix = ColumnBuilder::with_capacity(nonzeros);
    for _ in 0..n {
        let entry = |k| (k * band + random.random_range(0..band), value(&mut random));
        matrix.push((0..ENTRIES_A_COLUMN).map(entry));
    }
    let costs = (0..n).map(|_| value(&mut random)).collect();
    let columns = (0..n).map(|_| Bounds::new(0.0, value(&mut random))).collect();
    let rows = (0..m).map(|_| Bounds::at_least(value(&mut random))).collect();
    let names = |stem, count| (0..count).map(|k| format!("{stem}{k}")).collect();
    let model = Model::new(matrix.finish(m), costs, columns, rows)?;
    Ok(model.with_names(Names::new(names("x", n), names("c", m)))?)
}

/// The seconds and the peak megabytes of the fastest reading.
fn fastest(reader: &str, path: &Path) -> Result<(f64, f64)> {
    let mut best = (f64::INFINITY, f64::NAN);
    for _ in 0..REPEATS {
        let output = Command::new(std::env::current_exe()?).arg(reader).arg(path).output()?;
        ensure!(output.status.success(), "{reader}: {}", String::from_utf8_lossy(&output.stderr));
        let report = String::from_utf8(output.stdout)?;
        let (seconds, peak) = report.trim().split_once(' ').context("a time and a peak")?;
        if seconds.parse::<f64>()? < best.0 {
            best = (seconds.parse()?, peak.parse()?);
        }
    }
    Ok(best)
}

fn read_once(reader: &str, path: &str) -> Result<()> {
    let start = Instant::now();
    let seconds = match reader {
        "highs" => Highs::read(path).map(|_held| start.elapsed())?,
        _ => read_path(path, &ReadOptions::default()).map(|_held| start.elapsed())?,
    };
    println!("{} {}", seconds.as_secs_f64(), peak_megabytes().unwrap_or(f64::NAN));
    Ok(())
}

fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1024.0 / 1e6)
}
