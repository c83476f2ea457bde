//! A solve from an earlier basis: the simplex method goes on from it for no longer than the IPM would take.

use actipm_ipm::iteration_work;
use actipm_lp::{Basis, Model, Point};
use actipm_simplex::{Budget, Simplex};

use super::simplex;
use crate::Method;
use crate::parameters::{FEW_VIOLATIONS, LEAST_IPM_ITERATIONS, SHARE_FOR_MANY};
use crate::pipeline::answer::{Answer, Trust};
use crate::pipeline::problem::Problem;
use crate::pipeline::run::{Abandoned, Run};

/// What came of a basis.
pub enum Restarted {
    Answered(Box<Answer>),
    /// It gave no answer. The IPM may start near the vertex that it led to.
    NeedsIpm(Point),
}

/// The work that is worth trying from the basis of `method`. `ipm_work` is what the IPM last took on `model`.
pub fn work_worth_trying(method: &mut Simplex, model: &Model, ipm_work: Option<f64>) -> f64 {
    let found = method.infeasibilities();
    let share =
        if found.primal_count + found.dual_count <= FEW_VIOLATIONS { 1.0 } else { SHARE_FOR_MANY };
    share * ipm_work.unwrap_or(0.0).max(LEAST_IPM_ITERATIONS * iteration_work(model, None))
}

/// So much `work`, unless the options want no IPM to take over.
pub fn budget(run: &Run, model: &Model, work: f64) -> Budget {
    match run.options.method {
        Method::Simplex => simplex::cold_budget(model),
        _ => Budget::work(work),
    }
}

pub fn from_basis(run: &mut Run, problem: &Problem, basis: &Basis) -> Result<Restarted, Abandoned> {
    let whole = problem.whole()?;
    let mut method = whole.simplex(Some(basis), run.cap());
    let budget = budget(run, problem.model, work_worth_trying(&mut method, problem.model, None));
    let answer = simplex::finish(run, whole, &mut method, budget)?;
    if answer.trust > Trust::Failed {
        return Ok(Restarted::Answered(Box::new(answer)));
    }
    let Point { values, duals, .. } = method.point();
    Ok(Restarted::NeedsIpm(whole.prepared.restore_point(problem.model, &values, &duals)))
}
