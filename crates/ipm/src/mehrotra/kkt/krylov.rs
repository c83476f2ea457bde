//! The augmented system by a factor of its reduction, and conjugate gradients on that.
//!
//! The factor alone is nearly always enough. The steps after it make up for rounding, for the
//! regularisation and for lost pivots, where plain refinement would stall.

use std::sync::Arc;

use actipm_linalg::team::Team;

use super::factor::Factor;
use crate::IpmError;
use crate::columns::Columns;
use crate::hessian::Coupling;
use crate::kkt::{AugmentedSystem, Blocks};
use crate::kkt::{Factoring, Plan};
use crate::parameters::accuracy::{
    BALANCE, BALANCE_STEP, DUAL_REGULARISATION, MAX_IDLE_STEPS, MAX_STEPS, STRAINED, TRUSTED,
};
use crate::passes::{Sweeper, add_scaled, dot, max_norm};

/// Whether a solve measures its residual, which costs a pass over the matrix.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Check {
    Always,
    /// Only if the last one measured was inaccurate.
    IfInDoubt,
}

/// What the IPM's current iterate asks of the solves.
#[derive(Clone, Copy)]
pub(crate) struct Needs {
    pub mu: f64,
    /// Added to the rows' pivots in the factor, where columns are kept.
    pub dual_regularisation: f64,
    /// The weight of a residual in a kept column's equation, relative to one in a row.
    pub dual_weight: f64,
    pub check: Check,
    /// A solve that meets its tolerance within so many steps of conjugate gradients is not inaccurate.
    pub forgiven_steps: usize,
    /// A guess at the iterations that are still to come.
    pub iterations_left: f64,
}

impl Default for Needs {
    fn default() -> Self {
        Self {
            mu: 1.0,
            dual_regularisation: DUAL_REGULARISATION,
            dual_weight: 1.0,
            check: Check::Always,
            forgiven_steps: 0,
            iterations_left: 0.0,
        }
    }
}

/// Its reduced vectors have an entry for each row, then for each kept column.
pub(crate) struct KrylovKkt {
    pub(super) factor: Factor,
    pub coupling: Option<Arc<Coupling>>,
    pub needs: Needs,
    /// The largest residual that the last measured solve left.
    pub error: f64,
    is_trusted: bool,
    /// Whether the factor and the forgiven steps missed the tolerance, with no regularisation to blame.
    pub is_inaccurate: bool,
    team: Team,
    sweeper: Sweeper,
    is_kept: Vec<bool>,
    /// The entries of A and Q in the kept columns.
    kept_entries: usize,
    /// What the dual regularisation is multiplied by in this factor, and in the next.
    balance: f64,
    next_balance: f64,
    /// D⁻¹ on eliminated columns, zero on kept ones.
    theta: Vec<f64>,
    /// The diagonal of the reduced matrix.
    diagonal: Vec<f64>,
    residual: Vec<f64>,
    preconditioned: Vec<f64>,
    /// A search direction, its part in Δx, and the reduced matrix times it.
    direction: Vec<f64>,
    x_direction: Vec<f64>,
    image: Vec<f64>,
    /// The iterate of least residual, while a later one is worse.
    best: Blocks<Vec<f64>>,
}

impl KrylovKkt {
    pub fn new(
        a: &Columns,
        coupling: Option<&Arc<Coupling>>,
        plan: Plan,
        factoring: &Factoring,
    ) -> Result<Self, IpmError> {
        let (n, size) = (a.count(), plan.pattern.size());
        let [diagonal, residual, preconditioned, direction, image] =
            [(); 5].map(|()| vec![0.0; size]);
        let mut is_kept = vec![false; n];
        plan.kept.iter().for_each(|&j| is_kept[j] = true);
        let kept_entries = plan.kept.iter().map(|&j| a.span(j).len()).sum::<usize>()
            + coupling.map_or(0, |q| q.entries());
        Ok(Self {
            team: Team(factoring.threads),
            is_kept,
            kept_entries,
            factor: Factor::new(a, coupling.map(Arc::as_ref), plan, factoring)?,
            coupling: coupling.cloned(),
            needs: Needs::default(),
            error: 0.0,
            is_trusted: false,
            is_inaccurate: false,
            sweeper: Sweeper::new(a, Team(factoring.threads)),
            balance: 1.0,
            next_balance: 1.0,
            theta: vec![0.0; n],
            x_direction: vec![0.0; n],
            best: Blocks { x: vec![0.0; n], y: vec![0.0; a.row_count] },
            diagonal,
            residual,
            preconditioned,
            direction,
            image,
        })
    }

    fn residual_norm(&self, rows: usize) -> f64 {
        let (primal, dual) = self.residual.split_at(rows);
        max_norm(self.team, primal).max(self.needs.dual_weight * max_norm(self.team, dual))
    }

    /// The dual regularisation δ leaves an error like δ in the rows, and by rounding one like 1/δ in
    /// the kept columns. So the next δ is the one that would make the two residuals equal.
    fn rebalance(&mut self, rows: usize, tolerance: f64) {
        let (primal, dual) = self.residual.split_at(rows);
        let change = (self.needs.dual_weight * max_norm(self.team, dual)
            / max_norm(self.team, primal))
        .sqrt();
        let is_blameless = dual.is_empty() || self.balance * change < BALANCE.0 / BALANCE_STEP;
        self.is_inaccurate = self.error > tolerance && is_blameless;
        if self.error > STRAINED * tolerance && !dual.is_empty() && !change.is_nan() {
            let change = change.clamp(1.0 / BALANCE_STEP, BALANCE_STEP);
            self.next_balance = (self.balance * change).clamp(BALANCE.0, BALANCE.1);
        }
    }

    /// Extends `direction` to Δx, and sets `image` to the augmented matrix times it. The equations
    /// of eliminated columns hold by construction, and have no place there.
    fn expand(&mut self, a: &Columns, x_rhs: impl Fn(usize) -> f64 + Sync, dx: &mut [f64]) {
        let (m, theta) = (a.row_count, &self.theta[..dx.len()]);
        let ((dy, kept_dx), (image, kept_image)) =
            (self.direction.split_at(m), self.image.split_at_mut(m));
        let (kept, is_kept) = (&self.factor.kept, &self.is_kept[..dx.len()]);
        kept.iter().zip(kept_dx).for_each(|(&j, &entry)| dx[j] = entry);
        self.sweeper.run(
            a,
            dx,
            (&[], image),
            #[inline(always)]
            |j, column, dx| {
                if !is_kept[j] {
                    *dx = theta[j] * (column.dot(dy) - x_rhs(j));
                }
                *dx
            },
        );
        self.team.fill_from(self.kept_entries, kept_image, |part, image| {
            for (k, entry) in part.zip(image) {
                let j = kept[k];
                *entry = a.column(j).dot(dy) + self.diagonal[m + k] * dx[j];
                self.coupling.iter().for_each(|q| *entry -= q.dot(j, dx));
            }
        });
    }

    /// Sets `direction` to the factor's solution for `rhs`, and `out` to its Δy.
    fn substitute(&mut self, a: &Columns, rhs: Blocks<&[f64]>, out: &mut [f64]) {
        let (m, theta) = (a.row_count, &self.theta[..rhs.x.len()]);
        let (rows, kept) = self.preconditioned.split_at_mut(m);
        kept.iter_mut().zip(&self.factor.kept).for_each(|(r, &j)| *r = rhs.x[j]);
        self.sweeper.run(
            a,
            &mut [],
            (rhs.y, rows),
            #[inline(always)]
            |j, _, _| theta[j] * rhs.x[j],
        );
        self.factor.solve(&self.preconditioned, &mut self.direction);
        self.team.copy(out, &self.direction);
    }

    /// Solves by the factor alone.
    pub fn solve_unchecked(&mut self, a: &Columns, rhs: Blocks<&[f64]>, out: Blocks<&mut [f64]>) {
        self.substitute(a, rhs, out.y);
        let (m, theta, is_kept) =
            (a.row_count, &self.theta[..rhs.x.len()], &self.is_kept[..rhs.x.len()]);
        self.sweeper.run(
            a,
            out.x,
            (&[], &mut []),
            #[inline(always)]
            |j, column, dx| {
                if !is_kept[j] {
                    *dx = theta[j] * (column.dot(out.y) - rhs.x[j]);
                }
                *dx
            },
        );
        self.factor.kept.iter().zip(&self.direction[m..]).for_each(|(&j, &dx)| out.x[j] = dx);
    }

    /// Conjugate gradients from `out`, whose residual is in place. Returns the steps taken.
    fn iterate(&mut self, a: &Columns, tolerance: f64, out: Blocks<&mut [f64]>) -> usize {
        let (mut is_best, mut idle_steps, mut curvature) = (true, 0, 0.0);
        let mut dx = std::mem::take(&mut self.x_direction);
        let mut steps = 0;
        while steps < MAX_STEPS {
            steps += 1;
            self.factor.solve(&self.residual, &mut self.preconditioned);
            // Conjugate to the last direction, whatever rounding has done to the recurrence.
            let beta = if steps == 1 {
                0.0
            } else {
                -dot(self.team, &self.preconditioned, &self.image) / curvature
            };
            self.team.fill(&mut self.direction, |part, direction| {
                let pairs = direction.iter_mut().zip(&self.preconditioned[part]);
                pairs.for_each(|(direction, z)| *direction = z + beta * *direction);
            });
            self.expand(a, |_| 0.0, &mut dx);
            curvature = dot(self.team, &self.direction, &self.image);
            let length = dot(self.team, &self.direction, &self.residual) / curvature;
            if !length.is_finite() {
                break;
            }
            add_scaled(self.team, &mut self.residual, -length, &self.image);
            let error = self.residual_norm(a.row_count);
            if is_best && error >= self.error {
                self.team.copy(&mut self.best.x, out.x);
                self.team.copy(&mut self.best.y, out.y);
            }
            add_scaled(self.team, out.x, length, &dx);
            add_scaled(self.team, out.y, length, &self.direction);
            idle_steps = if error < 0.5 * self.error { 0 } else { idle_steps + 1 };
            (is_best, self.error) = (error < self.error, error.min(self.error));
            if error <= tolerance || idle_steps >= MAX_IDLE_STEPS {
                break;
            }
        }
        if !is_best {
            self.team.copy(out.x, &self.best.x);
            self.team.copy(out.y, &self.best.y);
        }
        self.x_direction = dx;
        steps
    }
}

impl AugmentedSystem for KrylovKkt {
    fn update(&mut self, a: &Columns, diagonal: &[f64]) -> Result<(), IpmError> {
        self.team.fill(&mut self.theta, |part, theta| {
            theta.iter_mut().zip(&diagonal[part]).for_each(|(theta, d)| *theta = 1.0 / d);
        });
        let (rows, kept) = self.diagonal.split_at_mut(a.row_count);
        for (&j, entry) in self.factor.kept.iter().zip(kept) {
            (self.theta[j], *entry) = (0.0, -diagonal[j]);
        }
        self.sweeper.normal_diagonal(a, &self.theta, rows);
        self.balance = self.next_balance;
        self.factor.update(
            &self.theta,
            &self.diagonal,
            self.balance * self.needs.dual_regularisation,
        );
        Ok(())
    }

    fn solve(
        &mut self,
        a: &Columns,
        rhs: Blocks<&[f64]>,
        tolerance: f64,
        out: Blocks<&mut [f64]>,
    ) -> Result<(), IpmError> {
        if self.is_trusted && self.needs.check == Check::IfInDoubt {
            self.solve_unchecked(a, rhs, out);
            return Ok(());
        }
        let m = a.row_count;
        self.substitute(a, rhs, out.y);
        self.expand(a, |j| rhs.x[j], out.x);
        let (rows, kept) = self.residual.split_at_mut(m);
        self.team.fill(rows, |part, rows| {
            let terms = rhs.y[part.clone()].iter().zip(&self.image[part]);
            rows.iter_mut().zip(terms).for_each(|(residual, (rhs, image))| *residual = rhs - image);
        });
        let terms = self.factor.kept.iter().zip(&self.image[m..]);
        kept.iter_mut().zip(terms).for_each(|(residual, (&j, image))| *residual = rhs.x[j] - image);
        self.error = self.residual_norm(m);
        self.is_trusted = self.error <= TRUSTED * tolerance;
        if self.needs.check == Check::Always {
            self.rebalance(m, tolerance);
        }
        if self.error > tolerance {
            let is_mended = self.iterate(a, tolerance, out) <= self.needs.forgiven_steps
                && self.error <= tolerance;
            self.is_inaccurate &= !(is_mended && self.needs.check == Check::Always);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kkt::testing::check_residuals;

    #[test]
    fn it_solves_the_augmented_system_whichever_columns_are_kept() {
        check_residuals(|a| {
            let factoring = Factoring::default();
            let keeping = |longest| -> Box<dyn AugmentedSystem> {
                let plan = Plan::eliminating(a, longest, &factoring).unwrap();
                Box::new(KrylovKkt::new(a, None, plan, &factoring).unwrap())
            };
            [usize::MAX, a.row_count / 2, 1].map(keeping).into()
        });
    }
}
