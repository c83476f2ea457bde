//! How two sets of indices compare.

use std::collections::BTreeSet;

/// The paper's three measures of a predicted set P against the actual set A. They sum to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ratios {
    /// |P \ A| / |P ∪ A|.
    pub false_ratio: f64,
    /// |A \ P| / |P ∪ A|.
    pub missed_ratio: f64,
    /// |P ∩ A| / |P ∪ A|; 1 if both sets are empty.
    pub correction_ratio: f64,
}

impl Ratios {
    /// The ratios of two sets, each given by one flag an index.
    ///
    /// ```
    /// let ratios = actipm_metrics::Ratios::of(&[true, true, false], &[true, false, false]);
    /// assert_eq!((ratios.false_ratio, ratios.correction_ratio), (0.5, 0.5));
    /// ```
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn of(predicted: &[bool], actual: &[bool]) -> Self {
        assert_eq!(predicted.len(), actual.len(), "both sets need one flag an index");
        let count = |wanted| predicted.iter().zip(actual).filter(|&pair| pair == wanted).count();
        let [wrong, missed, right] =
            [(&true, &false), (&false, &true), (&true, &true)].map(|pair| count(pair) as f64);
        let union = wrong + missed + right;
        if union == 0.0 {
            return Self { false_ratio: 0.0, missed_ratio: 0.0, correction_ratio: 1.0 };
        }
        Self {
            false_ratio: wrong / union,
            missed_ratio: missed / union,
            correction_ratio: right / union,
        }
    }

    /// The share of the union that is in only one of the sets.
    pub fn difference(&self) -> f64 {
        self.false_ratio + self.missed_ratio
    }
}

/// The columns in exactly one of two bases, as a share of those in either; 0 if both are empty.
pub fn basis_difference(first: &[usize], second: &[usize]) -> f64 {
    let [first, second] = [first, second].map(|basis| basis.iter().collect::<BTreeSet<_>>());
    first.symmetric_difference(&second).count() as f64 / first.union(&second).count().max(1) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_divide_by_the_union() {
        let ratios = Ratios::of(
            &[true, true, false, false, false, false],
            &[true, false, true, true, false, false],
        );
        assert_eq!(
            (ratios.false_ratio, ratios.missed_ratio, ratios.correction_ratio),
            (0.25, 0.5, 0.25)
        );
        assert_eq!(ratios.difference(), 0.75);
        assert_eq!(Ratios::of(&[false], &[false]).correction_ratio, 1.0);
    }

    #[test]
    fn basis_difference_ignores_order() {
        assert_eq!(basis_difference(&[3, 1, 2], &[2, 3, 9]), 0.5);
        assert_eq!(basis_difference(&[1, 2], &[2, 1]), 0.0);
        assert_eq!(basis_difference(&[], &[]), 0.0);
    }
}
