//! The report's tables of claims. A claim that is measured in several rows counts once.

use crate::claim::{Claim, Verdict};
use crate::{Cell, Table};

/// The section in which the paper states its main results.
const INTRODUCTION: &str = "1";

/// The rows of each claim.
fn grouped(rows: &[Claim]) -> impl Iterator<Item = &[Claim]> {
    rows.chunk_by(|_, next| next.repeats)
}

/// Of the measured claims: all, and those that agree in every row, in some, and in none.
fn counts(rows: &[Claim]) -> [usize; 4] {
    let mut counts = [0; 4];
    for claim in grouped(rows) {
        let has = |verdict| claim.iter().any(|row| row.verdict == verdict);
        match (has(Verdict::Agrees), has(Verdict::Higher) || has(Verdict::Lower)) {
            (true, false) => counts[1] += 1,
            (true, true) => counts[2] += 1,
            (false, true) => counts[3] += 1,
            (false, false) => continue,
        }
        counts[0] += 1;
    }
    counts
}

fn table<'a>(caption: &str, rows: impl IntoIterator<Item = &'a Claim>) -> String {
    let mut table =
        Table::new(caption, ["Section", "Claim", "Paper", "Ours", "Verdict"]).with_text_columns(5);
    for row in rows {
        let verdict = match row.verdict {
            Verdict::Agrees => "agrees".into(),
            Verdict::Higher => Cell::bold("ours is higher"),
            Verdict::Lower => Cell::bold("ours is lower"),
            Verdict::NotMeasured => "not measured".into(),
        };
        let claim = format!("{}{}", if row.repeats { "↳ " } else { "" }, row.claim);
        let cells = [&format!("§{}", row.section), &claim, &row.paper, &row.ours].map(Cell::from);
        table.push(cells.into_iter().chain([verdict]));
    }
    table.to_markdown()
}

/// The counts for each topic, then the claims that the paper leads with.
pub(super) fn summary(topics: &[(&str, Vec<Claim>)]) -> String {
    let rows: Vec<_> = topics.iter().flat_map(|topic| &topic.1).cloned().collect();
    let [all, agree, partly, differ] = counts(&rows);
    let caption = format!(
        "Of the {all} claims measured, our results agree with {agree}, agree in part with {partly}, \
         and differ from {differ}."
    );
    let mut tally = Table::new(caption, ["Topic", "Claims", "Agree", "In part", "Differ"]);
    for (topic, rows) in topics {
        tally.push([topic.to_string()].into_iter().chain(counts(rows).map(|n| n.to_string())));
    }
    let is_main = |claim: &&[Claim]| claim.iter().any(|row| row.section == INTRODUCTION);
    let main: Vec<_> = grouped(&rows).filter(is_main).flatten().collect();
    if main.is_empty() {
        return tally.to_markdown();
    }
    let caption = "The paper leads with these: perturbations predict the active set sooner, and save \
        simplex iterations. A row with ↳ tests the claim above it in another way.";
    format!("{}\n{}", tally.to_markdown(), table(caption, main))
}

/// Every row, under its topic.
pub(super) fn all(topics: &[(&str, Vec<Claim>)]) -> String {
    let section =
        |(topic, rows): &(_, Vec<_>)| format!("\n### Claims: {topic}\n\n{}", table("", rows));
    topics.iter().map(section).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::claim::{Stated, Unit};

    #[test]
    fn a_claim_counts_once_and_agrees_only_if_each_of_its_rows_does() {
        let row = |ours| Claim::new("1", "", Unit::Ratio, Stated::Over(0.5), ours);
        let claims = [[0.9, 0.8], [0.9, 0.1], [0.1, 0.9], [0.1, 0.2], [f64::NAN; 2]];
        let rows = claims.map(|[first, second]| [row(first), row(second).repeating()]);
        assert_eq!(counts(rows.as_flattened()), [4, 1, 2, 1]);
    }
}
