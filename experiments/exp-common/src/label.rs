//! What an exact optimum says of a bound, against which predictions are judged.

use actipm_predict::Activity;

/// A distance or a multiplier is zero below this share of its size.
pub const ZERO: f64 = 1e-9;

/// The state of one bound at one optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// The optimum is off the bound.
    Off,
    /// The bound has a multiplier, so every optimum is on it.
    Binding,
    /// The optimum is on it with a zero multiplier. Another optimum may be off it.
    Degenerate,
}

impl Label {
    /// Whether the bound is active, if either answer can be proved wrong.
    pub fn proved(self) -> Option<bool> {
        (self != Self::Degenerate).then_some(self == Self::Binding)
    }

    /// Whether it proves `verdict` wrong.
    pub fn refutes(self, verdict: Activity) -> bool {
        matches!(
            (self, verdict),
            (Self::Off, Activity::Active) | (Self::Binding, Activity::Inactive)
        )
    }
}
