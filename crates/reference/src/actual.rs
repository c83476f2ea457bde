//! The "actual" optimal active sets that predictions are scored against.

use actipm_lp::{DVector, Limits, StandardForm};
use actipm_native::{Algorithm, Highs, HighsError, Run, RunStatus, Setting};
use good_lp::solvers::highs::HighsProblem;
use good_lp::{Expression, ProblemVariables, SolverModel, variable};

/// The paper counts xᵢ as active below this value.
pub const ACTIVE_BELOW: f64 = 1e-5;

/// Which optimal solution to take, where there are several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reference {
    /// The vertex that HiGHS's simplex method finds.
    Simplex,
    /// The point inside the optimal face that HiGHS's IPM finds.
    Ipm,
}

impl Reference {
    pub(crate) fn solve(self, highs: &mut Highs, limits: &Limits) -> Result<Run, HighsError> {
        let algorithm = match self {
            Self::Simplex => Algorithm::DualSimplex,
            Self::Ipm => Algorithm::IpxInterior,
        };
        let run = highs.configure(&[Setting::Algorithm(algorithm)])?.limit(limits)?.run();
        if run.status == RunStatus::Optimal {
            Ok(run)
        } else {
            Err(HighsError::NotOptimal(run.status))
        }
    }
}

/// An optimal solution of a standard form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ActualSolution {
    /// x.
    pub x: DVector<f64>,
    /// y.
    pub y: DVector<f64>,
    /// s = c − Aᵀy.
    pub s: DVector<f64>,
    /// cᵀx.
    pub objective: f64,
}

impl ActualSolution {
    /// For each i, whether xᵢ < [`ACTIVE_BELOW`].
    pub fn active(&self) -> Vec<bool> {
        self.x.iter().map(|&x| x < ACTIVE_BELOW).collect()
    }
}

fn formulate(form: &StandardForm) -> HighsProblem {
    let mut variables = ProblemVariables::new();
    let x = variables.add_vector(variable().min(0), form.column_count());
    let objective: Expression = x.iter().zip(form.costs().iter()).map(|(&x, &c)| c * x).sum();
    let mut rows = vec![Expression::default(); form.row_count()];
    form.matrix().triplet_iter().for_each(|(i, j, &entry)| rows[i].add_mul(entry, x[j]));
    let constraints = rows.into_iter().zip(form.rhs().iter()).map(|(row, &b)| row.eq(b));
    variables.minimise(objective).using(good_lp::highs).with_all(constraints)
}

/// Solves `form` with HiGHS.
pub fn actual_solution(
    form: &StandardForm,
    reference: Reference,
    limits: &Limits,
) -> Result<ActualSolution, HighsError> {
    let build = || formulate(form).try_into_inner().map_err(|_| HighsError::Call("take the model"));
    let mut highs = Highs::built_by(&form.to_model()?, build)?;
    let run = reference.solve(&mut highs, limits)?;
    let (x, y) = highs.values_and_duals();
    let reduced_cost = |j, _| form.costs()[j] - actipm_lp::sparse::column_dot(form.matrix(), j, &y);
    let s = DVector::from_fn(x.len(), reduced_cost);
    Ok(ActualSolution { x: x.into(), y: y.into(), s, objective: run.objective })
}
