//! Conjugate gradients on the normal equations, preconditioned by a basis.

use actipm_lp::dense::dot;
use actipm_lp::sparse::largest_magnitude;

use crate::basis::Basis;
use crate::system::System;

pub const MAX_STEPS: usize = 500;
/// The residual may be this times √μ. The basic variables can take it up, so that every equation holds,
/// and each of their products xs then misses its target by about this share of μ.
const ACCURACY: f64 = 0.3;

/// Δy and the steps taken, unless [`MAX_STEPS`] were too few.
pub fn solve(system: &System, basis: &mut Basis) -> Option<(Vec<f64>, usize)> {
    let Basis { lu, members, is_basic } = basis;
    let scales: Vec<_> = members.iter().map(|&v| system.weights[v].sqrt().recip()).collect();
    let scale = |vector: &mut [f64]| vector.iter_mut().zip(&scales).for_each(|(it, by)| *it *= by);
    let mut residual = system.right_hand_side.clone();
    lu.ftran_dense(&mut residual);
    scale(&mut residual);
    let (mut direction, mut square) = (residual.clone(), dot(&residual, &residual));
    let [mut solution, mut change, mut image] = [(); 3].map(|()| vec![0.0; members.len()]);
    for steps in 0..=MAX_STEPS {
        if square.is_finite()
            && largest_magnitude(residual.iter().copied()) <= ACCURACY * system.mu.sqrt()
        {
            return Some((solution, steps));
        }
        change.copy_from_slice(&direction);
        scale(&mut change);
        lu.btran_dense(&mut change);
        image.fill(0.0);
        for v in (0..is_basic.len()).filter(|&v| !is_basic[v]) {
            system.add(v, system.weights[v] * system.dot(v, &change), &mut image);
        }
        lu.ftran_dense(&mut image);
        scale(&mut image);
        image.iter_mut().zip(&direction).for_each(|(it, own)| *it += own);
        let length = square / dot(&direction, &image);
        solution.iter_mut().zip(&change).for_each(|(it, by)| *it += length * by);
        residual.iter_mut().zip(&image).for_each(|(it, by)| *it -= length * by);
        let earlier = std::mem::replace(&mut square, dot(&residual, &residual));
        direction
            .iter_mut()
            .zip(&residual)
            .for_each(|(it, new)| *it = new + square / earlier * *it);
    }
    None
}

#[cfg(test)]
mod tests {
    use actipm_lp::sparse::ColumnBuilder;

    use super::*;

    #[test]
    fn either_basis_solves_the_equations_and_the_improved_one_takes_the_heavy_columns() {
        let mut a = ColumnBuilder::with_capacity(8);
        a.push([(0, 1.0), (1, 2.0)]);
        a.push([(1, 1.0), (2, -1.0)]);
        a.push([(0, 3.0), (2, 1.0)]);
        a.push([(0, 1.0), (1, 1.0)]);
        let (a, weights) = (a.finish(3), vec![1e-2, 1e2, 1e2, 1e2, 1e-2, 1e-2, 1e-2]);
        let system = System { a: &a, weights, right_hand_side: vec![1.0, 2.0, 3.0], mu: 1e-20 };
        let [predicted, mut improved] = [(); 2].map(|()| Basis::predicted(&system, &[0, 1]));
        improved.improve(&system);
        assert!(predicted.is_basic[0]);
        assert_eq!(improved.is_basic[..4], [false, true, true, true]);
        for mut basis in [predicted, improved] {
            let (solution, _) = solve(&system, &mut basis).unwrap();
            let mut left = system.right_hand_side.clone();
            for (v, weight) in system.weights.iter().enumerate() {
                system.add(v, -weight * system.dot(v, &solution), &mut left);
            }
            assert!(largest_magnitude(left) < 1e-8);
        }
    }
}
