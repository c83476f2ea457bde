//! How a predictor from outside this crate makes its partition.

use crate::{Activity, Partition};

impl FromIterator<Activity> for Partition {
    fn from_iter<All: IntoIterator<Item = Activity>>(activities: All) -> Self {
        Self { activities: activities.into_iter().collect() }
    }
}
