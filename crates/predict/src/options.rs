//! What to predict with, and when.

use actipm_ipm::{Iterate, Perturbation};
use actipm_lp::{Halt, Limits, Model, Strictness};

use crate::parameters::{CONVERGED_MU, PAPER_MU, PAPER_RESIDUAL};
use crate::{BEST_PERTURBATION, Error, PaperProcedure, PredictorKind, RankingKind};

/// When to stop the IPM.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Stop {
    /// For the large-scale IPM, once the prediction is clear. For the paper's, as
    /// [`Crossover`](Self::Crossover), but not while the relative residual is 10⁻² or more: on a
    /// badly scaled model μ can be small from the start.
    #[default]
    Near,
    /// Where the paper starts its crossover: at μ < 10⁻³ or a relative residual below 10⁻⁶.
    Crossover,
    /// After this many steps, or once converged.
    Iteration(usize),
    /// After the first step that takes μ below this.
    Mu(f64),
    /// At μ < 10⁻⁹, with a relative residual below 10⁻². For the large-scale IPM, at a relative gap
    /// and residuals of 10⁻⁸.
    Converged,
}

/// Why the IPM stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It took the steps asked for.
    Iteration,
    /// μ fell below the rule's value.
    Mu,
    /// The relative residual fell below 10⁻⁶.
    Residual,
    /// μ fell below 10⁻⁹, or no further step was possible at a relative residual below 10⁻⁸.
    Converged,
    /// Presolve, or the conversion to standard form, left nothing to iterate on.
    Settled,
    /// Few bounds were left undetermined, and fewer still were likely to be wrong.
    Clear,
    /// The large-scale IPM got no further, close to an optimum.
    Stalled,
    /// The IPM failed, and the bounds are those of an optimum that the solver found.
    Solved,
    /// The limits stopped it before its rule did: this is only the prediction so far.
    Halted(Halt),
}

/// Which interior point method predicts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ipm {
    /// The paper's if the options have perturbations, a predictor with a cut-off or another
    /// [`Stop`] than the default, and otherwise the large-scale one. For a QP, which the paper's
    /// does not take, only perturbations ask for it.
    #[default]
    Auto,
    /// Mehrotra's method on the presolved and scaled model. It has no perturbations.
    LargeScale,
    /// The paper's method on its standard form.
    Paper,
}

impl Stop {
    /// From this relative residual up, an iterate is far from an optimum whatever its μ.
    pub const FAR_RESIDUAL: f64 = 1e-2;

    pub(crate) fn reached(self, iterate: &Iterate) -> Option<Ending> {
        match self {
            Self::Iteration(last) if iterate.iteration >= last => Some(Ending::Iteration),
            // Predictors need a step to judge by.
            _ if iterate.iteration == 0 => None,
            Self::Near | Self::Iteration(_) | Self::Converged
                if iterate.relative_residual >= Self::FAR_RESIDUAL =>
            {
                None
            }
            Self::Near | Self::Crossover if iterate.mu < PAPER_MU => Some(Ending::Mu),
            Self::Near | Self::Crossover => {
                (iterate.relative_residual < PAPER_RESIDUAL).then_some(Ending::Residual)
            }
            Self::Mu(cap) => (iterate.mu < cap).then_some(Ending::Mu),
            Self::Iteration(_) | Self::Converged => {
                (iterate.mu < CONVERGED_MU).then_some(Ending::Converged)
            }
        }
    }
}

/// How to predict. The default is the predictor that the solver uses, on the large-scale IPM, and
/// follows the study between releases.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PredictOptions {
    /// The method. A [`Stepper`](crate::Stepper) always runs the paper's.
    pub ipm: Ipm,
    /// The test for an active bound.
    pub predictor: PredictorKind,
    /// λ and φ, and how they shrink.
    pub perturbation: Perturbation,
    /// C, for the predictors that have a cut-off.
    pub cutoff: f64,
    /// The order in which a ranked basis takes its columns.
    pub ranking: RankingKind,
    /// When to stop.
    pub stop: Stop,
    /// The deadline and interrupt flag, checked before each step.
    pub limits: Limits,
    /// Whether a missing optimum has to survive rounding in the data.
    pub strictness: Strictness,
}

impl Default for PredictOptions {
    fn default() -> Self {
        Self {
            ipm: Ipm::default(),
            predictor: PredictorKind::default(),
            perturbation: Perturbation::NONE,
            cutoff: PaperProcedure::CUTOFF,
            ranking: RankingKind::default(),
            stop: Stop::default(),
            limits: Limits::default(),
            strictness: Strictness::default(),
        }
    }
}

impl PredictOptions {
    /// The study's best for a ranked basis: the default, with small perturbations that shrink.
    pub fn for_crossover() -> Self {
        Self::default().with_perturbation(BEST_PERTURBATION)
    }

    /// Algorithm 6.1 with Procedure C.1, as published.
    pub fn paper() -> Self {
        Self::default()
            .with_predictor(PredictorKind::Paper)
            .with_perturbation(Perturbation::PAPER)
            .with_stop(Stop::Crossover)
    }

    /// Whether `actipm::predict` runs the large-scale IPM under these options.
    pub fn is_large_scale(&self) -> bool {
        match self.ipm {
            Ipm::LargeScale => true,
            Ipm::Paper => false,
            Ipm::Auto => {
                self.perturbation == Perturbation::NONE
                    && self.stop == Stop::default()
                    && !matches!(self.predictor, PredictorKind::Paper | PredictorKind::Cutoff)
            }
        }
    }

    /// These options with what [`Ipm::Auto`] means for `model`.
    #[must_use]
    pub fn for_model(&self, model: &Model) -> Self {
        let is_open = self.ipm == Ipm::Auto && self.perturbation == Perturbation::NONE;
        self.clone().with_ipm(if is_open && model.is_quadratic() {
            Ipm::LargeScale
        } else {
            self.ipm
        })
    }

    /// These options with this method.
    #[must_use]
    pub fn with_ipm(self, ipm: Ipm) -> Self {
        Self { ipm, ..self }
    }

    /// These options with this predictor.
    #[must_use]
    pub fn with_predictor(self, predictor: PredictorKind) -> Self {
        Self { predictor, ..self }
    }

    /// These options with these perturbations.
    #[must_use]
    pub fn with_perturbation(self, perturbation: Perturbation) -> Self {
        Self { perturbation, ..self }
    }

    /// These options with this cut-off.
    #[must_use]
    pub fn with_cutoff(self, cutoff: f64) -> Self {
        Self { cutoff, ..self }
    }

    /// These options with this ranking.
    #[must_use]
    pub fn with_ranking(self, ranking: RankingKind) -> Self {
        Self { ranking, ..self }
    }

    /// These options with this stopping rule.
    #[must_use]
    pub fn with_stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    /// These options with these limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// These options with this view of rounding in the data.
    #[must_use]
    pub fn with_strictness(self, strictness: Strictness) -> Self {
        Self { strictness, ..self }
    }

    /// An error that names the first option outside its range.
    pub fn validate(&self) -> Result<(), Error> {
        self.perturbation.validate().map_err(Error::of_ipm)?;
        if self.ipm == Ipm::LargeScale && self.perturbation != Perturbation::NONE {
            return Err(Error::Setting("only the paper's IPM predicts with perturbations".into()));
        }
        if let Stop::Mu(cap) = self.stop {
            Error::unless_positive("mu", cap)?;
        }
        Error::unless_positive("cutoff", self.cutoff)
    }
}
