//! The accuracy of pivoted LU, which the paper's iterates need, mostly at the price of Cholesky:
//! each solve by the reduced system is measured, and repeated by LU if it falls short.

use super::pivoted::Pivoted;
use super::{AugmentedSystem, Factoring, LdlKkt, Regularisation, Sides};
use crate::IpmError;
use crate::columns::{Columns, max_norm};

/// The backward error that a solve by the reduced system must reach.
const BACKWARD_ERROR: f64 = 1e-12;
/// Past this many rows and columns together, or this many flops, one LU takes seconds to minutes.
/// Such a system turns to it only at the looser error.
const LARGE: (usize, f64) = (20_000, 3e8);
const BACKWARD_ERROR_IF_LARGE: f64 = 1e-4;
const REGULARISATION: Regularisation =
    Regularisation { relative: 0.0, absolute: 1e-12, min_pivot: 1e-18 };

/// Which factors are those of the current diagonal.
#[derive(Clone, Copy, PartialEq)]
enum Current {
    Neither,
    Ldl,
    Pivoted,
}

pub(crate) struct Verified {
    diagonal: Vec<f64>,
    reduced: LdlKkt,
    pivoted: Option<Pivoted>,
    current: Current,
    accepted_error: f64,
}

impl Verified {
    pub fn new(a: &Columns) -> Result<Self, IpmError> {
        let reduced = LdlKkt::new(a, &Factoring::default(), REGULARISATION)?;
        let is_large = a.row_count + a.count() > LARGE.0 || reduced.factor_size().flops > LARGE.1;
        let accepted_error = if is_large { BACKWARD_ERROR_IF_LARGE } else { BACKWARD_ERROR };
        let diagonal = vec![0.0; a.count()];
        Ok(Self { diagonal, reduced, pivoted: None, current: Current::Neither, accepted_error })
    }
}

/// The larger of the two blocks' residuals, each beside the size of its terms.
pub(super) fn backward_error(
    a: &Columns,
    diagonal: &[f64],
    rhs: Sides<&[f64]>,
    found: Sides<&[f64]>,
) -> f64 {
    let mut residual = Sides { x: rhs.x.to_vec(), y: rhs.y.to_vec() };
    let mut terms =
        Sides { x: residual.x.clone(), y: residual.y.iter().map(|r| r.abs()).collect() };
    for (j, column) in a.iter().enumerate() {
        residual.x[j] += diagonal[j] * found.x[j] - column.dot(found.y);
        terms.x[j] = rhs.x[j].abs() + (diagonal[j] * found.x[j]).abs();
        column.add_to(-found.x[j], &mut residual.y);
        for (i, value) in column.entries() {
            terms.x[j] += (value * found.y[i]).abs();
            terms.y[i] += (value * found.x[j]).abs();
        }
    }
    let relative =
        |residual, terms| max_norm(residual) / max_norm(terms).clamp(f64::MIN_POSITIVE, f64::MAX);
    relative(&residual.x, &terms.x).max(relative(&residual.y, &terms.y))
}

impl AugmentedSystem for Verified {
    fn update(&mut self, a: &Columns, diagonal: &[f64]) -> Result<(), IpmError> {
        self.diagonal.copy_from_slice(diagonal);
        self.current = self.reduced.update(a, diagonal).map_or(Current::Neither, |()| Current::Ldl);
        Ok(())
    }

    fn solve(
        &mut self,
        a: &Columns,
        rhs: Sides<&[f64]>,
        tolerance: f64,
        out: Sides<&mut [f64]>,
    ) -> Result<(), IpmError> {
        if self.current == Current::Ldl {
            self.reduced.solve(a, rhs, tolerance, Sides { x: out.x, y: out.y })?;
            let found = Sides { x: &*out.x, y: &*out.y };
            if backward_error(a, &self.diagonal, rhs, found) <= self.accepted_error {
                return Ok(());
            }
        }
        let pivoted = match &mut self.pivoted {
            Some(pivoted) => pivoted,
            unset => unset.insert(Pivoted::new(a)?),
        };
        if self.current != Current::Pivoted {
            pivoted.update(a, &self.diagonal)?;
            self.current = Current::Pivoted;
        }
        pivoted.solve(a, rhs, tolerance, out)
    }
}
