//! Means over the problems of each set.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use actipm_metrics::mean;
use exp_common::{Set, rounded};

use crate::rows::{Against, Algorithm, Curve, Score, Sensitivity};

/// Groups of rows with one key, in the order of the keys.
fn groups<Row, Key: Ord>(rows: &[Row], key: impl Fn(&Row) -> Key) -> Vec<Vec<&Row>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    rows.iter().for_each(|row| groups.entry(key(row)).or_default().push(row));
    groups.into_values().collect()
}

fn average<Row>(group: &[&Row], value: impl Fn(&Row) -> f64) -> f64 {
    mean(group.iter().map(|row| value(row))).expect("a group has a row")
}

pub fn curves(scores: &[Score]) -> Vec<Curve> {
    let curve = |group: Vec<&Score>| {
        let Score { set, algorithm, reference, iteration, .. } = *group[0];
        Curve {
            set,
            algorithm,
            reference,
            iteration,
            false_ratio: rounded(average(&group, |row| row.false_ratio)),
            missed_ratio: rounded(average(&group, |row| row.missed_ratio)),
            correction_ratio: rounded(average(&group, |row| row.correction_ratio)),
            log10_residual: rounded(average(&group, |row| 10f64.powf(row.log10_residual)).log10()),
        }
    };
    let key = |row: &Score| (row.set, row.algorithm, row.reference, row.iteration);
    groups(scores, key).into_iter().map(curve).collect()
}

pub fn sensitivity(rows: &[Sensitivity]) -> Vec<Sensitivity> {
    let mean_row = |group: Vec<&Sensitivity>| Sensitivity {
        problem: None,
        false_ratio: rounded(average(&group, |row| row.false_ratio)),
        correction_ratio: rounded(average(&group, |row| row.correction_ratio)),
        ..*group[0]
    };
    // The bits of a float that is not negative sort as it does.
    let key = |row: &Sensitivity| (row.set, Reverse(row.lambda.to_bits()), row.iteration);
    groups(rows, key).into_iter().map(mean_row).collect()
}

/// The point of a curve at `iteration`.
pub fn point(curves: &[Curve], curve: (Set, Algorithm, Against), iteration: i32) -> Option<&Curve> {
    curves.iter().find(|c| (c.set, c.algorithm, c.reference) == curve && c.iteration == iteration)
}

/// A line for each set, at the iteration that the paper's text quotes.
pub fn summary(curves: &[Curve]) -> String {
    let line = |of_set: &[Curve]| {
        let set = of_set[0].set;
        let (iteration, when) =
            if set.is_random() { (12, "iteration 12") } else { (-5, "M − 5") };
        let ratio = |algorithm| point(of_set, (set, algorithm, Against::Ipm), iteration);
        Some(format!(
            "{set}: mean correction ratio at {when}, against the IPM's set: \
             {:.2} perturbed, {:.2} unperturbed.\n",
            ratio(Algorithm::Perturbed)?.correction_ratio,
            ratio(Algorithm::Unperturbed)?.correction_ratio
        ))
    };
    curves.chunk_by(|a, b| a.set == b.set).filter_map(line).collect()
}
