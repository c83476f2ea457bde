//! How near an iteration of the IPM comes to what the machine can do.

use actipm_metrics::geometric_mean;

use crate::python;
use crate::record::{Record, Solver};
use crate::summary::SetResults;

/// A factor counts as nearly dense from so many flops for each entry.
const DENSE: f64 = 700.0;

/// LAPACK's Gflop/s and the memory's GB/s, if Python has SciPy.
fn of_machine() -> Option<(f64, f64)> {
    let output = python::running(include_str!("rates.py")).output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    let (flops, bytes) = text.trim().split_once(' ')?;
    flops.parse().ok().zip(bytes.parse().ok())
}

/// A paragraph, if some problem has such a factor. The solves without the prediction factor all of it.
pub fn paragraph(sets: &[SetResults<'_>]) -> Option<String> {
    let rate = |it: &Record| {
        let (flops, entries) = (it.factor_flops?, it.factor_entries? as f64);
        let done = flops * it.ipm_iterations.filter(|&count| count > 0)? as f64;
        (flops > DENSE * entries).then_some(done / it.ipm_seconds? / 1e9)
    };
    let rates: Vec<_> =
        sets.iter().flat_map(|set| set.of(Solver::ActipmNoPrediction)).filter_map(rate).collect();
    let (mean, most) =
        (geometric_mean(rates.iter().copied())?, rates.iter().copied().reduce(f64::max)?);
    let machine = of_machine().map_or(String::new(), |(flops, bytes)| {
        format!(" On the same core, LAPACK's Cholesky factorisation of order 3000 runs at {flops:.0} Gflop/s, and memory is read at {bytes:.0} GB/s.")
    });
    Some(format!(
        "On the {} problems whose factor takes over {DENSE} flops for each entry, the factor's flops over the time of a \
         whole iteration are {mean:.0} Gflop/s in the geometric mean, and at most {most:.0}.{machine}\n",
        rates.len()
    ))
}
