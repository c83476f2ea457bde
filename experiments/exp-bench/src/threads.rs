//! What more threads gain: measured on two, and estimated for more.

use actipm_metrics::geometric_mean;
use exp_common::{Cell, Table};

use crate::plan::LONG;
use crate::record::Solver;
use crate::summary::SetResults;

/// Each model that was replayed, and each of the set `hard`.
pub fn speed_ups(sets: &[SetResults<'_>]) -> Option<Table> {
    let caption = "The speed-up over one thread. The last three columns are estimates: a solve is cut \
        into its tasks for 32 threads, each is timed on one core, and the tasks are replayed on so many \
        workers, with their dependencies. That leaves out the memory's bandwidth, which all cores share, and \
        the time to wake a thread. The estimate for two shows how much that flatters.";
    let headers = ["model", "measured on 2", "estimate for 2", "for 8", "for 32"];
    let (mut table, mut is_empty) = (Table::new(caption, headers), true);
    for set in sets {
        for solves in set.problems() {
            let by = |solver| {
                solves.iter().find(|it| it.is_by(&[solver]) && set.solved_in(it).is_some())
            };
            let replayed = by(Solver::ActipmReplayed);
            let Some(ours) =
                by(Solver::Actipm).filter(|_| replayed.is_some() || set.name == "hard")
            else {
                continue;
            };
            let seconds = [
                by(Solver::ActipmTwoThreads).and_then(|it| it.seconds),
                replayed.and_then(|it| it.estimated_seconds_on_2),
                replayed.and_then(|it| it.estimated_seconds_on_8),
                replayed.and_then(|it| it.estimated_seconds_on_32),
            ];
            let speed_up = |other| Cell::number(ours.seconds.zip(other).map(|(a, b)| a / b), 2);
            table.push([ours.problem.as_str().into()].into_iter().chain(seconds.map(speed_up)));
            is_empty = false;
        }
    }
    (!is_empty).then_some(table)
}

/// What bounds the gain in the factorisation, on the problems that take long.
pub fn parallelism(sets: &[SetResults<'_>]) -> Option<String> {
    let threaded = sets.iter().flat_map(|set| set.of(Solver::ActipmTwoThreads));
    let long = threaded.filter(|record| record.seconds > Some(LONG));
    let bounds: Vec<_> = long.filter_map(|record| record.parallelism).collect();
    let mean = geometric_mean(bounds.iter().copied())?;
    let (least, most) =
        (bounds.iter().copied().reduce(f64::min)?, bounds.iter().copied().reduce(f64::max)?);
    Some(format!(
        "On the {} problems that take two threads over a second, a factorisation's flops are {mean:.1} \
         times those of its critical path in the geometric mean ({least:.1} to {most:.1}). With this \
         schedule, no number of threads speeds the factorisation up by more.\n",
        bounds.len()
    ))
}
