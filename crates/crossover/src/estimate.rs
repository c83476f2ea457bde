//! What the crossover starts from.

/// A complementary point: columns first, then rows.
#[derive(Clone, Debug)]
pub struct Estimate {
    /// x and Ax, exactly at a bound where that is predicted active.
    pub values: Vec<f64>,
    /// c − Aᵀy and y, zero where no bound is predicted active.
    pub duals: Vec<f64>,
    /// Above zero where no bound is predicted active.
    pub ranks: Vec<f64>,
}

impl Estimate {
    /// The variables with no bound predicted active: the rows, and then the first `column_count`.
    /// The model's order keeps neighbours together in the factors, and so in the cache.
    pub(crate) fn inactive(&self, column_count: usize) -> Vec<usize> {
        let variables = (column_count..self.ranks.len()).chain(0..column_count);
        variables.filter(|&v| self.ranks[v] > 0.0).collect()
    }
}
