//! The predictors by name.

use std::fmt;
use std::str::FromStr;

use actipm_ipm::{Iterate, View};
use actipm_lp::StandardForm;

use crate::identification::Identification;
use crate::indicators::{Pointwise, Tapia};
use crate::trend::Trend;
use crate::{PaperProcedure, Predictor, Watcher};

/// Every predictor. None needs a factorisation beyond those of the steps it has seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PredictorKind {
    /// Procedure C.1 of Cartis and Yan: xᵢ < C and sᵢ > C at two steps in a row.
    Paper,
    /// xᵢ < C.
    Cutoff,
    /// xᵢ < sᵢ (Mehrotra and Ye).
    XBelowS,
    /// The Tapia indicators (El-Bakry, Tapia and Zhang): taken in full, the last Newton step
    /// multiplies xᵢ by less than it multiplies sᵢ.
    Tapia,
    /// xᵢ < √(r + w), where r + w is the error bound of the paper's appendix A.
    Identification,
    /// xᵢ/sᵢ has fallen, since the start and lately: see [`Trend`].
    #[default]
    Trend,
    /// Every bound is active: the floor that a predictor has to beat.
    AllActive,
}

impl PredictorKind {
    /// All of them.
    pub const ALL: &[Self] = &[
        Self::Paper,
        Self::Cutoff,
        Self::XBelowS,
        Self::Tapia,
        Self::Identification,
        Self::Trend,
        Self::AllActive,
    ];

    /// Its name on the command line and in result files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Cutoff => "cutoff",
            Self::XBelowS => "x-below-s",
            Self::Tapia => "tapia",
            Self::Identification => "identification",
            Self::Trend => "trend",
            Self::AllActive => "all-active",
        }
    }

    /// Its test for an active bound, in a few words.
    pub const fn description(self) -> &'static str {
        match self {
            Self::Paper => "x < C and s > C at two steps in a row (Cartis and Yan)",
            Self::Cutoff => "x < C",
            Self::XBelowS => "x < s (Mehrotra and Ye)",
            Self::Tapia => {
                "the last Newton step shrinks x by more than s (El-Bakry, Tapia and Zhang)"
            }
            Self::Identification => "x < √(r + w), the root of the paper's error bound",
            Self::Trend => "x/s has fallen, since the start and lately",
            Self::AllActive => "always: the floor",
        }
    }

    /// A predictor for a run on `form` from `start`. Every bound is undetermined until it has
    /// observed a step. Only `Paper` and `Cutoff` use the `cutoff` C.
    pub fn build(self, form: &StandardForm, start: &Iterate, cutoff: f64) -> Box<dyn Predictor> {
        Box::new(self.watcher(&start.view(), Some(form), cutoff))
    }

    /// As [`Self::build`], for either method. The paper's has a standard `form` to give.
    pub fn watcher(self, start: &View, form: Option<&StandardForm>, cutoff: f64) -> Watcher {
        let n = start.distances.len();
        match self {
            Self::Paper => Watcher::procedure(PaperProcedure::new(n, cutoff)),
            Self::Cutoff => Watcher::deciding(n, Pointwise(move |x, _| x < cutoff)),
            Self::XBelowS => Watcher::deciding(n, Pointwise(|x, s| x < s)),
            Self::Tapia => Watcher::deciding(n, Tapia::new(start)),
            Self::Identification => Watcher::deciding(n, Identification(form.cloned())),
            Self::Trend => Trend::PREDICTION.watcher(start),
            Self::AllActive => Watcher::deciding(n, Pointwise(|_, _| true)),
        }
    }
}

impl fmt::Display for PredictorKind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// A name that no predictor has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no predictor {0:?}; choose from {names}", names = names())]
pub struct UnknownPredictor(String);

fn names() -> String {
    PredictorKind::ALL.iter().map(|kind| kind.name()).collect::<Vec<_>>().join(", ")
}

impl FromStr for PredictorKind {
    type Err = UnknownPredictor;

    fn from_str(name: &str) -> Result<Self, UnknownPredictor> {
        let found = Self::ALL.iter().find(|kind| kind.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownPredictor(name.into()))
    }
}
