//! The paper's Procedure C.1.

use actipm_ipm::{Iterate, View};

use crate::parameters::FIRST_TESTED;
use crate::{Activity, Partition, Predictor};

/// Calls an index active once xᵢ < C and sᵢ > C has held at two steps in a row.
#[derive(Clone, Debug)]
pub struct PaperProcedure {
    cutoff: f64,
    held: Vec<bool>,
    partition: Partition,
}

impl PaperProcedure {
    /// The paper's C.
    pub const CUTOFF: f64 = 1e-5;

    /// All `columns` indices start undetermined.
    pub fn new(columns: usize, cutoff: f64) -> Self {
        Self { cutoff, held: vec![false; columns], partition: Partition::undetermined(columns) }
    }

    pub(crate) fn watch(&mut self, view: &View) {
        if view.iteration < FIRST_TESTED {
            return;
        }
        let tests = view
            .distances
            .iter()
            .zip(view.multipliers)
            .map(|(&x, &s)| x < self.cutoff && s > self.cutoff);
        for ((activity, held), holds) in
            self.partition.activities.iter_mut().zip(&mut self.held).zip(tests)
        {
            if view.iteration > FIRST_TESTED {
                *activity = match (*activity, holds) {
                    (Activity::Undetermined, true) if *held => Activity::Active,
                    (Activity::Undetermined, _) => Activity::Inactive,
                    (Activity::Active, false) | (Activity::Inactive, true) => {
                        Activity::Undetermined
                    }
                    (unchanged, _) => unchanged,
                };
            }
            *held = holds;
        }
    }
}

impl Predictor for PaperProcedure {
    fn observe(&mut self, iterate: &Iterate) {
        self.watch(&iterate.view());
    }

    fn partition(&self) -> &Partition {
        &self.partition
    }
}
