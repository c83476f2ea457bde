//! No verdict depends on the units: seeded models against exact rational arithmetic.
//! `ACTIPM_CASES` sets how many are drawn, and `--nocapture` shows the counts.

mod dense;
pub mod models;
pub mod neighbours;
pub mod rational;

use actipm_lp::{Bounds, Certificate, Model, Sense};
use actipm_solver::{
    Crossover, Keep, Method, Outcome, Presolve, Recipe, Report, Restart, solve_from,
};

use crate::strict;
pub use dense::Dense;
use models::KINDS;
use rational::Answer;

/// An objective this close to the exact one, as a share of it, is right without more ado.
const CLOSE: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Grade {
    Right,
    WrongStatus,
    /// Further from the exact optimum than any neighbour's is, by a factor of ten.
    WrongObjective,
    Failed,
    /// Not the exact answer, but on a knife edge.
    OtherOnEdge,
    FailedOnEdge,
}

use Grade::*;

/// `found` is `None` for a numerical failure.
fn grade([model, plain]: &[Dense; 2], found: Option<Answer>, ray: Option<&Certificate>) -> Grade {
    let exact = rational::solve(model);
    let error = match (found, exact) {
        _ if found == Some(exact) => return Right,
        (Some(Answer::Optimal(a)), Answer::Optimal(b)) if (a - b).abs() <= CLOSE * b.abs() => {
            return Right;
        }
        (Some(Answer::Optimal(found)), Answer::Optimal(exact)) => Some((found - exact).abs()),
        _ => None,
    };
    let is_backed =
        exact != Answer::Infeasible && ray.is_some_and(|ray| neighbours::has_ray(model, ray));
    match (found, neighbours::spread(model, plain, exact), error) {
        (None, None, _) => FailedOnEdge,
        (None, Some(_), _) => Failed,
        (_, None, _) => OtherOnEdge,
        (_, Some(_), None) if is_backed => OtherOnEdge,
        (_, Some(_), None) => WrongStatus,
        (_, Some(spread), Some(error)) if error <= 10.0 * spread => Right,
        _ => WrongObjective,
    }
}

fn grade_solver(seed: u64, solve: &impl Fn(&Model) -> Report) -> Grade {
    let pair = models::draw(seed);
    let model = pair[0].model();
    match solve(&model).outcome {
        Outcome::Interior(found) => {
            let terms: f64 =
                model.costs().iter().zip(&found.values).map(|(c, x)| (c * x).abs()).sum();
            match rational::solve(&pair[0]) {
                Answer::Optimal(exact) if (found.objective - exact).abs() <= 1e-6 * terms => Right,
                _ => grade(&pair, Some(Answer::Optimal(found.objective)), None),
            }
        }
        Outcome::Optimal(found, _) => grade(&pair, Some(Answer::Optimal(found.objective)), None),
        Outcome::Infeasible(ray) => grade(&pair, Some(Answer::Infeasible), Some(&ray)),
        Outcome::Unbounded(ray) => grade(&pair, Some(Answer::Unbounded), Some(&ray)),
        _ => grade(&pair, None, None),
    }
}

#[test]
fn off_a_knife_edge_no_verdict_is_wrong_and_few_solves_fail() {
    assert_right(|model| crate::solve(model, &strict()));
}

#[test]
fn nor_without_presolve() {
    assert_right(|model| crate::solve(model, &strict().with_presolve(Presolve::Off)));
}

#[test]
fn nor_by_the_simplex_method() {
    assert_right(|model| crate::solve(model, &strict().with_method(Method::Simplex)));
}

#[test]
fn nor_without_the_crossover() {
    assert_right(|model| crate::solve(model, &strict().with_crossover(Crossover::Off)));
}

#[test]
fn nor_from_the_optimum_for_other_costs() {
    for restart in [Restart::Automatic, Restart::Interior(Recipe::default())] {
        assert_right(|model| {
            let mut other = model.clone();
            (0..model.column_count()).step_by(2).for_each(|j| other.set_cost(j, 0.0).unwrap());
            let options = strict().with_keep(Keep::Iterate).with_restart(restart);
            let start = crate::solve(&other, &options).start(&other).unwrap_or_default();
            solve_from(model, &start, &options, |_| {}).unwrap()
        });
    }
}

fn assert_right(solve: impl Fn(&Model) -> Report) {
    let cases: usize = std::env::var("ACTIPM_CASES").map_or(600, |count| count.parse().unwrap());
    let grades: Vec<_> = (0..cases as u64).map(|seed| grade_solver(seed, &solve)).collect();
    for (first, kind) in KINDS.iter().enumerate() {
        let of_kind = grades.iter().skip(first).step_by(KINDS.len());
        let counts = [Right, WrongStatus, WrongObjective, Failed, OtherOnEdge, FailedOnEdge]
            .map(|grade| (grade, of_kind.clone().filter(|&&given| given == grade).count()));
        println!("{kind:?}: {counts:?}");
    }
    let seeds = |grade| (0..cases).filter(|&seed| grades[seed] == grade).collect::<Vec<_>>();
    let [status, objective, failed] = [WrongStatus, WrongObjective, Failed].map(seeds);
    assert!(
        status.is_empty() && objective.is_empty() && 500 * failed.len() <= cases,
        "seeds of a wrong status: {status:?}\nof a wrong objective: {objective:?}\nof a failure: {failed:?}"
    );
}

/// Otherwise the tests above could pass for want of cases.
#[test]
fn every_status_is_common_and_knife_edges_are_not() {
    let [mut optimal, mut infeasible, mut unbounded, mut on_edge] = [0; 4];
    for [model, plain] in (0..210).map(models::draw) {
        let answer = rational::solve(&model);
        *match answer {
            _ if neighbours::spread(&model, &plain, answer).is_none() => &mut on_edge,
            Answer::Optimal(_) => &mut optimal,
            Answer::Infeasible => &mut infeasible,
            Answer::Unbounded => &mut unbounded,
        } += 1;
    }
    println!(
        "{optimal} optimal, {infeasible} infeasible, {unbounded} unbounded, {on_edge} on edge"
    );
    assert!(optimal >= 70 && infeasible >= 20 && unbounded >= 20 && on_edge <= 42);
}

#[test]
fn made_up_answers_get_their_grades() {
    // The most x with 2 x ≥ 6 and x ≤ `upper`.
    let capped = |upper| {
        let (columns, rows) = (vec![Bounds::at_most(upper)], vec![Bounds::at_least(6.0)]);
        let (matrix, costs) = (vec![vec![2.0]], vec![1.0]);
        let model = Dense { matrix, costs, columns, rows, sense: Sense::Maximize };
        [model.clone(), model]
    };
    for (upper, found, expected) in [
        (4.0, Some(Answer::Optimal(4.0)), Right),
        (4.0, Some(Answer::Optimal(4.00001)), WrongObjective),
        (4.0, Some(Answer::Unbounded), WrongStatus),
        (4.0, None, Failed),
        (2.999999, Some(Answer::Infeasible), Right),
        (2.999999, Some(Answer::Optimal(3.0)), WrongStatus),
        (3.0 - 1e-12, Some(Answer::Optimal(3.0)), OtherOnEdge),
        (3.0, None, FailedOnEdge),
        (f64::INFINITY, Some(Answer::Unbounded), Right),
    ] {
        assert_eq!(grade(&capped(upper), found, None), expected, "{found:?} at {upper}");
    }
    let down = Certificate::PrimalRay { point: vec![3.0], direction: vec![-1.0] };
    let up = Certificate::PrimalRay { point: vec![3.0], direction: vec![1.0] };
    for false_ray in [Certificate::DualRay(vec![1.0]), down, up] {
        assert!(!neighbours::has_ray(&capped(4.0)[0], &false_ray));
    }
}
