//! The earlier iterate behind the deprecated `PredictorCorrector::bounds`.

use crate::problem::Point;

/// μ falls by this factor from one milestone to the next.
const FALL: f64 = 3.0;

/// x/s and μ at a past iterate.
#[derive(Clone, Default)]
pub(crate) struct Milestone {
    pub ratios: Vec<f64>,
    pub mu: f64,
}

pub(crate) struct Milestones {
    pub earlier: Milestone,
    latest: Milestone,
}

impl Milestones {
    pub fn new(point: &Point, mu: f64) -> Self {
        let latest = Milestone { ratios: ratios(point).collect(), mu };
        Self { earlier: latest.clone(), latest }
    }

    pub fn pass(&mut self, point: &Point, mu: f64) {
        if mu * FALL <= self.latest.mu {
            std::mem::swap(&mut self.earlier, &mut self.latest);
            self.latest.ratios.iter_mut().zip(ratios(point)).for_each(|(old, new)| *old = new);
            self.latest.mu = mu;
        }
    }
}

fn ratios(point: &Point) -> impl Iterator<Item = f64> {
    point.x.iter().zip(&point.s).map(|(x, s)| x / s)
}
