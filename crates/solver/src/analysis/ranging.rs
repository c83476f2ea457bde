//! Ranging, in the user's units and sense.

use actipm_crossover::{CrossoverError, Ranging};
use actipm_lp::{Basis, Bounds, Limits, Model, Units};
use actipm_predict::Error;

use crate::pipeline::problem::Problem;

/// For each cost and each right-hand side of `model`, the range over which its optimal `basis` stays optimal.
///
/// It is an error if the model is quadratic, the basis is of another size, or the limits stop the work.
pub fn ranging(model: &Model, basis: &Basis, limits: &Limits) -> Result<Ranging, Error> {
    crate::check_basis(model, basis)?;
    let scaled = Problem::new(model, None)
        .prepared(Units::GivenIfSound)
        .map_err(|it| Error::Numerical(it.to_string()))?;
    let mut found =
        actipm_crossover::ranging(scaled.model(), basis, limits).map_err(|error| match error {
            CrossoverError::Halted(halt) => Error::Halted(halt),
            other => Error::Numerical(other.to_string()),
        })?;
    let (scaling, sign) = (scaled.scaling(), model.sense().sign());
    let unscale = |ranges: &mut [Bounds], scales: &[f64], weight: f64| {
        ranges.iter_mut().zip(scales).for_each(|(it, scale)| *it = it.divided(scale * weight));
    };
    unscale(&mut found.costs, scaling.columns(), sign * scaling.objective());
    unscale(&mut found.lower_sides, scaling.rows(), 1.0);
    unscale(&mut found.upper_sides, scaling.rows(), 1.0);
    Ok(found)
}
