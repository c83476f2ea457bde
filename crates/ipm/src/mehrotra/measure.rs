//! How far an iterate is from an optimum.
//!
//! Each residual is relative to its own datum plus the typical size of x, or of y. An entry far above
//! that size excuses only the rounding that it causes, and only in the equations that it is in.

use std::ops::Range;

use actipm_linalg::team::Team;
use actipm_lp::Tolerances;

use super::Progress;
use super::bounded_form::BoundedForm;
use super::size::Size;
use crate::parameters::drift::OUTLIER_SHARE;
use crate::passes::dot;
use crate::problem::{PrimalDual, Problem, Residuals};

pub(super) struct Measures {
    pub residuals: Residuals,
    pub x_size: Size,
    pub y_size: Size,
    /// The terms that outliers add to each row.
    outlier_terms: Vec<f64>,
}

impl Measures {
    pub fn new(problem: &Problem) -> Self {
        let (x_size, y_size) = Default::default();
        let outlier_terms = vec![0.0; problem.rhs.len()];
        Self { residuals: Residuals::zeros(problem), x_size, y_size, outlier_terms }
    }

    /// Measures `point`. The progress has no iteration count yet.
    pub fn take(&mut self, form: &BoundedForm, point: &PrimalDual) -> Progress {
        let (problem, offset) = (&form.problem, form.offset);
        let (n, team) = (problem.column_count(), problem.team);
        self.residuals.measure(problem, point);
        (self.x_size, self.y_size) = (Size::of(team, &point.x[..n]), Size::of(team, &point.y));
        let linear = dot(team, &problem.costs, &point.x);
        let quadratic = 0.5 * dot(team, &self.residuals.curvature, &point.x);
        if problem.hessian.is_some() {
            // Without rows there is no y, and the gradient is all that gives the duals a size.
            let slopes = Size::of(team, &self.residuals.curvature);
            self.y_size.typical = self.y_size.typical.max(slopes.typical);
        }
        let primal_objective = offset + linear + quadratic;
        let dual_objective = offset + dot(team, &problem.rhs, &point.y)
            - dot(team, &problem.upper, &point.s[n..])
            - quadratic;
        let complementarity = dot(team, &point.x, &point.s);
        let size = primal_objective.abs().min((primal_objective - form.constant).abs());
        let scale = Tolerances::gap_scale(size, 1.0, linear.abs() + offset.abs() + quadratic);
        Progress {
            primal_objective,
            dual_objective,
            primal_residual: self.primal_residual(problem, &point.x[..n]),
            dual_residual: self.dual_residual(problem, &point.y),
            mu: complementarity / problem.pairs().len().max(1) as f64,
            gap: complementarity.max((primal_objective - dual_objective).abs()) / scale,
            complementarity: complementarity / scale,
            ..Progress::default()
        }
    }

    fn primal_residual(&mut self, problem: &Problem, x: &[f64]) -> f64 {
        let (Residuals { primal, upper, .. }, size) = (&self.residuals, self.x_size.typical);
        let terms = &mut self.outlier_terms;
        if let Some(cap) = self.x_size.outliers_from {
            terms.fill(0.0);
            for (j, value) in x.iter().enumerate().filter(|(_, value)| value.abs() > cap) {
                let entries = problem.matrix.column(j).entries();
                entries.for_each(|(i, entry)| terms[i] += (entry * value).abs());
            }
        }
        let share = if self.x_size.outliers_from.is_some() { OUTLIER_SHARE } else { 0.0 };
        let rows = largest_share(problem.team, primal, &problem.rhs, size, |i| share * terms[i]);
        rows.max(largest_share(problem.team, upper, &problem.upper, size, |_| 0.0))
    }

    fn dual_residual(&self, problem: &Problem, y: &[f64]) -> f64 {
        let excused = |j: usize| {
            let slope = self.residuals.curvature.get(j).map_or(0.0, |it| it.abs());
            slope
                + self.y_size.outliers_from.map_or(0.0, |cap| {
                    let outliers =
                        problem.matrix.column(j).entries().filter(|&(i, _)| y[i].abs() > cap);
                    OUTLIER_SHARE * outliers.map(|(i, entry)| (entry * y[i]).abs()).sum::<f64>()
                })
        };
        largest_share(
            problem.team,
            &self.residuals.dual,
            &problem.costs,
            self.y_size.typical,
            excused,
        )
    }
}

/// The largest residual over `size` plus its own datum and what is `excused`; infinite if one is NaN.
fn largest_share(
    team: Team,
    residuals: &[f64],
    data: &[f64],
    size: f64,
    excused: impl Fn(usize) -> f64 + Sync,
) -> f64 {
    let of_part = |part: Range<usize>| {
        let mut largest = 0.0f64;
        for (k, (residual, datum)) in
            part.clone().zip(residuals[part.clone()].iter().zip(&data[part]))
        {
            let scale = size + datum.abs();
            if residual.abs() <= largest * scale {
                continue;
            }
            let share = residual.abs() / (scale + excused(k));
            largest = if share.is_nan() { f64::INFINITY } else { largest.max(share) };
        }
        largest
    };
    team.fold(residuals.len(), of_part, f64::max)
}
