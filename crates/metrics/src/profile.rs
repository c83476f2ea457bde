//! Comparisons of methods over a set of problems. A cost of `None` is a failure.

/// One method's performance profile (Dolan and Moré): the share of the problems that it solves
/// within a factor τ of the best method.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    /// Increasing; one for each problem solved.
    factors: Vec<f64>,
    problems: usize,
}

impl Profile {
    /// The share solved within `factor` of the best.
    pub fn share_within(&self, factor: f64) -> f64 {
        self.factors.partition_point(|&found| found <= factor) as f64 / self.problems.max(1) as f64
    }

    /// `(τ, share)` at τ = 1 and wherever the share rises.
    pub fn steps(&self) -> Vec<(f64, f64)> {
        let mut factors = [&[1.0], self.factors.as_slice()].concat();
        factors.dedup();
        factors.into_iter().map(|factor| (factor, self.share_within(factor))).collect()
    }
}

/// One profile for each method, from `costs[method][problem]`. Costs below the positive `floor`
/// count as `floor`, so that a cost of zero gives finite factors.
///
/// # Panics
/// If the methods have different numbers of problems.
pub fn performance_profiles(costs: &[Vec<Option<f64>>], floor: f64) -> Vec<Profile> {
    let problems = costs.first().map_or(0, Vec::len);
    assert!(costs.iter().all(|method| method.len() == problems), "one cost a problem");
    let best = |problem: usize| {
        costs.iter().filter_map(|method| method[problem]).fold(f64::INFINITY, f64::min).max(floor)
    };
    let profile = |method: &Vec<Option<f64>>| {
        let mut factors: Vec<_> =
            (0..problems).filter_map(|k| Some(method[k]?.max(floor) / best(k))).collect();
        factors.sort_by(f64::total_cmp);
        Profile { factors, problems }
    };
    costs.iter().map(profile).collect()
}

/// The paper's relative profile (after Morales): −log₂(first / second) for each pair of iteration
/// counts, so positive where the first method wins.
///
/// If one method fails, the other wins by the largest magnitude among the other pairs (1 if that is
/// 0); if both fail, the value is 0. A count of zero is taken as one.
pub fn relative_profile(pairs: &[(Option<usize>, Option<usize>)]) -> Vec<f64> {
    let height = |first: usize, second: usize| (second.max(1) as f64 / first.max(1) as f64).log2();
    let solved = pairs.iter().filter_map(|&(first, second)| Some(height(first?, second?).abs()));
    let tallest = solved.filter(|&height| height > 0.0).reduce(f64::max).unwrap_or(1.0);
    let bar = |pair: &(Option<usize>, Option<usize>)| match *pair {
        (Some(first), Some(second)) => height(first, second),
        (Some(_), None) => tallest,
        (None, Some(_)) => -tallest,
        (None, None) => 0.0,
    };
    pairs.iter().map(bar).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn profiles_count_failures_as_never_solved() {
        let costs =
            [vec![Some(1.0), Some(8.0), None, Some(0.0)], vec![Some(2.0), Some(2.0), None, None]];
        let profiles = performance_profiles(&costs, 0.5);
        assert_eq!(profiles[0].steps(), [(1.0, 0.5), (4.0, 0.75)]);
        assert_eq!(profiles[1].steps(), [(1.0, 0.25), (2.0, 0.5)]);
        assert_eq!(profiles[0].share_within(3.9), 0.5);
    }

    #[test]
    fn a_failure_loses_by_the_tallest_bar() {
        let pairs = [
            (Some(10), Some(20)),
            (Some(8), Some(0)),
            (Some(5), None),
            (None, Some(5)),
            (None, None),
        ];
        assert_eq!(relative_profile(&pairs), [1.0, -3.0, 3.0, -3.0, 0.0]);
        assert_eq!(relative_profile(&[(Some(5), None)]), [1.0]);
    }
}
