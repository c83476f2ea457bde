//! The large-scale IPM's iterate, with one complementary pair for each bound of the scaled model.

use actipm_ipm::InteriorMethod;
use actipm_lp::{Side, Variable};
use actipm_presolve::Fate;

use super::LargeScaleStepper;
use crate::Activity;
use crate::forecast::verdict;
use crate::parameters::LEANING;

const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

#[doc(hidden)]
impl LargeScaleStepper {
    /// The finite bounds of [`Self::model`], but for those of fixed variables. Unlike the IPM's own
    /// list, this one stays as it is when the IPM starts again with the far bounds.
    pub fn paired_bounds(&self) -> Vec<(Variable, Side)> {
        let model = self.model();
        let open =
            model.variables().filter(|&it| self.running.is_some() && !model.bounds(it).is_fixed());
        let bounds = open.flat_map(|variable| SIDES.map(|side| (variable, side)));
        bounds.filter(|&(it, side)| model.bounds(it).side(side).is_finite()).collect()
    }

    /// For each of [`Self::paired_bounds`], a bound of the user's model that is active exactly if it is.
    pub fn paired_origins(&self) -> Vec<Option<(Variable, Side)>> {
        let (scaled, model) = (self.model(), &self.translation.model);
        let mut origins = vec![[None; 2]; scaled.variables().count()];
        for (variable, fates) in
            model.variables().zip(self.translation.prepared.presolved().fates())
        {
            for side in SIDES.into_iter().filter(|&it| model.bounds(variable).side(it).is_finite())
            {
                if let Fate::Kept(kept, its_side) = fates[side as usize] {
                    origins[scaled.position(kept)][its_side as usize]
                        .get_or_insert((variable, side));
                }
            }
        }
        let bounds = self.paired_bounds().into_iter();
        bounds.map(|(it, side)| origins[scaled.position(it)][side as usize]).collect()
    }

    /// The distance, the multiplier and the prediction of each of [`Self::paired_bounds`]. A far
    /// bound that the IPM leaves out has no multiplier, and is inactive.
    pub fn pairs(&self) -> Vec<(f64, f64, Activity)> {
        let Some(running) = &self.running else { return Vec::new() };
        let (model, driver) = (self.model(), &running.course.ipm);
        let mut pairs = vec![[(0.0, 0.0, Activity::Inactive); 2]; model.variables().count()];
        for (variable, value) in driver.method().values() {
            let (bounds, [lower, upper]) =
                (model.bounds(variable), &mut pairs[model.position(variable)]);
            (lower.0, upper.0) = (value - bounds.lower, bounds.upper - value);
        }
        let (view, scores) = (driver.method().view(), driver.forecast().scores());
        for (k, (variable, side)) in driver.method().origins().enumerate() {
            let activity =
                driver.partition().map_or(verdict(scores[k], LEANING), |it| it.activities()[k]);
            pairs[model.position(variable)][side as usize] =
                (view.distances[k], view.multipliers[k], activity);
        }
        let bounds = self.paired_bounds().into_iter();
        bounds.map(|(it, side)| pairs[model.position(it)][side as usize]).collect()
    }

    /// y, for the rows of [`Self::model`].
    pub fn duals(&self) -> &[f64] {
        self.running.as_ref().map_or(&[], |running| running.course.ipm.method().duals())
    }
}
