//! A starting point from the optimum of a nearby model.
//!
//! That optimum has x∘s = 0, and on the new model some of x and s are negative. It lies inside the
//! region x ≥ −λ, s ≥ −φ of Cartis and Yan's perturbed problem, so the IPM starts from the pairs
//! (x + λ, s + φ). The perturbations are then a part of the residuals, and each step of length α
//! shrinks them by 1 − α.

use actipm_lp::sparse::product;
use actipm_lp::{Model, Variable};

use super::bounded_form::BoundedForm;
use crate::parameters::start::{
    LEAST_MU, MAX_MISFIT, MIN_MISFIT, MIXED_SHARE, PRODUCTS, REACH, SIZE_SHARE,
};
use crate::problem::{PrimalDual, Residuals};

/// How to move an earlier point inside the bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recipe {
    /// One λ and one φ for all bounds, as in the paper's algorithm, with a size fitted to the change.
    #[default]
    Uniform,
    /// A perturbation for each bound that puts the point on the central path: the paper's perfect
    /// perturbations, for a μ fitted to the change.
    Perfect,
    /// 99% of the point and 1% of the cold start, after Skajaa, Andersen and Ye.
    Mix,
}

/// `earlier` in the form's terms. Every equation that has a slack or a multiplier to take up its
/// error holds, so pairs may be negative.
fn placed(form: &BoundedForm, model: &Model, earlier: &actipm_lp::Point) -> PrimalDual {
    let (problem, activities) = (&form.problem, product(model.matrix(), &earlier.values));
    let mut point = PrimalDual::zeros(problem);
    point.y.copy_from_slice(&earlier.duals);
    for (j, source) in form.sources.iter().enumerate() {
        let value = match source.variable {
            Variable::Column(j) => earlier.values[j],
            Variable::Row(i) => activities[i],
        };
        point.x[j] = source.direction * (value - source.base);
    }
    let (mut residuals, bounded) =
        (Residuals::zeros(problem), problem.free_count..problem.column_count());
    residuals.measure(problem, &point);
    point.s[bounded.clone()].copy_from_slice(&residuals.dual[bounded]);
    for (k, j) in problem.boxed().enumerate() {
        let slack = problem.column_count() + k;
        point.x[slack] = problem.upper[k] - point.x[j];
        // A small multiplier of the wrong sign does not belong to a bound that is far away.
        let near = if point.x[j] <= point.x[slack] { j } else { slack };
        let signed = if near == j { point.s[j] } else { -point.s[j] };
        (point.s[j], point.s[slack]) = (0.0, 0.0);
        point.s[near] = signed;
    }
    point
}

/// An earlier point, and the size of the change as that point shows it.
pub(crate) struct Warm<'a> {
    point: PrimalDual,
    cold: &'a PrimalDual,
    free_count: usize,
    /// The typical sizes of x and s.
    x_size: f64,
    s_size: f64,
    /// What the violations and the lost complementarity cost in the objective, over the pairs'
    /// number and those two sizes.
    misfit: f64,
}

impl<'a> Warm<'a> {
    pub fn new(
        form: &BoundedForm,
        model: &Model,
        earlier: &actipm_lp::Point,
        cold: &'a PrimalDual,
    ) -> Option<Self> {
        if (earlier.values.len(), earlier.duals.len()) != (model.column_count(), model.row_count())
        {
            return None;
        }
        let (problem, point) = (&form.problem, placed(form, model, earlier));
        let (n, free_count) = (problem.column_count(), problem.free_count);
        let total = |vector: &[f64]| vector.iter().map(|it| it.abs()).sum::<f64>();
        let size = |own: &[f64], cold: &[f64]| (total(own) + SIZE_SHARE * total(cold)) / n as f64;
        let (x_size, s_size) = (size(&point.x[..n], &cold.x[..n]), size(&point.s, &cold.s));
        let mut residuals = Residuals::zeros(problem);
        residuals.measure(problem, &point);
        let of_pair =
            |(x, s): (&f64, &f64)| (x * s).abs() + (-x).max(0.0) * s_size + (-s).max(0.0) * x_size;
        let priced = |errors: &[f64], prices: &[f64], size: f64| {
            errors.iter().zip(prices).map(|(r, price)| r.abs() * (price.abs() + size)).sum::<f64>()
        };
        let error = point.x.iter().zip(&point.s).skip(free_count).map(of_pair).sum::<f64>()
            + priced(&residuals.primal, &point.y, s_size)
            + priced(&residuals.dual[..free_count], &point.x, x_size);
        let misfit = error / (problem.pairs().len() as f64 * x_size * s_size);
        misfit.is_finite().then_some(Self { point, cold, free_count, x_size, s_size, misfit })
    }

    /// Whether it promises more than the cold start.
    pub fn is_better(&self) -> bool {
        self.misfit < MAX_MISFIT
    }

    /// The iterate that the point came from. Its slacks and multipliers were not kept, and those that follow
    /// from x and y are off by the residuals. So μ is taken from the median product, and a pair whose product is
    /// far from that has the entry put right that changes less. A point with no such μ is no iterate.
    pub fn resumed(mut self, form: &BoundedForm) -> Option<PrimalDual> {
        let (problem, PrimalDual { x, s, .. }) = (&form.problem, &mut self.point);
        let boxed = || problem.boxed().zip(problem.column_count()..);
        // A boxed column shows only the difference of its multipliers, μ/near − μ/far on the central path.
        let of_box = |(j, k): (usize, usize)| (s[j] + s[k]) * x[j] * x[k] / (x[j] - x[k]).abs();
        let one_sided = (self.free_count..problem.boxed().start).map(|j| x[j] * s[j]);
        let mut products: Vec<_> = one_sided.chain(boxed().map(of_box)).map(f64::abs).collect();
        let middle = products.len().checked_sub(1)? / 2;
        let mu = *products.select_nth_unstable_by(middle, f64::total_cmp).1;
        let sizes = self.x_size * self.s_size;
        if !mu.is_normal() || mu < LEAST_MU * self.misfit * sizes {
            return self.is_better().then(|| self.start(Recipe::default()));
        }
        for (j, k) in boxed() {
            let far = mu / x[j].max(x[k]);
            (s[j], s[k]) = (s[j] + far, s[k] + far);
        }
        let (least, most) = (mu * PRODUCTS[0], mu * PRODUCTS[1]);
        for (x, s) in x.iter_mut().zip(s).skip(self.free_count) {
            let product = x.max(0.0) * s.max(0.0);
            let (wanted, balanced) =
                (product.clamp(least, most), (least * self.x_size / self.s_size).sqrt());
            if product != wanted && *x / self.x_size > *s / self.s_size {
                *x = x.max(balanced);
                *s = wanted / *x;
            } else if product != wanted {
                *s = s.max(least / balanced);
                *x = wanted / *s;
            }
        }
        Some(self.point)
    }

    pub fn start(self, recipe: Recipe) -> PrimalDual {
        let Self { mut point, cold, free_count, x_size, s_size, misfit } = self;
        let reach = REACH * misfit.max(MIN_MISFIT);
        let pairs = point.x.iter_mut().zip(&mut point.s).skip(free_count);
        match recipe {
            Recipe::Uniform => {
                let (lambda, phi) = (reach * x_size, reach * s_size);
                pairs.for_each(|(x, s)| (*x, *s) = (x.max(0.0) + lambda, s.max(0.0) + phi));
            }
            Recipe::Perfect => {
                for (x, s) in pairs {
                    // In typical sizes, λ = φ gives p − q = x − s, and pq is to be μ.
                    let difference = *x / x_size - *s / s_size;
                    let larger = 0.5 * (difference.abs() + difference.hypot(2.0 * reach.sqrt()));
                    let smaller = reach / larger;
                    let (p, q) =
                        if difference > 0.0 { (larger, smaller) } else { (smaller, larger) };
                    (*x, *s) = (p * x_size, q * s_size);
                }
            }
            Recipe::Mix => {
                pairs.for_each(|(x, s)| (*x, *s) = (x.max(0.0), s.max(0.0)));
                let parts =
                    [(&mut point.x, &cold.x), (&mut point.y, &cold.y), (&mut point.s, &cold.s)];
                for (own, cold) in
                    parts.into_iter().flat_map(|(own, cold)| own.iter_mut().zip(cold))
                {
                    *own += MIXED_SHARE * (cold - *own);
                }
            }
        }
        point
    }
}
