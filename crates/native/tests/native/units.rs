//! Models with entries that HiGHS would drop.

use actipm_lp::{Bounds, Model};
use actipm_native::{Highs, HighsError, RunStatus, Setting};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{assert_near, infeasible, model, shop, unbounded};

/// Row i is multiplied by `rows[i]`, and column j counts in multiples of `columns[j]`.
struct Units {
    rows: Vec<f64>,
    columns: Vec<f64>,
    objective: f64,
}

impl Units {
    /// Random, but so that the first entry is under 10⁻¹².
    fn drawn(model: &Model, seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut draw = |count| -> Vec<_> {
            (0..count).map(|_| 10.0_f64.powf(random.random_range(-12.0..12.0))).collect()
        };
        let (mut rows, columns) = (draw(model.row_count()), draw(model.column_count()));
        rows[0] = rows[0].min(1e-13 / columns[0]);
        Self { rows, columns, objective: draw(1)[0] }
    }

    fn apply(&self, model: &Model) -> Model {
        let mut matrix = model.matrix().clone();
        matrix.triplet_iter_mut().for_each(|(i, j, it)| *it *= self.rows[i] * self.columns[j]);
        let costs = times(model.costs(), &self.columns, self.objective);
        let columns = model.column_bounds().iter().zip(&self.columns).map(|(b, &f)| b.divided(f));
        let rows = model.row_bounds().iter().zip(&self.rows).map(|(b, &f)| b.scaled(f));
        let changed = Model::new(matrix, costs, columns.collect(), rows.collect()).unwrap();
        changed.with_sense(model.sense()).with_offset(model.offset() * self.objective).unwrap()
    }
}

fn times(values: &[f64], factors: &[f64], common: f64) -> Vec<f64> {
    values.iter().zip(factors).map(|(value, factor)| value * factor * common).collect()
}

#[test]
fn the_optimum_and_the_model_come_back_in_the_users_units() {
    for seed in 0..200 {
        let units = Units::drawn(&shop(), seed);
        let given = units.apply(&shop());
        let mut highs = Highs::new(&given).unwrap();
        assert_eq!(highs.model().unwrap(), given);
        let run = highs.run();
        assert_eq!(run.status, RunStatus::Optimal, "{seed}");
        let (x, y) = highs.values_and_duals();
        assert_near(&[run.objective / units.objective], &[36.0]);
        assert_near(&times(&x, &units.columns, 1.0), &[3.0, 4.0]);
        assert_near(&times(&y, &units.rows, units.objective.recip()), &[1.4, 0.8, 0.0]);
    }
}

#[test]
fn rays_come_back_in_the_users_units() {
    let solved = |model: &Model, seed, status| {
        let units = Units::drawn(model, seed);
        let mut highs = Highs::new(&units.apply(model)).unwrap();
        assert_eq!(highs.configure(&[Setting::NoPresolve]).unwrap().run().status, status);
        (highs, units)
    };
    for seed in 0..100 {
        let (mut highs, units) = solved(&infeasible(), seed, RunStatus::Infeasible);
        let y = times(&highs.dual_ray().unwrap(), &units.rows, 1.0);
        // The rows contradict each other when added in the ratio 1 to −t, for 2 ≤ t < 5.
        assert!(y[0] > 0.0 && (2.0 - 1e-9..5.0).contains(&(-y[1] / y[0])), "{y:?}");

        let (mut highs, units) = solved(&unbounded(), seed, RunStatus::Unbounded);
        let x = times(&highs.primal_ray().unwrap(), &units.columns, 1.0);
        assert_near(&[x[0] / x[1].abs(), x[1].signum()], &[2.0, 1.0]);
    }
}

/// Minimises −x − 2y with x + y ≤ 4 and x + εy ≤ 3. No scaling changes the ratio of the diagonals.
fn with_speck(epsilon: f64) -> Model {
    let rows: [(&[f64], _); 2] =
        [(&[1.0, 1.0], Bounds::at_most(4.0)), (&[1.0, epsilon], Bounds::at_most(3.0))];
    model(&[-1.0, -2.0], &[Bounds::NONNEGATIVE; 2], &rows)
}

#[test]
fn an_entry_that_is_small_in_any_units_is_kept_or_blamed() {
    for epsilon in [1e-12, 1e-17, 1e-25] {
        let mut highs = Highs::new(&with_speck(epsilon)).unwrap();
        assert_eq!(highs.model().unwrap(), with_speck(epsilon));
        assert_near(&[highs.run().objective], &[-8.0]);
    }
    let Err(error) = Highs::new(&with_speck(1e-200)) else { panic!("accepted") };
    assert!(matches!(error, HighsError::OutOfRange { value: 1e-200, .. }));
    assert!(error.to_string().ends_with("1e-200, in row r1 and column c1"), "{error}");
}

#[test]
fn blocks_that_share_no_entry_are_scaled_each_on_its_own() {
    let rows: [(&[f64], _); 1] = [(&[1e-13, 0.0], Bounds::at_most(1.0))];
    let apart = model(&[-1.0, -1e-15], &[Bounds::NONNEGATIVE; 2], &rows);
    assert_eq!(Highs::new(&apart).unwrap().run().status, RunStatus::Unbounded);
}
