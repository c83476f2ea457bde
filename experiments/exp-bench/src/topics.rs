//! The sections of `BENCH.md` on our simplex method, on noise, and on solving without the crossover.

use exp_common::{Cell, Table};

use crate::headlines::{Part, parts};
use crate::race::Race;
use crate::record::{Record, Solver};
use crate::summary::SetResults;

fn out_of(count: usize, total: usize) -> Cell {
    format!("{count} of {total}").into()
}

/// The solves that needed HiGHS as the last resort.
pub fn last_resorts<'a>(records: impl Iterator<Item = &'a Record>) -> Cell {
    records.filter(|record| record.last_resorts > Some(0)).count().to_string().into()
}

/// Those of `lines` that there are, as a section; nothing if there are none.
fn section(title: &str, mut table: Table, lines: Vec<Vec<Cell>>) -> Option<String> {
    (!lines.is_empty()).then(|| {
        lines.into_iter().for_each(|line| table.push(line));
        format!("\n## {title}\n\n{}", table.to_markdown())
    })
}

fn simplex(sets: &[SetResults<'_>]) -> Option<String> {
    let caption = "Our simplex method alone (--method simplex), beside HiGHS's dual simplex. An \
        answer agrees unless that of another solver differs from it.";
    let headers = [
        "set",
        "solved",
        "solved by HiGHS",
        "agree",
        "last resorts",
        "time over HiGHS's",
        "worst loss over 0.1 s",
    ];
    let line = |(set, (name, is_in)): (&SetResults, Part)| {
        let race = Race::of(Solver::ActipmSimplex, set, &[Solver::HighsSimplex], |k, _| is_in(k));
        let of = |solver| set.pairs(solver, Solver::ActipmSimplex, is_in).map(|pair| pair.0);
        let solved = |solver| of(solver).filter(|record| set.solved_in(record).is_some());
        let agree = solved(Solver::ActipmSimplex).filter(|ours| {
            let others = set.problems().filter(|all| all[0].problem == ours.problem).flatten();
            others.filter(|it| !it.is_noisy()).all(|other| !ours.contradicts(other))
        });
        let total = of(Solver::ActipmSimplex).count();
        (total > 0).then(|| {
            vec![
                name.into(),
                out_of(solved(Solver::ActipmSimplex).count(), total),
                out_of(solved(Solver::HighsSimplex).count(), of(Solver::HighsSimplex).count()),
                agree.count().to_string().into(),
                last_resorts(of(Solver::ActipmSimplex)),
                Cell::number(race.ratio(), 2),
                race.worst_loss().into(),
            ]
        })
    };
    let lines =
        sets.iter().flat_map(|set| parts(set).map(move |part| (set, part))).filter_map(line);
    section("The simplex method", Table::new(caption, headers), lines.collect())
}

fn noise(sets: &[SetResults<'_>]) -> Option<String> {
    let caption = "The default solve of a noisy model, beside that of its clean twin. Noisy sides: \
        30% of the zero right-hand sides move by up to 10⁻¹⁴. Noisy costs: each zero cost moves by up \
        to 10⁻¹⁶ of the largest. The noise is seeded and of either sign.";
    let headers = [
        "set",
        "noisy",
        "same status and objective",
        "last resorts",
        "time over the clean time",
        "worst loss over 0.1 s",
    ];
    let line = |(set, (solver, what)): (&SetResults, (Solver, &str))| {
        let pairs: Vec<_> = set.pairs(solver, Solver::Actipm, |_| true).collect();
        let is_kept = |(noisy, clean): &&(&Record, &Record)| {
            set.solved_in(noisy).and(set.solved_in(clean)).is_some() && !clean.contradicts(noisy)
        };
        let race = Race::of(solver, set, &[Solver::Actipm], |_, _| true);
        (!pairs.is_empty()).then(|| {
            vec![
                set.name.into(),
                what.into(),
                out_of(pairs.iter().filter(is_kept).count(), pairs.len()),
                last_resorts(set.of(solver)),
                Cell::number(race.ratio(), 2),
                race.worst_loss().into(),
            ]
        })
    };
    let kinds = || Solver::NOISY.into_iter().zip(["sides", "costs"]);
    let lines = sets.iter().flat_map(|set| kinds().map(move |kind| (set, kind))).filter_map(line);
    section("Rounding noise", Table::new(caption, headers).with_text_columns(2), lines.collect())
}

fn without_crossover(sets: &[SetResults<'_>]) -> Option<String> {
    let caption = "The default solve, and the same with --crossover off. The last column is the \
        relative difference between the two objectives.";
    let headers = [
        "set",
        "problem",
        "nonzeros",
        "to a vertex (s)",
        "without it (s)",
        "that ends",
        "difference",
    ];
    let line = |(set, (interior, vertex)): (&SetResults, (&Record, &Record))| {
        let seconds = |record| match set.solved_in(record) {
            Some(seconds) => Cell::number(seconds, 1),
            None => "no answer".into(),
        };
        let end = interior.is_vertex.map(|it| if it { "at a vertex" } else { "in the IPM" });
        vec![
            set.name.into(),
            vertex.problem.as_str().into(),
            Cell::number(vertex.nonzeros.map(|count| count as f64), 0),
            seconds(vertex),
            seconds(interior),
            end.unwrap_or("—").into(),
            vertex.distance(interior).map_or("—".into(), |it| format!("{it:.0e}")).into(),
        ]
    };
    let pairs = sets.iter().flat_map(|set| {
        set.pairs(Solver::ActipmNoCrossover, Solver::Actipm, |_| true).map(move |pair| (set, pair))
    });
    let table = Table::new(caption, headers).with_text_columns(2);
    section("Without the crossover", table, pairs.map(line).collect())
}

/// The sections that have something to show.
pub fn all(sets: &[SetResults<'_>]) -> String {
    [simplex(sets), noise(sets), without_crossover(sets)].into_iter().flatten().collect()
}
