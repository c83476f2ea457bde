//! Proofs that a model has no optimum, and their checks. Each sum is judged beside its own terms.

use crate::noise::{self, Product};
use crate::parameters::{CANCELLED, DOUBLE_ROUNDING, MAX_FORGIVEN, MIN_MARGIN, ROUNDING};
use crate::sparse::absolute_product;
use crate::sum::Sum;
use crate::{Bounds, Model, Variable, extended, rounded_rows};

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
    /// quadratic program Q times the direction is zero, or rounding has left Q concave along it.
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
    /// The contradiction, or the gain, in the model's own units.
    amount: f64,
    /// The absolute total of all products that went into that amount.
    terms: f64,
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
            terms: self.terms + sum.terms,
            ..self
        }
    }

    /// Whether it holds by over this `margin`. A ray that is exact but for its last digits needs less.
    fn holds(&self, margin: f64) -> bool {
        let is_exact = self.error <= DOUBLE_ROUNDING && self.amount > DOUBLE_ROUNDING * self.terms;
        is_exact || self.error <= CANCELLED && self.margin > margin
    }

    fn of_dual_ray(model: &Model, y: &[f64]) -> Self {
        let (mut strength, mut slack) = (Self::default(), Sum::ZERO);
        for (j, &bounds) in model.column_bounds().iter().enumerate() {
            let weight = Sum::of_column(model.matrix(), j, y);
            if weight.rounded() == 0.0 {
                strength.require(weight, Bounds::fixed(0.0));
            }
            let largest = supremum(weight.rounded(), bounds);
            strength.terms +=
                if largest == 0.0 { 0.0 } else { (largest / weight.value * weight.terms).abs() };
            slack = slack.plus(largest);
        }
        let rows = y.iter().zip(model.row_bounds()).map(|(y, &bounds)| supremum(-y, bounds));
        strength.below_zero(rows.fold(slack, Sum::plus))
    }

    fn of_direction(model: &Model, direction: &[f64]) -> Self {
        let (mut strength, sign) = (Self::default(), model.sense().sign());
        strength.require_all(model, direction, Bounds::recession);
        if let Some(q) = model.hessian() {
            let wide = extended::widened(direction);
            let curvature = sign * extended::dot(&extended::product(q, &wide), &wide).0;
            let along =
                |all: &[f64]| all.iter().zip(direction).map(|(a, d)| (a * d).abs()).sum::<f64>();
            let forgiven = MAX_FORGIVEN * along(direction);
            if curvature > forgiven.max(DOUBLE_ROUNDING * along(&absolute_product(q, direction))) {
                strength.error = f64::INFINITY;
            } else if curvature >= 0.0 {
                let slopes = Sum::of_rows(q, direction).into_iter();
                slopes.for_each(|slope| strength.require(slope, Bounds::fixed(0.0)));
            }
        }
        strength.below_zero(Sum::of(model.costs().iter().zip(direction).map(|(c, d)| sign * c * d)))
    }

    fn of_primal_ray(model: &Model, point: &[f64], direction: &[f64]) -> Self {
        let mut strength = Self::of_direction(model, direction);
        strength.require_all(model, point, |bounds| bounds);
        strength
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
        let direction = Some(direction).filter(|it| it.len() == model.column_count())?;
        let improves = |it: &Vec<f64>| Strength::of_direction(model, it).holds(CANCELLED);
        let flat = cleaned(&model.with_hessian_as_rows(), direction.clone(), Bounds::recession);
        let curved = || model.is_quadratic().then(|| cleaned(model, direction, Bounds::recession));
        Some(flat).filter(improves).or_else(|| curved().filter(improves))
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
                let Some(&Bounds { lower, upper }) = bounds.filter(|it| it.lower > it.upper) else {
                    return Strength::default();
                };
                let (amount, terms) = (lower - upper, lower.abs() + upper.abs());
                Strength { margin: 1.0, amount, terms, ..Strength::default() }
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
        let needed = if matches!(self, Self::DualRay(_)) { MIN_MARGIN } else { CANCELLED };
        self.strength(model).holds(needed)
    }

    /// Whether it proves its claim by a margin of 10⁻⁹ of its terms, with nothing but rounding
    /// taken for zero.
    pub fn is_beyond_doubt(&self, model: &Model) -> bool {
        let Strength { margin, error, hides_a_term, .. } = self.strength(model);
        error <= ROUNDING && margin > CANCELLED && !hides_a_term
    }

    /// Whether it would still hold if each rounded row, or each cost, moved by the most that is ever
    /// forgiven.
    #[doc(hidden)]
    pub fn exceeds_rounding(&self, model: &Model) -> bool {
        let Strength { amount, terms, .. } = self.strength(model);
        let weight = match self {
            Self::CrossedBounds(_) => 1.0,
            Self::DualRay(y) => {
                y.iter().zip(rounded_rows(model)).filter(|it| it.1).map(|it| it.0.abs()).sum()
            }
            Self::PrimalRay { direction, .. } => direction.iter().map(|d| d.abs()).sum(),
        };
        amount > MAX_FORGIVEN * weight + DOUBLE_ROUNDING * terms
    }

    /// Whether it takes nothing for zero but the last digits of its sums.
    #[doc(hidden)]
    pub fn is_exact(&self, model: &Model) -> bool {
        self.strength(model).error <= DOUBLE_ROUNDING
    }

    /// The contradiction that it shows, and the absolute total of the terms summed for that.
    pub(crate) fn contradiction(&self, model: &Model) -> (f64, f64) {
        let Strength { amount, terms, .. } = self.strength(model);
        (amount, terms)
    }

    /// The contradiction that it shows, or the gain along its direction, as a share of the terms
    /// summed for it. A model that is infeasible by a tiny margin may be so by rounding alone.
    pub fn margin(&self, model: &Model) -> f64 {
        self.strength(model).margin
    }
}
