//! The simplex method on the whole model, from a basis or from none.

use actipm_lp::{Basis, Model, Units};
use actipm_simplex::{Budget, Ending, Simplex};

use crate::SolveEvent;
use crate::parameters::COLD_PATIENCE;
use crate::pipeline::answer::Answer;
use crate::pipeline::problem::{Problem, Scaled};
use crate::pipeline::run::{Abandoned, Run, Stopped};

/// A start from a basis that takes more iterations than a cold one usually does is stalling.
pub fn patience(model: &Model) -> usize {
    1000 + 3 * model.row_count() + model.column_count()
}

/// The iterations that a start from the slack basis may take.
pub fn cold_budget(model: &Model) -> Budget {
    Budget::iterations(COLD_PATIENCE * patience(model))
}

/// One run of `method`, which is entered in the books.
pub fn iterate(run: &mut Run, method: &mut Simplex, budget: Budget) -> Ending {
    if let Err(halt) = run.options.limits.check() {
        return Ending::Halted(halt);
    }
    let (before, work) = (method.iterations(), method.work());
    let ending = method.run(budget, &run.options.limits);
    run.work += method.work() - work;
    if method.iterations() > before {
        run.tell(SolveEvent::Simplex(method.iterations() - before));
    }
    run.lap(|times| &mut times.simplex);
    ending
}

/// The answer that a run of `method` on the `whole` model leads to.
pub fn finish(
    run: &mut Run,
    whole: Scaled,
    method: &mut Simplex,
    budget: Budget,
) -> Result<Answer, Stopped> {
    let ending = iterate(run, method, budget);
    let answer = whole.verdict(run, (method, &ending), |vertex| whole.answer(vertex))?;
    Ok(if ending == Ending::Optimal {
        answer.with_inherited_rounding(whole.problem.model)
    } else {
        answer
    })
}

/// The answer that at most so many `iterations` from `basis` lead to.
pub fn from_basis(
    run: &mut Run,
    problem: &Problem,
    basis: &Basis,
    iterations: usize,
) -> Result<Answer, Abandoned> {
    let whole = problem.whole()?;
    let mut method = whole.simplex(Some(basis), run.cap());
    Ok(finish(run, whole, &mut method, Budget::iterations(iterations))?)
}

/// The answer from a `basis` that is nearly optimal.
pub fn clean_up(run: &mut Run, problem: &Problem, basis: &Basis) -> Result<Answer, Abandoned> {
    from_basis(run, problem, basis, patience(problem.model))
}

/// As [`clean_up`], but in the natural units that the check uses, with compensated residuals, and on the budget for recovery.
pub fn precisely(run: &mut Run, problem: &Problem, basis: &Basis) -> Result<Answer, Abandoned> {
    let whole = Scaled { problem, prepared: &problem.prepared(Units::Natural)? };
    let budget = Budget::iterations(patience(problem.model)).and_work(run.recovery_work);
    Ok(finish(
        run,
        whole,
        &mut whole.simplex(Some(basis), run.cap()).with_compensated_residuals(),
        budget,
    )?)
}

/// From the slack basis, with no help from presolve or the IPM, on the budget for recovery.
pub fn afresh(run: &mut Run, whole: Scaled) -> Result<Answer, Abandoned> {
    let budget = cold_budget(whole.model()).and_work(run.recovery_work);
    let mut method = whole.simplex(None, run.cap());
    let answer = finish(run, whole, &mut method, budget)?;
    run.recovery_work -= method.work();
    Ok(answer)
}
