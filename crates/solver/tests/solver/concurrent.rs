//! The simplex method before and beside the IPM.

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, Model};
use actipm_solver::{Crossover, Route, SolveEvent, SolveOptions, Status, solve_with};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::large_scale::many_rows;
use crate::{ipm_alone, is_close, optimum, pivots_left, solve};

/// Many cheap columns, and rows of which only the first few are violated at zero. With `cap` below
/// one those cannot be met.
fn nearly_slack(cap: f64) -> Model {
    let (rng, m, n) = (&mut ChaCha8Rng::seed_from_u64(1), 1000, 8000);
    let mut matrix = ColumnBuilder::with_capacity(3 * n);
    for j in 0..n {
        let rows = [j % 20, rng.random_range(20..m / 2), rng.random_range(m / 2..m)];
        matrix.push(rows.map(|i| (i, 1.0)));
    }
    let costs = (0..n).map(|_| rng.random_range(1.0..10.0)).collect();
    let row = |i| if i < 20 { Bounds::at_least(60.0) } else { Bounds::at_most(2.0 * cap) };
    let columns = vec![Bounds::new(0.0, 1.0); n];
    Model::new(matrix.finish(m), costs, columns, (0..m).map(row).collect()).unwrap()
}

#[test]
fn it_answers_an_easy_model_before_the_analysis() {
    let model = nearly_slack(4.0);
    let expected = optimum(&solve(&model, &ipm_alone())).objective;
    let default = SolveOptions::default;
    for options in [default(), default().without_prediction(), default().with_threads(2)] {
        let mut wins = 0;
        let count =
            |event: SolveEvent| wins += usize::from(matches!(event, SolveEvent::SimplexWon));
        let report = solve_with(&model, &options, count).unwrap();
        assert_eq!((report.route, wins, report.statistics.factor), (Route::Simplex, 1, None));
        assert!(report.statistics.simplex_iterations > 0);
        assert!(is_close(optimum(&report).objective, expected));
        assert_eq!(pivots_left(&model, optimum(&report)), 0);
    }
}

#[test]
fn it_stays_out_where_the_ipm_is_needed() {
    let (model, default) = (nearly_slack(4.0), SolveOptions::default);
    for options in
        [ipm_alone(), default().with_crossover(Crossover::Off), default().with_iteration_limit(100)]
    {
        let report = solve(&model, &options);
        assert_eq!((report.status(), report.route), (Status::Optimal, Route::Ipm));
    }
}

#[test]
fn a_model_with_no_optimum_gets_its_proof_from_either() {
    let model = nearly_slack(0.5);
    for options in [SolveOptions::default(), SolveOptions::default().with_threads(2), ipm_alone()] {
        let report = solve(&model, &options);
        assert_eq!(report.status(), Status::Infeasible);
        assert!(report.certificate().is_some_and(|proof| proof.proves(&model)));
    }
}

#[test]
fn a_loss_leaves_the_ipm_as_it_would_have_run() {
    let model = many_rows();
    let [tried, alone] = [SolveOptions::default(), ipm_alone()].map(|it| solve(&model, &it));
    assert_eq!((tried.route, optimum(&tried)), (Route::Ipm, optimum(&alone)));
    assert!(tried.statistics.simplex_iterations > alone.statistics.simplex_iterations);
}

#[test]
fn a_race_on_two_threads_repeats_exactly() {
    let (model, options) = (many_rows(), SolveOptions::default().with_threads(2));
    let [first, second] = [(); 2].map(|()| solve(&model, &options));
    assert_eq!(optimum(&first), optimum(&second));
    assert_eq!(first.statistics.simplex_iterations, second.statistics.simplex_iterations);
}
