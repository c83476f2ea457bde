//! A prediction for every variable.

/// What is predicted of one bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Activity {
    /// It holds with equality at the optimum.
    Active,
    /// It does not.
    Inactive,
    /// The predictor does not say yet.
    Undetermined,
}

impl Activity {
    pub(crate) fn of(is_active: bool) -> Self {
        if is_active { Self::Active } else { Self::Inactive }
    }
}

/// One [`Activity`] for each bound that an IPM sees: for the paper's, each column of its form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    pub(crate) activities: Vec<Activity>,
}

impl Partition {
    pub(crate) fn undetermined(columns: usize) -> Self {
        Self { activities: vec![Activity::Undetermined; columns] }
    }

    pub(crate) fn decided(active: Vec<bool>) -> Self {
        Self { activities: active.into_iter().map(Activity::of).collect() }
    }

    /// The prediction for each column.
    pub fn activities(&self) -> &[Activity] {
        &self.activities
    }

    /// For each column, whether it is predicted active.
    pub fn active(&self) -> Vec<bool> {
        self.activities.iter().map(|&activity| activity == Activity::Active).collect()
    }
}
