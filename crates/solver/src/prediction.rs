//! The active set that the large-scale IPM's iterate predicts.

use actipm_crossover::Estimate;
use actipm_ipm::{BoundPair, PredictorCorrector};
use actipm_lp::{Model, Side, Variable};

/// The weight of log(x/s) itself beside the logarithm of its trend.
const LEVEL_WEIGHT: f64 = 0.1;
/// The range of the factor by which x/s must have moved to count as settled.
const CLEAR_TREND: (f64, f64) = (1.5, 3.0);

/// The factor by which x/s has moved since the earlier iterate: Tapia's indicator, which no
/// scaling changes. It falls like μ for an active bound and grows like 1/μ for an inactive one.
#[inline]
fn trend(pair: &BoundPair) -> f64 {
    pair.distance / (pair.multiplier * pair.earlier_ratio)
}

/// The bounds whose trend is not yet clear.
pub(crate) fn unsettled(ipm: &PredictorCorrector) -> usize {
    let clear = (ipm.earlier_mu() / ipm.progress().mu).cbrt().clamp(CLEAR_TREND.0, CLEAR_TREND.1);
    ipm.bounds().filter(|pair| (1.0 / clear..clear).contains(&trend(pair))).count()
}

/// The iterate, moved onto its predicted face.
pub(crate) fn estimate(model: &Model, ipm: &PredictorCorrector) -> Estimate {
    let n = model.column_count();
    let index = |variable| match variable {
        Variable::Column(j) => j,
        Variable::Row(i) => n + i,
    };
    let bounds: Vec<_> = model.column_bounds().iter().chain(model.row_bounds()).collect();
    // Fixed variables are in neither of the IPM's lists, and keep these entries.
    let mut values: Vec<_> = bounds.iter().map(|bounds| bounds.lower).collect();
    let mut ranks = vec![f64::NEG_INFINITY; bounds.len()];
    let priced =
        |j| model.costs()[j] - actipm_lp::sparse::column_dot(model.matrix(), j, ipm.duals());
    let columns = (0..n).map(|j| if bounds[j].is_fixed() { priced(j) } else { 0.0 });
    let mut duals: Vec<_> = columns.chain(ipm.duals().iter().copied()).collect();
    for (variable, value) in ipm.values() {
        let v = index(variable);
        (values[v], duals[v], ranks[v]) =
            (value.clamp(bounds[v].lower, bounds[v].upper), 0.0, f64::INFINITY);
    }
    for pair in ipm.bounds() {
        let v = index(pair.variable);
        let rank = LEVEL_WEIGHT * (pair.distance / pair.multiplier).ln() + trend(&pair).ln();
        if rank < ranks[v] {
            ranks[v] = rank;
            if rank <= 0.0 {
                (values[v], duals[v]) = match pair.side {
                    Side::Lower => (bounds[v].lower, pair.multiplier),
                    Side::Upper => (bounds[v].upper, -pair.multiplier),
                };
            }
        }
    }
    Estimate { values, duals, ranks }
}
