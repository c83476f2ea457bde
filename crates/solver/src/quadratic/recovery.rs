//! The later attempts at a quadratic program, in the order in which they are made.

use actipm_lp::{Certificate, MAX_FORGIVEN, Point, Units};
use actipm_predict::LastIterate;
use actipm_presolve::Reductions;

use super::{doubt, extended, proofs};
use crate::parameters::LEAST_RECOVERY_WORK;
use crate::pipeline::answer::{Answer, Finding, Trust};
use crate::pipeline::problem::Problem;
use crate::pipeline::run::{Run, Stopped};
use crate::pipeline::{Origin, attempts};
use crate::{Crossover, SolveEvent, StartUse};

/// How much an answer leaves to be desired.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    None,
    /// It will do, unless a better one is cheap.
    Slight,
    Real,
}

fn need(run: &Run, problem: &Problem, answer: &Answer) -> Need {
    match (&answer.finding, answer.trust) {
        (_, Trust::Failed) => Need::Real,
        (Finding::Proof(Certificate::DualRay(_)), Trust::Narrow | Trust::Accurate) => Need::Slight,
        (Finding::Interior(_), _) if run.crossover == Crossover::On => Need::Real,
        _ if doubt::of(run, problem, answer).is_some() => Need::Real,
        (Finding::Vertex(_, found), Trust::Narrow)
            if found.is_over_cap() || found.dual > MAX_FORGIVEN =>
        {
            Need::Real
        }
        (Finding::Vertex(..), Trust::Narrow) => Need::Slight,
        _ => Need::None,
    }
}

#[derive(Clone, Copy)]
enum Attempt {
    /// A start must change no verdict.
    Cold,
    /// The IPM again, with presolve set the other way.
    OtherPresolve,
    Proof,
}

/// The best answer to `problem` that follows from the `first`.
pub fn recover(
    run: &mut Run,
    problem: &Problem,
    origin: Origin,
    first: Answer,
) -> Result<Answer, Stopped> {
    let (model, first_need) = (problem.model, need(run, problem, &first));
    if first_need == Need::None {
        return Ok(first);
    }
    let point_of =
        |answer: &Answer| answer.point().map(|(x, y)| Point::new(x.to_vec(), y.to_vec()));
    run.keep(
        problem
            .written
            .zip(point_of(&first))
            .map(|(it, point)| LastIterate::unpredicted(it, point, first.basis().cloned())),
    );
    let work = if first_need == Need::Real { f64::INFINITY } else { LEAST_RECOVERY_WORK };
    let mut best = match extended::solve(run, problem, &first, work)? {
        Some(found) if found.trust == Trust::BeyondDoubt || found.doubt.is_some() => {
            return Ok(found);
        }
        Some(found) if first_need == Need::Real => found,
        _ => first,
    };
    let usual = attempts::reductions(run, problem);
    let other =
        if usual == Reductions::None { Reductions::All(Units::Natural) } else { Reductions::None };
    let mut later = [Attempt::Cold, Attempt::OtherPresolve, Attempt::Proof].into_iter();
    loop {
        if let Some(proof) =
            best.point().map(|(x, _)| proofs::along(run, model, x)).transpose()?.flatten()
        {
            return Ok(proof);
        } else if need(run, problem, &best) != Need::Real {
            return Ok(best);
        }
        let found = match later.next() {
            Some(Attempt::Cold) if matches!(origin, Origin::Earlier(_)) => {
                run.tell(SolveEvent::Started(StartUse::GivenUp));
                Some(attempts::first(run, problem, Origin::Auxiliary, usual)?.answer)
            }
            Some(Attempt::Cold) => None,
            // Only a nearby model can help where Q is indefinite.
            Some(_) if problem.is_indefinite() => None,
            Some(Attempt::OtherPresolve) => {
                Some(attempts::first(run, problem, Origin::Auxiliary, other)?.answer)
            }
            Some(Attempt::Proof) => proofs::by_lps(run, model)?,
            None => break,
        };
        best = match found {
            Some(found) if need(run, problem, &found) != Need::Real => found,
            Some(found) => found.or(best),
            None => best,
        };
    }
    Ok(match point_of(&best).zip(doubt::of(run, problem, &best)) {
        Some((point, doubt)) => doubt::unsettled(model, point, doubt),
        None => best.with_inherited_rounding(model),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Presolve, SolveOptions};

    /// Presolve would fix z, so the sizes in the log show which way it was set.
    #[test]
    fn after_a_failure_the_ipm_runs_with_presolve_set_the_other_way() {
        let text = "min\n -2 x - y + [ 2 x ^ 2 + 2 y ^ 2 ] / 2\nst\n a: x + y + z <= 2\nbounds\n z = 1\nend\n";
        let model =
            actipm_formats::read(text.as_bytes(), "qp.lp", &Default::default()).unwrap().model;
        for (presolve, expected) in [(Presolve::On, 3), (Presolve::Off, 2)] {
            let (options, mut sizes) =
                (SolveOptions::default().with_presolve(presolve), Vec::new());
            let observer = &mut |event: SolveEvent| {
                if let SolveEvent::Presolved { columns, .. } = event {
                    sizes.push(columns);
                }
            };
            // A new run has no budget for double-double arithmetic.
            let mut run = Run::new(&options, observer);
            let ended = recover(
                &mut run,
                &Problem::new(&model, None),
                Origin::Method,
                Answer::none("forced"),
            );
            let report = run.report(&model, ended);
            let mut values = report.values().unwrap().iter().zip([0.75, 0.25, 1.0]);
            assert!(values.all(|(found, exact)| (found - exact).abs() < 1e-15));
            assert_eq!(sizes, [expected]);
        }
    }
}
