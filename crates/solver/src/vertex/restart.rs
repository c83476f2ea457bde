//! A solve from an earlier answer: by the simplex method if its basis is nearly optimal, and otherwise
//! by the IPM from its point.

use actipm_lp::{Basis, Model, Point, Start, Units};
use actipm_simplex::Budget;

use super::{Scaled, simplex};
use crate::parameters::{RESTART_ITERATIONS, RESTART_ONE_IN, RESTART_VIOLATIONS};
use crate::pipeline::answer::{Answer, Trust};
use crate::pipeline::run::{Abandoned, Run, Stopped, unless_halted};
use crate::{Keep, Method, Restart, SolveEvent, StartUse};

/// What came of a start.
pub enum Restarted {
    Answered(Box<Answer>),
    /// Its basis gave no answer. The IPM may start near this point.
    NeedsIpm(Option<Point>),
}

/// `start` has been matched to `model`.
pub fn from_start(run: &mut Run, model: &Model, start: &Start) -> Result<Restarted, Stopped> {
    let is_simplex = matches!(run.options.method, Method::Simplex);
    let is_wanted =
        is_simplex || run.options.restart == Restart::Automatic || start.point.is_none();
    let mut basic_point = None;
    if let Some(basis) = start.basis.as_ref().filter(|_| is_wanted && model.row_count() > 0) {
        match unless_halted(from_basis(run, model, basis))? {
            Ok(answered @ Restarted::Answered(_)) => {
                run.tell(SolveEvent::Started(StartUse::Basis));
                // So few iterations away, the old iterate is as good as a new one.
                run.iterate = start.iterate.clone().filter(|_| run.options.keep == Keep::Iterate);
                return Ok(answered);
            }
            Ok(Restarted::NeedsIpm(point)) => basic_point = point,
            Err(_) => {}
        }
    }
    if is_simplex {
        run.tell(SolveEvent::Started(StartUse::GivenUp));
        return Ok(Restarted::NeedsIpm(None));
    }
    Ok(Restarted::NeedsIpm(start.iterate.clone().or_else(|| start.point.clone()).or(basic_point)))
}

/// The iterations that are worth trying from a basis with so many `violations`.
fn worth_trying(model: &Model, violations: usize) -> usize {
    let most = ((model.row_count() + model.column_count()) / RESTART_ONE_IN)
        .clamp(RESTART_VIOLATIONS.0, RESTART_VIOLATIONS.1);
    if violations <= most { RESTART_ITERATIONS.0 + RESTART_ITERATIONS.1 * violations } else { 0 }
}

fn from_basis(run: &mut Run, model: &Model, basis: &Basis) -> Result<Restarted, Abandoned> {
    let scaled = Scaled::new(model, Units::GivenIfSound)?;
    let mut method = scaled.simplex(Some(basis), run.cap());
    let found = method.infeasibilities();
    let iterations = match run.options.method {
        Method::Simplex => simplex::patience(model),
        _ => worth_trying(model, found.primal_count + found.dual_count),
    };
    let answer = simplex::finish(run, &scaled, &mut method, Budget::iterations(iterations))?;
    Ok(match answer.trust > Trust::Failed {
        true => Restarted::Answered(Box::new(answer)),
        false => Restarted::NeedsIpm(Some(scaled.point(&method.solution(&scaled.model)))),
    })
}
