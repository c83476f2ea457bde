//! Either IPM, one step at a time, with one entry of x and s for each bound that it works on.

use std::collections::HashSet;

use actipm::{
    Activity, ActualSet, BoundKind, Error, LargeScaleStepper, Limits, Model, Origin,
    PredictOptions, Prediction, Reference, Side, Stepper, Variable,
};

pub enum Stepping {
    Paper(Box<Stepper>),
    LargeScale(Box<LargeScaleStepper>),
}

/// A copy of an iterate.
pub struct Iterate {
    pub number: usize,
    pub mu: f64,
    pub residual: f64,
    /// x, y, s, λ and φ.
    pub vectors: [Vec<f64>; 5],
    pub activities: Vec<Activity>,
}

impl Stepping {
    pub fn new(model: Model, options: &PredictOptions) -> Result<Self, Error> {
        Ok(match options.is_large_scale() {
            true => Self::LargeScale(Box::new(LargeScaleStepper::new(model, options)?)),
            false => Self::Paper(Box::new(Stepper::new(&model, options)?)),
        })
    }

    /// The steps taken; `None` if there is nothing to iterate on.
    fn number(&self) -> Option<usize> {
        match self {
            Self::Paper(stepper) => stepper.iterate().map(|it| it.iteration),
            Self::LargeScale(stepper) => stepper.progress().map(|it| it.iteration),
        }
    }

    /// The first iterate from `number` on; `None` if the run ends before it. Asking by number loses
    /// no iterate when Ctrl-C comes between a step and its delivery.
    pub fn reach(&mut self, number: usize) -> Result<Option<Iterate>, Error> {
        let is_there = match self {
            _ if self.number().is_some_and(|it| it >= number) => true,
            Self::Paper(stepper) => stepper.step()?.is_some(),
            Self::LargeScale(stepper) => stepper.step()?.is_some(),
        };
        Ok(is_there.then(|| self.iterate()).flatten())
    }

    fn iterate(&self) -> Option<Iterate> {
        match self {
            Self::Paper(stepper) => stepper.iterate().map(|it| Iterate {
                number: it.iteration,
                mu: it.mu,
                residual: it.relative_residual,
                vectors: [&it.x, &it.y, &it.s, &it.lambda, &it.phi]
                    .map(|it| it.as_slice().to_vec()),
                activities: stepper.activities().to_vec(),
            }),
            Self::LargeScale(stepper) => stepper.progress().map(|progress| {
                let (x, s, activities): (Vec<_>, Vec<_>, Vec<_>) =
                    stepper.pairs().into_iter().collect();
                let zeros = vec![0.0; x.len()];
                Iterate {
                    number: progress.iteration,
                    mu: progress.mu,
                    residual: progress.error(),
                    vectors: [x, stepper.duals().to_vec(), s, zeros.clone(), zeros],
                    activities,
                }
            }),
        }
    }

    /// The model that the IPM works on, and its bound behind each entry of x.
    pub fn space(&self) -> Result<(Model, Vec<(Variable, Side)>), Error> {
        match self {
            Self::Paper(stepper) => {
                let form = stepper.form();
                let model = form.to_model().map_err(|it| Error::Numerical(it.to_string()))?;
                Ok((
                    model,
                    (0..form.column_count()).map(|j| (Variable::Column(j), Side::Lower)).collect(),
                ))
            }
            Self::LargeScale(stepper) => Ok((stepper.model().clone(), stepper.paired_bounds())),
        }
    }

    /// The bound of the user's model that each entry of x stands for, if there is one.
    pub fn origins(&self) -> Vec<Option<(Variable, Side)>> {
        let bound = |origin: &Origin| match *origin {
            Origin::Bound(variable, side) => Some((variable, side)),
            Origin::FreePart(_) => None,
        };
        match self {
            Self::Paper(stepper) => stepper.origins().iter().map(bound).collect(),
            Self::LargeScale(stepper) => stepper.paired_origins(),
        }
    }

    /// The current prediction for the user's model.
    pub fn prediction(&self) -> Prediction {
        match self {
            Self::Paper(stepper) => stepper.prediction(),
            Self::LargeScale(stepper) => stepper.prediction(),
        }
    }

    /// For each entry of x, whether its bound is active at the `reference` optimum.
    pub fn actual(&self, reference: Reference, limits: &Limits) -> Result<Vec<bool>, Error> {
        match self {
            _ if self.number().is_none() => Ok(Vec::new()),
            Self::Paper(stepper) => ActualSet::active_columns(stepper.form(), reference, limits),
            Self::LargeScale(stepper) => {
                let actual = match stepper.model() {
                    model if model.is_quadratic() => ActualSet::of_qp(model, limits)?,
                    model => ActualSet::of_model(model, reference, limits)?,
                };
                let active = actual.bounds().iter().filter(|it| it.activity == Activity::Active);
                let active: HashSet<_> = active.map(|it| (it.variable, it.kind)).collect();
                let bounds = stepper.paired_bounds().into_iter();
                Ok(bounds.map(|(it, side)| active.contains(&(it, BoundKind::from(side)))).collect())
            }
        }
    }
}
