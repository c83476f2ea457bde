//! The best method against the paper's, in one number a set and measure.

use exp_common::{Set, rounded};
use serde::Serialize;

use crate::compare::{Accuracy, Pivots, plain};
use crate::methods::Method;
use crate::rows::Sample;

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
enum Measure {
    CorrectionRatio,
    SimplexIterations,
}

/// Two plain means, over the problems that have a result for both methods.
#[derive(Serialize)]
pub struct SummaryRow {
    set: Set,
    measure: Measure,
    paper: f64,
    best: f64,
}

pub fn rows(sample: &Sample) -> impl Iterator<Item = SummaryRow> + use<> {
    let row = |measure, [paper, best]: [Option<f64>; 2]| {
        Some(SummaryRow { set: sample.set, measure, paper: rounded(paper?), best: rounded(best?) })
    };
    let correction = |m: Method| Some(Accuracy::of(&sample.scores(m.rule, m.guess))?.correction);
    let pivots = Pivots::new(sample, Method::PAPER.crossover(), Method::best().crossover());
    [
        row(Measure::CorrectionRatio, [Method::PAPER, Method::best()].map(correction)),
        row(Measure::SimplexIterations, [plain(&pivots.first), plain(&pivots.second)]),
    ]
    .into_iter()
    .flatten()
}

impl SummaryRow {
    pub fn sentence(&self) -> String {
        let Self { set, measure, paper, best } = self;
        match measure {
            Measure::CorrectionRatio => {
                format!("{set}: correction ratio at M − 5 {best:.3}, the paper's {paper:.3}\n")
            }
            Measure::SimplexIterations => {
                format!("{set}: dual simplex iterations at K {best:.1}, the paper's {paper:.1}\n")
            }
        }
    }
}
