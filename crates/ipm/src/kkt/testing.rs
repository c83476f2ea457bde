//! One residual test that every solver passes.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{AugmentedSystem, Blocks, backward_error};
use crate::columns::Columns;

/// An identity for full rank, short columns, and a few dense ones.
pub fn random_matrix(rng: &mut ChaCha8Rng, m: usize, density: f64) -> Columns {
    let mut a = Columns::with_capacity(m, 0);
    (0..m).for_each(|i| a.push([(i, 1.0)]));
    for j in 0..m + 3 {
        let density = if j < 3 { 0.9 } else { density };
        let rows: Vec<_> = (0..m).filter(|_| rng.random_bool(density)).collect();
        a.push(rows.into_iter().map(|i| (i, rng.random_range(-2.0..2.0))));
    }
    a
}

/// Checks each of the `systems` that are set up for a few random matrices.
pub fn check_residuals(systems: impl Fn(&Columns) -> Vec<Box<dyn AugmentedSystem>>) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    // The last size is dense enough for the supernodal factorisation.
    for (m, density) in [(1, 0.5), (12, 0.2), (80, 0.02), (150, 0.1)] {
        let a = random_matrix(&mut rng, m, density);
        for (index, mut system) in systems(&a).into_iter().enumerate() {
            for spread in [0.1, 3.0] {
                let mut draw = |count| {
                    (0..count).map(|_| rng.random_range(-spread..spread)).collect::<Vec<f64>>()
                };
                let diagonal: Vec<_> = draw(a.count()).into_iter().map(|e| 10f64.powf(e)).collect();
                let (rx, ry) = (draw(a.count()), draw(m));
                let (mut x, mut y) = (vec![0.0; a.count()], vec![0.0; m]);
                let rhs = Blocks { x: &rx[..], y: &ry[..] };
                system.update(&a, &diagonal).unwrap();
                system.solve(&a, rhs, 0.0, Blocks { x: &mut x, y: &mut y }).unwrap();
                let error = backward_error(&a, &diagonal, rhs, Blocks { x: &x, y: &y });
                assert!(error < 1e-11, "system {index}, {m} rows: {error:e}");
            }
        }
    }
}
