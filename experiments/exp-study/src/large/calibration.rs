//! Verdicts counted by their confidence.

use actipm_predict::Activity;
use exp_common::label::Label;
use serde::Serialize;

use crate::suite::{Case, Role, Source};

/// The least confidence of each bin. The last holds the verdicts that claim to be certain.
pub const BINS: [f64; 10] = [0.5, 0.6, 0.7, 0.8, 0.9, 0.97, 0.99, 0.999, 0.9999, 1.0];

/// Which verdicts are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Moment {
    /// Those given at the default stop.
    Stop,
    /// The likelier answers for the kept bounds that are undetermined there.
    Undetermined,
    /// Those given after half of the solve's IPM iterations.
    Half,
    /// Those given after a quarter of them.
    Quarter,
}

impl Moment {
    pub const ALL: [Self; 4] = [Self::Stop, Self::Undetermined, Self::Half, Self::Quarter];

    pub fn title(self) -> &'static str {
        match self {
            Self::Stop => "Verdicts at the default stop",
            Self::Undetermined => "Undetermined at the default stop",
            Self::Half => "Verdicts after half of the iterations",
            Self::Quarter => "Verdicts after a quarter of them",
        }
    }
}

/// The verdicts of one problem and moment in one bin.
#[derive(Serialize)]
pub struct BinRow {
    set: Source,
    role: Role,
    problem: String,
    /// All the problem's bounds.
    bounds: usize,
    moment: Moment,
    confidence_from: f64,
    degenerate: usize,
    labelled: usize,
    /// Of the labelled ones, those that are wrong, and the sum of 1 − confidence.
    wrong: usize,
    expected_wrong: f64,
}

/// Counts `verdicts`, each with its confidence and label, for a problem of so many `bounds`.
pub fn count(
    case: &Case,
    bounds: usize,
    moment: Moment,
    verdicts: impl Iterator<Item = (Activity, f64, Label)>,
) -> Vec<BinRow> {
    let mut rows = BINS.map(|confidence_from| BinRow {
        set: case.source,
        role: case.role,
        problem: case.problem.name.clone(),
        bounds,
        moment,
        confidence_from,
        degenerate: 0,
        labelled: 0,
        wrong: 0,
        expected_wrong: 0.0,
    });
    for (verdict, confidence, label) in verdicts {
        let row = &mut rows[BINS.iter().rposition(|&from| from <= confidence).unwrap_or(0)];
        if label == Label::Degenerate {
            row.degenerate += 1;
        } else {
            row.labelled += 1;
            row.wrong += usize::from(label.refutes(verdict));
            row.expected_wrong += 1.0 - confidence;
        }
    }
    rows.into_iter().filter(|row| row.degenerate + row.labelled > 0).collect()
}

/// Some verdicts of many problems, each of which weighs the same.
pub struct Reliability {
    /// The labelled verdicts, unweighted.
    pub count: usize,
    /// The share of the verdicts that have no label.
    pub degenerate: f64,
    /// Of the others, the share that should be wrong by their confidence, and the share that is.
    pub expected: f64,
    pub wrong: f64,
}

impl Reliability {
    /// Of one `bin`, or of all; `None` without a labelled verdict.
    pub fn of(rows: &[BinRow], role: Role, moment: Moment, bin: Option<f64>) -> Option<Self> {
        let own = rows.iter().filter(|row| {
            (row.role, row.moment) == (role, moment)
                && bin.is_none_or(|it| it == row.confidence_from)
        });
        let sum = |part: fn(&BinRow) -> f64| -> f64 {
            own.clone().map(|row| part(row) / row.bounds as f64).sum()
        };
        let (labelled, degenerate) = (sum(|it| it.labelled as f64), sum(|it| it.degenerate as f64));
        (labelled > 0.0).then(|| Self {
            count: own.clone().map(|row| row.labelled).sum(),
            degenerate: degenerate / (degenerate + labelled),
            expected: sum(|row| row.expected_wrong) / labelled,
            wrong: sum(|row| row.wrong as f64) / labelled,
        })
    }
}

#[cfg(test)]
mod tests {
    use exp_common::{Problem, Set};

    use super::*;

    #[test]
    fn problems_weigh_the_same_and_degenerate_bounds_are_set_aside() {
        let problem = Problem::random(Set::Ts1, 1, 1).remove(0);
        let case = Case { source: Source::User, role: Role::HeldOut, problem };
        let rows = |labels: &[Label]| {
            let verdicts = labels.iter().map(|&label| (Activity::Active, 0.75, label));
            count(&case, labels.len(), Moment::Stop, verdicts)
        };
        let mut all = rows(&[Label::Off, Label::Degenerate]);
        all.extend(rows(&[Label::Binding; 64]));
        let of = |bin| Reliability::of(&all, Role::HeldOut, Moment::Stop, Some(bin));
        let found = of(0.7).unwrap();
        assert_eq!((found.count, found.degenerate), (65, 0.25));
        assert_eq!((found.expected, found.wrong), (0.25, 1.0 / 3.0));
        assert!(of(0.8).is_none());
    }
}
