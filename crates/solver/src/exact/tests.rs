use std::time::Duration;

use actipm_lp::{BasisStatus, Halt, Sense, Solution, Variable};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use dense::Dense;
use rational::Answer;

#[path = "../../tests/solver/units/dense.rs"]
mod dense;
#[path = "../../tests/solver/units/models.rs"]
mod models;
#[path = "../../tests/solver/units/rational.rs"]
mod rational;

/// A minimisation over nonnegative columns.
fn model(costs: &[f64], rows: &[(&[f64], Bounds)]) -> Model {
    let (matrix, rows) = rows.iter().map(|&(entries, bounds)| (entries.to_vec(), bounds)).unzip();
    let columns = vec![Bounds::NONNEGATIVE; costs.len()];
    Dense { matrix, rows, columns, costs: costs.to_vec(), sense: Sense::Minimize }.model()
}

fn optimum(model: &Model, start: Option<&Basis>) -> Solution {
    match solve(model, start, &Limits::default()) {
        Some(Outcome::Optimal(solution, _)) => *solution,
        other => panic!("not optimal: {other:?}"),
    }
}

/// A dense model with full mantissas and an optimum.
fn packing(m: usize, n: usize) -> Model {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let mut draw = |count| (0..count).map(|_| rng.random_range(0.1..1.0)).collect::<Vec<f64>>();
    let (matrix, costs) = ((0..m).map(|_| draw(n)).collect(), draw(n));
    let (rows, columns) =
        (vec![Bounds::at_most(0.25 * n as f64); m], vec![Bounds::new(0.0, 1.0); n]);
    Dense { matrix, rows, columns, costs, sense: Sense::Maximize }.model()
}

#[test]
fn every_start_gives_the_answer_of_the_rational_simplex_to_the_last_bit() {
    use BasisStatus::*;
    let cases = std::env::var("ACTIPM_CASES").map_or(600, |count| count.parse().unwrap());
    let (mut rays, mut narrow_rays) = (0, 0);
    for seed in 0..cases {
        let [dense, _] = models::draw(seed);
        let (model, expected) = (dense.model(), rational::solve(&dense));
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut statuses = |count| {
            (0..count)
                .map(|_| [Basic, Basic, AtLower, AtUpper, Free][rng.random_range(0..5)])
                .collect()
        };
        let arbitrary = Basis::new(statuses(model.column_count()), statuses(model.row_count()));
        for start in [None, Some(&arbitrary), Some(&Basis::default())] {
            match (solve(&model, start, &Limits::default()).unwrap(), expected) {
                (Outcome::Optimal(solution, violations), Answer::Optimal(objective)) => {
                    assert_eq!(solution.objective, objective, "seed {seed}");
                    let Solution { values, duals, basis, .. } = (*solution).clone();
                    let summed = Solution::new(&model, values, duals, basis).violations(&model);
                    assert!(violations.is_optimal() && summed.is_optimal(), "seed {seed}");
                    assert_eq!(optimum(&model, Some(&solution.basis)), *solution, "seed {seed}");
                }
                (Outcome::Infeasible(ray), Answer::Infeasible)
                | (Outcome::Unbounded(ray), Answer::Unbounded) => {
                    rays += 1;
                    narrow_rays += usize::from(!ray.proves(&model));
                }
                (found, _) => panic!("seed {seed}: {found:?} for {expected:?}"),
            }
        }
    }
    println!("{narrow_rays} of {rays} rays are too narrow for the check");
    assert!(rays > 0 && 50 * narrow_rays <= rays);
}

#[test]
fn values_and_duals_are_correctly_rounded() {
    let rows = [(&[3.0, 1.0][..], Bounds::at_least(1.0)), (&[1.0, 4.0], Bounds::at_least(1.0))];
    let solution = optimum(&model(&[1.0, 2.0], &rows).with_offset(1.0).unwrap(), None);
    assert_eq!(solution.values, [3.0 / 11.0, 2.0 / 11.0]);
    assert_eq!(solution.duals, [2.0 / 11.0, 5.0 / 11.0]);
    assert_eq!(solution.objective, 18.0 / 11.0);
}

#[test]
fn beales_example_does_not_cycle() {
    let rows = [
        (&[0.25, -8.0, -1.0, 9.0][..], Bounds::at_most(0.0)),
        (&[0.5, -12.0, -0.5, 3.0], Bounds::at_most(0.0)),
        (&[0.0, 0.0, 1.0, 0.0], Bounds::at_most(1.0)),
    ];
    assert_eq!(optimum(&model(&[-0.75, 20.0, -0.5, 6.0], &rows), None).objective, -1.25);
}

#[test]
fn one_bit_decides_and_a_wide_ray_is_preferred() {
    let narrow = [
        (&[1.0, 0.0][..], Bounds::at_least(1e6f64.next_up())),
        (&[1.0, 0.0], Bounds::at_most(1e6)),
    ];
    let wide = (&[0.0, 1.0][..], Bounds::at_most(-1e-30));
    for (rows, is_proof) in [(&narrow[..], false), (&[narrow[0], narrow[1], wide], true)] {
        let model = model(&[0.0, 0.0], rows);
        let found = solve(&model, None, &Limits::default());
        assert!(matches!(found, Some(Outcome::Infeasible(ray)) if ray.proves(&model) == is_proof));
    }
}

#[test]
fn empty_and_crossed_models() {
    assert_eq!(optimum(&model(&[], &[]), None).objective, 0.0);
    let found = solve(&model(&[1.0], &[(&[1.0], Bounds::new(2.0, 1.0))]), None, &Limits::default());
    assert!(matches!(
        found,
        Some(Outcome::Infeasible(Certificate::CrossedBounds(Variable::Row(0))))
    ));
}

#[test]
fn it_gives_up_on_size_work_and_overflow() {
    let overflowing = model(&[1.0], &[(&[1e-300], Bounds::at_least(1e19))]);
    for model in [packing(600, 600), packing(150, 200), overflowing] {
        assert!(solve(&model, None, &Limits::default()).is_none());
    }
}

#[test]
fn the_limits_stop_it() {
    let found = solve(&packing(10, 20), None, &Limits::new(Some(Duration::ZERO), None));
    assert!(matches!(found, Some(Outcome::Halted(Halt::TimeLimit))));
}

fn solve(model: &Model, start: Option<&Basis>, limits: &Limits) -> Option<Outcome> {
    super::solve(model, start, limits, &mut { crate::parameters::MAX_EXACT_WORK })
}
