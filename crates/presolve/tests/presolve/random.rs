//! Seeded property tests: an optimum of the reduced model comes back as one of the original.
//! `ACTIPM_CASES` sets how many models each one draws.

use actipm_lp::sparse::{column_dot, product};
use actipm_lp::{ActiveSet, BoundStatus, Bounds, Model, Point, Side, Units, Variable};
use actipm_native::Algorithm;
use actipm_presolve::{Factors, Fate, Preparation, Prepared, Reductions};

use crate::{by_highs, planted};

const CLOSE: f64 = 1e-8;

fn cases() -> u64 {
    std::env::var("ACTIPM_CASES").map_or(1500, |count| count.parse().unwrap())
}

fn prepared(model: &Model) -> Prepared {
    match Preparation::new(model, Reductions::All(Units::Natural), Factors::PowersOfTwo) {
        Preparation::Ready(prepared) => prepared,
        _ => panic!("no optimum of {model:?}"),
    }
}

/// Each variable's bounds, its value, and its dual as that of a minimisation.
fn variables(model: &Model, Point { values, duals, .. }: &Point) -> Vec<(Bounds, f64, f64)> {
    let (a, gradient) = (model.matrix(), model.gradient(values));
    let reduced_costs = gradient.iter().enumerate().map(|(j, it)| it - column_dot(a, j, duals));
    let pulls = reduced_costs.chain(duals.iter().copied()).map(|it| model.sense().sign() * it);
    let values = values.iter().copied().chain(product(a, values));
    let all = model.variables().zip(values).zip(pulls);
    all.map(|((variable, value), pull)| (model.bounds(variable), value, pull)).collect()
}

fn is_optimal(model: &Model, point: &Point) -> bool {
    variables(model, point).into_iter().all(|(bounds, value, pull)| {
        let distance = (value - bounds.side(Side::Lower.flipped_if(pull < 0.0))).abs();
        bounds.violation(value) < CLOSE && distance.min(pull.abs()) < CLOSE
    })
}

/// An optimum of `model` that agrees with `known` in the quadratic columns. Two LPs with the gradient
/// as their costs give the other columns and the duals.
fn completed(model: &Model, known: &[f64]) -> Point {
    if model.column_count() == 0 {
        return Point::default();
    }
    let mut lp = model.linear_part();
    model.gradient(known).iter().enumerate().for_each(|(j, &it)| lp.set_cost(j, it).unwrap());
    let duals = by_highs(&lp, Algorithm::DualSimplex).duals;
    for (_, j, _) in model.hessian().into_iter().flat_map(|q| q.triplet_iter()) {
        lp.set_bounds(Variable::Column(j), Bounds::fixed(known[j])).unwrap();
    }
    Point::new(by_highs(&lp, Algorithm::DualSimplex).values, duals)
}

/// The active set of an optimum, which is made exact. A bound that is met and has no multiplier is
/// active or not by the bits of `choices`.
fn made_exact(model: &Model, point: &mut Point, choices: u64) -> ActiveSet {
    let status = |(k, (bounds, value, pull)): (usize, (Bounds, f64, f64))| match value {
        _ if pull.abs() < CLOSE && choices >> k & 1 == 0 => BoundStatus::Inactive,
        _ if (value - bounds.lower).abs() < CLOSE => BoundStatus::AtLower,
        _ if (value - bounds.upper).abs() < CLOSE => BoundStatus::AtUpper,
        _ => BoundStatus::Inactive,
    };
    let mut columns: Vec<_> = variables(model, point).into_iter().enumerate().map(status).collect();
    let rows = columns.split_off(model.column_count());
    let slack = point.duals.iter_mut().zip(&rows).filter(|it| *it.1 == BoundStatus::Inactive);
    slack.for_each(|(dual, _)| *dual = 0.0);
    ActiveSet::new(columns, rows)
}

fn is_exact(model: &Model, point: &Point, ActiveSet { columns, rows, .. }: &ActiveSet) -> bool {
    let mut all = variables(model, point).into_iter().zip(columns.iter().chain(rows)).enumerate();
    all.all(|(k, ((bounds, value, pull), status))| {
        let [off_bound, off_zero] = if k < columns.len() { [0.0, CLOSE] } else { [CLOSE, 0.0] };
        match status.side() {
            None => pull.abs() <= off_zero,
            Some(Side::Lower) => (value - bounds.lower).abs() <= off_bound && pull > -CLOSE,
            Some(Side::Upper) => (value - bounds.upper).abs() <= off_bound && pull < CLOSE,
        }
    })
}

/// Checks one model, and returns how many of its quadratic columns presolve removed.
fn check(seed: u64, share: f64) -> usize {
    let (model, known) = planted::model(seed, share);
    assert!(is_optimal(&model, &known));
    let prepared = prepared(&model);
    let scaled = prepared.model();
    for ((bounds, value, _), fates) in
        variables(&model, &known).into_iter().zip(prepared.presolved().fates())
    {
        let is_met =
            |side: Side| fates[side as usize] != Fate::Active || value == bounds.side(side);
        assert!(is_met(Side::Lower) && is_met(Side::Upper), "seed {seed}");
    }
    let optimum = model.sense().sign() * model.objective(&known.values);
    let mut point = completed(scaled, &prepared.reduce_point(&model, known).values);
    let found = prepared.restore_objective(scaled.objective(&point.values));
    assert!(is_optimal(scaled, &point) && (found - optimum).abs() < CLOSE, "seed {seed}");

    let inside = prepared.restore_point(&model, &point.values, &point.duals);
    assert!(is_optimal(&model, &inside), "seed {seed}");
    let active_set = made_exact(scaled, &mut point, seed.wrapping_mul(0x9E37_79B9));
    let (point, active_set) = prepared.restore_active_set(&model, point, &active_set);
    assert!(is_optimal(&model, &point) && is_exact(&model, &point, &active_set), "seed {seed}");
    let [before, after] = [&model, scaled]
        .map(|it| it.hessian().map_or(0, |q| q.col_iter().filter(|it| it.nnz() > 0).count()));
    before - after
}

#[test]
fn the_optimum_of_a_qp_comes_back_with_its_active_set() {
    let shrunk = (0..cases()).filter(|&seed| check(seed, [0.3, 1.0][seed as usize % 2]) > 0);
    assert!(shrunk.count() as u64 > cases() / 4);
}

#[test]
fn the_optimum_of_an_lp_comes_back() {
    (0..cases()).for_each(|seed| assert_eq!(check(seed, 0.0), 0));
}
