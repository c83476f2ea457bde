//! `BENCH.md`.

use actipm_formats::escape;
use actipm_metrics::mean;
use exp_common::{Cell, Table};

use crate::grid::Growth;
use crate::plan::{EXPANSION, SLOW};
use crate::race::{PEERS, Race};
use crate::record::{Record, Solver};
use crate::summary::SetResults;
use crate::{gains, headlines, machine, rates, threads, topics};

const METHOD: &str = "Each solve runs alone in a process of its own, on one thread unless it says \
    otherwise, to an optimal basis or a verdict. Reading is not timed. actipm's time includes its \
    check on the original model. Times are geometric means shifted by 10 ms, with a miss counted \
    as the time limit. \"The peer\" is the fastest of HiGHS's dual simplex, IPX and HiPO on each \
    problem. On the larger sets each is stopped once it has lost to another, which leaves that time \
    as it is. HiPO is also stopped at three times the usual limit, and then counts as if it had \
    finished. A solver that was stopped has no mean of its own. Memory is the geometric mean of the \
    process's peak; \"added\" leaves out what the process held once the model was loaded. \
    `bench.csv` has every solve, by phase.";

/// The Markdown that shows each figure; empty if there is none.
pub struct Figures {
    pub held_out: String,
    pub profiles: String,
    pub sizes: String,
}

/// The software, the hardware and the time limits.
pub fn description(sets: &[SetResults<'_>]) -> String {
    let (highs, machine) = (actipm_reference::version(), machine::description());
    let mut text = format!("HiGHS {highs}, on {machine}.");
    if let Some(usual) = sets.iter().map(|set| set.time_limit).reduce(f64::min) {
        let longer = sets.iter().filter(|set| set.time_limit > usual);
        let longer: String =
            longer.map(|it| format!("; {} s on {}", it.time_limit, it.name)).collect();
        text += &format!(" Time limit {usual} s{longer}.");
    }
    let lacks_hipo = |set: &&SetResults| {
        let raced = |solver| set.of(solver).count();
        PEERS.iter().any(|&other| raced(Solver::HighsHipo) < raced(other))
    };
    let without: Vec<_> = sets.iter().filter(lacks_hipo).map(|set| set.name).collect();
    if !without.is_empty() {
        text += &format!(" HiPO is missing from the peer on {}.", without.join(", "));
    }
    let reused: Vec<_> = sets.iter().filter(|set| set.has_reused()).map(|set| set.name).collect();
    if !reused.is_empty() {
        let names = reused.join(", ");
        text +=
            &format!(" HiGHS's times on {names} are from another run, whose machine may differ.");
    }
    text
}

fn means(sets: &[SetResults<'_>]) -> Table {
    let headers = [
        "set",
        "solver",
        "solved",
        "fallbacks",
        "last resorts",
        "time (ms)",
        "actipm's time over it",
        "IPM iterations",
        "peak (MB)",
        "actipm's peak over it",
        "actipm's added over it",
    ];
    let mut table = Table::new("Each ratio is over the problems that both ran on.", headers)
        .with_text_columns(2);
    for row in sets.iter().flat_map(SetResults::means) {
        table.push([
            Cell::from(row.set),
            row.solver.label().into(),
            format!("{} of {}", row.solved, row.problems).into(),
            row.fallbacks.to_string().into(),
            row.last_resorts.to_string().into(),
            Cell::number(1e3 * row.seconds, 1),
            Cell::number(row.time_ratio, 2),
            Cell::number(row.ipm_iterations, 1),
            Cell::number(row.peak_bytes.map(|bytes| bytes / 1e6), 1),
            Cell::number(row.peak_ratio, 2),
            Cell::number(row.added_ratio, 2),
        ]);
    }
    table
}

fn phases(sets: &[SetResults<'_>]) -> Table {
    let names = Record::default().phases().map(|phase| phase.0);
    let mut table =
        Table::new("Mean share of actipm's time, in percent.", ["set"].into_iter().chain(names));
    for set in sets {
        let share = |k: usize| {
            mean(set.of(Solver::Actipm).filter_map(|r| Some(100.0 * r.phases()[k].1? / r.seconds?)))
        };
        table.push(
            [Cell::from(set.name)]
                .into_iter()
                .chain((0..names.len()).map(|k| Cell::number(share(k), 0))),
        );
    }
    table
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    if items.is_empty() { "none".into() } else { escape::markdown(&items.join(", ")).into_owned() }
}

fn exceptions(set: &SetResults<'_>) -> String {
    let mut text = format!("### {}\n\n", escape::markdown(set.name));
    let race = Race::new(set, &PEERS, |_, _| true);
    if !race.0.is_empty() {
        let losses = race.losses(0.0).into_iter().map(|(name, by)| format!("{name} ({by:.2}×)"));
        text += &format!("- Slower than the peer: {}.\n", list(losses));
    }
    let resorts = set.problems().flatten().filter(|record| record.last_resorts > Some(0));
    let named =
        |r: &Record| format!("{} ({})", r.problem, r.solver.map_or("not readable", Solver::label));
    text += &format!("- HiGHS as the last resort: {}.\n", list(resorts.map(named)));
    text += &format!("- No answer in time: {}.\n", list(set.misses().map(named)));
    text + &format!("- Answers disagree: {}.\n", list(set.disagreements().map(String::from)))
}

fn growth(small: &Growth, large: &Growth) -> Table {
    let caption = "The smallest and the largest model of the grid family, which has one equation for \
        each node of a square grid, and columns that each join four neighbours.";
    let mut table = Table::new(caption, ["", "smaller", "larger", "growth"]);
    let measures = |g: &Growth| {
        [
            ("nonzeros", Some(g.nonzeros as f64), 0),
            ("entries of the factor", Some(g.factor_entries as f64), 0),
            ("Mflop a factorisation", Some(g.factor_flops / 1e6), 0),
            ("ms an IPM iteration", Some(1e3 * g.seconds_an_iteration), 1),
            ("memory added (MB)", g.added_bytes.map(|bytes| bytes as f64 / 1e6), 1),
            ("IPM iterations", Some(g.ipm_iterations as f64), 0),
            ("whole solve (s)", Some(g.seconds), 2),
        ]
    };
    for ((name, from, decimals), (_, to, _)) in measures(small).into_iter().zip(measures(large)) {
        let factor = from.zip(to).map(|(from, to)| to / from);
        table.push([
            name.into(),
            Cell::number(from, decimals),
            Cell::number(to, decimals),
            Cell::number(factor, 1),
        ]);
    }
    table
}

/// The section on the crossover, threads and the prediction, if there is anything to show.
pub fn gains(sets: &[SetResults<'_>]) -> String {
    let expansion = sets.iter().filter(|set| set.name == EXPANSION).map(gains::of_models);
    let tables = gains::of_sets(sets)
        .into_iter()
        .chain(expansion)
        .chain(threads::speed_ups(sets))
        .map(|it| it.to_markdown());
    match tables.chain(threads::parallelism(sets)).collect::<Vec<_>>().join("\n") {
        text if text.is_empty() => text,
        text => format!("\n## The crossover, threads and the prediction\n\n{text}"),
    }
}

pub fn page(
    description: &str,
    sets: &[SetResults<'_>],
    grids: &[Growth],
    figures: Figures,
) -> String {
    let exceptions: Vec<_> = sets.iter().map(exceptions).collect();
    let few = sets
        .iter()
        .filter(|set| set.name.starts_with("over-budget") || ["hard", SLOW].contains(&set.name));
    let mut text = format!(
        "# Benchmark\n\nGenerated by `make bench`. {}\n\n{METHOD}\n\n## The default solve\n\n{}{}{}{}{}\n\
         ## Each solver\n\n{}\n## Where the time goes\n\n{}\n## Losses and misses\n\n{}",
        escape::markdown(description),
        headlines::untuned(sets) + &headlines::ratios(sets).to_markdown(),
        figures.held_out + &figures.profiles,
        few.map(|set| format!("\n{}", headlines::each_problem(set, sets).to_markdown()))
            .collect::<String>(),
        gains(sets),
        topics::all(sets),
        means(sets).to_markdown(),
        phases(sets).to_markdown()
            + &rates::paragraph(sets).map_or(String::new(), |it| format!("\n{it}")),
        exceptions.join("\n")
    );
    if !figures.sizes.is_empty() {
        text += &format!("\n## Growth with size\n{}", figures.sizes);
    }
    if let [small, .., large] = grids {
        text += &format!("\n{}", growth(small, large).to_markdown());
    }
    text
}
