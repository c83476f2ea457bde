//! A model with the numbers that may be noise set to zero.

use std::borrow::Cow;

use super::cutoff::Cutoff;
use super::magnitudes::{entries_span, without_small_entries};
use super::{Magnitudes, curvature};
use crate::parameters::{
    CLEAR_NOISE, DOUBLE_NOISE, MIN_ENTRIES_TO_TELL, SINGLE_PRECISION, UNOPPOSED,
};
use crate::sparse::entries;
use crate::{Bounds, Certificate, CscMatrix, Model, Scaling, Units};

/// A guess at the model that the user meant. It has the same rows and columns, but may have no names.
pub struct Denoised {
    model: Model,
    /// How many numbers were set to zero.
    pub(super) cleared: usize,
    /// Where the bounds and the costs were cut off.
    pub(super) cutoffs: [Cutoff; 2],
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

fn all_bounds(model: &Model) -> Vec<Bounds> {
    [model.column_bounds(), model.row_bounds()].concat()
}

/// `model` with each pair of bounds that cross by rounding fixed between them; `None` if it has none.
pub fn uncrossed(model: &Model) -> Option<Model> {
    let is_near = |b: &Bounds| {
        b.lower > b.upper && b.lower - b.upper <= SINGLE_PRECISION * (b.lower.abs() + b.upper.abs())
    };
    model.column_bounds().iter().chain(model.row_bounds()).find(|it| is_near(it))?;
    let mut bounds = all_bounds(model);
    for crossed in bounds.iter_mut().filter(|it| is_near(it)) {
        *crossed = Bounds::fixed(f64::midpoint(crossed.lower, crossed.upper));
    }
    rebuilt(model, model.matrix().clone(), model.costs().to_vec(), bounds)
}

impl<'a> Reading<'a> {
    /// In the units of `scaling`, with entries below this `share` taken for noise.
    fn new(model: &'a Model, scaling: Scaling, share: f64) -> Self {
        let a = model.matrix();
        let may_have_noise = !scaling.is_given() || entries_span(a, share);
        let cleared = may_have_noise.then(|| without_small_entries(a, &scaling, share)).flatten();
        let matrix = cleared.map_or(Cow::Borrowed(a), Cow::Owned);
        Self { model, matrix, magnitudes: Magnitudes::in_units(model, scaling) }
    }

    fn as_given(model: &'a Model, share: f64) -> Self {
        Self::new(model, Scaling::given(model.row_count(), model.column_count()), share)
    }

    /// A row whose right-hand side and whose columns' ranges are all small is a part of the model in
    /// small units: noise does not strike in so many places at once. This restores such rows.
    fn keep_small_parts(&self, bounds: &mut [Bounds]) {
        let (model, n) = (self.model, self.model.column_count());
        let is_small_range = |j: usize| {
            let own = model.column_bounds()[j];
            own.lower < own.upper && bounds[j] == Bounds::fixed(0.0)
        };
        if !(0..n).any(is_small_range) {
            return;
        }
        let (rows, mut restored) = (self.matrix.transpose(), Vec::new());
        for (i, &own) in model.row_bounds().iter().enumerate() {
            let columns = || entries(&rows, i).map(|(j, _)| j);
            let was_forcing = own.violation(0.0) > 0.0 && bounds[n + i].violation(0.0) == 0.0;
            if was_forcing && columns().count() > 1 && columns().all(is_small_range) {
                restored.extend(columns().map(|j| (j, model.column_bounds()[j])));
                restored.push((n + i, own));
            }
        }
        restored.into_iter().for_each(|(v, own)| bounds[v] = own);
    }

    /// The model without what is below the cutoffs for bounds and costs; `None` if nothing is.
    fn denoised(&self, cutoffs: [Cutoff; 2]) -> Option<Denoised> {
        let (model, scaling) = (self.model, &self.magnitudes.scaling);
        let dropped = model.matrix().nnz() - self.matrix.nnz();
        if dropped == 0 && cutoffs.iter().all(|it| it.level == 0.0) {
            return None;
        }
        let clear = |number: f64, level: f64| if number.abs() < level { 0.0 } else { number };
        let mut bounds = all_bounds(model);
        for (own, unit) in bounds.iter_mut().zip(scaling.units()) {
            let level = cutoffs[0].level * unit;
            *own = Bounds::new(clear(own.lower, level), clear(own.upper, level));
        }
        self.keep_small_parts(&mut bounds);
        let costs = model.costs().iter().zip(scaling.columns());
        let costs: Vec<_> =
            costs.map(|(&cost, unit)| clear(cost, cutoffs[1].level / unit)).collect();
        let originals = model.column_bounds().iter().chain(model.row_bounds());
        let cleared = dropped
            + originals.zip(&bounds).filter(|(old, new)| old != new).count()
            + model.costs().iter().zip(&costs).filter(|(old, new)| old != new).count();
        let model = rebuilt(model, self.matrix.clone().into_owned(), costs, bounds)?;
        (cleared > 0).then_some(Denoised { model, cleared, cutoffs })
    }

    fn likely(&self) -> Option<Denoised> {
        let Magnitudes { bounds, costs, .. } = &self.magnitudes;
        self.denoised([bounds, costs].map(|numbers| numbers.likely_cutoff(DOUBLE_NOISE)))
    }

    /// Each way to cut off the bounds and the costs, those that clear the least first.
    fn alternatives(self) -> impl Iterator<Item = Denoised> {
        let [mut bounds, costs] = [&self.magnitudes.bounds, &self.magnitudes.costs]
            .map(|numbers| [vec![Cutoff::default()], numbers.cutoffs(SINGLE_PRECISION)].concat());
        // Data under limits of 10¹⁵ is, in other units, noise under limits of 1. Only the guess tells the
        // two apart, and where it says data the model keeps the verdict that it has as written.
        bounds.retain(|it| it.is_likely || it.level == 0.0);
        let pairs =
            bounds.iter().flat_map(|&bounds| costs.iter().map(move |&costs| [bounds, costs]));
        pairs.collect::<Vec<_>>().into_iter().filter_map(move |cutoffs| self.denoised(cutoffs))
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
        let found =
            guess(&model).unwrap_or(Self { model, cleared: 0, cutoffs: Default::default() });
        Some(Self { cleared: found.cleared + dropped, ..found })
    }

    fn likely_in_linear_part(model: &Model) -> Option<Self> {
        if model.matrix().nnz() < MIN_ENTRIES_TO_TELL {
            return None;
        }
        let given = Reading::as_given(model, CLEAR_NOISE);
        let Magnitudes { bounds, costs, .. } = &given.magnitudes;
        let scaling = match &given.matrix {
            Cow::Borrowed(_) if !bounds.spans(DOUBLE_NOISE) && !costs.spans(DOUBLE_NOISE) => {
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
            false => Reading::new(model, scaling, CLEAR_NOISE),
        };
        reading.likely()
    }

    /// The same, with a guess in the user's units for a small model, for a caller that checks it.
    pub fn at_any_size(model: &Model) -> Option<Self> {
        Self::after_hessian(model, |model| match model.matrix().nnz() < MIN_ENTRIES_TO_TELL {
            true => Reading::as_given(model, CLEAR_NOISE).likely(),
            false => Self::likely_in_linear_part(model),
        })
    }

    /// Further guesses, down to single precision, for a model that `proof` shows to have no optimum
    /// as written, or that gave no answer: first in the user's units, then in those of its entries.
    pub fn alternatives<'a>(
        model: &'a Model,
        proof: Option<&Certificate>,
    ) -> impl Iterator<Item = Self> + use<'a> {
        // Real entries often span 10⁷, so only a proof that rests on nothing else puts them in doubt.
        let is_unopposed = proof.is_some_and(|proof| proof.margin(model) >= UNOPPOSED);
        let coarse = is_unopposed && entries_span(model.matrix(), SINGLE_PRECISION);
        let shares = [CLEAR_NOISE].into_iter().chain(coarse.then_some(SINGLE_PRECISION));
        let natural = std::iter::once_with(move || {
            Reading::new(model, Scaling::of_entries(model, Units::Natural), CLEAR_NOISE)
        });
        let readings = shares.map(move |share| Reading::as_given(model, share)).chain(natural);
        readings.flat_map(Reading::alternatives)
    }

    /// The model without the noise.
    pub fn model(&self) -> &Model {
        &self.model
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
