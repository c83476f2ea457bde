//! Models whose optimal face has no end, in the primal or in the dual.

use actipm_ipm::{Factoring, InteriorMethod, PredictorCorrector, Recipe};
use actipm_lp::{
    Basis, BasisStatus, Bounds, CooMatrix, CscMatrix, InteriorSolution, Model, Point, Scaling,
    Tolerances,
};
use actipm_reference::{Highs, RunStatus};
use actipm_simplex::Simplex;
use actipm_solver::{Crossover, Presolve, Route};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{is_close, optimum, pivots_left, read_problem, solve};

#[derive(Default)]
struct Builder {
    costs: Vec<f64>,
    columns: Vec<Bounds>,
    rows: Vec<Bounds>,
    entries: Vec<(usize, usize, f64)>,
}

impl Builder {
    fn column(&mut self, cost: f64) -> usize {
        self.costs.push(cost);
        self.columns.push(Bounds::NONNEGATIVE);
        self.costs.len() - 1
    }

    fn row(&mut self, terms: &[(f64, usize)], bounds: Bounds) {
        self.entries.extend(terms.iter().map(|&(entry, j)| (self.rows.len(), j, entry)));
        self.rows.push(bounds);
    }

    /// `first` ≤ `factor` · `second` + `room`.
    fn at_most(&mut self, first: usize, factor: f64, second: usize, room: f64) {
        self.row(&[(1.0, first), (-factor, second)], Bounds::at_most(room));
    }

    fn finish(self) -> Model {
        let mut matrix = CooMatrix::new(self.rows.len(), self.costs.len());
        self.entries.into_iter().for_each(|(i, j, entry)| matrix.push(i, j, entry));
        Model::new(CscMatrix::from(&matrix), self.costs, self.columns, self.rows).unwrap()
    }
}

/// Why the optimal face has no end. Presolve sees only the first of each three.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Cause {
    /// The battery's discharger costs nothing to build.
    FreeCapacity,
    /// So do two more columns, and the three can only grow together.
    FreeTogether,
    /// Those two have costs that cancel.
    CostsCancel,
    /// Emissions are limited to zero.
    ZeroLimit,
    /// They are limited by columns that hold each other at zero.
    HiddenZeroLimit,
    /// Two rows limit them from both sides, and together leave one value.
    TightRows,
}

const CAUSES: [Cause; 6] = {
    use Cause::*;
    [FreeCapacity, FreeTogether, CostsCancel, ZeroLimit, HiddenZeroLimit, TightRows]
};

/// The wind, gas and battery to build for a load, and their use in each hour.
fn expansion(seed: u64, cause: Cause) -> Model {
    let (rng, hours) = (&mut ChaCha8Rng::seed_from_u64(seed), 60);
    let mut model = Builder::default();
    let is_free = matches!(cause, Cause::FreeCapacity | Cause::FreeTogether | Cause::CostsCancel);
    let [wind, gas, store, charger, discharger] =
        [30.0, 10.0, 4.0, 5.0, if is_free { 0.0 } else { 1.0 }].map(|cost| model.column(cost));
    let levels: Vec<_> = (0..hours).map(|_| model.column(0.0)).collect();
    let mut emissions = Vec::new();
    for hour in 0..hours {
        let [blown, burnt, stored, drawn] = [0.01, 2.0, 0.0, 0.01].map(|cost| model.column(cost));
        model.at_most(blown, rng.random_range(0.05..1.0), wind, 0.0);
        for (used, built) in
            [(burnt, gas), (levels[hour], store), (stored, charger), (drawn, discharger)]
        {
            model.at_most(used, 1.0, built, 0.0);
        }
        let load = Bounds::fixed(rng.random_range(0.5..1.5));
        model.row(&[(1.0, blown), (1.0, burnt), (-1.0, stored), (0.9, drawn)], load);
        let (now, next) = (levels[hour], levels[(hour + 1) % hours]);
        model.row(&[(1.0, now), (0.9, stored), (-1.0, drawn), (-1.0, next)], Bounds::fixed(0.0));
        emissions.push((0.4, burnt));
    }
    match cause {
        Cause::FreeCapacity => {}
        Cause::FreeTogether | Cause::CostsCancel => {
            let cost = if cause == Cause::CostsCancel { 3.0 } else { 0.0 };
            let ring = [discharger, model.column(cost), model.column(-cost)];
            (0..3).for_each(|k| model.at_most(ring[k], 1.0, ring[(k + 1) % 3], 0.5));
        }
        Cause::ZeroLimit => model.row(&emissions, Bounds::at_most(0.0)),
        Cause::HiddenZeroLimit => {
            let [permits, sold] = [0.0; 2].map(|cost| model.column(cost));
            model.row(&[&emissions[..], &[(-1.0, permits)]].concat(), Bounds::at_most(0.0));
            model.at_most(permits, 1.0, sold, 0.0);
            model.at_most(sold, 0.5, permits, 0.0);
        }
        Cause::TightRows => {
            let (early, late) = emissions.split_at(hours / 2);
            [early, late].iter().for_each(|half| model.row(half, Bounds::at_least(0.25)));
            model.row(&emissions, Bounds::at_most(0.5));
        }
    }
    model.finish()
}

/// Each model and its dual, with its optimum by HiGHS.
fn cases() -> impl Iterator<Item = (String, Model, f64)> {
    let models = (0..3).flat_map(|seed| CAUSES.map(|cause| (seed, cause)));
    models.flat_map(|(seed, cause)| {
        let primal = expansion(seed, cause);
        let dual = actipm_generators::dual(&primal).unwrap();
        [("primal", primal), ("dual", dual)].map(|(form, model)| {
            let run = Highs::new(&model).unwrap().run();
            assert_eq!(run.status, RunStatus::Optimal);
            (format!("{cause:?}, seed {seed}, {form}"), model, run.objective)
        })
    })
}

fn largest(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |largest, entry| entry.abs().max(largest))
}

#[test]
fn each_is_solved_to_a_vertex_and_in_the_ipm_alone() {
    for (name, model, expected) in cases() {
        for presolve in [Presolve::On, Presolve::Off] {
            let options = crate::ipm_alone().with_presolve(presolve);
            let report = solve(&model, &options);
            assert!(report.route == Route::Ipm, "{name}, {presolve:?}");
            assert!(is_close(optimum(&report).objective, expected), "{name}, {presolve:?}");
            assert_eq!(pivots_left(&model, optimum(&report)), 0, "{name}, {presolve:?}");
            let report = solve(&model, &options.with_crossover(Crossover::Off));
            let found = report.interior().map(|it| it.objective);
            assert!(found.is_some_and(|it| is_close(it, expected)), "{name}, {presolve:?}");
        }
    }
}

/// The largest distance or multiplier once `ipm` has converged.
fn size_at_the_end(mut ipm: PredictorCorrector) -> f64 {
    assert!((0..60).any(|_| ipm.step().unwrap().error() < 1e-8));
    largest(ipm.view().distances).max(largest(ipm.view().multipliers))
}

/// The vertex of an optimal basis, given by a letter for each column and then for each row.
fn optimal_vertex(model: &Model, letters: &str) -> Point {
    let status = |letter| match letter {
        'B' => BasisStatus::Basic,
        'L' => BasisStatus::AtLower,
        _ => BasisStatus::AtUpper,
    };
    let mut columns: Vec<_> = letters.chars().map(status).collect();
    let rows = columns.split_off(model.column_count());
    let mut simplex = Simplex::from_basis(model, &Basis::new(columns, rows));
    assert!(simplex.solution(model).violations(model).is_optimal());
    simplex.point()
}

/// x drifts once the dual residual has fallen far ahead of μ. A large model gets there by itself, and
/// these do from a start with the right y and a far x. Undamped, they end at up to 10⁶.
///
/// The starts are stored, since the size depends on the optimal vertex: from others it has reached 5 · 10⁵.
#[test]
fn the_values_stay_bounded() {
    let causes = [Cause::FreeCapacity, Cause::FreeTogether, Cause::CostsCancel];
    let bases = include_str!("unbounded_faces.txt");
    assert_eq!(bases.lines().count(), causes.len());
    for (cause, basis) in causes.into_iter().zip(bases.lines()) {
        let model = expansion(0, cause);
        let vertex = optimal_vertex(&model, basis);
        let start = Point::new(vertex.values.iter().map(|it| 1e5 * it).collect(), vertex.duals);
        let mut ipm = PredictorCorrector::new(&model, 0.0, &Factoring::default()).unwrap();
        assert!(ipm.start_near(&model, &start, Recipe::Mix));
        let size = size_at_the_end(ipm);
        assert!(size < 1e5, "{cause:?}: {size:e}");
    }
}

/// Its bounds leave it no interior. Undamped, its multipliers reach 10⁷.
#[test]
fn the_duals_of_etamacro_stay_bounded() {
    for problem in actipm_testdata::problems("an unbounded dual face", "netlib/etamacro") {
        let model = read_problem(&problem);
        let scaled = Scaling::new(&model).apply(&model).unwrap();
        let size =
            size_at_the_end(PredictorCorrector::new(&scaled, 0.0, &Factoring::default()).unwrap());
        assert!(size < 1e6, "{size:e}");
    }
}

/// Shares that add up to one, and v = w, at points where v and w are huge and one equation is missed.
#[test]
fn huge_values_hide_no_residual() {
    let mut model = Builder::default();
    let [x, y, v, w] = [0.0; 4].map(|cost| model.column(cost));
    let mut shares: Vec<_> = (0..60).map(|_| (1.0, model.column(0.0))).collect();
    shares.extend([(1.0, x), (1.0, y)]);
    model.row(&shares, Bounds::fixed(1.0));
    model.row(&[(1.0, v), (-1.0, w)], Bounds::fixed(0.0));
    let model = model.finish();
    for values in [[1.0, 0.5, 1e10, 1e10], [0.5, 0.5, 1e10, 1e10 + 0.5]] {
        let point = Point::new([&values[..], &[0.0; 60]].concat(), vec![0.0; 2]);
        let mut ipm = PredictorCorrector::new(&model, 0.0, &Factoring::default()).unwrap();
        assert!(ipm.start_near(&model, &point, Recipe::Mix));
        assert!(ipm.progress().primal_residual > 1e-7, "{:?}", ipm.progress());
        let checked = InteriorSolution::new(&model, &Scaling::new(&model), point);
        assert!(!checked.accuracy.meets(Tolerances::default()), "{values:?}");
    }
}
