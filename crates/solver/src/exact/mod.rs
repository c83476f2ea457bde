//! For a small model whose answer is in doubt: the simplex method in exact arithmetic on its `f64` data.

mod answer;
mod dyadic;
mod simplex;
mod tableau;
#[cfg(test)]
mod tests;

use actipm_lp::{Basis, Bounds, Certificate, Limits, Model, Side};

use crate::Outcome;
use crate::parameters::MAX_EXACT_TABLEAU;
use simplex::Simplex;
use tableau::{Stop, Tableau};

/// The exact verdict on `model`, from `start` if given, which may be short, long or singular.
/// `None` if the model is too large, the `work` is spent, or the optimum overflows.
///
/// Each number of a solution is the exact one, correctly rounded. A certificate is an exact one,
/// rounded; it fails [`Certificate::proves`] only if no ray was met that holds by that check's
/// margin.
pub(crate) fn solve(
    model: &Model,
    start: Option<&Basis>,
    limits: &Limits,
    work: &mut f64,
) -> Option<Outcome> {
    if let Some(crossed) = Certificate::crossed_bounds(model) {
        return Some(Outcome::Infeasible(crossed));
    } else if model.is_quadratic()
        || (model.row_count() + 1).saturating_mul(model.column_count() + 1) > MAX_EXACT_TABLEAU
    {
        return None;
    }
    let mut verdict = None;
    match search(model, start, Tableau::new(model, limits, work), &mut verdict) {
        Err(Stop::Halted(halt)) => Some(Outcome::Halted(halt)),
        Ok(()) | Err(Stop::WorkSpent) => verdict,
    }
}

/// Sets `verdict` as soon as it is known. A ray too narrow for the check is then shut out, and
/// the search goes on for a wider one.
fn search(
    model: &Model,
    start: Option<&Basis>,
    tableau: Tableau,
    verdict: &mut Option<Outcome>,
) -> Result<(), Stop> {
    let mut simplex = Simplex::new(model, start, tableau)?;
    while let Some((line, side)) = simplex.find_feasible()? {
        let ray = simplex.dual_ray((line, side));
        let is_proof = ray.proves(model);
        *verdict = Some(Outcome::Infeasible(ray));
        let bounds = &mut simplex.bounds[simplex.tableau.basic[line]];
        match side {
            _ if is_proof => return Ok(()),
            Side::Lower => bounds.lower = f64::NEG_INFINITY,
            Side::Upper => bounds.upper = f64::INFINITY,
        }
    }
    if verdict.is_some() {
        return Ok(());
    }
    while let Some((position, side)) = simplex.optimise()? {
        let ray = simplex.primal_ray((position, side));
        let is_proof = ray.proves(model);
        *verdict = Some(Outcome::Unbounded(ray));
        if is_proof {
            return Ok(());
        }
        let variable = simplex.tableau.nonbasic[position];
        simplex.bounds[variable] = Bounds::fixed(simplex.held_at(variable));
    }
    if let (None, Some(solution)) = (&verdict, simplex.solution(model)) {
        let violations = solution.violations(model);
        *verdict = Some(Outcome::Optimal(Box::new(solution), violations));
    }
    Ok(())
}
