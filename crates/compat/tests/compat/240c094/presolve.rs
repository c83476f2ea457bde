//! What `actipm-presolve` gained.

use actipm_lp::{ActiveSet, Model, Point};
use actipm_presolve::Prepared;

values! {
    Prepared::restore_active_set: fn(&Prepared, &Model, Point, &ActiveSet) -> (Point, ActiveSet);
}
