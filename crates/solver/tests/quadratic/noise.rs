//! Dispatch in a grid whose transfer factors were computed, and so hold noise in place of their zeros.

use actipm_lp::Bounds;
use actipm_solver::SolveOptions;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::dense::Dense;
use crate::{exact, solve};

const BUSES: usize = 40;

/// The first row is the balance. Each other one is a line to a single bus, or a line of the mesh, which
/// the few buses next to the reference do not load.
fn transfer_factors(rng: &mut ChaCha8Rng) -> Vec<Vec<f64>> {
    let line = |line: usize| {
        let is_radial = rng.random_bool(0.3);
        let factor = |bus: usize| match line {
            0 => 1.0,
            _ if is_radial => f64::from(bus == line),
            _ => f64::from(bus > 2) * rng.random_range(-0.5..0.5),
        };
        (0..BUSES).map(factor).collect()
    };
    (0..BUSES).map(line).collect()
}

/// Each bus has a generator of this `capacity`, and may shed its demand.
fn dispatch(rng: &mut ChaCha8Rng, capacity: f64) -> Dense {
    let matrix = transfer_factors(rng);
    let mut whole = |most: u32| f64::from(rng.random_range(1..=most));
    let demands: Vec<_> = (0..BUSES).map(|_| whole(100)).collect();
    let row = |(line, factors): (usize, &Vec<f64>)| {
        let demand: f64 = factors.iter().zip(&demands).map(|(factor, it)| factor * it).sum();
        let limit = if line == 0 { 0.0 } else { 60.0 };
        Bounds::new(demand - limit, demand + limit)
    };
    let rows = matrix.iter().enumerate().map(row).collect();
    let mut hessian = vec![vec![0.0; 2 * BUSES]; 2 * BUSES];
    (0..BUSES).for_each(|j| hessian[j][j] = (whole(3) - 1.0) / 64.0);
    let costs = (0..BUSES).map(|_| whole(80)).chain([1e4; BUSES]).collect();
    let uppers = [capacity; BUSES].into_iter().chain(demands.iter().copied());
    let columns = uppers.map(|upper| Bounds::new(0.0, upper)).collect();
    Dense { hessian, costs, matrix: matrix.iter().map(|it| it.repeat(2)).collect(), columns, rows }
}

/// The first level straddles the size below which entries are cleared; the others are kept as data.
#[test]
fn noise_in_the_entries_leaves_the_optimum() {
    for seed in 0..30 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let clean = dispatch(&mut rng, if seed % 2 == 0 { 400.0 } else { f64::INFINITY });
        let model = clean.model();
        let expected = exact(&model, &solve(&model, &SolveOptions::default())).objective;
        for level in [1e-12, 1e-11, 1e-9] {
            let mut noisy = clean.clone();
            let zeros = noisy.matrix.iter_mut().flatten().filter(|it| **it == 0.0);
            zeros.for_each(|entry| *entry = level * rng.random_range(-1.0..1.0f64).powi(5));
            let model = noisy.model();
            let report = solve(&model, &SolveOptions::default());
            let found = exact(&model, &report).objective;
            assert!((found - expected).abs() < 1e-7 * expected, "{seed}: {found} for {expected}");
            assert!(
                report.statistics.ipm_iterations < 30,
                "{seed}, {level}: {:?}",
                report.statistics
            );
        }
    }
}
