//! The table and the finding on the self-dual model.

use std::collections::BTreeMap;

use actipm_metrics::geometric_mean;

use super::tables::table;
use crate::self_dual::Row;

/// The runs on the models with an optimum, or on those without.
struct Runs<'a>(Vec<&'a Row>);

impl<'a> Runs<'a> {
    fn of(rows: &'a [Row], has_optimum: bool) -> Self {
        let ran = rows.iter().filter(|row| row.left_out.is_none());
        Self(ran.filter(|row| row.has_optimum == Some(has_optimum)).collect())
    }

    fn count(&self, holds: fn(&Row) -> bool) -> String {
        self.0.iter().filter(|row| holds(row)).count().to_string()
    }

    fn right(&self) -> impl Iterator<Item = &Row> {
        self.0.iter().copied().filter(|row| row.right_from.is_some())
    }

    /// The median over the runs that end right.
    fn median(&self, of: fn(&Row) -> Option<usize>) -> String {
        let mut values: Vec<_> = self.right().filter_map(of).collect();
        values.sort_unstable();
        match values.len() {
            0 => "—".into(),
            n => ((values[(n - 1) / 2] + values[n / 2]) as f64 / 2.0).to_string(),
        }
    }

    /// The geometric mean, over the runs that end right, of some `seconds` over the solve's.
    fn time_ratio(&self, seconds: fn(&Row) -> Option<f64>) -> String {
        let ratios = self.right().filter_map(|row| Some(seconds(row)? / row.solve_seconds?));
        geometric_mean(ratios).map_or("—".into(), |ratio| format!("{ratio:.2}"))
    }
}

pub fn summary(rows: &[Row]) -> String {
    type Line = (&'static str, fn(&Runs) -> String);
    let lines: [Line; 12] = [
        ("Runs", |runs| runs.count(|_| true)),
        ("that converge", |runs| runs.count(|row| row.converged == Some(true))),
        ("that give the wrong verdict at some iteration", |runs| {
            runs.count(|row| row.opposite > Some(0))
        }),
        ("that are sure of the wrong verdict at some iteration", |runs| {
            runs.count(|row| row.surely_opposite > Some(0))
        }),
        ("that are sure of the right one at some iteration", |runs| {
            runs.count(|row| row.sure_at.is_some())
        }),
        ("that end right", |runs| runs.count(|row| row.right_from.is_some())),
        ("Of those: right from iteration, median", |runs| runs.median(|row| row.right_from)),
        ("first sure and right at iteration, if ever, median", |runs| {
            runs.median(|row| row.sure_at)
        }),
        ("iterations of the whole run, median", |runs| runs.median(|row| row.iterations)),
        ("IPM iterations of solve, median", |runs| runs.median(|row| row.solve_iterations)),
        ("time until right, relative to solve, geometric mean", |runs| {
            runs.time_ratio(|row| row.seconds_to_right)
        }),
        ("time until sure and right, likewise", |runs| runs.time_ratio(|row| row.seconds_to_sure)),
    ];
    let [without, with] = [false, true].map(|has_optimum| Runs::of(rows, has_optimum));
    let lines = lines.map(|(name, cell)| [name.into(), cell(&without), cell(&with)]);
    let mut causes = BTreeMap::<_, Vec<_>>::new();
    for row in rows {
        let ends_wrong = row.right_from.is_none().then_some("The run does not end right");
        if let Some(cause) = row.left_out.as_deref().or(ends_wrong) {
            let cause =
                if row.left_out.is_some() { format!("No run: {cause}") } else { cause.into() };
            causes.entry((row.set.to_string(), cause)).or_default().push(row.problem.as_str());
        }
    }
    let causes = causes.into_iter().map(|((set, cause), names)| [set, cause, names.join(", ")]);
    table(String::new(), ["Models", "Without an optimum", "With one"], 1, lines)
        + &table(String::new(), ["Set", "What happens", "Problems"], 3, causes)
}

pub fn finding(rows: &[Row]) -> Option<String> {
    let [without, with] = [false, true].map(|has_optimum| Runs::of(rows, has_optimum));
    (!without.0.is_empty()).then(|| {
        format!(
            "**Can a prediction tell early that there is no optimum?** On the self-dual model, `forecast` \
             ends right on {} of {} models without an optimum, from iteration {} \
             of {} (medians). But it raises a false alarm on {} of {} feasible ones. Waiting until it is sure leaves false \
             alarms on {}, and takes {} iterations. That is {} times the time of `solve`, which has a proof after {} iterations.",
            without.right().count(),
            without.0.len(),
            without.median(|row| row.right_from),
            without.median(|row| row.iterations),
            with.count(|row| row.opposite > Some(0)),
            with.0.len(),
            with.count(|row| row.surely_opposite > Some(0)),
            without.median(|row| row.sure_at),
            without.time_ratio(|row| row.seconds_to_sure),
            without.median(|row| row.solve_iterations),
        )
    })
}
