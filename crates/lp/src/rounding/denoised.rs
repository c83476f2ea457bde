//! A model with the numbers that may be noise set to zero.

use std::borrow::Cow;

use super::magnitudes::{entries_span, without_small_entries};
use super::{Magnitudes, curvature};
use crate::parameters::{CLEAR_NOISE, DOUBLE_NOISE, MIN_ENTRIES_TO_TELL};
use crate::{Bounds, CscMatrix, Model, Scaling, Units};

/// A guess at the model that the user meant. It has the same rows and columns, but may have no names.
pub struct Denoised {
    model: Model,
    /// How many numbers were set to zero.
    cleared: usize,
}

/// The model's matrix without its noise, and its other numbers in the same units.
struct Reading<'a> {
    model: &'a Model,
    matrix: Cow<'a, CscMatrix<f64>>,
    magnitudes: Magnitudes,
}

/// A model like `model`, with these numbers and no names.
fn rebuilt(
    model: &Model,
    matrix: CscMatrix<f64>,
    costs: Vec<f64>,
    mut bounds: Vec<Bounds>,
) -> Option<Model> {
    let rows = bounds.split_off(model.column_count());
    let found = Model::new(matrix, costs, bounds, rows).ok()?.with_hessian_of(model);
    found.with_sense(model.sense()).with_offset(model.offset()).ok()
}

impl<'a> Reading<'a> {
    /// In the units of `scaling`.
    fn new(model: &'a Model, scaling: Scaling) -> Self {
        let (a, share) = (model.matrix(), CLEAR_NOISE);
        let may_have_noise = !scaling.is_given() || entries_span(a, share);
        let cleared = may_have_noise.then(|| without_small_entries(a, &scaling, share)).flatten();
        let matrix = cleared.map_or(Cow::Borrowed(a), Cow::Owned);
        Self { model, matrix, magnitudes: Magnitudes::in_units(model, scaling) }
    }

    fn as_given(model: &'a Model) -> Self {
        Self::new(model, Scaling::given(model.row_count(), model.column_count()))
    }

    /// The model without what is below the cutoffs for bounds and costs; `None` if nothing is.
    fn denoised(&self, cutoffs: [f64; 2]) -> Option<Denoised> {
        let (model, scaling) = (self.model, &self.magnitudes.scaling);
        let dropped = model.matrix().nnz() - self.matrix.nnz();
        if dropped == 0 && cutoffs.iter().all(|it| *it == 0.0) {
            return None;
        }
        let clear = |number: f64, level: f64| if number.abs() < level { 0.0 } else { number };
        let mut bounds = [model.column_bounds(), model.row_bounds()].concat();
        for (own, unit) in bounds.iter_mut().zip(scaling.units()) {
            let level = cutoffs[0] * unit;
            *own = Bounds::new(clear(own.lower, level), clear(own.upper, level));
        }
        let costs = model.costs().iter().zip(scaling.columns());
        let costs: Vec<_> = costs.map(|(&cost, unit)| clear(cost, cutoffs[1] / unit)).collect();
        let originals = model.column_bounds().iter().chain(model.row_bounds());
        let cleared = dropped
            + originals.zip(&bounds).filter(|(old, new)| old != new).count()
            + model.costs().iter().zip(&costs).filter(|(old, new)| old != new).count();
        let model = rebuilt(model, self.matrix.clone().into_owned(), costs, bounds)?;
        (cleared > 0).then_some(Denoised { model, cleared })
    }

    fn likely(&self) -> Option<Denoised> {
        let Magnitudes { bounds, costs, .. } = &self.magnitudes;
        self.denoised([bounds, costs].map(|numbers| numbers.cutoff(DOUBLE_NOISE)))
    }
}

impl Denoised {
    /// `model` without the noise that double precision leaves, if it seems to have any. A small model
    /// says too little for a sure guess.
    pub fn likely(model: &Model) -> Option<Self> {
        Self::after_hessian(model, Self::likely_in_linear_part)
    }

    /// What `guess` makes of `model` once Q has lost its noise.
    fn after_hessian(model: &Model, guess: fn(&Model) -> Option<Self>) -> Option<Self> {
        let Some(q) = curvature::without_noise(model) else { return guess(model) };
        let dropped = model.hessian()?.nnz() - q.nnz();
        let model = model.linear_part().with_symmetric_hessian(q).ok()?;
        let found = guess(&model).unwrap_or(Self { model, cleared: 0 });
        Some(Self { cleared: found.cleared + dropped, ..found })
    }

    fn likely_in_linear_part(model: &Model) -> Option<Self> {
        if model.matrix().nnz() < MIN_ENTRIES_TO_TELL {
            return None;
        }
        let given = Reading::as_given(model);
        let Magnitudes { bounds, costs, .. } = &given.magnitudes;
        let scaling = match &given.matrix {
            Cow::Borrowed(_)
                if [bounds, costs].iter().all(|it| !it.histogram.spans(DOUBLE_NOISE)) =>
            {
                return None;
            }
            Cow::Borrowed(_) => Scaling::of_entries(model, Units::GivenIfSound),
            Cow::Owned(_) => {
                let cleared = given.denoised(Default::default())?;
                Scaling::of_entries(&cleared.model, Units::GivenIfSound)
            }
        };
        let reading = match scaling.is_given() {
            true => given,
            false => Reading::new(model, scaling),
        };
        reading.likely()
    }

    /// As [`Self::likely`], with a guess in the user's units for a small model, for a caller that checks it.
    pub fn at_any_size(model: &Model) -> Option<Self> {
        Self::after_hessian(model, |model| match model.matrix().nnz() < MIN_ENTRIES_TO_TELL {
            true => Reading::as_given(model).likely(),
            false => Self::likely_in_linear_part(model),
        })
    }

    /// The model without the noise.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Whether the model is large enough for the guess to be used unchecked, as [`Self::likely`] is.
    pub fn is_likely(&self) -> bool {
        self.model.matrix().nnz() >= MIN_ENTRIES_TO_TELL
    }

    /// How many numbers were set to zero.
    pub fn count(&self) -> usize {
        self.cleared
    }

    /// The model without the noise, to keep.
    pub fn into_model(self) -> Model {
        self.model
    }
}
