//! Scores by which a starting basis takes its columns.

use actipm_ipm::{Iterate, View};
use actipm_lp::{DVector, StandardForm};

use crate::trend::{Scorer, Trend, log_ratios};

/// What a [`Ranking`] scores a column by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RankingKind {
    /// p/q, which is x/s without perturbations.
    Ratio,
    /// How far p/q has risen: see [`Trend`].
    #[default]
    Trend,
}

impl RankingKind {
    /// All of them.
    pub const ALL: &[Self] = &[Self::Ratio, Self::Trend];

    /// Its name in result files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ratio => "ratio",
            Self::Trend => "trend",
        }
    }

    /// A ranking for a run on `form` from `start`.
    pub fn build(self, form: &StandardForm, start: &Iterate) -> Ranking {
        debug_assert_eq!(form.column_count(), start.x.len());
        self.ranking(&start.view())
    }

    /// As [`Self::build`], for either method.
    pub fn ranking(self, start: &View) -> Ranking {
        match self {
            Self::Ratio => Ranking { tracker: None, scores: log_ratios(start) },
            Self::Trend => Trend::RANKING.ranking_from(start),
        }
    }
}

/// Watches the iterates of one run, and scores the columns: the higher, the likelier basic.
///
/// The ranked basis is `ranked_basis(a, &by_decreasing(ranking.scores()), Ranking::TOLERANCE)`,
/// with the functions of `actipm-crossover`.
pub struct Ranking {
    pub(crate) tracker: Option<Scorer>,
    pub(crate) scores: DVector<f64>,
}

impl Ranking {
    /// The relative pivot below which the ranked basis takes a column as dependent.
    pub const TOLERANCE: f64 = 1e-3;

    /// Takes in the next iterate. It is called once after every step, in order.
    pub fn observe(&mut self, iterate: &Iterate) {
        self.watch(&iterate.view());
    }

    /// As [`Self::observe`], for either method.
    pub fn watch(&mut self, view: &View) {
        self.scores = match &mut self.tracker {
            Some(tracker) => tracker.scores(view),
            None => log_ratios(view),
        };
    }

    /// One score a column, after the last iterate observed.
    pub fn scores(&self) -> &[f64] {
        self.scores.as_slice()
    }
}
