//! How the IPM is run, and what is changed after a run that fails.

use actipm_presolve::FarBounds;

use crate::{SimplexFirst, System};

/// Whether the IPM starts from what an earlier solve left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Begin {
    Warm,
    Cold,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    pub far: FarBounds,
    pub begin: Begin,
    pub system: System,
    pub simplex_first: SimplexFirst,
}

/// What a run that failed had made use of.
#[derive(Clone, Copy, Default)]
pub struct Failure {
    pub by_simplex: bool,
    pub was_warm: bool,
    pub was_thinned: bool,
}

impl Plan {
    /// The plan without what may have caused `failure`; `None` if nothing is left to change.
    pub fn next(self, failure: Failure) -> Option<Self> {
        let plan = Self { simplex_first: SimplexFirst::Never, ..self };
        match failure {
            Failure { by_simplex: true, .. } => Some(plan),
            Failure { was_warm: true, .. } => Some(Self { begin: Begin::Cold, ..plan }),
            // The prediction must not fail where the plain IPM would not.
            Failure { was_thinned: true, .. } => Some(Self { system: System::Whole, ..plan }),
            // Without an optimum while the far bounds are hidden, one of them may hold.
            _ => (self.far == FarBounds::Hidden).then_some(Self { far: FarBounds::Kept, ..plan }),
        }
    }
}
