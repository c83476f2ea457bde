//! A solve from an earlier answer: by simplex steps if its basis is nearly optimal, and otherwise by
//! the IPM from its point.

use actipm_crossover::Resumed;
use actipm_lp::{Basis, Model, Point, Start, Units};

use crate::answer::{Answer, Trust};
use crate::run::{Abandoned, Run, unless_halted};
use crate::simplex::{self, Scaled};
use crate::{Keep, Restart, SolveEvent, StartUse, large_scale};

/// A basis says little once more than one in so many variables has a violation. That count is held
/// within this range, since each costs a simplex step or two, and forty steps about one iteration.
const ONE_IN: usize = 5;
const MAX_VIOLATIONS: (usize, usize) = (10, 200);
/// The simplex method gets this many steps, and so many more for each violation.
const STEPS: (usize, usize) = (40, 2);

/// What came of the earlier basis.
enum Tried {
    Optimal(Answer),
    /// It is not optimal, but its basic solution may still serve as a point.
    Left(Point),
}

pub(crate) fn solve(run: &mut Run, model: &Model, start: &Start) -> Result<Answer, Abandoned> {
    let (Start { basis, mut point, iterate, .. }, differences) = start.matched(model);
    run.tell(SolveEvent::Matched(&differences));
    run.lap(|times| &mut times.presolve);
    if differences.is_unrelated() {
        run.tell(SolveEvent::Started(StartUse::GivenUp));
        return large_scale::solve(run, model, None);
    }
    let is_wanted = run.options.restart == Restart::Automatic || point.is_none();
    if let Some(basis) = basis.filter(|_| is_wanted && model.row_count() > 0) {
        match unless_halted(by_simplex(run, model, &basis))? {
            Ok(Tried::Optimal(answer)) => {
                run.tell(SolveEvent::Started(StartUse::Basis));
                // So few steps away, the old iterate is as good as a new one.
                run.iterate = iterate.filter(|_| run.options.keep == Keep::Iterate);
                return Ok(answer);
            }
            Ok(Tried::Left(found)) => point = point.or(Some(found)),
            Err(_) => {}
        }
    }
    large_scale::solve(run, model, iterate.or(point))
}

fn by_simplex(run: &mut Run, model: &Model, basis: &Basis) -> Result<Tried, Abandoned> {
    let scaled = Scaled::new(model, Units::GivenIfSound)?;
    let mut resumed = Resumed::new(&scaled.model, basis)?;
    let violations: usize = resumed.violation_counts()?.iter().sum();
    let most = ((model.row_count() + model.column_count()) / ONE_IN)
        .clamp(MAX_VIOLATIONS.0, MAX_VIOLATIONS.1);
    let budget = if violations <= most { STEPS.0 + STEPS.1 * violations } else { 0 };
    let found = resumed.improve(budget, &run.options.limits)?;
    let is_optimal = simplex::is_optimal(&found);
    let vertex = simplex::take(run, &scaled.model, found);
    let point = scaled.point(&vertex);
    let answer = is_optimal.then(|| scaled.answer(vertex)).filter(|it| it.trust > Trust::Failed);
    run.lap(|times| &mut times.postsolve);
    Ok(answer.map_or(Tried::Left(point), Tried::Optimal))
}
