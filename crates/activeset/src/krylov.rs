//! A face's equations by the generalised conjugate residual method, with the weighted system as the
//! preconditioner. It makes up for the few directions in which the weights or rounding matter.

use actipm_ipm::WeightedSystem;
use actipm_lp::dense::{add_scaled, dot};

use crate::face::Face;
use crate::parameters::{KRYLOV_GAIN, KRYLOV_IDLE_STEPS, KRYLOV_STEPS, NULL_IMAGE, STALLED};

/// `step` ← the weighted system's step on `face` for `residual`.
pub fn precondition(face: &Face, system: &mut WeightedSystem, residual: &[f64], step: &mut [f64]) {
    system.solve(residual, step);
    face.restrict(step);
}

/// A `step` that makes `residual` much smaller, each entry relative to its `sizes`.
pub fn improve(
    face: &Face,
    system: &mut WeightedSystem,
    (residual, sizes): (&[f64], &[f64]),
    step: &mut [f64],
) {
    let mut left: Vec<_> = residual.iter().zip(sizes).map(|(r, size)| r / size).collect();
    let (first, mut given) = (dot(&left, &left).sqrt(), residual.to_vec());
    // Directions, and their images, which are orthonormal.
    let mut earlier: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
    let (mut norm, mut record, mut idle_steps) = (first, first, 0);
    step.fill(0.0);
    while earlier.len() < KRYLOV_STEPS
        && idle_steps < KRYLOV_IDLE_STEPS
        && norm > KRYLOV_GAIN * first
    {
        let [mut direction, mut image] = [(); 2].map(|()| vec![0.0; step.len()]);
        precondition(face, system, &given, &mut direction);
        face.multiply(&direction, &mut image);
        image.iter_mut().zip(sizes).for_each(|(entry, size)| *entry /= size);
        for (old_direction, old_image) in &earlier {
            let share = dot(&image, old_image);
            add_scaled(&mut image, -share, old_image);
            add_scaled(&mut direction, -share, old_direction);
        }
        let length = dot(&image, &image).sqrt();
        if length.is_nan() || length <= NULL_IMAGE * norm {
            break;
        }
        image.iter_mut().chain(&mut direction).for_each(|entry| *entry /= length);
        let gain = dot(&image, &left);
        add_scaled(step, gain, &direction);
        add_scaled(&mut left, -gain, &image);
        given.iter_mut().zip(left.iter().zip(sizes)).for_each(|(r, (left, size))| *r = left * size);
        norm = dot(&left, &left).sqrt();
        (record, idle_steps) =
            if norm < STALLED * record { (norm, 0) } else { (record, idle_steps + 1) };
        earlier.push((direction, image));
    }
}
