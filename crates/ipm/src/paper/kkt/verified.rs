//! The accuracy of pivoted LU, which the paper's iterates need, mostly at the price of Cholesky:
//! each solve by the reduced system is measured, and repeated by LU if it falls short.

use super::pivoted::Pivoted;
use super::{LdlKkt, Regularisation};
use crate::IpmError;
use crate::columns::Columns;
use crate::kkt::{AugmentedSystem, Blocks, Factoring, backward_error};
use crate::parameters::paper::{
    BACKWARD_ERROR, BACKWARD_ERROR_IF_LARGE, LARGE_FLOPS, LARGE_SIZE, MIN_PIVOT, ROW_REGULARISATION,
};

const REGULARISATION: Regularisation =
    Regularisation { relative: 0.0, absolute: ROW_REGULARISATION, min_pivot: MIN_PIVOT };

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
        let is_large = a.row_count + a.count() > LARGE_SIZE || reduced.flops() > LARGE_FLOPS;
        let accepted_error = if is_large { BACKWARD_ERROR_IF_LARGE } else { BACKWARD_ERROR };
        let diagonal = vec![0.0; a.count()];
        Ok(Self { diagonal, reduced, pivoted: None, current: Current::Neither, accepted_error })
    }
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
        rhs: Blocks<&[f64]>,
        tolerance: f64,
        out: Blocks<&mut [f64]>,
    ) -> Result<(), IpmError> {
        if self.current == Current::Ldl {
            self.reduced.solve(a, rhs, tolerance, Blocks { x: out.x, y: out.y })?;
            let found = Blocks { x: &*out.x, y: &*out.y };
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
