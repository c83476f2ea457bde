//! A solution that is no vertex, and its check.

use crate::parameters::{CANCELLING_SHARE, FORGIVEN_PER_TOLERANCE, LARGE_TERMS};
use crate::sum::{Precision, Sum};
use crate::{Model, Scaling};

/// x and y, in a model's own terms and sense. They need not be feasible.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// One value a column.
    pub values: Vec<f64>,
    /// One dual a row.
    pub duals: Vec<f64>,
}

impl Point {
    /// A point from x and y.
    pub fn new(values: Vec<f64>, duals: Vec<f64>) -> Self {
        Self { values, duals }
    }
}

/// How near to optimal an interior point has to be. Both are relative to the model's own sizes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tolerances {
    /// On the primal and the dual violations. Nor may one exceed 100 times this in the user's units.
    pub feasibility: f64,
    /// On the duality gap.
    pub gap: f64,
}

impl Default for Tolerances {
    fn default() -> Self {
        Self::new(1e-8, 1e-8)
    }
}

impl Tolerances {
    /// These two tolerances.
    pub fn new(feasibility: f64, gap: f64) -> Self {
        Self { feasibility, gap }
    }

    /// The largest violation of an interior point, in the user's units.
    #[doc(hidden)]
    pub fn largest_violation(self) -> f64 {
        FORGIVEN_PER_TOLERANCE * self.feasibility
    }

    /// What a gap is relative to: the `objective`'s size, and so that an optimum of zero can be
    /// reached, a little of its natural `unit` and of the `terms` that were summed for it.
    pub fn gap_scale(objective: f64, unit: f64, terms: f64) -> f64 {
        objective + 1e-4 * unit + 1e-6 * terms
    }
}

/// How far a point is from the optimality conditions of the unscaled model.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// The largest distance outside a bound.
    pub primal: f64,
    /// The largest dual or reduced cost of a sign that no bound allows.
    pub dual: f64,
    /// The largest of either, over the terms that were summed for it plus its
    /// [natural unit](Scaling). Huge terms that cancel count only for the rounding that they cause.
    pub relative: f64,
    /// The sum of each dual times its distance from its bound, over the objective's size.
    pub gap: f64,
    /// The larger of `primal` and `dual`, apart from what is the double-precision rounding of its terms.
    pub(crate) beyond_rounding: f64,
}

impl Accuracy {
    /// Whether it is within `tolerances`.
    pub fn meets(&self, tolerances: Tolerances) -> bool {
        self.relative <= tolerances.feasibility
            && self.beyond_rounding <= tolerances.largest_violation()
            && self.gap <= tolerances.gap
    }
}

/// A nearly optimal point with no basis. Its duals mean what those of a
/// [`Solution`](crate::Solution) do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InteriorSolution {
    /// ½xᵀQx + cᵀx plus the constant.
    pub objective: f64,
    /// x.
    pub values: Vec<f64>,
    /// Ax.
    pub activities: Vec<f64>,
    /// y.
    pub duals: Vec<f64>,
    /// c + Qx − Aᵀy.
    pub reduced_costs: Vec<f64>,
    /// What its check measured.
    pub accuracy: Accuracy,
}

impl InteriorSolution {
    /// Completes and measures a `point` of `model`, whose natural units are those of `scaling`.
    pub fn new(model: &Model, scaling: &Scaling, point: Point) -> Self {
        let Point { values, duals } = point;
        let sums: Vec<_> =
            Sum::of_variables(model, (&values, &duals), Precision::needed_for(model)).collect();
        let accuracy = accuracy(model, scaling, (&values, &duals), &sums);
        let (columns, rows) = sums.split_at(values.len());
        let reduced_costs = columns.iter().map(|(_, dual)| dual.value).collect();
        let activities = rows.iter().map(|(value, _)| value.value).collect();
        let objective = model.objective(&values);
        Self { objective, values, activities, duals, reduced_costs, accuracy }
    }
}

/// What a violation by `sum` is relative to.
fn size(sum: &Sum, unit: f64) -> f64 {
    unit + sum.terms.min(sum.value.abs() + LARGE_TERMS * unit).max(CANCELLING_SHARE * sum.terms)
}

/// `sums` has each variable's value and dual.
fn accuracy(
    model: &Model,
    scaling: &Scaling,
    (values, duals): (&[f64], &[f64]),
    sums: &[(Sum, Sum)],
) -> Accuracy {
    let mut found = Accuracy::default();
    let variables = sums.iter().zip(model.variables()).zip(scaling.units());
    for (((value, dual), variable), unit) in variables {
        let (bounds, pull) = (model.bounds(variable), model.sense().sign() * dual.value);
        let distance = (value.value - if pull > 0.0 { bounds.lower } else { bounds.upper }).abs();
        let outside = bounds.violation(value.value);
        // A far bound cannot account for a dual: that is a violation.
        let is_far = distance > Scaling::FAR * unit;
        let unexplained = if is_far { pull.abs() } else { 0.0 };
        found.gap += if is_far { 0.0 } else { pull.abs() * distance };
        (found.primal, found.dual) = (found.primal.max(outside), found.dual.max(unexplained));
        found.beyond_rounding = (found.beyond_rounding.max(value.beyond_rounding(outside)))
            .max(dual.beyond_rounding(unexplained));
        found.relative = (found.relative.max(outside / size(value, unit)))
            .max(unexplained / size(dual, 1.0 / (unit * scaling.objective())));
    }
    let objective = Sum::of(model.objective_terms(values));
    let least = objective.value.abs().min((objective.value + model.offset()).abs());
    found.gap /= Tolerances::gap_scale(least, scaling.objective().recip(), objective.terms);
    if !values.iter().chain(duals).all(|entry| entry.is_finite()) {
        found.relative = f64::INFINITY;
    }
    found
}
