//! Why a model has no optimum: an irreducible conflict, or the columns of an unbounded ray.
//!
//! The bounds that a dual ray uses are an infeasible set. It is irreducible exactly when, up to a
//! factor, no other multipliers on those bounds cancel (Gleeson and Ryan, 1990).

mod circuit;
mod reduce;
mod subsystem;
mod unbounded;
mod vertex;

use actipm_lp::{
    Adjustment, Allowance, CANCELLED, Certificate, Denoised, Limits, Model, Side, Variable,
};

use self::subsystem::Subsystem;
use crate::pipeline::judge::holds_for;

/// What [`explain`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Explanation {
    /// The model is infeasible.
    Conflict(Conflict),
    /// The model is unbounded.
    Runaway(UnboundedRay),
    /// The certificate given does not prove its claim about the model.
    Unproved,
}

/// Bounds of columns and rows that cannot all hold.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conflict {
    /// The bounds in the model's order, columns first. An equality gives only the side needed.
    pub bounds: Vec<(Variable, Side)>,
    /// Whether it was shown that without any one of them the others can hold.
    pub is_irreducible: bool,
    /// The checked proof, which needs no other bound of the model.
    pub certificate: Certificate,
}

/// Columns that can move together for ever, and improve the objective as they go.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct UnboundedRay {
    /// Each column's index, with `Upper` if it goes to +∞ and `Lower` if to −∞.
    pub columns: Vec<(usize, Side)>,
    /// The checked proof, whose direction moves these columns and no others.
    pub certificate: Certificate,
}

/// The first name of [`UnboundedRay`].
pub type Runaway = UnboundedRay;

/// Narrows a `certificate` for `model` down to its cause. If `limits` stop the search, or a step
/// cannot be proved, the answer is the smallest that was proved until then.
pub fn explain(model: &Model, certificate: &Certificate, limits: &Limits) -> Explanation {
    // A verdict that survives the noise has a cause that does too.
    let is_proof = proves(certificate, model);
    let denoised = Denoised::at_any_size(model).filter(|it| proves(certificate, it.model()));
    let found = denoised.map(|denoised| narrowed(denoised.model(), certificate, limits));
    match found {
        Some(Explanation::Conflict(it)) if it.certificate.proves(model) => {
            narrowed(model, &it.certificate, limits)
        }

        Some(Explanation::Runaway(it)) if holds_for(&it.certificate, model) => {
            Explanation::Runaway(it)
        }
        _ if is_proof => narrowed(model, certificate, limits),
        _ => Explanation::Unproved,
    }
}

/// As [`Certificate::proves`], but a primal ray's point may miss its rows by rounding in the data.
fn proves(certificate: &Certificate, model: &Model) -> bool {
    match certificate {
        Certificate::PrimalRay { point, .. } if point.len() == model.column_count() => {
            let missed = Adjustment::of_point(model, point, CANCELLED);
            holds_for(certificate, model)
                && (missed.is_empty() || Allowance::new(model, None).covers(&missed))
        }
        _ => certificate.proves(model),
    }
}

fn narrowed(model: &Model, certificate: &Certificate, limits: &Limits) -> Explanation {
    let explanation = match certificate {
        Certificate::CrossedBounds(variable) => {
            crossed(model, *variable).map(Explanation::Conflict)
        }
        Certificate::DualRay(ray) => conflict(model, ray, limits).map(Explanation::Conflict),
        Certificate::PrimalRay { point, direction } => {
            Some(Explanation::Runaway(unbounded::find(model, point, direction, limits)))
        }
        _ => None,
    };
    explanation.unwrap_or(Explanation::Unproved)
}

fn conflict(model: &Model, ray: &[f64], limits: &Limits) -> Option<Conflict> {
    let (least, is_irreducible) = reduce::reduce(Subsystem::used_by(model, ray)?, limits);
    let certificate = Certificate::DualRay(least.original_ray(model.row_count()));
    Some(Conflict { bounds: least.members(), is_irreducible, certificate })
}

fn crossed(model: &Model, variable: Variable) -> Option<Conflict> {
    // An empty row is zero, which one of its crossed bounds rules out alone.
    if let Variable::Row(i) = variable
        && !model.matrix().row_indices().contains(&i)
    {
        let mut ray = vec![0.0; model.row_count()];
        ray[i] = if model.row_bounds()[i].lower > 0.0 { 1.0 } else { -1.0 };
        return conflict(model, &ray, &Limits::default());
    }
    let bounds = vec![(variable, Side::Lower), (variable, Side::Upper)];
    Some(Conflict {
        bounds,
        is_irreducible: true,
        certificate: Certificate::CrossedBounds(variable),
    })
}
