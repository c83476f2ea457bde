//! One pass over the whole model: which of the rows, or columns, that are left out have to come in.
//!
//! The worst are often nearly parallel, as the limits of one line after the loss of each other are. So those with
//! their largest entry in the same place form a *group*, and each group's worst comes before any second.

use actipm_lp::sparse::{column_dot, entries, largest_magnitude, product};
use actipm_lp::{Bounds, Model};

use super::members::{Axis, Members};
use crate::parameters::working_set::{COLUMN_GROUPS, FILL, LEAST_ADDED, NEGLIGIBLE, ROW_GROUPS};

pub struct Pricing {
    axis: Axis,
    /// The length of each row, or column, and its group.
    norms: Vec<f32>,
    groups: Vec<u32>,
    group_count: usize,
    /// Up to so many come in whatever their group.
    fill: usize,
}

/// What a pass has found.
#[derive(Default)]
pub struct Priced {
    /// Those that are to come in.
    pub chosen: Vec<usize>,
    /// How many are violated, or would improve the objective.
    pub count: usize,
    /// Whether all of those may be rounding.
    pub is_slight: bool,
}

/// A number that breaks ties in no particular order.
fn scrambled(k: usize) -> u32 {
    ((k as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

impl Pricing {
    pub fn new(axis: Axis, model: &Model) -> Self {
        let (count, across) = (axis.count(model), axis.other().count(model));
        let per_place = if axis == Axis::Rows { ROW_GROUPS } else { COLUMN_GROUPS };
        let (mut norms, mut largest, mut groups) =
            (vec![0.0f32; count], vec![0.0f32; count], vec![0; count]);
        for j in 0..model.column_count() {
            for (i, entry) in entries(model.matrix(), j) {
                let (k, place) = if axis == Axis::Rows { (i, j) } else { (j, i) };
                // Ties are broken at random, or all of a 0-1 matrix would fall into a few groups.
                let size = entry.abs() as f32 * (1.0 + 1e-13 * scrambled(k ^ place << 24) as f32);
                norms[k] += size * size;
                if size > largest[k] {
                    (largest[k], groups[k]) =
                        (size, (place * per_place + scrambled(k) as usize % per_place) as u32);
                }
            }
        }
        norms.iter_mut().zip(largest).for_each(|(norm, largest)| {
            *norm = if norm.is_normal() { norm.sqrt() } else { largest.clamp(1e-30, 1e30) }
        });
        let fill = (FILL * across as f64) as usize + LEAST_ADDED;
        Self { axis, norms, groups, group_count: (across * per_place).max(1), fill }
    }

    /// Chooses among those that are no `members`, by `amounts` that are the larger the more one is wanted, and
    /// negative where it is slack. Amounts up to `noise` times the length may be rounding.
    fn choose(&self, members: &Members, amounts: Vec<f64>, noise: f64) -> Priced {
        let wanted = amounts
            .into_iter()
            .zip(0..)
            .filter(|&(amount, k)| amount > 0.0 && !members.contains(k));
        let mut all: Vec<_> =
            wanted.map(|(amount, k)| (amount / f64::from(self.norms[k]), k)).collect();
        let (count, is_slight) = (all.len(), all.iter().all(|it| it.0 <= noise));
        all.retain(|it| is_slight || it.0 > noise);
        let mut best = vec![None::<(f64, usize)>; self.group_count];
        for &candidate in &all {
            let own = &mut best[self.groups[candidate.1] as usize];
            *own = own.filter(|it| it.0 >= candidate.0).or(Some(candidate));
        }
        let mut chosen: Vec<_> = best.into_iter().flatten().map(|it| it.1).collect();
        let more = self.fill.saturating_sub(chosen.len());
        if more < all.len() {
            all.select_nth_unstable_by(more, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        }
        chosen.extend(all.iter().take(more).map(|it| it.1));
        Priced { chosen, count, is_slight }
    }

    /// The rows at which `vector` is outside the `range` of their bounds.
    pub fn rows(
        &self,
        model: &Model,
        members: &Members,
        vector: &[f64],
        range: impl Fn(Bounds) -> Bounds,
    ) -> Priced {
        let mut amounts = product(model.matrix(), vector);
        for (activity, &bounds) in amounts.iter_mut().zip(model.row_bounds()) {
            let Bounds { lower, upper } = range(bounds);
            *activity = (lower - *activity).max(*activity - upper);
        }
        self.choose(members, amounts, NEGLIGIBLE * largest_magnitude(vector.iter().copied()))
    }

    /// The columns that gain by leaving zero, at the prices `y` and with this `weight` on their costs. With a weight
    /// of zero, they are those that undo a dual ray.
    pub fn columns(&self, model: &Model, members: &Members, y: &[f64], weight: f64) -> Priced {
        let gain = |(j, bounds): (usize, &Bounds)| {
            let slope = weight * model.costs()[j] - column_dot(model.matrix(), j, y);
            match bounds {
                _ if bounds.upper > 0.0 => -slope,
                _ if bounds.lower < 0.0 => slope,
                _ => f64::NEG_INFINITY,
            }
        };
        let gains = model.column_bounds().iter().enumerate().map(gain).collect();
        self.choose(members, gains, NEGLIGIBLE * largest_magnitude(y.iter().copied()))
    }

    /// What to begin with, where nothing is known: the cheapest column of each group, or the rows that stop the
    /// columns which only their costs would move.
    pub fn first(&self, model: &Model, members: &Members) -> Vec<usize> {
        let slope = |j: usize| model.sense().sign() * model.costs()[j];
        if self.axis == Axis::Rows {
            let ray = |(j, bounds): (usize, &Bounds)| {
                bounds.recession().clamp(if slope(j) == 0.0 { 0.0 } else { -slope(j).signum() })
            };
            let direction: Vec<_> = model.column_bounds().iter().enumerate().map(ray).collect();
            let is_free = direction.iter().any(|&step| step != 0.0);
            return if is_free {
                self.rows(model, members, &direction, Bounds::recession).chosen
            } else {
                Vec::new()
            };
        }
        let each = |j: usize| slope(j) / f64::from(self.norms[j]).powi(2);
        let most = 1.0 + largest_magnitude((0..model.column_count()).map(each));
        let cheapness = |j: usize| (most - each(j)) * f64::from(self.norms[j]);
        self.choose(members, (0..model.column_count()).map(cheapness).collect(), 0.0).chosen
    }
}
