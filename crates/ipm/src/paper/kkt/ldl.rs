//! The augmented system by LDLᵀ of its reduction, with iterative refinement against the
//! system without regularisation.

use actipm_linalg::Ldl;
use actipm_lp::dense::{add_scaled, dot, max_norm};

use super::assembly::{Assembly, Kept, Regularisation};
use crate::IpmError;
use crate::columns::Columns;
use crate::kkt::{AugmentedSystem, Blocks};
use crate::kkt::{Factoring, Plan};
use crate::parameters::paper::MAX_REFINEMENTS;

/// Vectors of one entry a node are in elimination order.
pub(crate) struct LdlKkt {
    /// A, with rows renamed to nodes.
    matrix: Columns,
    row_nodes: Vec<u32>,
    kept: Vec<Kept>,
    assembly: Assembly,
    ldl: Ldl,
    regularisation: Regularisation,
    flops: f64,
    /// D⁻¹ on eliminated columns, zero on kept ones.
    theta: Vec<f64>,
    kept_diagonal: Vec<f64>,
    residual: Vec<f64>,
    correction: Vec<f64>,
    image: Vec<f64>,
    x_correction: Vec<f64>,
}

impl LdlKkt {
    /// Sets up the cheapest reduction.
    pub fn new(
        a: &Columns,
        factoring: &Factoring,
        regularisation: Regularisation,
    ) -> Result<Self, IpmError> {
        Self::with_plan(a, Plan::choose(a, factoring)?, factoring, regularisation)
    }

    /// Sets up the reduction that keeps no column.
    pub fn normal_equations(
        a: &Columns,
        factoring: &Factoring,
        regularisation: Regularisation,
    ) -> Result<Self, IpmError> {
        Self::with_plan(a, Plan::eliminating(a, usize::MAX, factoring)?, factoring, regularisation)
    }

    pub(super) fn with_plan(
        a: &Columns,
        plan: Plan,
        factoring: &Factoring,
        regularisation: Regularisation,
    ) -> Result<Self, IpmError> {
        plan.check_memory(factoring)?;
        let (size, position) = (plan.pattern.size(), plan.ordering.position());
        let (row_nodes, kept_nodes) = position.split_at(a.row_count);
        let kept = plan.kept.iter().zip(kept_nodes);
        let kept: Vec<_> =
            kept.map(|(&column, &node)| Kept { column, node: node as usize }).collect();
        let matrix = a.transposed(size, |i| position[i] as usize).transposed(a.count(), |j| j);
        let ldl = Ldl::new(plan.pattern, &plan.ordering, factoring.threads)?;
        Ok(Self {
            assembly: Assembly::new(&matrix, &kept, &ldl),
            row_nodes: row_nodes.to_vec(),
            flops: plan.ordering.flops(),
            theta: vec![0.0; a.count()],
            kept_diagonal: vec![0.0; kept.len()],
            residual: vec![0.0; size],
            correction: vec![0.0; size],
            image: vec![0.0; size],
            x_correction: vec![0.0; a.count()],
            matrix,
            kept,
            ldl,
            regularisation,
        })
    }

    pub fn flops(&self) -> f64 {
        self.flops
    }

    /// The rows whose pivots the last factorisation dropped.
    pub fn lost_rows(&self) -> Vec<usize> {
        let lost = self.ldl.lost_pivots();
        (0..self.row_nodes.len()).filter(|&i| lost[self.row_nodes[i] as usize]).collect()
    }

    /// correction ← the reduced matrix's inverse times correction.
    fn substitute(&mut self) {
        let scale = &self.assembly.scale;
        self.correction.iter_mut().zip(scale).for_each(|(value, scale)| *value *= scale);
        self.ldl.solve(&mut self.correction);
        self.correction.iter_mut().zip(scale).for_each(|(value, scale)| *value *= scale);
    }

    /// Extends `correction` to all of Δx, and sets `image` to the augmented matrix times it.
    /// The equations of eliminated columns hold by construction, and have no place there.
    fn expand(&mut self, x_rhs: impl Iterator<Item = f64>) {
        self.image.fill(0.0);
        let columns = self.matrix.iter().zip(&self.theta).zip(x_rhs);
        for (dx, ((column, theta), rhs)) in self.x_correction.iter_mut().zip(columns) {
            *dx = theta * (column.dot(&self.correction) - rhs);
            column.add_to(*dx, &mut self.image);
        }
        for (kept, diagonal) in self.kept.iter().zip(&self.kept_diagonal) {
            let (column, dx) = (self.matrix.column(kept.column), self.correction[kept.node]);
            self.x_correction[kept.column] = dx;
            column.add_to(dx, &mut self.image);
            self.image[kept.node] = column.dot(&self.correction) - diagonal * dx;
        }
    }

    fn accept(&mut self, step: f64, out: &mut Blocks<&mut [f64]>) {
        add_scaled(out.x, step, &self.x_correction);
        add_scaled(&mut self.residual, -step, &self.image);
        for (dy, &node) in out.y.iter_mut().zip(&self.row_nodes) {
            *dy += step * self.correction[node as usize];
        }
    }
}

impl AugmentedSystem for LdlKkt {
    fn update(&mut self, _: &Columns, diagonal: &[f64]) -> Result<(), IpmError> {
        self.theta.iter_mut().zip(diagonal).for_each(|(theta, d)| *theta = 1.0 / d);
        for (kept, stored) in self.kept.iter().zip(&mut self.kept_diagonal) {
            (self.theta[kept.column], *stored) = (0.0, diagonal[kept.column]);
        }
        let kept = self.kept.iter().map(|kept| (kept.node, diagonal[kept.column]));
        let assembly = &mut self.assembly;
        assembly.fill(&self.matrix, self.ldl.pattern(), &self.theta, kept, self.regularisation);
        Ok(self.ldl.factor(&assembly.values, &assembly.signs, self.regularisation.min_pivot)?)
    }

    fn solve(
        &mut self,
        _: &Columns,
        rhs: Blocks<&[f64]>,
        tolerance: f64,
        mut out: Blocks<&mut [f64]>,
    ) -> Result<(), IpmError> {
        self.row_nodes.iter().zip(rhs.y).for_each(|(&node, &r)| self.residual[node as usize] = r);
        self.kept.iter().for_each(|kept| self.residual[kept.node] = rhs.x[kept.column]);
        self.correction.copy_from_slice(&self.residual);
        for ((column, theta), r) in self.matrix.iter().zip(&self.theta).zip(rhs.x) {
            column.add_to(theta * r, &mut self.correction);
        }
        self.substitute();
        self.expand(rhs.x.iter().copied());
        out.x.fill(0.0);
        out.y.fill(0.0);
        self.accept(1.0, &mut out);
        let mut before = f64::INFINITY;
        for _ in 0..MAX_REFINEMENTS {
            let error = max_norm(&self.residual);
            if error <= tolerance || error >= 0.5 * before {
                break;
            }
            before = error;
            self.correction.copy_from_slice(&self.residual);
            self.substitute();
            self.expand(std::iter::repeat(0.0));
            // The step of least residual, so that a poor factor cannot make things worse.
            let step = dot(&self.image, &self.residual) / dot(&self.image, &self.image);
            if step.is_finite() {
                self.accept(step, &mut out);
            }
        }
        Ok(())
    }
}
