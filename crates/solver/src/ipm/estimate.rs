//! An iterate of either IPM, moved onto its predicted face.

use actipm_crossover::Estimate;
use actipm_ipm::{InteriorMethod, PredictorCorrector};
use actipm_lp::sparse::column_dot;
use actipm_lp::{Model, Side, Variable};
use actipm_predict::Driver;

/// One bound at an iterate. It is predicted active if its rank is not positive.
pub struct Ranked {
    pub variable: Variable,
    pub side: Side,
    pub multiplier: f64,
    pub rank: f64,
}

/// The complementary point of the minimisation `model` for y, the `values` of the variables that
/// are not fixed, and their bounds.
pub fn on_face(
    model: &Model,
    y: &[f64],
    values: impl Iterator<Item = (Variable, f64)>,
    bounds: impl Iterator<Item = Ranked>,
) -> Estimate {
    let priced = |variable| match variable {
        _ if !model.bounds(variable).is_fixed() => 0.0,
        Variable::Column(j) => model.costs()[j] - column_dot(model.matrix(), j, y),
        Variable::Row(i) => y[i],
    };
    let mut estimate = Estimate {
        values: model.variables().map(|variable| model.bounds(variable).clamp(0.0)).collect(),
        duals: model.variables().map(priced).collect(),
        ranks: vec![f64::NEG_INFINITY; model.column_count() + model.row_count()],
    };
    for (variable, value) in values {
        let v = model.position(variable);
        (estimate.values[v], estimate.ranks[v]) =
            (model.bounds(variable).clamp(value), f64::INFINITY);
    }
    for Ranked { variable, side, multiplier, rank } in bounds {
        let v = model.position(variable);
        if rank < estimate.ranks[v] {
            estimate.ranks[v] = rank;
            if rank <= 0.0 {
                estimate.values[v] = model.bounds(variable).side(side);
                estimate.duals[v] = if side == Side::Lower { multiplier } else { -multiplier };
            }
        }
    }
    estimate
}

pub fn large_scale(model: &Model, driver: &Driver<PredictorCorrector>) -> Estimate {
    let (ipm, forecast) = (driver.method(), driver.forecast());
    let bounds = ipm.origins().zip(ipm.view().multipliers).enumerate();
    let ranked = |(k, ((variable, side), &multiplier))| Ranked {
        variable,
        side,
        multiplier,
        rank: f64::from(forecast.scores()[k]),
    };
    on_face(model, ipm.duals(), ipm.values(), bounds.map(ranked))
}
