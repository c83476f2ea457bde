//! The work of a solve so far, from its events. It stands in for the report of a solve that is left behind.

use std::time::Duration;

use crate::{Differences, Event, PhaseTimes, Route, Statistics};

#[derive(Clone)]
pub struct Work {
    pub route: Route,
    pub statistics: Statistics,
    pub elapsed: Duration,
    pub differences: Option<Differences>,
    /// The phase that follows the last event.
    phase: fn(&mut PhaseTimes) -> &mut Duration,
}

impl Default for Work {
    fn default() -> Self {
        Self {
            route: Route::Presolve,
            statistics: Statistics::default(),
            elapsed: Duration::ZERO,
            differences: None,
            phase: |times| &mut times.presolve,
        }
    }
}

impl Work {
    /// Charges the current phase with the time until so much has `elapsed` in all.
    pub fn charge(&mut self, elapsed: Duration) {
        *(self.phase)(&mut self.statistics.times) += elapsed.saturating_sub(self.elapsed);
        self.elapsed = elapsed;
    }

    /// Counts in an `event`, at which so much time has `elapsed`.
    pub fn count(&mut self, event: Event, elapsed: Duration) {
        match event {
            Event::Pushed(_) | Event::ActiveSet(_) => self.phase = |times| &mut times.crossover,
            Event::Simplex(_) => self.phase = |times| &mut times.simplex,
            _ => {}
        }
        self.charge(elapsed);
        event.tally(&mut self.route, &mut self.statistics);
        match event {
            Event::Matched(found) => self.differences = Some(found.clone()),
            Event::Presolved { .. } | Event::Simplex(_) => self.phase = |times| &mut times.analysis,
            Event::Analysed(_) | Event::Iteration { .. } | Event::PaperIteration(_) => {
                self.phase = |times| &mut times.ipm;
            }
            Event::FellBack(_) | Event::LastResort => self.phase = |times| &mut times.simplex,
            _ => {}
        }
    }
}
