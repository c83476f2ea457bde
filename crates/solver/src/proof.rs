//! Certificates of infeasibility and unboundedness: HiGHS's rays where they pass the check, and
//! otherwise the solutions of two auxiliary LPs that always have an optimum.

use actipm_lp::sparse::{ColumnBuilder, entries, largest_magnitude};
use actipm_lp::{Bounds, Certificate, Model, ModelError};
use actipm_reference::{Highs, HighsError, RunStatus};

use crate::Outcome;
use crate::finish::TIGHT;
use crate::run::Run;

/// Entries of a ray below these shares of its largest are tried as zero, in turn.
const NOISE_LEVELS: [f64; 4] = [0.0, 1e-14, 1e-11, 1e-8];

fn checked(
    model: &Model,
    ray: &[f64],
    certificate: impl Fn(Vec<f64>) -> Certificate,
) -> Option<Certificate> {
    let largest = largest_magnitude(ray.iter().copied());
    let cleaned =
        |noise: f64| ray.iter().map(|&e| if e.abs() > noise * largest { e } else { 0.0 }).collect();
    NOISE_LEVELS.into_iter().map(|noise| certificate(cleaned(noise))).find(|c| c.proves(model))
}

fn infeasible(model: &Model, ray: &[f64]) -> Option<Outcome> {
    checked(model, ray, Certificate::DualRay).map(Outcome::Infeasible)
}

fn unbounded(model: &Model, point: &[f64], ray: &[f64]) -> Option<Outcome> {
    let certificate = |direction| Certificate::PrimalRay { point: point.to_vec(), direction };
    checked(model, ray, certificate).map(Outcome::Unbounded)
}

/// The verdict of HiGHS's last run on `model`, if its ray bears it out.
pub(crate) fn from_simplex(model: &Model, highs: &mut Highs, status: RunStatus) -> Option<Outcome> {
    match status {
        RunStatus::Infeasible => infeasible(model, &highs.dual_ray()?),
        RunStatus::Unbounded => {
            let ray = highs.primal_ray()?;
            unbounded(model, &highs.values_and_duals().0, &ray)
        }
        _ => None,
    }
}

/// Minimises the total violation of the rows. If that is positive, the duals are a ray.
fn elastic(model: &Model) -> Result<Model, ModelError> {
    let (m, n) = (model.row_count(), model.column_count());
    let mut matrix = ColumnBuilder::with_capacity(model.matrix().nnz() + 2 * m);
    (0..n).for_each(|j| matrix.push(entries(model.matrix(), j)));
    (0..m).flat_map(|i| [(i, 1.0), (i, -1.0)]).for_each(|entry| matrix.push([entry]));
    let (mut costs, mut bounds) = (vec![0.0; n], model.column_bounds().to_vec());
    costs.resize(n + 2 * m, 1.0);
    bounds.resize(n + 2 * m, Bounds::NONNEGATIVE);
    Model::new(matrix.finish(m), costs, bounds, model.row_bounds().to_vec())
}

/// Optimises over the directions, within a unit box, that no bound stops.
fn recession(model: &Model) -> Result<Model, ModelError> {
    let cone = |all: &[Bounds], reach: f64| {
        let open = |side: f64| if side.is_finite() { 0.0 } else { reach.copysign(side) };
        all.iter().map(|bounds| Bounds::new(open(bounds.lower), open(bounds.upper))).collect()
    };
    let (columns, rows) =
        (cone(model.column_bounds(), 1.0), cone(model.row_bounds(), f64::INFINITY));
    Ok(Model::new(model.matrix().clone(), model.costs().to_vec(), columns, rows)?
        .with_sense(model.sense()))
}

impl Run<'_> {
    /// A checked verdict from the auxiliary LPs, if the model has no optimum.
    pub(crate) fn prove_no_optimum(&mut self) -> Result<Option<Outcome>, HighsError> {
        let model = self.model;
        let mut highs = Highs::new(&elastic(model)?)?;
        if let RunStatus::Halted(halt) = self.run_simplex(&mut highs, &[TIGHT])? {
            return Ok(Some(Outcome::Halted(halt)));
        }
        let (point, duals) = highs.values_and_duals();
        if let Some(outcome) = infeasible(model, &duals) {
            return Ok(Some(outcome));
        }
        let mut highs = Highs::new(&recession(model)?)?;
        Ok(match self.run_simplex(&mut highs, &[TIGHT])? {
            RunStatus::Halted(halt) => Some(Outcome::Halted(halt)),
            _ => unbounded(model, &point[..model.column_count()], &highs.values_and_duals().0),
        })
    }
}
