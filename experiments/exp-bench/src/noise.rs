//! Rounding noise, as arithmetic leaves it where a model should have a zero.

use actipm_lp::sparse::largest_magnitude;
use actipm_lp::{Bounds, Model, ModelError, Variable};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const SEED: u64 = 1;
const SIDE_NOISE: f64 = 1e-14;
const SHARE_OF_SIDES: f64 = 0.3;
/// Relative to the largest cost.
const COST_NOISE: f64 = 1e-16;

/// Moves a share of the right-hand sides that are zero. An equation stays one.
pub fn add_to_sides(model: &mut Model) -> Result<(), ModelError> {
    let mut rng = ChaCha8Rng::seed_from_u64(SEED);
    for i in 0..model.row_count() {
        let Bounds { lower, upper } = model.row_bounds()[i];
        if (lower == 0.0 || upper == 0.0) && rng.random_bool(SHARE_OF_SIDES) {
            let noise = SIDE_NOISE * rng.random_range(-1.0..1.0);
            let [lower, upper] = [lower, upper].map(|side| if side == 0.0 { noise } else { side });
            model.set_bounds(Variable::Row(i), Bounds::new(lower, upper))?;
        }
    }
    Ok(())
}

/// Moves every cost that is zero.
pub fn add_to_costs(model: &mut Model) -> Result<(), ModelError> {
    let mut rng = ChaCha8Rng::seed_from_u64(SEED);
    let size = COST_NOISE * largest_magnitude(model.costs().iter().copied());
    for j in 0..model.column_count() {
        if model.costs()[j] == 0.0 {
            model.set_cost(j, size * rng.random_range(-1.0..1.0))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use actipm_lp::CscMatrix;

    use super::*;

    #[test]
    fn only_zeros_move_and_to_both_sides() {
        let rows = [Bounds::fixed(0.0), Bounds::at_most(0.0), Bounds::at_least(2.0)].repeat(500);
        let (costs, columns) = ([0.0, -50.0, 3.0].repeat(500), vec![Bounds::NONNEGATIVE; 1500]);
        let mut model = Model::new(CscMatrix::identity(1500), costs, columns, rows).unwrap();
        add_to_sides(&mut model).and_then(|()| add_to_costs(&mut model)).unwrap();
        let (mut sides, mut costs) = (Vec::new(), Vec::new());
        for (rows, three) in model.row_bounds().chunks(3).zip(model.costs().chunks(3)) {
            assert!(rows[0].is_fixed() && rows[1].lower.is_infinite());
            assert_eq!((rows[2], &three[1..]), (Bounds::at_least(2.0), &[-50.0, 3.0][..]));
            sides.extend([rows[0].upper, rows[1].upper]);
            costs.push(three[0]);
        }
        for (moved, size, of_each_sign) in [(sides, 1e-14, 110..190), (costs, 5e-15, 200..300)] {
            assert!((0.9 * size..size).contains(&largest_magnitude(moved.iter().copied())));
            for sign in [-1.0, 1.0] {
                assert!(of_each_sign.contains(&moved.iter().filter(|&it| it * sign > 0.0).count()));
            }
        }
    }
}
