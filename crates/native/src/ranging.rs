//! HiGHS's own ranging, as a reference for ours.

use std::ptr::null_mut;

use actipm_lp::Bounds;
use highs_sys::Highs_getRanging;

use crate::instance::checked;
use crate::{Highs, HighsError};

impl Highs {
    /// At the optimal basis of the last run: the range of each column's cost, and that of each
    /// row's activity, over which the basis stays the same. A model that had to be scaled has none.
    pub fn ranging(&mut self) -> Result<[Vec<Bounds>; 2], HighsError> {
        if self.scaling.is_some() {
            return Err(HighsError::Call("range a model in its own units"));
        }
        let (m, n) = self.shape();
        let [mut cost_up, mut cost_down, mut row_up, mut row_down] =
            [n, n, m, m].map(|length| vec![0.0; length]);
        let (no_reals, no_indices) = (null_mut(), null_mut());
        // SAFETY: HiGHS writes n values to each array of the columns and m to each of the rows, and
        // skips null arrays.
        #[rustfmt::skip]
        let status = unsafe {
            Highs_getRanging(
                self.pointer(),
                cost_up.as_mut_ptr(), no_reals, no_indices, no_indices,
                cost_down.as_mut_ptr(), no_reals, no_indices, no_indices,
                no_reals, no_reals, no_indices, no_indices,
                no_reals, no_reals, no_indices, no_indices,
                row_up.as_mut_ptr(), no_reals, no_indices, no_indices,
                row_down.as_mut_ptr(), no_reals, no_indices, no_indices,
            )
        };
        checked(status, "range the solution")?;
        Ok([(cost_down, cost_up), (row_down, row_up)].map(|(down, up)| {
            down.into_iter().zip(up).map(|(down, up)| Bounds::new(down, up)).collect()
        }))
    }
}
