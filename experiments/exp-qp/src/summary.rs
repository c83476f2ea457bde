//! Means over the problems, with their intervals, and the rows of the CSV files.

use actipm_metrics::{Bootstrap, Interval, Ratios, mean};
use exp_common::rounded;
use serde::Serialize;

use crate::fit::Iterate;
use crate::measure::{Finding, Measured, PERTURBATIONS, WINDOW};
use crate::suite::{Case, Part, Set};
use crate::trace::{Counted, Predictor};
use crate::verdicts::{Moment, Tally, Verdicts};

pub const BOOTSTRAP_SEED: u64 = 1;

type Ratio = fn(Ratios) -> f64;

/// Each of the paper's ratios, with its title.
pub const RATIOS: [(&str, Ratio); 3] = [
    ("False-prediction ratio", |it| it.false_ratio),
    ("Missed-prediction ratio", |it| it.missed_ratio),
    ("Correction ratio", |it| it.correction_ratio),
];

/// One predictor on the runs with one of [`PERTURBATIONS`], scored on one set.
#[derive(Clone, Copy)]
pub struct Arm {
    pub set: Set,
    pub predictor: Predictor,
    pub counted: Counted,
    pub run: usize,
}

impl Arm {
    /// Without perturbations, and over all bounds.
    pub fn plain(set: Set, predictor: Predictor) -> Self {
        Self { set, predictor, counted: Counted::All, run: 0 }
    }
}

pub struct Study(pub Vec<(Case, Finding)>);

#[derive(Serialize)]
pub struct CurveRow {
    set: Set,
    predictor: Predictor,
    bounds: Counted,
    perturbation: f64,
    iterations_before_last: usize,
    false_ratio: f64,
    missed_ratio: f64,
    correction_ratio: f64,
    correction_lower: f64,
    correction_upper: f64,
}

#[derive(Serialize)]
pub struct ProblemRow<'a> {
    set: Set,
    part: Part,
    problem: &'a str,
    ending: &'static str,
    bounds: Option<usize>,
    degenerate: Option<f64>,
    last_iteration: Option<usize>,
    predict_iterations: Option<usize>,
    predict_wrong: Option<f64>,
    predict_undetermined: Option<f64>,
    error: Option<String>,
}

impl Study {
    /// The problems that were measured, of those that are `wanted`.
    pub fn measured(&self, wanted: impl Fn(&Case) -> bool) -> Vec<(&Case, &Measured)> {
        let own = self.0.iter().filter(|it| wanted(&it.0));
        own.filter_map(
            |(case, it)| if let Finding::Measured(it) = it { Some((case, &**it)) } else { None },
        )
        .collect()
    }

    /// The sets that have results.
    pub fn sets(&self) -> Vec<Set> {
        Set::ALL.into_iter().filter(|&set| !self.measured(|it| it.set == set).is_empty()).collect()
    }

    fn each(&self, set: Set, value: impl Fn(&Measured) -> f64) -> Vec<f64> {
        self.measured(|it| it.set == set).iter().map(|it| value(it.1)).collect()
    }

    fn each_ratio(&self, arm: Arm, before: usize, ratio: Ratio) -> Vec<f64> {
        self.each(arm.set, |it| ratio(it.ratios(arm.run, arm.predictor, arm.counted, before)))
    }

    /// The mean of one ratio, so many iterations `before` the last.
    pub fn ratio(&self, arm: Arm, before: usize, ratio: Ratio) -> f64 {
        mean(self.each_ratio(arm, before, ratio)).unwrap_or(f64::NAN)
    }

    /// The mean correction ratio in the window, and how far it is above that of `other`.
    pub fn gain(&self, arm: Arm, other: Arm) -> Option<(f64, Interval)> {
        let [own, others] = [arm, other]
            .map(|arm| self.each(arm.set, |it| it.correction(arm.run, arm.predictor, arm.counted)));
        let pairs: Vec<_> = own.iter().copied().zip(others).collect();
        mean(own).zip(Bootstrap::new(BOOTSTRAP_SEED).paired_difference(&pairs))
    }

    /// The unperturbed runs of one part.
    pub fn runs(&self, part: Part) -> Vec<&[Iterate]> {
        self.measured(|it| it.part == part).iter().map(|it| &it.1.traces[0].iterates[..]).collect()
    }

    /// The predictions of one part.
    pub fn verdicts(&self, part: Part, moment: Moment) -> Vec<&Verdicts> {
        let all = self.measured(|it| it.part == part).into_iter();
        all.filter_map(|it| Some(&it.1.verdicts.as_ref().ok()?[moment as usize])).collect()
    }

    /// Their verdicts in one bin, unless there are none.
    pub fn bin(&self, part: Part, moment: Moment, bin: usize) -> Option<Tally> {
        let sum: Tally = self.verdicts(part, moment).iter().map(|it| it.bins[bin]).sum();
        (sum.count > 0).then_some(sum)
    }

    fn curve_row(&self, arm: Arm, before: usize) -> Option<CurveRow> {
        let [false_ratio, missed_ratio, _] =
            RATIOS.map(|it| rounded(self.ratio(arm, before, it.1)));
        let sample = self.each_ratio(arm, before, |it| it.correction_ratio);
        let found =
            Bootstrap::new(BOOTSTRAP_SEED).interval(&sample, |it| mean(it.iter().copied()))?;
        Some(CurveRow {
            set: arm.set,
            predictor: arm.predictor,
            bounds: arm.counted,
            perturbation: PERTURBATIONS[arm.run],
            iterations_before_last: before,
            false_ratio,
            missed_ratio,
            correction_ratio: rounded(found.estimate),
            correction_lower: rounded(found.lower),
            correction_upper: rounded(found.upper),
        })
    }

    pub fn curve_rows(&self) -> Vec<CurveRow> {
        let mut rows = Vec::new();
        for (set, predictor) in
            self.sets().into_iter().flat_map(|set| Predictor::ALL.map(|it| (set, it)))
        {
            for (run, counted) in
                (0..PERTURBATIONS.len()).flat_map(|run| Counted::BOTH.map(|it| (run, it)))
            {
                let arm = Arm { set, predictor, counted, run };
                rows.extend((0..WINDOW).rev().filter_map(|before| self.curve_row(arm, before)));
            }
        }
        rows
    }

    pub fn problem_rows(&self) -> impl Iterator<Item = ProblemRow<'_>> {
        self.0.iter().map(|(case, finding)| {
            let (ending, found, error) = match finding {
                Finding::Measured(it) => {
                    let ending = if it.has_converged() { "converged" } else { "not-converged" };
                    (ending, Some(it), it.verdicts.as_ref().err().map(ToString::to_string))
                }
                Finding::TooLarge => ("too-large", None, None),
                Finding::NoBounds => ("no-bounds", None, None),
                Finding::Failed(error) => ("failed", None, Some(error.clone())),
            };
            let stop =
                found.and_then(|it| it.verdicts.as_ref().ok()).map(|it| &it[Moment::Stop as usize]);
            ProblemRow {
                set: case.set,
                part: case.part,
                problem: &case.name,
                ending,
                bounds: found.map(|it| it.bounds),
                degenerate: found.map(|it| rounded(it.degenerate)),
                last_iteration: found.map(|it| it.last),
                predict_iterations: stop.map(|it| it.iteration),
                predict_wrong: stop.map(|it| rounded(it.total().wrong)),
                predict_undetermined: stop.map(|it| rounded(it.undetermined)),
                error,
            }
        })
    }
}
