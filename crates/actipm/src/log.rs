//! The iteration log of the command, of Python and of C.

use std::time::Instant;

use crate::numbers::{brief, counted, rounded, scientific, shape};
use crate::{Activity, Event, PredictEvent, Progress, StartUse, Stepper};

/// The objective at the end of a run.
#[derive(Clone, Copy)]
pub enum Objective {
    None,
    Optimal(f64),
    LastIterate(f64),
}

impl Objective {
    pub fn new(optimal: Option<f64>, last_iterate: Option<f64>) -> Self {
        optimal.map(Self::Optimal).or(last_iterate.map(Self::LastIterate)).unwrap_or(Self::None)
    }
}

/// The last line of every log. A log that lacks it is of a run that was killed, or still goes on.
pub fn closing_line(status: &str, objective: Objective, seconds: f64) -> String {
    let status = status.replace('_', " ");
    let objective = match objective {
        Objective::None => "none".into(),
        Objective::Optimal(value) => rounded(value),
        Objective::LastIterate(value) => format!("none, last iterate {}", rounded(value)),
    };
    format!("Ended: {status}, objective {objective}, {seconds:.2}s")
}

#[derive(Clone, Copy)]
pub struct Log<'a> {
    pub started: Instant,
    pub is_quiet: bool,
    pub say: &'a (dyn Fn(&str) + Sync),
}

impl Log<'_> {
    pub fn line(&self, line: &str) {
        if !self.is_quiet {
            (self.say)(line);
        }
    }

    fn timed(&self, line: &str) {
        self.line(&format!("{line} {:>7.2}s", self.started.elapsed().as_secs_f64()));
    }

    pub fn event(&self, event: Event) {
        match event {
            Event::Presolved { rows, columns, nonzeros, .. } => {
                self.line(&format!("Presolved: {}", shape(rows, columns, nonzeros)));
            }
            Event::Analysed(factor) => self.line(&format!(
                "Factor: {} entries, {} flops",
                factor.entries,
                brief(factor.flops)
            )),
            Event::Iteration { progress, unsettled, .. } => {
                self.iteration(&progress, "Unsettled", unsettled)
            }
            Event::PaperIteration(stepper) => self.paper_iteration(stepper),
            Event::Pushed(pushes) => self.line(&format!(
                "Pushes: {} primal, {} dual, {}",
                pushes.primal,
                pushes.dual,
                counted(pushes.pivots, "pivot")
            )),
            Event::Simplex(count) => {
                self.line(&format!("Simplex: {}", counted(count, "iteration")))
            }
            Event::SimplexWon => self.line("The simplex method got there before the IPM"),
            Event::ActiveSet(count) => {
                self.line(&format!("Active-set method: {}", counted(count, "iteration")))
            }
            Event::FellBack(reason) => {
                self.line(&format!("The simplex method starts afresh: {reason}"))
            }
            Event::Auxiliary(name) => {
                self.line(&format!("No optimum in sight; solving for the {name}"))
            }
            Event::Started(StartUse::Basis) => self.line("The start's basis led to the optimum"),
            Event::Started(StartUse::ActiveSet) => {
                self.line("The start's active set led to the optimum")
            }
            Event::Started(StartUse::Point) => self.line("The IPM starts near the start's point"),
            Event::Started(StartUse::GivenUp) => {
                self.line("The start is of no use, so the solve starts cold")
            }
            Event::Exact => self.line("The answer is in doubt, and is checked in exact arithmetic"),
            Event::Round { rows, columns, violated, .. } => self.line(&format!(
                "Round on {} and {}: {violated} more wanted",
                counted(rows, "row"),
                counted(columns, "column")
            )),
            Event::WorkingSetGaveWay => self.line("The working set gives way to the whole model"),
            Event::Extended => {
                self.line("The answer is in doubt, and is checked in double-double arithmetic")
            }
            Event::Denoised(count) => self.line(&format!(
                "Solving without {} that may be rounding noise",
                counted(count, "tiny number")
            )),
            Event::Repaired => {
                self.line("Rounding may be what prevents an optimum; solving with that repaired")
            }
            Event::LastResort => self.line("All else has failed; HiGHS is the last resort"),
            _ => {}
        }
    }

    pub fn prediction(&self, event: PredictEvent) {
        match event {
            PredictEvent::Presolved(stepper) => {
                let a = stepper.model().matrix();
                self.line(&format!("Presolved: {}", shape(a.nrows(), a.ncols(), a.nnz())));
            }
            PredictEvent::Iteration { progress, undetermined, .. } => {
                self.iteration(&progress, "Undetermined", undetermined)
            }
            PredictEvent::PaperIteration(stepper) => self.paper_iteration(stepper),
            PredictEvent::InDoubt(reason) => {
                self.line(&format!(
                    "Asking the solver whether there is an optimum, since {reason}"
                ));
            }
            _ => {}
        }
    }

    /// The last column before the time is a `count` of bounds, under its `heading`.
    fn iteration(&self, progress: &Progress, heading: &str, count: usize) {
        let width = heading.len() + 1;
        if progress.iteration == 1 {
            self.line(&format!(
                "Iter  Primal objective    Dual objective  Primal inf  Dual inf        Mu  {heading}     Time",
            ));
        }
        self.timed(&format!(
            "{:>4} {:>17} {:>17} {:>11} {:>9} {:>9} {count:>width$}",
            progress.iteration,
            scientific(progress.primal_objective, 8),
            scientific(progress.dual_objective, 8),
            brief(progress.primal_residual),
            brief(progress.dual_residual),
            brief(progress.mu)
        ));
    }

    pub fn paper_iteration(&self, stepper: &Stepper) {
        let Some(iterate) = stepper.iterate().filter(|_| !self.is_quiet) else { return };
        if iterate.iteration == 0 {
            let a = stepper.form().matrix();
            self.line(&format!("Standard form: {}", shape(a.nrows(), a.ncols(), a.nnz())));
            self.line(
                "Iter        Mu  Residual    Lambda       Phi    Active  Inactive  Undetermined     Time",
            );
        }
        self.timed(&format!(
            "{:>4} {:>9} {:>9} {:>9} {:>9} {:>9} {:>9} {:>13}",
            iterate.iteration,
            brief(iterate.mu),
            brief(iterate.relative_residual),
            brief(iterate.lambda.max()),
            brief(iterate.phi.max()),
            stepper.count(Activity::Active),
            stepper.count(Activity::Inactive),
            stepper.count(Activity::Undetermined)
        ));
    }
}
