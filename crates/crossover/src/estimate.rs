//! What the crossover starts from.

/// A complementary point: columns first, then rows.
#[derive(Clone, Debug)]
pub struct Estimate {
    /// x and Ax, exactly at a bound where that is predicted active.
    pub values: Vec<f64>,
    /// c − Aᵀy and y, zero where no bound is predicted active.
    pub duals: Vec<f64>,
    /// Above zero where no bound is predicted active; the larger, the surer to be basic.
    pub ranks: Vec<f64>,
}

impl Estimate {
    /// The variables with no bound predicted active, the surest first.
    pub(crate) fn inactive(&self) -> Vec<usize> {
        let mut inactive: Vec<_> = (0..self.ranks.len()).filter(|&v| self.ranks[v] > 0.0).collect();
        inactive.sort_unstable_by(|&a, &b| self.ranks[b].total_cmp(&self.ranks[a]));
        inactive
    }
}
