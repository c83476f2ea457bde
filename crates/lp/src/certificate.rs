//! Proofs that a model has no optimum, and their checks.

use crate::sparse::entries;
use crate::{Bounds, Model, Variable};

/// A sum this small beside its terms is zero.
const CANCELLED: f64 = 1e-9;

/// Why a model has no optimum.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Certificate {
    /// This variable's lower bound exceeds its upper bound.
    CrossedBounds(Variable),
    /// Row multipliers y such that the largest yᵀAx within the column bounds is below the
    /// smallest yᵀr within the row bounds: no x is feasible.
    DualRay(Vec<f64>),
    /// A feasible point, and a direction from it that stays feasible and improves for ever.
    PrimalRay {
        /// The feasible x.
        point: Vec<f64>,
        /// The direction.
        direction: Vec<f64>,
    },
}

/// A sum, with the absolute total of its terms to judge its rounding by.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    terms: f64,
}

impl Sum {
    fn of(terms: impl IntoIterator<Item = f64>) -> Self {
        terms.into_iter().fold(Self::default(), Self::plus)
    }

    fn plus(self, term: f64) -> Self {
        Self { value: self.value + term, terms: self.terms + term.abs() }
    }

    fn rounded(self) -> f64 {
        if self.value.abs() <= CANCELLED * self.terms { 0.0 } else { self.value }
    }
}

/// The largest `weight · v` for v within `bounds`.
fn supremum(weight: f64, bounds: Bounds) -> f64 {
    match weight {
        0.0 => 0.0,
        _ if weight > 0.0 => weight * bounds.upper,
        _ => weight * bounds.lower,
    }
}

fn recedes(step: f64, bounds: Bounds) -> bool {
    step == 0.0 || supremum(step, bounds) == f64::INFINITY
}

fn row_sums(model: &Model, x: &[f64]) -> Vec<Sum> {
    let mut sums = vec![Sum::default(); model.row_count()];
    for (j, value) in x.iter().enumerate() {
        entries(model.matrix(), j).for_each(|(i, entry)| sums[i] = sums[i].plus(entry * value));
    }
    sums
}

fn is_feasible(model: &Model, x: &[f64]) -> bool {
    let columns = x.iter().map(|&value| Sum::of([value])).zip(model.column_bounds());
    let rows = row_sums(model, x).into_iter().zip(model.row_bounds());
    columns.chain(rows).all(|(sum, bounds)| {
        sum.value.is_finite()
            && bounds.violation(sum.value) <= crate::TOLERANCE + CANCELLED * sum.terms
    })
}

impl Certificate {
    /// The first variable of `model` whose bounds cross.
    pub fn crossed_bounds(model: &Model) -> Option<Self> {
        let crossed = |all: &[Bounds]| all.iter().position(|b| b.lower > b.upper);
        let column = crossed(model.column_bounds()).map(Variable::Column);
        column.or_else(|| crossed(model.row_bounds()).map(Variable::Row)).map(Self::CrossedBounds)
    }

    /// Whether this proves its claim about `model`. A sum that cancels to 10⁻⁹ of its terms
    /// counts as zero.
    pub fn proves(&self, model: &Model) -> bool {
        let (m, n) = (model.row_count(), model.column_count());
        match self {
            Self::CrossedBounds(variable) => {
                let bounds = match *variable {
                    Variable::Column(j) => model.column_bounds().get(j),
                    Variable::Row(i) => model.row_bounds().get(i),
                };
                bounds.is_some_and(|bounds| bounds.lower > bounds.upper)
            }
            Self::DualRay(y) if y.len() == m => {
                let columns = model.column_bounds().iter().enumerate().map(|(j, &bounds)| {
                    let weight = Sum::of(entries(model.matrix(), j).map(|(i, a)| a * y[i]));
                    supremum(weight.rounded(), bounds)
                });
                let rows = y.iter().zip(model.row_bounds()).map(|(y, &b)| supremum(-y, b));
                let slack = Sum::of(columns.chain(rows));
                slack.value < -1e-3 * CANCELLED * slack.terms
            }
            Self::PrimalRay { point, direction } if point.len() == n && direction.len() == n => {
                let gain = Sum::of(model.costs().iter().zip(direction).map(|(c, d)| c * d));
                let row_steps = row_sums(model, direction).into_iter().map(Sum::rounded);
                let columns = direction.iter().copied().zip(model.column_bounds());
                let mut steps = columns.chain(row_steps.zip(model.row_bounds()));
                model.sense().sign() * gain.rounded() < 0.0
                    && steps.all(|(step, &bounds)| recedes(step, bounds))
                    && is_feasible(model, point)
            }
            _ => false,
        }
    }
}
