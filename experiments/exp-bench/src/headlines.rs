//! The tables that open `BENCH.md`.

use actipm_metrics::Bootstrap;
use exp_common::{Cell, Table, is_held_out};

use crate::plan::{WITH_HELD_OUT, is_untuned};
use crate::race::{PEERS, Race};
use crate::record::{Route, Solver};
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

/// The lead on all the problems that had no part in any tuning; empty if there are none.
pub fn untuned(sets: &[SetResults<'_>]) -> String {
    let heats =
        sets.iter().flat_map(|set| Race::new(set, &PEERS, |k, _| is_untuned(set.name, k)).0);
    let race = Race(heats.collect());
    let lead =
        Bootstrap::new(1).interval(&race.0, |heats| Some(1.0 / Race(heats.to_vec()).ratio()?));
    lead.map_or(String::new(), |lead| {
        format!(
            "On the {} problems that were not tuned on, actipm is **{:.1} times as fast** as the peer, with a 95% \
             bootstrap interval of {:.1} to {:.1}. It is the slower on {}, and over twice as slow on {}.\n\n",
            race.0.len(),
            lead.estimate,
            lead.lower,
            lead.upper,
            race.losses(0.0).len(),
            race.heavy_losses().unwrap_or(0),
        )
    })
}

pub fn ratios(sets: &[SetResults<'_>]) -> Table {
    let caption = "The time of actipm's default solve over the peer's: below 1, actipm is faster. \
        \"Over twice as slow\" counts problems, with 50 ms added to both times. The worst loss is \
        among the problems that take actipm over 0.1 s. A last resort is a solve that actipm could \
        finish only by calling on HiGHS. The last column gives the time over that of the build that \
        --earlier names.";
    let headers = [
        "set",
        "solved",
        "last resorts",
        "time over the peer's",
        "over twice as slow",
        "worst loss",
        "over the earlier build",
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
                Cell::number(Race::new(set, &[Solver::ActipmEarlier], |k, _| is_in(k)).ratio(), 2),
            ]);
        }
    }
    table
}

/// Each problem of a small set, and where it has one, its feasible version in `modern`.
pub fn each_problem(set: &SetResults<'_>, sets: &[SetResults<'_>]) -> Table {
    let headers = [
        "problem",
        "actipm (s)",
        "the peer (s)",
        "ratio",
        "by the fallback",
        "over its feasible version",
    ];
    let mut table = Table::new(format!("Each problem of the set {}.", set.name), headers);
    for heat in Race::new(set, &PEERS, |_, _| true).0 {
        let feasible = sets.iter().filter(|it| it.name == "modern").find_map(|modern| {
            modern
                .of(Solver::Actipm)
                .find(|it| it.problem == heat.problem)
                .map(|it| modern.charged(it))
        });
        let fell_back = set
            .of(Solver::Actipm)
            .any(|it| it.problem == heat.problem && it.route == Some(Route::Fallback));
        table.push([
            Cell::from(heat.problem),
            Cell::number(heat.ours, 2),
            Cell::number(heat.theirs, 2),
            Cell::number(heat.ours / heat.theirs, 2),
            if fell_back { "yes" } else { "no" }.into(),
            Cell::number(feasible.map(|seconds| heat.ours / seconds), 2),
        ]);
    }
    table
}
