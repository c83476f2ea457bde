//! Computed data, which holds noise in place of its zeros: in A, in Q, and in the right-hand sides.

use actipm_lp::{Bounds, Denoised};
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

/// Checks that the optimum of a dispatch is found, and soon, once `disturb` has changed its data.
fn keeps_its_optimum(disturb: impl Fn(&mut ChaCha8Rng, &mut Dense)) {
    for seed in 0..30 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut dense = dispatch(&mut rng, if seed % 2 == 0 { 400.0 } else { f64::INFINITY });
        let clean = dense.model();
        let expected = exact(&clean, &solve(&clean, &SolveOptions::default())).objective;
        disturb(&mut rng, &mut dense);
        let noisy = dense.model();
        let report = solve(&noisy, &SolveOptions::default());
        let found = exact(&noisy, &report).objective;
        assert!((found - expected).abs() < 1e-7 * expected, "{seed}: {found} for {expected}");
        assert!(report.statistics.ipm_iterations < 30, "{seed}: {:?}", report.statistics);
    }
}

fn fill_zeros(rng: &mut ChaCha8Rng, matrix: &mut [Vec<f64>], level: f64) {
    let zeros = matrix.iter_mut().flatten().filter(|it| **it == 0.0);
    zeros.for_each(|entry| *entry = level * rng.random_range(-1.0..1.0f64).powi(5));
}

/// The smaller levels are cleared, and the largest is kept as data.
#[test]
fn noise_in_the_transfer_factors() {
    for level in [1e-12, 1e-11, 1e-9] {
        keeps_its_optimum(|rng, dense| fill_zeros(rng, &mut dense.matrix, level));
    }
}

#[test]
fn noise_that_straddles_the_cutoff_is_cleared_whole() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut dense = dispatch(&mut rng, 400.0);
    let clean = dense.model();
    fill_zeros(&mut rng, &mut dense.matrix, 1e-12);
    assert_eq!(Denoised::likely(&dense.model()).unwrap().model().matrix(), clean.matrix());
}

#[test]
fn noise_in_q() {
    keeps_its_optimum(|rng, dense| {
        fill_zeros(rng, &mut dense.hessian, 1e-18);
        for (i, j) in (0..2 * BUSES).flat_map(|i| (0..i).map(move |j| (i, j))) {
            dense.hessian[j][i] = dense.hessian[i][j];
        }
    });
}

/// The rising sequence nearest to one whose pairs are swapped has each pair at its mean. The noise is all
/// that the rows say of the size of x.
#[test]
fn noise_in_every_right_hand_side() {
    let (n, mut rng) = (20, ChaCha8Rng::seed_from_u64(0));
    let unit = |i: usize| (0..n).map(move |j| f64::from(j == i));
    let step = |i: usize| unit(i + 1).zip(unit(i)).map(|(next, own)| next - own).collect();
    let dense = Dense {
        hessian: (0..n).map(|i| unit(i).collect()).collect(),
        costs: (0..n).map(|j| -((j ^ 1) as f64)).collect(),
        matrix: (0..n - 1).map(step).collect(),
        columns: vec![Bounds::FREE; n],
        rows: (1..n).map(|_| Bounds::at_least(rng.random_range(-1e-15..1e-15))).collect(),
    };
    let model = dense.model();
    for (j, x) in exact(&model, &solve(&model, &SolveOptions::default())).values.iter().enumerate()
    {
        assert!((x - ((j | 1) as f64 - 0.5)).abs() < 1e-12, "{j}: {x}");
    }
}
