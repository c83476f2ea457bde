//! The arguments that say how to predict. They mean what the command's flags do.

use actipm::command::{Parameters, PredictMethod};
use actipm::{Error, Model, PredictOptions, PredictorKind};
use pyo3::prelude::*;

use crate::{raised, strictness, value_error};

#[derive(FromPyObject)]
pub struct Rule {
    method: Option<String>,
    predictor: Option<String>,
    lambda_: Option<f64>,
    phi: Option<f64>,
    eta: Option<f64>,
    zeta: Option<f64>,
    cutoff: Option<f64>,
    iteration: Option<usize>,
    mu: Option<f64>,
    strict: bool,
}

/// A message of the command's, with keywords in place of its flags.
fn for_python(message: &str) -> String {
    message.replace("--method large-scale", "method=\"large-scale\"").replace("--", "")
}

impl Rule {
    fn method(&self) -> PyResult<Option<PredictMethod>> {
        match self.method.as_deref() {
            None => Ok(None),
            Some("best") => Ok(Some(PredictMethod::Best)),
            Some("large-scale") => Ok(Some(PredictMethod::LargeScale)),
            Some("paper") => Ok(Some(PredictMethod::Paper)),
            Some(other) => Err(value_error(format!(
                "method is {other:?}, but must be \"best\", \"large-scale\" or \"paper\""
            ))),
        }
    }

    /// Whether the caller said when to stop.
    pub fn has_stop(&self) -> bool {
        self.iteration.is_some() || self.mu.is_some()
    }

    /// The options for `model`, and a warning for each argument that does nothing under them.
    pub fn options(&self, model: &Model) -> PyResult<(PredictOptions, Vec<String>)> {
        let &Self { lambda_: lambda, phi, eta, zeta, cutoff, iteration, mu, .. } = self;
        let predictor = self.predictor.as_deref().map(str::parse::<PredictorKind>);
        let predictor = predictor.transpose().map_err(value_error)?;
        let parameters = Parameters { predictor, lambda, phi, eta, zeta, cutoff, iteration, mu };
        let method = PredictMethod::chosen(self.method()?, &parameters);
        let mut options = method.options(&parameters).with_strictness(strictness(self.strict));
        options.validate().map_err(raised)?;
        let warnings = parameters.idle(&options).iter().map(|it| for_python(it)).collect();
        if model.is_quadratic() {
            let refused = |error: Error| value_error(for_python(&error.to_string()));
            options = method.for_qp(options).map_err(refused)?;
        }
        Ok((options, warnings))
    }
}
