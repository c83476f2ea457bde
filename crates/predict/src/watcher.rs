//! A predictor along one run of either method.

use actipm_ipm::{Iterate, View};

use crate::indicators::Indicator;
use crate::{PaperProcedure, Partition, Predictor};

enum Test {
    Procedure(PaperProcedure),
    /// Calls every bound active or inactive at every step.
    Deciding(Box<dyn Indicator>, Partition),
}

/// One of the [predictors](crate::PredictorKind), watching a run.
pub struct Watcher(Test);

impl Watcher {
    pub(crate) fn procedure(procedure: PaperProcedure) -> Self {
        Self(Test::Procedure(procedure))
    }

    pub(crate) fn deciding(bounds: usize, indicator: impl Indicator + 'static) -> Self {
        Self(Test::Deciding(Box::new(indicator), Partition::undetermined(bounds)))
    }

    /// Takes in the next iterate. It is called once after every step, in order.
    pub fn watch(&mut self, view: &View) {
        match &mut self.0 {
            Test::Procedure(procedure) => procedure.watch(view),
            Test::Deciding(test, partition) => *partition = Partition::decided(test.active(view)),
        }
    }

    /// The prediction after the last iterate.
    pub fn partition(&self) -> &Partition {
        match &self.0 {
            Test::Procedure(procedure) => procedure.partition(),
            Test::Deciding(_, partition) => partition,
        }
    }
}

impl Predictor for Watcher {
    fn observe(&mut self, iterate: &Iterate) {
        self.watch(&iterate.view());
    }

    fn partition(&self) -> &Partition {
        self.partition()
    }
}
