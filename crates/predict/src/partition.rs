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

/// One [`Activity`] for each column of a standard form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    pub(crate) activities: Vec<Activity>,
}

impl Partition {
    pub(crate) fn undetermined(columns: usize) -> Self {
        Self { activities: vec![Activity::Undetermined; columns] }
    }

    pub(crate) fn decided(active: Vec<bool>) -> Self {
        let activity = |active| if active { Activity::Active } else { Activity::Inactive };
        Self { activities: active.into_iter().map(activity).collect() }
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
