//! Kernels on dense vectors.

/// ‖v‖∞, or ∞ if an entry is NaN.
#[inline]
pub fn max_norm(vector: &[f64]) -> f64 {
    // As integers, the bits of nonnegative floats keep their order, and NaN comes last.
    let largest = vector.iter().map(|value| value.abs().to_bits()).max().unwrap_or(0);
    f64::from_bits(largest.min(f64::INFINITY.to_bits()))
}

/// aᵀb, in four partial sums so that the additions overlap.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) =
        (a.as_chunks::<4>(), b[..a.len()].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        (0..4).for_each(|k| sums[k] += a[k] * b[k]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// out ← out + factor · v.
#[inline]
pub fn add_scaled(out: &mut [f64], factor: f64, vector: &[f64]) {
    out.iter_mut().zip(vector).for_each(|(out, value)| *out += factor * value);
}
