//! A dense vector with the list of its nonzeros.

/// The right-hand side and the result of a solve.
///
/// `indices` names every nonzero of `values` exactly once, in no particular order. It may name
/// zeros too, but does not after a solve. The fields are open for the sake of tight loops.
#[derive(Clone, Debug, Default)]
pub struct WorkVector {
    /// All entries.
    pub values: Vec<f64>,
    /// Where the nonzeros are.
    pub indices: Vec<u32>,
}

impl WorkVector {
    /// The zero vector of `size` entries.
    pub fn new(size: usize) -> Self {
        Self { values: vec![0.0; size], indices: Vec::with_capacity(size) }
    }

    /// Makes it zero, in time proportional to the nonzeros.
    pub fn clear(&mut self) {
        if self.indices.len() > self.values.len() / 4 {
            self.values.fill(0.0);
        } else {
            self.indices.iter().for_each(|&i| self.values[i as usize] = 0.0);
        }
        self.indices.clear();
    }

    /// Adds `value` to entry `i`. A sum that cancels stays listed, as the least positive number.
    #[inline]
    pub fn add(&mut self, i: usize, value: f64) {
        let old = self.values[i];
        if old == 0.0 {
            self.indices.push(i as u32);
        }
        let sum = old + value;
        self.values[i] = if sum == 0.0 { f64::MIN_POSITIVE } else { sum };
    }

    /// Makes it the sum of these `(index, value)` entries.
    pub fn assign(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.clear();
        entries.into_iter().for_each(|(i, value)| self.add(i, value));
    }

    /// The listed entries.
    #[inline]
    pub fn entries(&self) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.indices.iter().map(|&i| (i as usize, self.values[i as usize]))
    }
}
