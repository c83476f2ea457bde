//! The tables that open `BENCH.md`.

use actipm_metrics::geometric_mean;
use exp_common::{Cell, Table, is_held_out};

use crate::plan::{LONG, WITH_HELD_OUT};
use crate::race::{PEERS, Race};
use crate::record::Solver;
use crate::summary::SetResults;
use crate::topics::last_resorts;

/// A name, and which problems of a set belong, by their place in it.
pub type Part = (String, fn(usize) -> bool);

/// The whole set and, if some of it is held out, its two parts.
pub fn parts(set: &SetResults<'_>) -> impl Iterator<Item = Part> + use<> {
    let all: [Part; 3] = [
        (set.name.into(), |_| true),
        (format!("{}, tuned on", set.name), |k| !is_held_out(k)),
        (format!("{}, held out", set.name), is_held_out),
    ];
    all.into_iter().take(if WITH_HELD_OUT.contains(&set.name) { 3 } else { 1 })
}

pub fn ratios(sets: &[SetResults<'_>]) -> Table {
    let caption = "The time of actipm's default solve over the peer's: below 1, actipm is faster. \
        \"Over twice as slow\" counts problems, with 50 ms added to both times. The worst loss is \
        among the problems that take actipm over 0.1 s. A last resort is a solve that actipm could \
        finish only by calling on HiGHS.";
    let headers = [
        "set",
        "solved",
        "last resorts",
        "time over the peer's",
        "over twice as slow",
        "worst loss",
    ];
    let mut table = Table::new(caption, headers);
    for set in sets {
        for (name, is_in) in parts(set) {
            let ours = || set.pairs(Solver::Actipm, Solver::Actipm, is_in).map(|pair| pair.0);
            let solved = ours().filter_map(|record| set.solved_in(record)).count();
            let race = Race::new(set, &PEERS, |k, _| is_in(k));
            table.push([
                Cell::from(name),
                format!("{solved} of {}", ours().count()).into(),
                last_resorts(ours()),
                Cell::number(race.ratio(), 2),
                Cell::number(race.heavy_losses().map(|count| count as f64), 0),
                race.worst_loss().into(),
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
    let headers = ["problem", "actipm (s)", "the peer (s)", "ratio", "over its feasible version"];
    let mut table = Table::new(format!("Each problem of the set {}.", set.name), headers);
    for heat in Race::new(set, &PEERS, |_, _| true).0 {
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
