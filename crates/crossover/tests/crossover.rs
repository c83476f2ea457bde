//! Bases of small cases that can be checked by hand, and of random ones by their optimality conditions.

use actipm_crossover::{
    Budget, CrossoverError, Estimate, by_decreasing, cross_over, cross_over_within, improve,
    kernel_share, push, ranked_basis,
};
use actipm_lp::sparse::{ColumnBuilder, product};
use actipm_lp::{Basis, BasisStatus, Bounds, CscMatrix, Limits, Model, Solution};
use actipm_simplex::Ending;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn matrix<const ROWS: usize>(columns: &[[f64; ROWS]]) -> CscMatrix<f64> {
    let mut builder = ColumnBuilder::with_capacity(0);
    columns.iter().for_each(|column| builder.push(column.iter().copied().enumerate()));
    builder.finish(ROWS)
}

#[test]
fn a_ranked_basis_skips_dependent_and_nearly_dependent_columns() {
    let a = matrix(&[
        [0.0, 0.0, 1.0],
        [1.0, 1.0, 0.0],
        [2.0, 2.0, 0.0],
        [1.0, 1.000001, 0.0],
        [1.0, 0.0, 0.0],
        [0.0, 1.0, 0.0],
    ]);
    let basis = |scores: &[f64]| {
        let mut columns = ranked_basis(&a, &by_decreasing(scores), 1e-4).unwrap();
        columns.sort_unstable();
        columns
    };
    assert_eq!(basis(&[0.0, 9.0, 8.0, 7.0, 5.0, 6.0]), [0, 1, 5]);
    // With nothing better on offer, the nearly dependent column completes the basis.
    assert_eq!(basis(&[0.0, 9.0, 8.0, 7.0]), [0, 1, 3]);
}

/// Two sources and two sinks with equal costs: the whole feasible segment is optimal, its
/// vertices are degenerate, and one row is dependent.
#[test]
fn pushes_take_the_middle_of_an_optimal_face_to_an_optimal_basis() {
    let a = matrix(&[
        [1.0, 0.0, 1.0, 0.0],
        [1.0, 0.0, 0.0, 1.0],
        [0.0, 1.0, 1.0, 0.0],
        [0.0, 1.0, 0.0, 1.0],
    ]);
    let model =
        Model::new(a, vec![1.0; 4], vec![Bounds::NONNEGATIVE; 4], vec![Bounds::fixed(1.0); 4])
            .unwrap();
    let estimate = Estimate {
        values: [[0.5; 4], [1.0; 4]].concat(),
        duals: [[0.0; 4], [0.5; 4]].concat(),
        ranks: [[1.0; 4], [-1.0; 4]].concat(),
    };
    let found = cross_over(&model, estimate, 0, &Limits::default()).unwrap();
    assert_eq!((found.pushes.primal, found.pushes.dual), (1, 1));
    let solution = Solution::new(&model, found.values, found.duals, found.basis);
    assert!(solution.violations(&model).is_optimal());
    assert_eq!(solution.objective, 2.0);
}

/// max 3x + 5y with x + 3y ≤ 15 and 2x + y ≤ 10 is optimal at (3, 4).
#[test]
fn simplex_steps_mend_a_wrong_prediction_within_their_budget() {
    let (a, rows) =
        (matrix(&[[1.0, 2.0], [3.0, 1.0]]), vec![Bounds::at_most(15.0), Bounds::at_most(10.0)]);
    let model = Model::new(a, vec![-3.0, -5.0], vec![Bounds::NONNEGATIVE; 2], rows).unwrap();
    // The origin is not dual feasible; the vertex (0, 10) is not primal feasible.
    for (values, duals) in
        [([0.0; 4], [1.0, 1.0, 0.0, 0.0]), ([0.0, 10.0, 14.0, 10.0], [7.0, 0.0, 0.0, -5.0])]
    {
        let ranks = duals.iter().map(|&dual| if dual == 0.0 { 1.0 } else { -1.0 }).collect();
        let estimate = Estimate { values: values.into(), duals: duals.into(), ranks };
        let run =
            |budget| cross_over(&model, estimate.clone(), budget, &Limits::default()).unwrap();
        assert_eq!(run(0).values, values[..2]);
        let found = run(10);
        assert!((found.values[0] - 3.0).abs() + (found.values[1] - 4.0).abs() < 1e-12, "{found:?}");
        assert!((1..=2).contains(&found.simplex_iterations));
    }
}

/// The cheapest way to make 7.5 of ten items takes the first seven whole, and half of the eighth.
#[test]
fn one_dual_step_flips_every_bound_that_it_passes() {
    let (costs, items) = ((1..=10).map(f64::from).collect(), vec![Bounds::new(0.0, 1.0); 10]);
    let model =
        Model::new(matrix(&[[1.0]; 10]), costs, items, vec![Bounds::at_least(7.5)]).unwrap();
    let nothing = Basis::new(vec![BasisStatus::AtLower; 10], vec![BasisStatus::Basic]);
    let found = improve(&model, &nothing, 10, &Limits::default()).unwrap();
    assert_eq!(found.values, [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.5, 0.0, 0.0]);
    assert_eq!((found.simplex_iterations, found.iterations_left), (1, 9));
}

/// A feasible, bounded and degenerate model of small whole numbers, and a prediction that knows
/// nothing of it. That calls about as many variables inactive as there are rows.
fn guessed(seed: u64, m: usize) -> (Model, Estimate) {
    let (rng, n) = (&mut ChaCha8Rng::seed_from_u64(seed), 2 * m);
    let mut a = ColumnBuilder::with_capacity(0);
    for _ in 0..n {
        let rows: Vec<_> = (0..m).filter(|_| rng.random_bool(3.0 / m as f64)).collect();
        a.push(rows.into_iter().map(|i| (i, [-1.0, 1.0, 2.0][rng.random_range(0..3)])));
    }
    let (a, mut draw) = (a.finish(m), |count| f64::from(rng.random_range(0..count)));
    let inside: Vec<_> = (0..n).map(|_| draw(3)).collect();
    let around = |activity: f64| Bounds::new(activity - draw(2), activity + draw(2));
    let rows = product(&a, &inside).into_iter().map(around).collect();
    let costs = (0..n).map(|_| draw(3) - 1.0).collect();
    let model = Model::new(a, costs, vec![Bounds::new(0.0, 2.0); n], rows).unwrap();
    let mut estimate = Estimate { values: vec![], duals: vec![], ranks: vec![] };
    for Bounds { lower, upper } in model.variables().map(|variable| model.bounds(variable)) {
        let is_inactive = lower < upper && draw(5) < 2.0;
        estimate.values.push(if is_inactive { 0.5 * (lower + upper) } else { lower });
        estimate.duals.push(if is_inactive { 0.0 } else { draw(2) });
        estimate.ranks.push(if is_inactive { 1.0 } else { -1.0 });
    }
    (model, estimate)
}

#[test]
fn simplex_steps_reach_the_optimum_from_any_prediction() {
    for seed in 0..300 {
        let (model, estimate) = guessed(seed, 4 + seed as usize / 3);
        let found = cross_over(&model, estimate, 10_000, &Limits::default()).unwrap();
        let steps = found.simplex_iterations;
        let violations =
            Solution::new(&model, found.values, found.duals, found.basis).violations(&model);
        assert!(violations.is_optimal(), "seed {seed}, {steps} steps: {violations:?}");
    }
}

#[test]
fn a_budget_of_work_ends_the_steps_early() {
    let (model, estimate) = guessed(1, 300);
    let [short, long] = [0.0, 1e12].map(|work| {
        let budget = Budget::steps(10_000).and_work(work);
        cross_over_within(&model, estimate.clone(), budget, &Limits::default()).unwrap()
    });
    assert!(short.iterations_left == 0 && short.simplex_iterations < long.simplex_iterations);
    assert!(short.primal_infeasibility.max(short.dual_infeasibility) > 0.0);
    assert_eq!((long.primal_infeasibility, long.dual_infeasibility), (0.0, 0.0));
}

#[test]
fn the_simplex_method_after_the_pushes_goes_on_from_where_it_paused() {
    let ((model, estimate), limits) = (guessed(1, 300), Limits::default());
    let at_once = cross_over(&model, estimate.clone(), 10_000, &limits).unwrap();
    let mut simplex = push(&model, estimate, f64::INFINITY, &limits).unwrap().simplex;
    let runs =
        std::iter::repeat_with(|| simplex.run(actipm_simplex::Budget::iterations(7), &limits));
    let pauses = runs.take(10_000).take_while(|ending| *ending == Ending::OutOfBudget).count();
    assert!(pauses > 1 && simplex.solution(&model).violations(&model).is_optimal());
    assert_eq!(
        (simplex.iterations(), simplex.basis()),
        (at_once.simplex_iterations, at_once.basis)
    );
}

#[test]
fn pushes_that_outrun_their_budget_give_no_basis() {
    let (model, estimate) = guessed(1, 300);
    let [short, long] = [0.0, 1e12].map(|work| {
        let budget = Budget::steps(0).and_pushes(work);
        cross_over_within(&model, estimate.clone(), budget, &Limits::default()).err()
    });
    assert_eq!((short, long), (Some(CrossoverError::OverBudget), None));
}

/// Three columns form a cycle through the first three rows, and the fourth ties the last row to it.
#[test]
fn the_kernel_is_what_no_order_makes_triangular() {
    let mut a = ColumnBuilder::with_capacity(0);
    [[0, 1], [1, 2], [0, 2], [2, 3]].into_iter().for_each(|rows| a.push(rows.map(|i| (i, 1.0))));
    let model = Model::new(a.finish(4), vec![0.0; 4], vec![Bounds::FREE; 4], vec![Bounds::FREE; 4])
        .unwrap();
    let share = |ranks: [f64; 8]| {
        kernel_share(&model, &Estimate { values: vec![], duals: vec![], ranks: ranks.into() })
    };
    assert_eq!(share([1.0, 1.0, 1.0, 1.0, -1.0, -1.0, -1.0, -1.0]), 0.75);
    // The first row's own variable in place of a column of the cycle.
    assert_eq!(share([-1.0, 1.0, 1.0, 1.0, 1.0, -1.0, -1.0, -1.0]), 0.0);
}

/// Every feasible point is optimal for zero costs, and this one has no variable at a bound. A fifth
/// of the rows are equations.
fn inside_a_face(seed: u64, m: usize, n: usize) -> (Model, Estimate) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut a = ColumnBuilder::with_capacity(0);
    for _ in 0..n {
        let rows: Vec<_> = (0..m).filter(|_| rng.random_bool(3.0 / m as f64)).collect();
        a.push(rows.into_iter().map(|i| (i, [-1.0, 1.0, 2.0][rng.random_range(0..3)])));
    }
    let a = a.finish(m);
    let inside: Vec<f64> = (0..n).map(|_| rng.random_range(0.01..0.99)).collect();
    let activities = product(&a, &inside);
    let room = |i: usize| if i.is_multiple_of(5) { 0.0 } else { 0.1 };
    let around = |i: usize| Bounds::new(activities[i] - room(i), activities[i] + room(i));
    let rows = (0..m).map(around).collect();
    let model = Model::new(a, vec![0.0; n], vec![Bounds::new(0.0, 1.0); n], rows).unwrap();
    let ranks = (0..n).map(|_| 1.0).chain((0..m).map(room)).collect();
    (model, Estimate { values: [inside, activities].concat(), duals: vec![0.0; n + m], ranks })
}

#[test]
fn primal_pushes_alone_reach_a_feasible_vertex() {
    for seed in 0..40 {
        let (m, n) = [(20, 900), (300, 700), (900, 600), (600, 1500)][seed as usize % 4];
        let (model, estimate) = inside_a_face(seed, m, n);
        let found = cross_over(&model, estimate, 0, &Limits::default()).unwrap();
        assert!(found.pushes.primal > 256 && found.pushes.pivots > 0, "{:?}", found.pushes);
        assert!(found.primal_infeasibility < 1e-8, "seed {seed}: {}", found.primal_infeasibility);
    }
}

/// Half of the variables go up and half down, so the row stays where it is. Each alone would take it
/// past a side.
#[test]
fn pushes_that_cancel_need_no_pivot() {
    let (columns, row) = (vec![Bounds::new(0.0, 1.0); 10], vec![Bounds::new(4.9, 5.1)]);
    let model = Model::new(matrix(&[[1.0]; 10]), vec![0.0; 10], columns, row).unwrap();
    let values = [[0.25; 5].as_slice(), &[0.75; 5], &[5.0]].concat();
    let estimate = Estimate { values, duals: vec![0.0; 11], ranks: vec![1.0; 11] };
    let found = cross_over(&model, estimate, 0, &Limits::default()).unwrap();
    assert_eq!((found.pushes.primal, found.pushes.pivots), (10, 0));
    assert_eq!(found.values, [[0.0; 5], [1.0; 5]].concat());
}

#[test]
fn a_budget_of_work_that_is_far_too_small_is_not_spent() {
    let ((model, estimate), limits) = (guessed(1, 3000), Limits::default());
    let mut simplex = push(&model, estimate, f64::INFINITY, &limits).unwrap().simplex;
    simplex.infeasibilities();
    // The budget is half of this.
    let before = simplex.work();
    let ending = Budget::steps(10_000).and_work(0.0).clean_up(&mut simplex, &limits);
    assert_eq!(ending, Ending::OutOfBudget);
    assert!(simplex.work() < 1.4 * before, "{} after {before}", simplex.work());
}
