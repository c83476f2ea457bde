//! A prediction in the model's own terms.

use actipm_lp::{ActiveSetSolution, Model, Side, Solution, Variable};

use crate::parameters::AT_BOUND;
use crate::{Activity, Ending, LastIterate};

/// Which bound of a column or row is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BoundKind {
    /// Its lower bound.
    Lower,
    /// Its upper bound.
    Upper,
    /// Both at once: it is a fixed column or an equality row, and always active.
    Equal,
    /// Neither: it is free, and never active.
    Free,
}

impl From<Side> for BoundKind {
    fn from(side: Side) -> Self {
        if side == Side::Lower { Self::Lower } else { Self::Upper }
    }
}

/// Where the verdict on a bound comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Source {
    /// The predictor.
    Predictor,
    /// The conversion to standard form, which found the variable's value.
    Conversion,
    /// The model itself: the variable is fixed or free.
    Model,
    /// Presolve, which showed that the bound must hold or cannot.
    Presolve,
    /// A solver, at whose optimum the bound holds or does not.
    Solver,
}

/// The verdict on one bound.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PredictedBound {
    /// The column or row.
    pub variable: Variable,
    /// Which of its bounds.
    pub kind: BoundKind,
    /// The bound; infinite for a free variable.
    pub value: f64,
    /// Whether it will hold with equality at the optimum.
    pub activity: Activity,
    /// Who says so.
    pub source: Source,
    /// The probability that the verdict is right, from 0.5 to 1; for an undetermined bound, that of
    /// the likelier answer. It comes from the default predictor's score, so another predictor's
    /// verdict gets 0.5 where the two disagree. It is calibrated for the default predictor on the
    /// large-scale IPM.
    pub confidence: f64,
}

/// The predicted active set at one iterate.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// Every finite bound, and every free variable: columns before rows, in the model's order.
    pub bounds: Vec<PredictedBound>,
    /// The steps taken.
    pub iteration: usize,
    /// μ there.
    pub mu: f64,
    /// The paper's relative residual there, or the largest of the large-scale IPM's relative gap
    /// and residuals. A large one means an early prediction, or a model with no optimum.
    pub relative_residual: f64,
    /// Why the IPM stopped, if it has.
    pub ending: Option<Ending>,
    /// The point at which a prediction ended, from which a solve can go on. One that is taken along the way has
    /// none.
    pub last_iterate: Option<Box<LastIterate>>,
}

fn position(variable: Variable) -> (u8, usize) {
    match variable {
        Variable::Column(j) => (0, j),
        Variable::Row(i) => (1, i),
    }
}

impl Prediction {
    /// The bounds of `model` as they are at an optimum, at which those that `holds` names are active.
    pub fn of_optimum(model: &Model, holds: impl Fn(Variable, Side) -> bool) -> Self {
        let bounds = judged_bounds(model, |variable, side| {
            Judgement::certain(Activity::of(holds(variable, side)), Source::Solver)
        });
        Self {
            bounds,
            iteration: 0,
            mu: 0.0,
            relative_residual: 0.0,
            ending: Some(Ending::Solved),
            last_iterate: None,
        }
    }

    /// The bounds of `model` as they are at its optimal vertex `solution`.
    pub fn of_solution(model: &Model, solution: &Solution) -> Self {
        let is_held = |variable, side: Side| solution.basis[variable] == side.status();
        Self::of_point(model, [&solution.values, &solution.activities], is_held)
    }

    /// The bounds of a quadratic `model` as they are at its exact optimum `solution`.
    pub fn of_active_set(model: &Model, solution: &ActiveSetSolution) -> Self {
        let is_held = |variable, side| solution.active_set[variable].side() == Some(side);
        Self::of_point(model, [&solution.values, &solution.activities], is_held)
    }

    /// The bounds that the solver holds x and Ax at, and any others that they lie on.
    fn of_point(
        model: &Model,
        point: [&[f64]; 2],
        is_held: impl Fn(Variable, Side) -> bool,
    ) -> Self {
        let values = point.concat();
        Self::of_optimum(model, |variable, side| {
            let (value, bound) =
                (values[model.position(variable)], model.bounds(variable).side(side));
            is_held(variable, side) || (value - bound).abs() <= AT_BOUND * bound.abs()
        })
    }

    /// The bounds with this verdict.
    pub fn with_activity(&self, activity: Activity) -> impl Iterator<Item = &PredictedBound> {
        self.bounds.iter().filter(move |bound| bound.activity == activity)
    }

    /// The verdict on one bound; `None` if the model has no such finite bound.
    pub fn activity(&self, variable: Variable, side: Side) -> Option<Activity> {
        let first = self.bounds.partition_point(|it| position(it.variable) < position(variable));
        let mut own = self.bounds[first..].iter().take_while(|it| it.variable == variable);
        own.find(|it| it.kind == side.into() || it.kind == BoundKind::Equal).map(|it| it.activity)
    }
}

/// The verdict on one side of a variable.
#[derive(Clone, Copy)]
pub(crate) struct Judgement {
    pub activity: Activity,
    pub confidence: f64,
    pub source: Source,
}

impl Judgement {
    /// The predictor's `activity` for a bound that is active with this `probability`.
    pub fn new(activity: Activity, probability: f64) -> Self {
        let confidence = match activity {
            Activity::Active => probability,
            Activity::Inactive => 1.0 - probability,
            Activity::Undetermined => probability.max(1.0 - probability),
        };
        // A verdict that the probability speaks against is one of two opinions: a toss-up.
        Self { activity, confidence: confidence.max(0.5), source: Source::Predictor }
    }

    pub fn certain(activity: Activity, source: Source) -> Self {
        Self { activity, confidence: 1.0, source }
    }
}

/// Every finite bound and free variable of `model`. Those that its own bounds do not settle are
/// left to `judge`.
pub(crate) fn judged_bounds(
    model: &Model,
    mut judge: impl FnMut(Variable, Side) -> Judgement,
) -> Vec<PredictedBound> {
    let mut judged = Vec::with_capacity(model.column_count() + model.row_count());
    for variable in model.variables() {
        let bounds = model.bounds(variable);
        let mut enter = |kind, value, Judgement { activity, confidence, source }| {
            judged.push(PredictedBound { variable, kind, value, activity, source, confidence });
        };
        if bounds.is_fixed() {
            enter(
                BoundKind::Equal,
                bounds.upper,
                Judgement::certain(Activity::Active, Source::Model),
            );
        } else if bounds.is_free() {
            enter(
                BoundKind::Free,
                bounds.upper,
                Judgement::certain(Activity::Inactive, Source::Model),
            );
        } else {
            for side in
                [Side::Lower, Side::Upper].into_iter().filter(|&it| bounds.side(it).is_finite())
            {
                enter(side.into(), bounds.side(side), judge(variable, side));
            }
        }
    }
    judged
}
