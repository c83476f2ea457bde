//! Proofs that a model has no optimum, and their checks. Each sum is judged beside its own terms,
//! so no check depends on units.

use crate::noise::{self, Product};
use crate::parameters::{CANCELLED, MIN_MARGIN, ROUNDING};
use crate::sum::Sum;
use crate::{Bounds, Model, Variable};

/// Why a model has no optimum.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Certificate {
    /// This variable's lower bound exceeds its upper bound.
    CrossedBounds(Variable),
    /// Row multipliers y such that the largest yᵀAx within the column bounds is below the
    /// smallest yᵀr within the row bounds: no x is feasible.
    DualRay(Vec<f64>),
    /// A feasible point, and a direction from it that stays feasible and improves for ever. In a
    /// quadratic program Q times the direction is zero.
    PrimalRay {
        /// The feasible x.
        point: Vec<f64>,
        /// The direction.
        direction: Vec<f64>,
    },
}

/// The largest `weight · v` for v within `bounds`.
fn supremum(weight: f64, bounds: Bounds) -> f64 {
    match weight {
        0.0 => 0.0,
        _ if weight > 0.0 => weight * bounds.upper,
        _ => weight * bounds.lower,
    }
}

/// How well a certificate holds, each as a share of the terms summed.
#[derive(Default)]
struct Strength {
    /// The contradiction, or the gain along the direction.
    margin: f64,
    /// The same, not as a share.
    amount: f64,
    /// The largest miss of a condition.
    error: f64,
    hides_a_term: bool,
}

impl Strength {
    fn require(&mut self, sum: Sum, range: Bounds) {
        let miss = if sum.value.is_nan() { f64::NAN } else { range.violation(sum.value) };
        self.error = self.error.max(sum.share(miss));
        self.hides_a_term |= sum.plus(-range.clamp(sum.value)).hides_a_term() && miss > 0.0;
    }

    /// Requires v within `range` of the column bounds, and Av of the row bounds.
    fn require_all(&mut self, model: &Model, vector: &[f64], range: fn(Bounds) -> Bounds) {
        let columns = vector.iter().map(|&value| Sum::of([value])).zip(model.column_bounds());
        let rows = Sum::of_rows(model.matrix(), vector).into_iter().zip(model.row_bounds());
        columns.chain(rows).for_each(|(sum, &bounds)| self.require(sum, range(bounds)));
    }

    fn below_zero(self, sum: Sum) -> Self {
        let is_below = sum.value < 0.0 && sum.terms.is_finite();
        Self {
            margin: if is_below { sum.share(sum.value) } else { 0.0 },
            amount: -sum.value,
            ..self
        }
    }

    fn of_dual_ray(model: &Model, y: &[f64]) -> Self {
        let (mut strength, mut slack) = (Self::default(), Sum::ZERO);
        for (j, &bounds) in model.column_bounds().iter().enumerate() {
            let weight = Sum::of_column(model.matrix(), j, y);
            if weight.rounded() == 0.0 {
                strength.require(weight, Bounds::fixed(0.0));
            }
            slack = slack.plus(supremum(weight.rounded(), bounds));
        }
        let rows = y.iter().zip(model.row_bounds()).map(|(y, &bounds)| supremum(-y, bounds));
        strength.below_zero(rows.fold(slack, Sum::plus))
    }

    fn of_primal_ray(model: &Model, point: &[f64], direction: &[f64]) -> Self {
        let (mut strength, sign) = (Self::default(), model.sense().sign());
        strength.require_all(model, point, |bounds| bounds);
        strength.require_all(&model.with_hessian_as_rows(), direction, Bounds::recession);
        strength.below_zero(Sum::of(model.costs().iter().zip(direction).map(|(c, d)| sign * c * d)))
    }
}

/// `vector` moved into `range` of the column bounds, without the noise that takes its rows out.
fn cleaned(model: &Model, mut vector: Vec<f64>, range: fn(Bounds) -> Bounds) -> Vec<f64> {
    let (columns, rows) = (model.column_bounds(), model.row_bounds());
    vector.iter_mut().zip(columns).for_each(|(value, &b)| *value = range(b).clamp(*value));
    let may_clear = |j: usize| range(columns[j]).violation(0.0) == 0.0;
    noise::clear(model.matrix(), Product::Rows, &mut vector, |i| range(rows[i]), may_clear);
    vector
}

impl Certificate {
    /// The first variable of `model` whose bounds cross.
    pub fn crossed_bounds(model: &Model) -> Option<Self> {
        let crossed = |all: &[Bounds]| all.iter().position(|b| b.lower > b.upper);
        let column = crossed(model.column_bounds()).map(Variable::Column);
        column.or_else(|| crossed(model.row_bounds()).map(Variable::Row)).map(Self::CrossedBounds)
    }

    /// The dual ray `y` without its rounding noise, if that proves `model` infeasible.
    pub fn from_dual_ray(model: &Model, mut y: Vec<f64>) -> Option<Self> {
        if y.len() != model.row_count() {
            return None;
        }
        y.iter_mut().zip(model.row_bounds()).for_each(|(y, b)| *y = b.dual_signs().clamp(*y));
        let range = |j: usize| model.column_bounds()[j].dual_signs().scaled(-1.0);
        noise::clear(model.matrix(), Product::Columns, &mut y, range, |_| true);
        Some(Self::DualRay(y)).filter(|certificate| certificate.proves(model))
    }

    /// `direction` without its rounding noise, if no bound stops it and it improves the objective.
    /// With a [feasible point](Self::feasible_point) it proves `model` unbounded.
    pub fn improving_direction(model: &Model, direction: Vec<f64>) -> Option<Vec<f64>> {
        let model = &*model.with_hessian_as_rows();
        let direction = (direction.len() == model.column_count())
            .then(|| cleaned(model, direction, Bounds::recession))?;
        let (mut strength, sign) = (Strength::default(), model.sense().sign());
        strength.require_all(model, &direction, Bounds::recession);
        let gain = Sum::of(model.costs().iter().zip(&direction).map(|(c, d)| sign * c * d));
        (strength.error <= CANCELLED && gain.rounded() < 0.0).then_some(direction)
    }

    /// `point` without its rounding noise, if that is feasible.
    pub fn feasible_point(model: &Model, point: Vec<f64>) -> Option<Vec<f64>> {
        let point = (point.len() == model.column_count()).then(|| cleaned(model, point, |b| b))?;
        let mut strength = Strength::default();
        strength.require_all(model, &point, |bounds| bounds);
        (strength.error <= CANCELLED).then_some(point)
    }

    fn strength(&self, model: &Model) -> Strength {
        let (m, n) = (model.row_count(), model.column_count());
        match self {
            Self::CrossedBounds(variable) => {
                let bounds = match *variable {
                    Variable::Column(j) => model.column_bounds().get(j),
                    Variable::Row(i) => model.row_bounds().get(i),
                };
                let cross = bounds.is_some_and(|bounds| bounds.lower > bounds.upper);
                Strength { margin: f64::from(cross), ..Strength::default() }
            }
            Self::DualRay(y) if y.len() == m => Strength::of_dual_ray(model, y),
            Self::PrimalRay { point, direction } if point.len() == n && direction.len() == n => {
                Strength::of_primal_ray(model, point, direction)
            }
            _ => Strength::default(),
        }
    }

    /// Whether this proves its claim about `model`. A sum that cancels to 10⁻⁹ of its terms
    /// counts as zero.
    pub fn proves(&self, model: &Model) -> bool {
        let Strength { margin, error, .. } = self.strength(model);
        let needed = if matches!(self, Self::DualRay(_)) { MIN_MARGIN } else { CANCELLED };
        error <= CANCELLED && margin > needed
    }

    /// Whether it proves its claim by a margin of 10⁻⁹ of its terms, with nothing but rounding
    /// taken for zero.
    pub fn is_beyond_doubt(&self, model: &Model) -> bool {
        let Strength { margin, error, hides_a_term, .. } = self.strength(model);
        error <= ROUNDING && margin > CANCELLED && !hides_a_term
    }

    /// The contradiction that the dual ray `y` shows.
    pub(crate) fn contradiction(model: &Model, y: &[f64]) -> f64 {
        Strength::of_dual_ray(model, y).amount
    }

    /// The contradiction that it shows, or the gain along its direction, as a share of the terms
    /// summed for it. A model that is infeasible by a tiny margin may be so by rounding alone.
    pub fn margin(&self, model: &Model) -> f64 {
        self.strength(model).margin
    }
}
