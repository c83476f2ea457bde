//! results/RESTART.md.

use actipm_metrics::{Interval, geometric_mean};
use exp_common::{Cell, Table};

use crate::measure::{CAP, Ending, HEADLINES, Method, SMALL};
use crate::suite::Group;
use crate::summary::{Measure, Summary};

fn interval(found: Option<Interval>) -> String {
    found.map_or("—".into(), |it| format!("{:.2} ({:.2}–{:.2})", it.estimate, it.lower, it.upper))
}

fn by_group(summary: &Summary, measure: Measure, methods: &[Method]) -> String {
    let headers =
        ["Set".into(), "Problems".into()].into_iter().chain(methods.iter().map(Method::to_string));
    let mut table = Table::new("", headers);
    for group in Group::ALL {
        let selection = summary.compared(&[group], |_| true);
        let means = methods.iter().map(|&it| interval(selection.mean(measure, it, Method::Cold)));
        if !selection.instances.is_empty() {
            table.push(
                [group.to_string(), selection.problem_count().to_string()].into_iter().chain(means),
            );
        }
    }
    table.to_markdown()
}

fn headlines(summary: &Summary) -> String {
    let headers = [
        "Change",
        "With an optimum",
        "Over cold",
        "Held out alone",
        "Over HiGHS",
        "Worst over cold",
    ];
    let mut table = Table::new("", headers);
    for (data, size) in HEADLINES {
        let [all, held_out] = [Group::MODERN, &[Group::ModernHeldOut]]
            .map(|groups| summary.select(groups, |it| (it.data, it.size) == (data, size)));
        let ratios = all.ratios(Measure::Seconds, Method::Default, Method::Cold);
        let Some(worst) = ratios.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
        let is_with_highs = all.instances.iter().all(|it| it.run(Method::Highs).is_some());
        table.push([
            format!("{data} by {}%", 100.0 * size),
            ratios.len().to_string(),
            interval(all.mean(Measure::Seconds, Method::Default, Method::Cold)),
            interval(held_out.mean(Measure::Seconds, Method::Default, Method::Cold)),
            interval(
                all.mean(Measure::Seconds, Method::Default, Method::Highs)
                    .filter(|_| is_with_highs),
            ),
            format!("{:.2} ({})", worst.1, worst.0.problem),
        ]);
    }
    table.to_markdown()
}

fn endings(summary: &Summary) -> String {
    let all =
        [Ending::Optimal, Ending::NoOptimum, Ending::Stopped, Ending::Failed, Ending::Differs];
    let mut table = Table::new(
        "",
        ["Start", "Optimal", "No optimum", "Stopped", "Failed", "Differs from cold"],
    );
    for method in [Method::Cold].into_iter().chain(Method::WARM) {
        let runs = || summary.all.iter().filter_map(|it| it.run(method));
        let counts = all
            .map(|ending| Cell::from(runs().filter(|it| it.ending == ending).count().to_string()));
        table.push([Cell::from(method.to_string())].into_iter().chain(counts));
    }
    table.to_markdown()
}

pub fn finding(summary: &Summary) -> String {
    let over = |groups, method, base| {
        interval(summary.compared(groups, |_| true).mean(Measure::Iterations, method, base))
    };
    let on_both = |method, base| {
        let [real, random] = [Group::REAL_HELD_OUT, Group::RANDOM].map(|it| over(it, method, base));
        format!("{real} on real models, and {random} on random ones")
    };
    let choice = summary.choice().map_or(String::new(), |best| {
        format!(
            "\n- On the tuning sets the best start is the **{best}**. Its iterations over the cold start's are {}.",
            on_both(best, Method::Cold)
        )
    });
    format!(
        "Outside the tuning sets, where below 1 is a gain:\n\n- The perturbed optimum's iterations over the cold start's are {}.\n- Over the mix's, they are {}.{choice}",
        on_both(Method::Uniform, Method::Cold),
        on_both(Method::Uniform, Method::Mix)
    )
}

pub fn markdown(summary: &Summary, failures: usize, figures: &str) -> String {
    let without_optimum = summary.all.iter().filter(|it| it.cold.ending == Ending::NoOptimum);
    let proofs =
        without_optimum.filter_map(|it| Some(it.run(Method::Default)?.seconds / it.cold.seconds));
    format!(
        include_str!("page.md"),
        finding = finding(summary),
        figures = figures,
        iterations = by_group(summary, Measure::Iterations, &Method::INTERIOR),
        seconds = by_group(summary, Measure::Seconds, &Method::WARM),
        headlines = headlines(summary),
        endings = endings(summary),
        nonzeros = SMALL.0,
        flops = SMALL.1,
        cap = CAP.0,
        floor = CAP.1,
        failures = failures,
        proofs = geometric_mean(proofs).map_or("—".into(), |mean| format!("{mean:.2}")),
    )
}
