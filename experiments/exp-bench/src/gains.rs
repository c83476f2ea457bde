//! The tables on what the crossover costs, and on what a second thread and the prediction gain.

use exp_common::{Cell, Table};

use crate::headlines::parts;
use crate::plan::LONG;
use crate::race::Race;
use crate::record::{Record, Solver, Status};
use crate::summary::SetResults;

/// The percentage of these solves' time that went into the crossover.
fn crossover_share<'a>(solves: impl Iterator<Item = &'a Record>) -> Cell {
    let times = solves.filter_map(|it| it.seconds_to_cross_over().zip(it.seconds));
    let total = times.reduce(|sum, next| (sum.0 + next.0, sum.1 + next.1));
    Cell::number(total.map(|(part, whole)| 100.0 * part / whole), 0)
}

/// Each set that was also solved without the prediction.
pub fn of_sets(sets: &[SetResults<'_>]) -> Option<Table> {
    let caption = "The crossover's share is of the set's whole time, and includes the simplex \
        iterations that finish it. Two threads are judged on the problems that take one thread over \
        a second. The last two columns give the default's time over that with --no-prediction: in \
        the mean, and on the worst problem that takes over 0.1 s.";
    let headers = [
        "set",
        "the crossover's share (%)",
        "speed-up on two threads",
        "over no prediction",
        "worst loss to no prediction",
    ];
    let is_controlled = |set: &&SetResults| set.of(Solver::ActipmNoPrediction).next().is_some();
    sets.iter().find(is_controlled)?;
    let mut table = Table::new(caption, headers);
    for set in sets.iter().filter(is_controlled) {
        for (name, is_in) in parts(set) {
            let threads =
                Race::new(set, &[Solver::ActipmTwoThreads], |k, ours| is_in(k) && ours > LONG);
            let control = Race::new(set, &[Solver::ActipmNoPrediction], |k, _| is_in(k));
            table.push([
                name.into(),
                crossover_share(set.pairs(Solver::Actipm, Solver::Actipm, is_in).map(|it| it.0)),
                Cell::number(threads.ratio(), 2),
                Cell::number(control.ratio(), 2),
                control.worst_loss().into(),
            ]);
        }
    }
    Some(table)
}

/// Each model of the expansion `set`.
pub fn of_models(set: &SetResults<'_>) -> Table {
    let caption = "Each capacity expansion model. In a name such as exp-10x3, the grid has 10 nodes \
        and a time step has 3 hours. HiPO runs only on the smaller models, and for a limited time.";
    let headers = [
        "model",
        "rows",
        "nonzeros",
        "actipm (s)",
        "peak memory (GB)",
        "the crossover's share (%)",
        "over the earlier build",
        "over no prediction",
        "HiPO (s)",
    ];
    let mut table = Table::new(caption, headers);
    for solves in set.problems() {
        let by = |solver| solves.iter().find(|it| it.is_by(&[solver]));
        let Some(ours) = by(Solver::Actipm) else { continue };
        let seconds = |record: &Record| match set.solved_in(record) {
            Some(seconds) => Cell::number(seconds, 1),
            None if record.status == Status::Stopped => {
                format!("over {:.0}", set.charged(record).floor()).into()
            }
            None => "no answer".into(),
        };
        let over = |solver| match by(solver).map(|other| set.solved_in(other)) {
            Some(None) => "no answer".into(),
            other => Cell::number(set.solved_in(ours).zip(other.flatten()).map(|(a, b)| a / b), 2),
        };
        let count = |count: Option<usize>| Cell::number(count.map(|it| it as f64), 0);
        table.push([
            ours.problem.as_str().into(),
            count(ours.rows),
            count(ours.nonzeros),
            seconds(ours),
            Cell::number(ours.peak_bytes.map(|bytes| bytes as f64 / 1e9), 2),
            crossover_share([ours].into_iter()),
            over(Solver::ActipmEarlier),
            over(Solver::ActipmNoPrediction),
            by(Solver::HighsHipo).map_or("—".into(), seconds),
        ]);
    }
    table
}
