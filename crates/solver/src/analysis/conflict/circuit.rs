//! Clears a ray of rounding noise, and tells whether it is the only one on its bounds.
//!
//! All is judged on the terms aᵢⱼyᵢ of one column beside each other, which no unit changes.

use actipm_linalg::BasisLu;
use actipm_lp::Model;
use actipm_lp::sparse::{entries, largest_magnitude};

use super::subsystem::{Balance, Subsystem, balances, level};
use crate::parameters::{CANCELLED_WEIGHT, MIN_PIVOT, NOISE_LEVELS, VANISHED};

/// Each row's part in the amount by which the ray shows the bounds to miss each other.
pub(super) fn contributions(model: &Model, ray: &[f64], balances: &[Balance]) -> Vec<f64> {
    let mut misses: Vec<_> = model.row_bounds().iter().map(|&bounds| level(bounds)).collect();
    for (j, balance) in balances.iter().enumerate() {
        entries(model.matrix(), j).for_each(|(i, entry)| misses[i] -= entry * level(balance.used));
    }
    misses.iter().zip(ray).map(|(miss, multiplier)| miss * multiplier).collect()
}

/// The columns in which a ray has to cancel, seen from the rows.
struct Cancellations<'a> {
    model: &'a Model,
    ray: &'a [f64],
    balances: Vec<Balance>,
    /// For each row, those columns and the row's share of their terms.
    shares: Vec<Vec<(usize, f64)>>,
    /// The row that contributes most, which is therefore no noise.
    anchor: usize,
}

impl<'a> Cancellations<'a> {
    fn new(model: &'a Model, ray: &'a [f64], noise: f64) -> Option<Self> {
        let balances = balances(model, ray, noise.max(CANCELLED_WEIGHT));
        let mut shares = vec![Vec::new(); ray.len()];
        for (j, balance) in balances.iter().enumerate().filter(|(_, b)| b.used.is_free()) {
            for (i, entry) in entries(model.matrix(), j).filter(|&(i, a)| a * ray[i] != 0.0) {
                shares[i].push((j, entry * ray[i] / balance.terms));
            }
        }
        let parts = contributions(model, ray, &balances);
        let used = (0..ray.len()).filter(|&i| ray[i] != 0.0);
        let anchor = used.max_by(|&a, &b| parts[a].total_cmp(&parts[b]))?;
        Some(Self { model, ray, balances, shares, anchor })
    }

    /// The ray on the rows that are needed, directly or through others, to cancel the anchor.
    fn pruned(&self, noise: f64) -> Vec<f64> {
        let (mut kept, mut is_seen) = (vec![0.0; self.ray.len()], vec![false; self.balances.len()]);
        let mut waiting = vec![self.anchor];
        while let Some(row) = waiting.pop() {
            if std::mem::replace(&mut kept[row], self.ray[row]) != 0.0 {
                continue;
            }
            for &(j, _) in &self.shares[row] {
                if !std::mem::replace(&mut is_seen[j], true) {
                    let least = noise * self.balances[j].terms;
                    let felt = |&(i, entry): &(usize, f64)| (entry * self.ray[i]).abs() > least;
                    waiting.extend(entries(self.model.matrix(), j).filter(felt).map(|(i, _)| i));
                }
            }
        }
        kept
    }

    /// The multipliers on the same rows that cancel, with the anchor's unchanged. `None` if there
    /// is more than one such set, which is when the other rows are dependent.
    fn unique_ray(&self) -> Option<Vec<f64>> {
        let mut ray = self.ray.to_vec();
        let others: Vec<_> =
            (0..ray.len()).filter(|&i| ray[i] != 0.0 && i != self.anchor).collect();
        if others.is_empty() {
            return Some(ray);
        }
        let (mut places, mut residuals) = (vec![0; self.balances.len()], Vec::new());
        for (place, balance) in places.iter_mut().zip(&self.balances) {
            if balance.used.is_free() && balance.terms > 0.0 {
                *place = residuals.len();
                residuals.push(balance.weight / balance.terms);
            }
        }
        let spare = residuals.len().checked_sub(others.len())?;
        let size = |i: usize| largest_magnitude(self.shares[i].iter().map(|&(_, share)| share));
        let column = |k: usize| {
            let (shares, size) =
                others.get(k).map_or((&[][..], 1.0), |&i| (&self.shares[i], size(i)));
            let places = &places;
            shares.iter().map(move |&(j, share)| (places[j], share / size))
        };
        let mut factor = BasisLu::new();
        factor.set_least_pivot(MIN_PIVOT);
        if factor.factor((0..residuals.len()).map(column)).len() > spare {
            return None;
        }
        factor.ftran_dense(&mut residuals);
        for (&i, correction) in others.iter().zip(residuals) {
            let kept = 1.0 - correction / size(i);
            ray[i] *= if kept.abs() < VANISHED { 0.0 } else { kept };
        }
        Some(ray)
    }
}

impl Subsystem {
    /// As [`Self::narrowed`], with as little noise left in `ray` as passes.
    pub fn narrowed_cleanly(&self, ray: &[f64], max_residual: f64) -> Option<Self> {
        let narrowed = |ray: &[f64]| self.narrowed(ray, max_residual);
        let mut last_tried = None;
        let cleaned = NOISE_LEVELS.into_iter().find_map(|noise| {
            let pruned = Cancellations::new(&self.model, ray, noise)?.pruned(noise);
            let rest = Cancellations::new(&self.model, &pruned, noise)?;
            // Levels often agree, and each try costs a factorisation.
            let used: Vec<_> = rest.balances.iter().map(|balance| balance.used).collect();
            if last_tried.replace((pruned.clone(), used)) == last_tried {
                return None;
            }
            rest.unique_ray().and_then(|ray| narrowed(&ray)).or_else(|| narrowed(&pruned))
        });
        cleaned.or_else(|| narrowed(ray))
    }

    /// Whether only multiples of the ray cancel on these bounds, and need each of them. The
    /// bounds other than any one are then independent, and so can hold together.
    pub fn is_circuit(&self) -> bool {
        let unique = Cancellations::new(&self.model, &self.ray, CANCELLED_WEIGHT)
            .and_then(|it| it.unique_ray());
        unique.is_some_and(|ray| {
            let used = balances(&self.model, &ray, CANCELLED_WEIGHT)
                .into_iter()
                .map(|balance| balance.used);
            used.eq(self.model.column_bounds().iter().copied())
                && ray.iter().zip(&self.ray).all(|(new, old)| new / old > 0.0)
        })
    }
}
