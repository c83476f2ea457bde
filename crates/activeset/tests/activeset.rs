//! Both active-set methods on their own, against the projection on the unit simplex, which sorting solves.

use actipm_activeset::extended::{self, Found, Resources};
use actipm_activeset::{Corrections, Guess, finish};
use actipm_ipm::{Analysed, Factoring};
use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, Certificate, CscMatrix, Limits, Model, Point, Solution, Variable};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The point of the unit simplex that is nearest to `target`, as a model whose row is there so many `times`.
fn projection(target: &[f64], times: usize) -> Model {
    let (n, mut matrix) = (target.len(), ColumnBuilder::with_capacity(0));
    (0..n).for_each(|_| matrix.push((0..times).map(|i| (i, 1.0))));
    let (costs, rows) = (target.iter().map(|it| -it).collect(), vec![Bounds::fixed(1.0); times]);
    let linear = Model::new(matrix.finish(times), costs, vec![Bounds::NONNEGATIVE; n], rows);
    linear.unwrap().with_hessian(CscMatrix::identity(n)).unwrap()
}

fn assert_is_projection(found: &Solution, target: &[f64]) {
    let mut sorted = target.to_vec();
    sorted.sort_by(|a, b| b.total_cmp(a));
    let level = |k: usize| (sorted[..k].iter().sum::<f64>() - 1.0) / k as f64;
    let level = (1..=target.len()).map(level).fold(f64::NEG_INFINITY, f64::max);
    for (x, target) in found.values.iter().zip(target) {
        assert!(if *target < level { *x == 0.0 } else { (x - (target - level)).abs() < 1e-14 });
    }
}

fn targets() -> impl Iterator<Item = Vec<f64>> {
    (0..50)
        .map(ChaCha8Rng::seed_from_u64)
        .map(|mut rng| (0..12).map(|_| rng.random_range(-1.0..1.0)).collect())
}

/// The middle of the simplex, where no bound is active.
fn middle(model: &Model) -> Guess {
    let n = model.column_count();
    Guess::of_optimum(model, Point::new(vec![1.0 / n as f64; n], vec![0.0; model.row_count()]))
}

fn corrected(model: &Model, corrections: Corrections) -> Option<Solution> {
    let mut analysed = Analysed::new(model, 0.0, &Factoring::default(), None).unwrap();
    finish(model, analysed.system(), middle(model), corrections, &Limits::default())
        .unwrap()
        .solution
}

fn in_double_double(model: &Model, guess: Option<Guess>, mut work: f64) -> Found {
    extended::solve(
        model,
        guess,
        Resources { work: &mut work, bytes: u64::MAX, limits: &Limits::default() },
    )
    .unwrap()
}

#[test]
fn corrections_find_the_active_set_also_with_dependent_rows() {
    for (target, times) in targets().zip([1, 3].into_iter().cycle()) {
        let model = projection(&target, times);
        for corrections in [Corrections::AllAtOnce(12), Corrections::OneByOne(30)] {
            assert_is_projection(&corrected(&model, corrections).unwrap(), &target);
        }
    }
}

#[test]
fn a_wrong_face_is_never_returned() {
    for target in targets() {
        assert!(corrected(&projection(&target, 1), Corrections::OneByOne(1)).is_none());
    }
}

#[test]
fn double_double_finds_it_with_a_guess_or_without() {
    for (target, times) in targets().zip([1, 3].into_iter().cycle()) {
        let model = projection(&target, times);
        for guess in [Some(middle(&model)), None] {
            let Found::Optimum { solution, shifted: 0.0 } = in_double_double(&model, guess, 1e9)
            else {
                panic!("{target:?}")
            };
            assert_is_projection(&solution, &target);
        }
        assert!(matches!(in_double_double(&model, None, 1e4), Found::Nothing));
    }
}

#[test]
fn double_double_finds_the_rays() {
    let mut infeasible = projection(&[0.5, 0.2], 2);
    infeasible.set_bounds(Variable::Row(1), Bounds::at_most(0.9)).unwrap();
    let Found::Rays(rays) = in_double_double(&infeasible, None, 1e9) else { panic!() };
    assert!(Certificate::from_dual_ray(&infeasible, rays.duals).is_some());

    let mut unbounded = projection(&[0.5, 0.2], 1);
    unbounded.add_column(None, -1.0, Bounds::NONNEGATIVE, &[(0, 1.0)]).unwrap();
    unbounded.add_column(None, 0.5, Bounds::NONNEGATIVE, &[(0, -1.0)]).unwrap();
    let Found::Rays(rays) = in_double_double(&unbounded, None, 1e9) else { panic!() };
    assert!(Certificate::improving_direction(&unbounded, rays.values).is_some());
}
