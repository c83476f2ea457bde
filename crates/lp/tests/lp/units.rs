//! The natural units, and the checks, are the same in any units of the user's.

use actipm_lp::{Basis, BasisStatus, Bounds, Certificate, Model, Scaling, Solution};

use crate::model;

/// min −3a − 5b with a + 3b ≤ 15, 2a + b ≤ 10 and a ≤ 8, whose optimum is (3, 4) with the duals
/// (−1.4, −0.8). The first row, the first column, the costs and the sides are in these units.
fn workshop([row, column, cost, side]: [f64; 4]) -> Model {
    model(
        &[
            (-3.0 * column * cost, Bounds::new(0.0, 8.0 * side / column)),
            (-5.0 * cost, Bounds::NONNEGATIVE),
        ],
        &[
            (&[row * column, 3.0 * row], Bounds::at_most(15.0 * row * side)),
            (&[2.0 * column, 1.0], Bounds::at_most(10.0 * side)),
        ],
    )
}

fn all_units() -> impl Iterator<Item = [f64; 4]> {
    (0..81).map(|k: usize| [1, 3, 9, 27].map(|place| [1.0, 3e-8, 7e7][k / place % 3]))
}

#[test]
fn the_scaled_model_does_not_depend_on_units() {
    let numbers = |units| {
        let scaled = Scaling::new(&workshop(units)).apply(&workshop(units)).unwrap();
        let sides =
            scaled.row_bounds().iter().chain(&scaled.column_bounds()[..1]).map(|it| it.upper);
        [scaled.matrix().values(), scaled.costs(), &sides.collect::<Vec<_>>()].concat()
    };
    for units in all_units() {
        let pairs = numbers(units).into_iter().zip(numbers([1.0; 4]));
        pairs.for_each(|(found, plain)| assert!((found / plain - 1.0).abs() < 1e-4, "{units:?}"));
    }
}

#[test]
fn the_check_passes_the_optimum_and_no_other_vertex() {
    use BasisStatus::{AtLower, AtUpper, Basic};
    for units @ [row, column, cost, side] in all_units() {
        let model = workshop(units);
        let check = |[a, b]: [f64; 2], [u, v]: [f64; 2], columns: [_; 2], rows: [_; 2]| {
            let (x, y) = (vec![a * side / column, b * side], vec![u * cost / row, v * cost]);
            Solution::new(&model, x, y, Basis::new(columns.into(), rows.into())).violations(&model)
        };
        assert!(check([3.0, 4.0], [-1.4, -0.8], [Basic; 2], [AtUpper; 2]).is_beyond_doubt());
        // Feasible with a wrong sign, infeasible with right signs, and slightly off.
        assert!(!check([5.0, 0.0], [0.0, -1.5], [Basic, AtLower], [Basic, AtUpper]).is_optimal());
        assert!(!check([0.0, 10.0], [0.0, -5.0], [AtLower, Basic], [Basic, AtUpper]).is_optimal());
        assert!(!check([3.0, 4.000_001], [-1.4, -0.8], [Basic; 2], [AtUpper; 2]).is_optimal());
    }
}

#[test]
fn noise_is_cleared_along_a_chain_and_nothing_else_is() {
    let zero = Bounds::fixed(0.0);
    let rows: [(&[f64], _); 3] = [
        (&[1.0, -1.0, 0.0], zero),
        (&[0.0, 1.0, 0.0], zero),
        (&[1.0, 0.0, 1.0], Bounds::fixed(2.0)),
    ];
    let chain = model(&[(0.0, Bounds::NONNEGATIVE); 3], &rows);
    let basis = Basis::new(vec![BasisStatus::Basic; 3], vec![BasisStatus::AtLower; 3]);
    let noisy = Solution::new(&chain, vec![1e-17, 1e-17, 2.0], vec![0.0; 3], basis);
    assert!(noisy.violations(&chain).is_optimal() && !noisy.violations(&chain).is_accurate());
    assert_eq!(noisy.cleaned(&chain).values, [0.0, 0.0, 2.0]);
}

#[test]
fn a_ray_needs_a_point_that_is_feasible_in_any_units() {
    for unit in [1e-12, 1.0, 1e12] {
        let model = model(&[(-1.0, Bounds::NONNEGATIVE)], &[(&[unit], Bounds::at_least(unit))]);
        let ray = |x: f64| Certificate::PrimalRay { point: vec![x], direction: vec![1.0] };
        assert!(ray(1.0).proves(&model) && !ray(0.999).proves(&model), "{unit}");
    }
}
