//! The tables that open `BENCH.md`.

use actipm_metrics::geometric_mean;
use exp_common::{Cell, Table, is_held_out};

use crate::race::{HIGHS, Race};
use crate::record::Solver;
use crate::summary::SetResults;

/// A loss counts as the worst only from so many seconds, and threads are judged from so many.
const NOTICEABLE: f64 = 0.1;
const LONG: f64 = 1.0;

type Part = (&'static str, fn(usize) -> bool);
const WHOLE: Part = ("", |_| true);
const PARTS: [Part; 3] = [WHOLE, (", tuned on", |k| !is_held_out(k)), (", held out", is_held_out)];

pub fn ratios(sets: &[SetResults<'_>]) -> Table {
    let headers = [
        "set",
        "problems",
        "over the better of HiGHS",
        "worst loss over 0.1 s",
        "over no prediction",
        "two threads' speed-up, over 1 s",
    ];
    let mut table = Table::new("actipm's time.", headers);
    for set in sets {
        for &(part, is_in) in if set.name == "modern" { &PARTS[..] } else { &[WHOLE] } {
            let against = |rivals: &[Solver]| Race::new(set, rivals, |k, _| is_in(k));
            let highs = against(&HIGHS);
            let worst =
                highs.losses(NOTICEABLE).first().map(|(name, by)| format!("{by:.1} ({name})"));
            let threads =
                Race::new(set, &[Solver::ActipmTwoThreads], |k, ours| is_in(k) && ours > LONG);
            table.push([
                Cell::from(format!("{}{part}", set.name)),
                (0..set.problems().count()).filter(|&k| is_in(k)).count().to_string().into(),
                Cell::number(highs.ratio(), 2),
                worst.unwrap_or("none".into()).into(),
                Cell::number(against(&[Solver::ActipmNoPrediction]).ratio(), 2),
                Cell::number(threads.ratio(), 2),
            ]);
        }
    }
    table
}

/// What bounds the gain of more threads, on the problems that take long.
pub fn parallelism(sets: &[SetResults<'_>]) -> Option<String> {
    let threaded = sets.iter().flat_map(|set| set.of(Solver::ActipmTwoThreads));
    let long = threaded.filter(|record| record.seconds > Some(LONG));
    let bounds: Vec<_> = long.filter_map(|record| record.parallelism).collect();
    let mean = geometric_mean(bounds.iter().copied())?;
    let (least, most) =
        (bounds.iter().copied().reduce(f64::min)?, bounds.iter().copied().reduce(f64::max)?);
    Some(format!(
        "On the {} problems that take two threads over a second, a factorisation's flops are {mean:.1} \
         times those of its critical path in the geometric mean ({least:.1} to {most:.1}). No number \
         of threads speeds the factorisation up by more.\n",
        bounds.len()
    ))
}

/// Each problem of a small set, and where it has one, its feasible version in `modern`.
pub fn each_problem(set: &SetResults<'_>, sets: &[SetResults<'_>]) -> Table {
    let headers =
        ["problem", "actipm (s)", "better of HiGHS (s)", "ratio", "over its feasible version"];
    let mut table = Table::new(set.name, headers);
    for heat in Race::new(set, &HIGHS, |_, _| true).0 {
        let feasible = sets.iter().filter(|it| it.name == "modern").find_map(|modern| {
            modern
                .of(Solver::Actipm)
                .find(|it| it.problem == heat.problem)
                .map(|it| modern.charged(it))
        });
        table.push([
            Cell::from(heat.problem),
            Cell::number(heat.ours, 2),
            Cell::number(heat.theirs, 2),
            Cell::number(heat.ours / heat.theirs, 2),
            Cell::number(feasible.map(|seconds| heat.ours / seconds), 2),
        ]);
    }
    table
}
