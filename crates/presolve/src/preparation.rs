//! From the user's model to the one that is iterated on, for `solve` and `predict` alike.

use actipm_lp::{Certificate, Model, Units};

use crate::{Evidence, Factors, Prepared, Presolved};

/// Whether to reduce the model before it is scaled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reductions {
    /// By all rules, judged in these units.
    All(Units),
    /// Not at all.
    None,
}

/// Whether an IPM sees the bounds that [`Prepared::without_far_bounds`] removes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FarBounds {
    /// It does not.
    Hidden,
    /// It does.
    Kept,
}

/// What presolve and scaling make of a model. Each ray has passed its check on that model.
pub enum Preparation {
    /// The model to iterate on.
    Ready(Prepared),
    /// Nothing stops the objective along this direction. What is left to find is a feasible point, so
    /// the model to iterate on may have no costs.
    HasDirection(Prepared, Vec<f64>),
    /// No point is feasible.
    Infeasible(Certificate),
    /// The numbers overflow once they are scaled.
    Overflow,
}

impl Preparation {
    /// Prepares `model`. Where presolve suspects what it cannot prove, nothing is removed.
    pub fn new(model: &Model, reductions: Reductions, factors: Factors) -> Self {
        if let Some(crossed) = Certificate::crossed_bounds(model) {
            return Self::Infeasible(crossed);
        }
        let (mut presolved, mut direction) = (None, None);
        if let Reductions::All(units) = reductions {
            match Presolved::or_evidence(model, units) {
                Ok(reduced) => presolved = Some(reduced),
                Err(Evidence::DualRay(ray)) => {
                    if let Some(proof) = Certificate::from_dual_ray(model, ray) {
                        return Self::Infeasible(proof);
                    }
                }
                Err(Evidence::Direction(found)) => {
                    direction = Certificate::improving_direction(model, found);
                    let costless = direction.as_ref().map(|_| model.without_objective());
                    presolved = costless.and_then(|it| Presolved::new(&it).ok());
                }
                Err(_) => {}
            }
        }
        let presolved = presolved.map_or_else(|| Presolved::unreduced(model), Ok);
        match (presolved.and_then(|it| Prepared::new(model, it, factors)), direction) {
            (Ok(prepared), None) => Self::Ready(prepared),
            (Ok(prepared), Some(direction)) => Self::HasDirection(prepared, direction),
            (Err(_), _) => Self::Overflow,
        }
    }
}
