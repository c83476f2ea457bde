//! The form both methods iterate on, its points and its residuals:
//!
//! ```text
//! min ½xᵀQx + cᵀx   subject to   Ax = b,   x + w = u on the boxed columns,   x, w ≥ 0 unless free
//! ```
//!
//! Columns come free first and boxed last. The slacks w follow x in one vector and their duals
//! z follow s, so the complementary pairs are one contiguous range. The paper's standard form
//! has no Q, and no free or boxed column.

use std::ops::Range;

use actipm_linalg::team::Team;
use actipm_lp::StandardForm;
use actipm_lp::sparse::entries;

use crate::columns::Columns;
use crate::hessian::Hessian;
use crate::passes::{Sweeper, add_scaled};

pub(crate) struct Problem {
    pub matrix: Columns,
    pub rhs: Vec<f64>,
    pub costs: Vec<f64>,
    pub hessian: Option<Hessian>,
    /// u, for the boxed columns.
    pub upper: Vec<f64>,
    pub free_count: usize,
    pub team: Team,
}

impl Problem {
    pub fn standard(form: &StandardForm) -> Self {
        let mut matrix = Columns::with_capacity(form.row_count(), form.matrix().nnz());
        (0..form.column_count()).for_each(|j| matrix.push(entries(form.matrix(), j)));
        let (rhs, costs) = (form.rhs().as_slice().to_vec(), form.costs().as_slice().to_vec());
        Self {
            matrix,
            rhs,
            costs,
            hessian: None,
            upper: Vec::new(),
            free_count: 0,
            team: Team::ALONE,
        }
    }

    /// Adds the diagonal of Q to `diagonal`.
    pub fn add_curvatures(&self, diagonal: &mut [f64]) {
        self.hessian.iter().for_each(|q| add_scaled(self.team, diagonal, 1.0, &q.diagonal));
    }

    pub fn column_count(&self) -> usize {
        self.costs.len()
    }

    pub fn boxed(&self) -> Range<usize> {
        self.column_count() - self.upper.len()..self.column_count()
    }

    pub fn pairs(&self) -> Range<usize> {
        self.free_count..self.column_count() + self.upper.len()
    }
}

/// A primal-dual point, or a direction.
#[derive(Clone, Debug)]
pub(crate) struct PrimalDual {
    /// x, then w.
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// s, then z; zero on free columns.
    pub s: Vec<f64>,
}

/// A primal and a dual step length.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Steps {
    pub primal: f64,
    pub dual: f64,
}

/// Whether the primal and the dual step may differ. With Q a difference adds to the dual residual.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lengths {
    Separate,
    Equal,
}

impl Lengths {
    /// The longest such steps within `steps`.
    pub fn within(self, steps: Steps) -> Steps {
        let least = steps.primal.min(steps.dual);
        if self == Self::Equal { Steps { primal: least, dual: least } } else { steps }
    }
}

impl PrimalDual {
    pub fn zeros(problem: &Problem) -> Self {
        let length = problem.pairs().end;
        Self { x: vec![0.0; length], y: vec![0.0; problem.rhs.len()], s: vec![0.0; length] }
    }

    pub fn advance(&mut self, steps: Steps, direction: &Self, team: Team) {
        add_scaled(team, &mut self.x, steps.primal, &direction.x);
        add_scaled(team, &mut self.y, steps.dual, &direction.y);
        add_scaled(team, &mut self.s, steps.dual, &direction.s);
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Residuals {
    /// b − Ax.
    pub primal: Vec<f64>,
    /// u − x − w.
    pub upper: Vec<f64>,
    /// c + Qx − Aᵀy − s + z.
    pub dual: Vec<f64>,
    /// Qx; empty for a linear program.
    pub curvature: Vec<f64>,
    sweeper: Option<Sweeper>,
}

impl Residuals {
    pub fn zeros(problem: &Problem) -> Self {
        let [primal, upper, dual] =
            [&problem.rhs, &problem.upper, &problem.costs].map(|v| vec![0.0; v.len()]);
        Self { primal, upper, dual, curvature: Vec::new(), sweeper: None }
    }

    pub fn measure(&mut self, problem: &Problem, point: &PrimalDual) {
        let Self { primal, upper, dual, curvature, sweeper } = self;
        sweeper.get_or_insert_with(|| Sweeper::new(&problem.matrix, problem.team)).run(
            &problem.matrix,
            dual,
            (&problem.rhs, primal),
            #[inline(always)]
            |j, column, dual| {
                *dual = problem.costs[j] - column.dot(&point.y) - point.s[j];
                -point.x[j]
            },
        );
        if let Some(q) = &problem.hessian {
            curvature.resize(dual.len(), 0.0);
            q.multiply(problem.team, &point.x, curvature);
            add_scaled(problem.team, dual, 1.0, curvature);
        }
        for (k, j) in problem.boxed().enumerate() {
            let slack = problem.column_count() + k;
            upper[k] = problem.upper[k] - point.x[j] - point.x[slack];
            dual[j] += point.s[slack];
        }
    }
}
