//! Means. Each is `None` of no values.

/// The arithmetic mean.
pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0usize), |(sum, n), v| (sum + v, n + 1));
    (count > 0).then(|| sum / count as f64)
}

/// The geometric mean of values that are at least 0.
pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    shifted_geometric_mean(values, 0.0)
}

/// (∏(vᵢ + `shift`))^(1/n) − `shift`, in which values well below the shift count for little.
pub fn shifted_geometric_mean(values: impl IntoIterator<Item = f64>, shift: f64) -> Option<f64> {
    mean(values.into_iter().map(|value| (value + shift).ln())).map(|log| log.exp() - shift)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_means() {
        assert_eq!(mean([1.0, 2.0, 6.0]), Some(3.0));
        assert!((geometric_mean([2.0, 8.0]).unwrap() - 4.0).abs() < 1e-12);
        assert_eq!(geometric_mean([0.0, 8.0]), Some(0.0));
        assert!((shifted_geometric_mean([0.0, 8.0], 1.0).unwrap() - 2.0).abs() < 1e-12);
        assert_eq!(shifted_geometric_mean([], 1.0), None);
    }
}
