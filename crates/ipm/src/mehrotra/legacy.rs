//! The deprecated `PredictorCorrector::bounds`, and the earlier iterate that it compares with.
//! Only `PredictorCorrector::step` keeps them up, which the solver does not call.

use actipm_lp::{Side, Variable};

use super::PredictorCorrector;
use crate::problem::PrimalDual;

/// μ falls by this factor from one milestone to the next.
const FALL: f64 = 3.0;

/// One finite bound of a variable that is not fixed, at an iterate.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BoundPair {
    /// The variable.
    pub variable: Variable,
    /// Which of its bounds.
    pub side: Side,
    /// Its distance from the bound.
    pub distance: f64,
    /// The bound's multiplier.
    pub multiplier: f64,
    /// The distance over the multiplier at an earlier iterate; see
    /// [`PredictorCorrector::earlier_mu`](crate::PredictorCorrector::earlier_mu).
    pub earlier_ratio: f64,
}

impl PredictorCorrector {
    /// Every finite bound of the variables that are not fixed, after [`Self::step`].
    #[doc(hidden)]
    #[deprecated(note = "use `origins` and `view`; the trend is now `actipm_predict`'s")]
    pub fn bounds(&self) -> impl Iterator<Item = BoundPair> + '_ {
        self.origins().zip(self.form.problem.pairs()).map(|((variable, side), i)| BoundPair {
            variable,
            side,
            distance: self.point.x[i],
            multiplier: self.point.s[i],
            earlier_ratio: self
                .milestones
                .as_ref()
                .map_or(self.point.x[i] / self.point.s[i], |it| it.earlier.ratios[i]),
        })
    }

    /// μ at the earlier iterate that [`Self::bounds`] compares with: a recent one since which μ has
    /// fallen severalfold, so that one short step does not hide a trend.
    #[doc(hidden)]
    #[deprecated(note = "the trend is now `actipm_predict`'s")]
    pub fn earlier_mu(&self) -> f64 {
        self.milestones.as_ref().map_or(self.progress.mu, |it| it.earlier.mu)
    }
}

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
    pub fn new(point: &PrimalDual, mu: f64) -> Self {
        let latest = Milestone { ratios: ratios(point).collect(), mu };
        Self { earlier: latest.clone(), latest }
    }

    pub fn pass(&mut self, point: &PrimalDual, mu: f64) {
        if mu * FALL <= self.latest.mu {
            std::mem::swap(&mut self.earlier, &mut self.latest);
            self.latest.ratios.iter_mut().zip(ratios(point)).for_each(|(old, new)| *old = new);
            self.latest.mu = mu;
        }
    }
}

fn ratios(point: &PrimalDual) -> impl Iterator<Item = f64> {
    point.x.iter().zip(&point.s).map(|(x, s)| x / s)
}
