//! Failures that no known model causes, forced on runs that are otherwise real.

use actipm_lp::Units;

use super::*;
use crate::{Exit, SolveOptions, System};

#[path = "../../../tests/solver/large_scale/model.rs"]
mod model;

#[test]
fn a_thinned_run_that_fails_is_repeated_on_the_whole_system() {
    let (model, mut plans) = (model::many_rows(), Vec::new());
    let options =
        SolveOptions::default().with_exit(Exit::Converged).with_simplex_first(SimplexFirst::Never);
    let (problem, observer) = (Problem::new(&model, None), &mut |_: SolveEvent| {});
    let mut run = Run::new(&options, observer);
    let presolving = Reduced::presolve(
        &mut run,
        &problem,
        Reductions::All(Units::GivenIfSound),
        Earlier::default(),
    );
    let Presolving::Left(mut reduced) = presolving else { panic!("presolve has solved it") };
    let answer = reduced.by_plans(&mut run, |reduced, run, plan| {
        let before = run.statistics.thinned_iterations;
        let found = reduced.by_plan(run, plan)?;
        let was_thinned = run.statistics.thinned_iterations > before;
        plans.push((plan.system, was_thinned));
        Ok(if was_thinned {
            Err((Fallback::Diverged, Failure { was_thinned, ..Failure::default() }))
        } else {
            found
        })
    });
    assert!(answer.is_ok_and(|it| it.is_optimum()));
    assert_eq!(plans, [(System::Predicted, true), (System::Whole, false)]);
}
