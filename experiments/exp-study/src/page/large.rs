//! The tables and findings on the large-scale IPM.

use actipm_metrics::{geometric_mean, mean};
use exp_common::Cell;

use super::cells::{difference, listed, percent, significance};
use super::tables::table;
use crate::large::calibration::{BINS, BinRow, Moment, Reliability};
use crate::large::race::{FORECAST, Field, RaceRow, SHARES};
use crate::large::timed::PredictRow;
use crate::suite::{Role, Source};

/// The worst problems that are named, by each measure.
const MAX_NAMED: usize = 3;
/// A bin is judged alone from so many labelled verdicts.
const MIN_VERDICTS: usize = 1000;

/// The problems of one source, in one role or in both.
struct Group<'a> {
    name: String,
    rows: Vec<&'a PredictRow>,
}

type Measure = fn(&PredictRow) -> Option<f64>;

impl<'a> Group<'a> {
    fn all(rows: &'a [PredictRow], role: Option<Role>) -> impl Iterator<Item = Self> {
        let group = move |source: Source| Self {
            name: role.map_or(source.to_string(), |role| format!("{source}, {role}")),
            rows: (rows.iter())
                .filter(|row| row.set == source && role.is_none_or(|role| role == row.role))
                .collect(),
        };
        Source::ALL.into_iter().map(group).filter(|group| !group.rows.is_empty())
    }

    fn values(&self, measure: Measure) -> impl Iterator<Item = f64> {
        self.rows.iter().filter_map(move |row| measure(row))
    }

    fn cells(&self) -> [String; 7] {
        let ratio = geometric_mean(self.values(PredictRow::time_ratio));
        [
            self.name.clone(),
            self.rows.len().to_string(),
            self.values(|row| row.solve_seconds).count().to_string(),
            self.values(|row| row.wrong).count().to_string(),
            ratio.map_or("—".into(), |ratio| format!("{ratio:.2}")),
            percent(mean(self.values(|row| row.wrong)), 2),
            percent(mean(self.values(|row| row.undetermined)), 1),
        ]
    }

    fn worst(&self, measure: Measure, text: fn(f64) -> String) -> String {
        let valued = self.rows.iter().filter_map(|row| Some((measure(row)?, &row.problem)));
        let mut valued: Vec<_> = valued.filter(|one| one.0 > 0.0).collect();
        valued.sort_by(|a, b| b.0.total_cmp(&a.0));
        let named = valued.iter().take(MAX_NAMED).map(|one| format!("{} ({})", one.1, text(one.0)));
        listed(&named.collect::<Vec<_>>())
    }
}

pub fn sets(rows: &[PredictRow]) -> String {
    let roles = [None, Some(Role::Tuning), Some(Role::HeldOut)];
    let groups = roles.into_iter().flat_map(|role| Group::all(rows, role));
    let headers = [
        "Set",
        "Problems",
        "Solved",
        "Predicted",
        "Time relative to solve",
        "Provably wrong",
        "Undetermined",
    ];
    let worst = Group::all(rows, None).map(|group| {
        [
            group.name.clone(),
            group.worst(PredictRow::time_ratio, |ratio| format!("{ratio:.2}")),
            group.worst(|row| row.wrong, |share| percent(Some(share), 2)),
            group.worst(|row| row.undetermined, |share| percent(Some(share), 1)),
        ]
    });
    let worst_headers = ["Set", headers[4], headers[5], headers[6]];
    table(String::new(), headers, 1, groups.map(|group| group.cells()))
        + &table("The worst problems.".into(), worst_headers, 4, worst)
}

pub fn failures(rows: &[PredictRow]) -> String {
    let of_row = |row: &PredictRow| {
        let causes = [
            ("No vertex, so no other run", &row.solve_failure),
            ("No prediction", &row.predict_failure),
            ("Predictors not compared", &row.race_failure),
        ];
        causes.map(|(what, why)| {
            Some([row.set.to_string(), row.problem.clone(), what.into(), why.clone()?])
        })
    };
    let failed: Vec<_> = rows.iter().flat_map(of_row).flatten().collect();
    if failed.is_empty() {
        return "No run failed.".into();
    }
    table("The runs that failed.".into(), ["Set", "Problem", "Failure", "Cause"], 4, failed)
}

pub fn default_finding(rows: &[PredictRow]) -> Option<String> {
    let cells: Vec<_> = Group::all(rows, None).map(|group| group.cells()).collect();
    let column = |k: usize| listed(&cells.iter().map(|it| it[k].clone()).collect::<Vec<_>>());
    let count = |measure: Measure| rows.iter().filter_map(measure).count();
    (!cells.is_empty()).then(|| {
        format!(
            "**How quick and how accurate is `predict`?** It answers on {} of the {} models that `solve` solves ({} were tried). On {} it takes {} of \
             the time of `solve`. It gets {} of the bounds provably wrong, and leaves {} undetermined.",
            count(|row| row.wrong),
            count(|row| row.solve_seconds),
            rows.len(),
            column(0),
            column(4),
            column(5),
            column(6),
        )
    })
}

pub fn predictors(rows: &[RaceRow]) -> String {
    let of_role = |role: Role| {
        let field = Field::of(rows, role, None)?;
        let row = |name: &str| {
            let shares = SHARES.map(Some).into_iter().chain([None]);
            let wrong = shares.map(|share| percent(Some(field.wrong(name, share)), 2));
            let gap = difference(field.difference(name, FORECAST).filter(|_| name != FORECAST), 2);
            [name.into()].into_iter().chain(wrong).chain([gap]).collect::<Vec<_>>()
        };
        let count = field.by_problem(FORECAST, None).len();
        let headers = ["Predictor".into()].into_iter().chain(SHARES.map(|it| it.to_string()));
        Some(table(
            format!(
                "Bounds provably wrong after each share of a solve's time: {role}, {count} problems."
            ),
            headers.chain(["Mean".into(), "Difference from forecast, in percentage points".into()]),
            1,
            field.ranking().into_iter().map(row),
        ))
    };
    Role::BOTH.into_iter().filter_map(of_role).collect()
}

pub fn choice_finding(rows: &[RaceRow]) -> Option<String> {
    let chosen = Field::of(rows, Role::Tuning, None)?.ranking()[0];
    let standing = if chosen == FORECAST { "the default" } else { "which is **not** the default" };
    let test = Field::of(rows, Role::HeldOut, None).and_then(|field| {
        let rival = field.ranking().into_iter().find(|&name| name != chosen)?;
        Some(format!(
            " On the held-out models it gets {} of the bounds wrong, in the mean over early and late \
             stops, against {} for the best other predictor, `{rival}`. The difference is {}.",
            percent(Some(field.wrong(chosen, None)), 2),
            percent(Some(field.wrong(rival, None)), 2),
            significance(field.difference(chosen, rival)?, 0.0)
        ))
    });
    Some(format!(
        "**Which predictor is best on the large-scale IPM?** The tuning sets choose `{chosen}`, {standing}.{}",
        test.unwrap_or_default()
    ))
}

fn bin_name(k: usize) -> String {
    BINS.get(k + 1).map_or("1".into(), |next| format!("{} to {next}", BINS[k]))
}

pub fn reliability(rows: &[BinRow]) -> String {
    let of_moment = |moment: Moment| {
        let bins = BINS.iter().enumerate().map(|(k, &from)| (bin_name(k), Some(from)));
        let lines = bins.chain([("all".into(), None)]).filter_map(|(name, bin)| {
            let both = Role::BOTH.map(|role| Reliability::of(rows, role, moment, bin));
            let cells = both.iter().map(Option::as_ref).flat_map(|found| {
                [
                    Cell::number(found.map(|it| it.count as f64), 0),
                    Cell::number(found.map(|it| 1.0 - it.expected), 5),
                    Cell::number(found.map(|it| 1.0 - it.wrong), 5),
                    percent(found.map(|it| it.degenerate), 0).into(),
                ]
            });
            let line: Vec<_> = [name.into()].into_iter().chain(cells).collect();
            both.iter().any(Option::is_some).then_some(line)
        });
        let columns = ["Mean confidence", "Share right", "Degenerate"];
        let headers =
            [&["Confidence", "Tuning: bounds"][..], &columns, &["Held out: bounds"], &columns];
        table(format!("{}.", moment.title()), headers.concat(), 1, lines)
    };
    Moment::ALL.map(of_moment).concat()
}

pub fn calibration_finding(rows: &[BinRow]) -> Option<String> {
    let of = |moment, bin| Reliability::of(rows, Role::HeldOut, moment, bin);
    let both = |it: &Reliability| {
        format!(
            "{} are wrong where the confidence implies {}",
            percent(Some(it.wrong), 3),
            percent(Some(it.expected), 3)
        )
    };
    let stop = both(&of(Moment::Stop, None)?);
    let early =
        of(Moment::Half, None).map(|it| format!(" Halfway through the IPM, {}.", both(&it)));
    let bins = (0..BINS.len()).filter_map(|k| Some((k, of(Moment::Stop, Some(BINS[k]))?)));
    let too_sure = bins.filter(|(_, it)| it.count >= MIN_VERDICTS && it.wrong > it.expected);
    let worst =
        too_sure.max_by(|a, b| (a.1.wrong * b.1.expected).total_cmp(&(b.1.wrong * a.1.expected)));
    let worst = worst.map(|(k, it)| {
        format!(
            " The finished prediction is most **overconfident** at a confidence of {}: {}.",
            bin_name(k),
            both(&it)
        )
    });
    Some(format!(
        "**Can the confidence be trusted?** Of the predictions on held-out models, {stop}.{}{}",
        early.unwrap_or_default(),
        worst.unwrap_or_default()
    ))
}
