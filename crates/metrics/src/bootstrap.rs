//! Seeded percentile bootstrap intervals.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::mean;

const RESAMPLES: usize = 2000;
/// The resamples left out on each side: 2.5%.
const TAIL: usize = RESAMPLES / 40;

/// An estimate with its 95% interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interval {
    /// The statistic of the sample itself.
    pub estimate: f64,
    /// The lower end.
    pub lower: f64,
    /// The upper end.
    pub upper: f64,
}

/// Draws 95% intervals from 2,000 resamples. The same seed and sample give the same interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bootstrap {
    seed: u64,
}

impl Bootstrap {
    /// A bootstrap with this seed.
    pub fn new(seed: u64) -> Self {
        Self { seed }
    }

    /// The interval of any `statistic`. Items are resampled whole, so pairs stay paired. `None`
    /// if the sample is empty or the statistic is ever `None`.
    pub fn interval<Item: Copy>(
        &self,
        sample: &[Item],
        statistic: impl Fn(&[Item]) -> Option<f64>,
    ) -> Option<Interval> {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        let mut resample = Some(sample.to_vec()).filter(|sample| !sample.is_empty())?;
        let draw = |_| {
            resample.fill_with(|| sample[rng.random_range(0..sample.len())]);
            statistic(&resample)
        };
        let mut values: Vec<_> = (0..RESAMPLES).map(draw).collect::<Option<_>>()?;
        values.sort_by(f64::total_cmp);
        let estimate = statistic(sample)?;
        Some(Interval { estimate, lower: values[TAIL], upper: values[RESAMPLES - 1 - TAIL] })
    }

    /// The interval of the mean of first − second.
    pub fn paired_difference(&self, pairs: &[(f64, f64)]) -> Option<Interval> {
        self.interval(pairs, |pairs| mean(pairs.iter().map(|(first, second)| first - second)))
    }

    /// The interval of the mean of the firsts over the mean of the seconds.
    pub fn ratio_of_means(&self, pairs: &[(f64, f64)]) -> Option<Interval> {
        self.interval(pairs, |pairs| {
            let ratio = mean(pairs.iter().map(|p| p.0))? / mean(pairs.iter().map(|p| p.1))?;
            ratio.is_finite().then_some(ratio)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_of_a_mean_is_about_two_standard_errors_wide_each_way() {
        // The differences are ±1, so the standard error is 1/20, however far apart the pairs lie.
        let pairs: Vec<_> =
            (0..400).map(|k| (f64::from(k + 2 * (k % 2) - 1), f64::from(k))).collect();
        let interval = Bootstrap::new(3).paired_difference(&pairs).unwrap();
        assert_eq!(interval.estimate, 0.0);
        assert!((interval.upper - 0.098).abs() < 0.015 && (interval.lower + 0.098).abs() < 0.015);
        assert_eq!(Bootstrap::new(3).paired_difference(&pairs), Some(interval));
    }

    #[test]
    fn pairs_stay_paired() {
        let interval = Bootstrap::new(1).ratio_of_means(&[(1.0, 2.0), (50.0, 100.0)]).unwrap();
        assert_eq!((interval.lower, interval.upper), (0.5, 0.5));
        assert_eq!(Bootstrap::new(1).ratio_of_means(&[(1.0, 0.0)]), None);
        assert_eq!(Bootstrap::new(1).paired_difference(&[]), None);
    }
}
