//! The simplex method on the original model, from a basis or from none.

use actipm_lp::{Basis, Model, Units};
use actipm_simplex::{Budget, Ending, Simplex};

use super::Scaled;
use crate::SolveEvent;
use crate::parameters::COLD_PATIENCE;
use crate::pipeline::answer::Answer;
use crate::pipeline::run::{Abandoned, Run};

/// A start from a basis that takes more iterations than a cold one usually does is stalling.
pub fn patience(model: &Model) -> usize {
    1000 + 3 * model.row_count() + model.column_count()
}

/// One run of `method`, which is entered in the books. The limits are an error.
pub fn iterate(run: &mut Run, method: &mut Simplex, budget: Budget) -> Result<Ending, Abandoned> {
    run.options.limits.check()?;
    let before = method.iterations();
    let ending = method.run(budget, &run.options.limits);
    if method.iterations() > before {
        run.tell(SolveEvent::Simplex(method.iterations() - before));
    }
    run.lap(|times| &mut times.simplex);
    if let Ending::Halted(halt) = ending { Err(halt.into()) } else { Ok(ending) }
}

/// The answer that a run of `method` on `scaled` leads to.
pub fn finish(
    run: &mut Run,
    scaled: &Scaled,
    method: &mut Simplex,
    budget: Budget,
) -> Result<Answer, Abandoned> {
    let ending = iterate(run, method, budget)?;
    let proof = match &ending {
        Ending::Infeasible { ray } => Some(scaled.infeasible(ray)),
        Ending::Unbounded { point, direction } => Some(scaled.unbounded(point, direction)),
        _ => None,
    };
    let mut answer = Answer::proof_or(proof, || scaled.answer(method.solution(&scaled.model)));
    if ending == Ending::Optimal {
        answer = answer.with_inherited_rounding(scaled.original);
    }
    run.lap(|times| &mut times.postsolve);
    Ok(answer)
}

pub fn from_basis(
    run: &mut Run,
    model: &Model,
    basis: &Basis,
    iterations: usize,
) -> Result<Answer, Abandoned> {
    let scaled = Scaled::new(model, Units::GivenIfSound)?;
    let mut method = scaled.simplex(Some(basis), run.cap());
    finish(run, &scaled, &mut method, Budget::iterations(iterations))
}

/// From the slack basis, with no help from presolve or the IPM, on the budget for recovery.
pub fn afresh(run: &mut Run, model: &Model, units: Units) -> Result<Answer, Abandoned> {
    let scaled = Scaled::new(model, units)?;
    let budget = Budget::iterations(COLD_PATIENCE * patience(model)).and_work(run.recovery_work);
    let mut method = scaled.simplex(None, run.cap());
    let answer = finish(run, &scaled, &mut method, budget);
    run.recovery_work -= method.work();
    answer
}
