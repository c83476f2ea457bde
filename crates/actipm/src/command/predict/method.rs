//! From a method's name and the paper's parameters to options, for the command and for Python.

use crate::command::arguments::{Parameters, sizes};
use crate::{Error, Ipm, Perturbation, PredictOptions, PredictorKind};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Method {
    /// The solver's own predictor and IPM; any of the paper's parameters but --predictor and
    /// --cutoff brings in the paper's IPM
    #[value(alias = "default")]
    Best,
    /// As best, and stays on that IPM with --iteration and --mu too
    LargeScale,
    /// Algorithm 6.1 with Procedure C.1, as published
    Paper,
}

impl Method {
    /// The method given, or else the one that suits the predictor.
    pub fn chosen(given: Option<Self>, parameters: &Parameters) -> Self {
        // A cut-off sees next to nothing without the paper's perturbations.
        given.unwrap_or(match parameters.predictor {
            Some(PredictorKind::Paper | PredictorKind::Cutoff) => Self::Paper,
            _ => Self::Best,
        })
    }

    /// The method's options, with the `parameters` given in place of its own values.
    pub fn options(self, parameters: &Parameters) -> PredictOptions {
        parameters.applied_to(match self {
            Self::Best if parameters.needs_the_papers_ipm() => {
                PredictOptions::default().with_ipm(Ipm::Paper)
            }
            Self::Best => PredictOptions::default(),
            Self::LargeScale => PredictOptions::default().with_ipm(Ipm::LargeScale),
            Self::Paper => PredictOptions::paper(),
        })
    }

    /// `options` for a QP, which only the solver's IPM takes.
    pub fn for_qp(self, options: PredictOptions) -> Result<PredictOptions, Error> {
        if sizes(options.perturbation) != Some((0.0, 0.0)) || matches!(self, Self::Paper) {
            return Err(Error::Setting(
                "the paper's IPM and its perturbations are for linear programs, and the objective is quadratic; use --method large-scale, without perturbations".into(),
            ));
        }
        Ok(options.with_ipm(Ipm::LargeScale).with_perturbation(Perturbation::NONE))
    }
}
