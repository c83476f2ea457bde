//! Geometric means of each start's iterations and time over the cold start's, with intervals.

use actipm_metrics::{Bootstrap, Interval, geometric_mean};
use exp_common::rounded;
use serde::Serialize;

use crate::change::{Data, SIZES};
use crate::measure::{Ending, Instance, Method, Run};
use crate::suite::Group;

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Measure {
    Iterations,
    Seconds,
}

impl Measure {
    fn of(self, run: &Run) -> f64 {
        match self {
            Self::Iterations => run.ipm_iterations.max(1) as f64,
            Self::Seconds => run.seconds,
        }
    }
}

/// Some of the instances that have an optimum.
pub struct Selection<'a> {
    pub instances: Vec<&'a Instance>,
    bootstrap: Bootstrap,
}

impl Selection<'_> {
    /// Each instance's ratio, where both ran.
    pub fn ratios(&self, measure: Measure, method: Method, base: Method) -> Vec<(&Instance, f64)> {
        let ratio = |it: &Instance| Some(measure.of(it.run(method)?) / measure.of(it.run(base)?));
        self.instances.iter().filter_map(|&it| Some((it, ratio(it)?))).collect()
    }

    /// The geometric mean over problems, of that over each one's changes. Problems are resampled
    /// whole, since the changes of one are not independent.
    pub fn mean(&self, measure: Measure, method: Method, base: Method) -> Option<Interval> {
        let ratios = self.ratios(measure, method, base);
        let problems = ratios.chunk_by(|a, b| a.0.problem == b.0.problem);
        let means: Vec<_> =
            problems.filter_map(|it| geometric_mean(it.iter().map(|it| it.1))).collect();
        self.bootstrap.interval(&means, |means| geometric_mean(means.iter().copied()))
    }

    pub fn problem_count(&self) -> usize {
        self.instances.chunk_by(|a, b| a.problem == b.problem).count()
    }
}

pub struct Summary<'a> {
    pub all: &'a [Instance],
    seed: u64,
}

#[derive(Serialize)]
pub struct Record {
    group: Group,
    changed: Data,
    size: f64,
    method: Method,
    measure: Measure,
    problems: usize,
    over_cold: f64,
    lower: f64,
    upper: f64,
}

impl<'a> Summary<'a> {
    pub fn new(all: &'a [Instance], seed: u64) -> Self {
        Self { all, seed }
    }

    /// Those of `groups` that have an optimum, and that `is_wanted` takes.
    pub fn select(&self, groups: &[Group], is_wanted: impl Fn(&Instance) -> bool) -> Selection<'a> {
        let takes = |it: &&Instance| {
            groups.contains(&it.group) && it.cold.ending == Ending::Optimal && is_wanted(it)
        };
        Selection {
            instances: self.all.iter().filter(takes).collect(),
            bootstrap: Bootstrap::new(self.seed),
        }
    }

    /// As [`Self::select`], of those that were solved from every start.
    pub fn compared(
        &self,
        groups: &[Group],
        is_wanted: impl Fn(&Instance) -> bool,
    ) -> Selection<'a> {
        self.select(groups, |it| it.warm.len() == Method::WARM.len() && is_wanted(it))
    }

    /// The start of the IPM with the fewest iterations on the tuning groups.
    pub fn choice(&self) -> Option<Method> {
        let tuning = self.compared(Group::TUNING, |_| true);
        let mean = |method| {
            Some((method, tuning.mean(Measure::Iterations, method, Method::Cold)?.estimate))
        };
        Method::INTERIOR
            .into_iter()
            .filter_map(mean)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|it| it.0)
    }

    pub fn records(&self) -> Vec<Record> {
        let mut records = Vec::new();
        let changes = Data::ALL.into_iter().flat_map(|data| SIZES.map(|size| (data, size)));
        for (group, (changed, size)) in
            Group::ALL.into_iter().flat_map(|it| changes.clone().map(move |c| (it, c)))
        {
            let selection = self.compared(&[group], |it| (it.data, it.size) == (changed, size));
            let iterations = Method::INTERIOR.map(|method| (method, Measure::Iterations));
            for (method, measure) in
                iterations.into_iter().chain(Method::WARM.map(|it| (it, Measure::Seconds)))
            {
                records.extend(selection.mean(measure, method, Method::Cold).map(|mean| Record {
                    group,
                    changed,
                    size,
                    method,
                    measure,
                    problems: selection.problem_count(),
                    over_cold: rounded(mean.estimate),
                    lower: rounded(mean.lower),
                    upper: rounded(mean.upper),
                }));
            }
        }
        records
    }
}
