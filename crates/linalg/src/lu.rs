//! Sparse LU with partial pivoting, for a fixed pattern.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SparseColMatRef;
use faer::sparse::linalg::lu::{self, LuRef, NumericLu, SymbolicLu};
use faer::{Conj, MatMut, Par, Spec};

use crate::{LinalgError, Pattern};

/// The factors of a square matrix, made on one thread so that results repeat exactly.
pub struct SparseLu {
    pattern: Pattern,
    symbolic: SymbolicLu<u32>,
    numeric: NumericLu<u32, f64>,
    scratch: MemBuffer,
}

impl SparseLu {
    /// Analyses the whole `pattern`, not just a triangle.
    pub fn new(pattern: Pattern) -> Result<Self, LinalgError> {
        let symbolic = lu::factorize_symbolic_lu(pattern.as_faer(), Default::default())?;
        let factoring = symbolic.factorize_numeric_lu_scratch::<f64>(Par::Seq, Spec::default());
        let scratch = factoring.or(symbolic.solve_in_place_scratch::<f64>(1, Par::Seq));
        let scratch = MemBuffer::try_new(scratch).map_err(|_| LinalgError::TooLarge)?;
        Ok(Self { pattern, symbolic, numeric: NumericLu::new(), scratch })
    }

    /// Factors the matrix with these `values`.
    pub fn factor(&mut self, values: &[f64]) -> Result<(), LinalgError> {
        let matrix = SparseColMatRef::new(self.pattern.as_faer(), values);
        let stack = MemStack::new(&mut self.scratch);
        let outcome = self.symbolic.factorize_numeric_lu(
            &mut self.numeric,
            matrix,
            Par::Seq,
            stack,
            Spec::default(),
        );
        outcome.map(drop).map_err(|_| LinalgError::Singular)
    }

    /// v ← A⁻¹v, after a successful [`Self::factor`].
    pub fn solve(&mut self, vector: &mut [f64]) {
        let vector = MatMut::from_column_major_slice_mut(vector, self.pattern.size(), 1);
        let stack = MemStack::new(&mut self.scratch);
        let factors = LuRef::new_unchecked(&self.symbolic, &self.numeric);
        factors.solve_in_place_with_conj(Conj::No, vector, Par::Seq, stack);
    }
}
