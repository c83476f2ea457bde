//! What a solve says as it goes.

use actipm_crossover::Pushes;
use actipm_ipm::{FactorSize, Progress};
use actipm_lp::Differences;
use actipm_predict::Stepper;

use crate::{Fallback, Route, StartUse, Statistics};

/// Something for a log.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum SolveEvent<'a> {
    /// The start was matched to the model by name.
    Matched(&'a Differences),
    /// The start is used in this way, or is given up.
    Started(StartUse),
    /// Presolve left a model of this size.
    #[non_exhaustive]
    Presolved {
        /// Its rows.
        rows: usize,
        /// Its columns.
        columns: usize,
        /// Its nonzeros.
        nonzeros: usize,
    },
    /// The symbolic analysis is done.
    Analysed(FactorSize),
    /// The large-scale IPM took a step.
    #[non_exhaustive]
    Iteration {
        /// Its measures, with the objectives in the model's own sense.
        progress: Progress,
        /// The bounds whose prediction has not settled.
        unsettled: usize,
    },
    /// The paper's IPM is at its starting point, or took a step.
    PaperIteration(&'a Stepper),
    /// The push phases are done.
    Pushed(Pushes),
    /// A run of the simplex method took this many iterations.
    Simplex(usize),
    /// The simplex method has answered in the IPM's place.
    SimplexWon,
    /// The IPM found no optimum, and turns to the auxiliary LP of this name for a proof. The
    /// objectives of the iterations that follow are that LP's.
    Auxiliary(&'a str),
    /// The IPM's point will not be used. [`FellBack`](Self::FellBack) follows.
    Abandoned(&'a Fallback),
    /// The simplex method starts afresh, for this reason.
    FellBack(&'a str),
    /// The answer is in doubt, and is worked out again in exact arithmetic.
    Exact,
    /// So many numbers look like rounding noise, and the model is solved with zeros in their place.
    Denoised(usize),
    /// Rounding in the data may be all that prevents an optimum, and the model is solved with that repaired.
    Repaired,
    /// All of our own methods have failed, and HiGHS is called.
    LastResort,
    /// The active-set method took this many iterations on a quadratic program.
    ActiveSet(usize),
    /// The answer to a quadratic program is in doubt, and is worked out again in double-double arithmetic.
    Extended,
    /// The working-set route has solved a smaller model, and checked the rest. The events since the last round
    /// are that model's.
    #[non_exhaustive]
    Round {
        /// Its rows.
        rows: usize,
        /// Its columns.
        columns: usize,
        /// How many of the rows left out are violated, or of the columns left out would improve it.
        violated: usize,
    },
    /// The working-set route has the answer.
    WorkingSetWon,
    /// The working-set route gives way, and the whole model is solved from its last point.
    WorkingSetGaveWay,
}

impl SolveEvent<'_> {
    /// Counts this event in. A report's route and counts are made so, and a caller that has to
    /// leave a solve behind can make them too.
    pub fn tally(self, route: &mut Route, statistics: &mut Statistics) {
        match self {
            Self::Analysed(factor) => {
                *route = Route::Ipm;
                statistics.factor.get_or_insert(factor);
            }
            Self::Iteration { progress, .. } => {
                statistics.ipm_iterations += 1;
                statistics.thinned_iterations += usize::from(progress.is_thinned);
            }
            Self::PaperIteration(stepper) => {
                if let Some(iterate) = stepper.iterate() {
                    (*route, statistics.ipm_iterations) = (Route::Ipm, iterate.iteration);
                }
            }
            Self::Started(used) => {
                statistics.start = Some(used);
                if matches!(used, StartUse::Basis | StartUse::ActiveSet) {
                    *route = Route::WarmStart;
                }
            }
            Self::Pushed(pushes) => statistics.pushes += pushes,
            Self::Simplex(iterations) => statistics.simplex_iterations += iterations,
            Self::ActiveSet(iterations) => statistics.active_set_iterations += iterations,
            Self::SimplexWon => *route = Route::Simplex,
            Self::Round { .. } => statistics.working_set_rounds += 1,
            Self::WorkingSetWon => *route = Route::WorkingSet,
            Self::WorkingSetGaveWay => (*route, statistics.factor) = (Route::Presolve, None),
            Self::FellBack(_) => *route = Route::Fallback,
            Self::LastResort => statistics.last_resorts += 1,
            Self::Matched(_)
            | Self::Denoised(_)
            | Self::Repaired
            | Self::Presolved { .. }
            | Self::Auxiliary(_)
            | Self::Abandoned(_)
            | Self::Extended
            | Self::Exact => {}
        }
    }
}
