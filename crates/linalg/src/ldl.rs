//! Sparse LDLᵀ of a quasi-definite matrix: one symbolic analysis, many factorisations.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::cholesky::ldlt::factor::LdltRegularization;
use faer::sparse::SparseColMatRef;
use faer::sparse::linalg::SymbolicSupernodalParams;
use faer::sparse::linalg::cholesky::simplicial::{self, SymbolicSimplicialCholesky};
use faer::sparse::linalg::cholesky::supernodal::{self, SymbolicSupernodalCholesky};
use faer::{Par, Spec};

use crate::ordering::elimination_tree;
use crate::parameters::{PARALLEL_FROM_FLOPS, RELAXATION, SUPERNODAL_FROM};
use crate::{LinalgError, Ordering, Pattern, substitution};

/// Stands in for a lost pivot, and so sets its unknown to zero.
const HUGE_PIVOT: f64 = 1e64;

/// Which triangle of the permuted matrix the factorisation reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Triangle {
    /// Rows up to the diagonal.
    Upper,
    /// Rows from the diagonal.
    Lower,
}

enum Symbolic {
    Simplicial(SymbolicSimplicialCholesky<u32>),
    Supernodal(SymbolicSupernodalCholesky<u32>),
}

/// The factors. All vectors are in elimination order.
pub struct Ldl {
    pattern: Pattern,
    symbolic: Symbolic,
    factor: Vec<f64>,
    gathered: Vec<f64>,
    scratch: MemBuffer,
    parallelism: Par,
}

fn buffer(size: StackReq) -> Result<MemBuffer, LinalgError> {
    MemBuffer::try_new(size).map_err(|_| LinalgError::TooLarge)
}

impl Ldl {
    /// Analyses `pattern`, which holds the diagonal and each other entry once. More than one
    /// thread runs in the current rayon pool.
    pub fn new(pattern: Pattern, ordering: &Ordering, threads: usize) -> Result<Self, LinalgError> {
        let size = pattern.size();
        let upper = pattern.permuted_upper(&ordering.position);
        drop(pattern);
        let (mut parents, mut counts) = (vec![0; size], vec![0; size]);
        let tree = elimination_tree(&upper, &mut parents, &mut counts);
        if counts.iter().map(|&count| u64::from(count)).sum::<u64>() > i32::MAX as u64 / 2 {
            return Err(LinalgError::TooLarge);
        }
        let threaded = threads > 1 && ordering.flops() > PARALLEL_FROM_FLOPS;
        let parallelism = if threaded { Par::rayon(threads) } else { Par::Seq };
        let mut memory = buffer(StackReq::or(
            supernodal::factorize_supernodal_symbolic_cholesky_scratch::<u32>(size),
            simplicial::factorize_simplicial_symbolic_cholesky_scratch::<u32>(size),
        ))?;
        let stack = MemStack::new(&mut memory);
        let (pattern, length, scratch, symbolic);
        if ordering.flops() > SUPERNODAL_FROM * ordering.nonzeros() {
            let params = SymbolicSupernodalParams { relax: Some(&RELAXATION) };
            let found = supernodal::factorize_supernodal_symbolic_cholesky(
                upper.as_faer(),
                tree,
                &counts,
                stack,
                params,
            )?;
            scratch = supernodal::factorize_supernodal_numeric_ldlt_scratch::<u32, f64>(
                &found,
                parallelism,
                Spec::default(),
            );
            (pattern, length, symbolic) =
                (upper.transposed(), found.len_val(), Symbolic::Supernodal(found));
        } else {
            let found = simplicial::factorize_simplicial_symbolic_cholesky(
                upper.as_faer(),
                tree,
                &counts,
                stack,
            )?;
            scratch = simplicial::factorize_simplicial_numeric_ldlt_scratch::<u32, f64>(size);
            (pattern, length, symbolic) = (upper, found.len_val(), Symbolic::Simplicial(found));
        }
        let (factor, gathered) = (vec![0.0; length], vec![0.0; size]);
        Ok(Self { pattern, symbolic, factor, gathered, scratch: buffer(scratch)?, parallelism })
    }

    /// The permuted pattern that [`Self::factor`] takes values for.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// The triangle that [`Self::pattern`] covers.
    pub fn triangle(&self) -> Triangle {
        match self.symbolic {
            Symbolic::Simplicial(_) => Triangle::Upper,
            Symbolic::Supernodal(_) => Triangle::Lower,
        }
    }

    /// The entries stored for the factor.
    pub fn stored_entries(&self) -> usize {
        self.factor.len()
    }

    /// Factors. A pivot that is not at least `least_pivot` with its expected sign is lost: its
    /// unknown is zero in every solve.
    pub fn factor(
        &mut self,
        values: &[f64],
        signs: &[i8],
        least_pivot: f64,
    ) -> Result<(), LinalgError> {
        let matrix = SparseColMatRef::new(self.pattern.as_faer(), values);
        let guard = LdltRegularization {
            dynamic_regularization_signs: Some(signs),
            dynamic_regularization_delta: HUGE_PIVOT,
            dynamic_regularization_epsilon: least_pivot,
        };
        let (factor, stack) = (&mut self.factor, MemStack::new(&mut self.scratch));
        let outcome = match &self.symbolic {
            Symbolic::Simplicial(symbolic) => simplicial::factorize_simplicial_numeric_ldlt(
                factor, matrix, guard, symbolic, stack,
            ),
            Symbolic::Supernodal(symbolic) => supernodal::factorize_supernodal_numeric_ldlt(
                factor,
                matrix,
                guard,
                symbolic,
                self.parallelism,
                stack,
                Spec::default(),
            ),
        };
        outcome.map(drop).map_err(|_| LinalgError::Singular)
    }

    /// Whether each pivot of the last factorisation was lost.
    pub fn lost_pivots(&self) -> Vec<bool> {
        let lost = |pivot: f64| pivot.abs() >= HUGE_PIVOT;
        match &self.symbolic {
            Symbolic::Simplicial(symbolic) => {
                let starts = &symbolic.col_ptr()[..symbolic.ncols()];
                starts.iter().map(|&k| lost(self.factor[k as usize])).collect()
            }
            Symbolic::Supernodal(symbolic) => (0..symbolic.n_supernodes())
                .map(|s| substitution::Panel::new(symbolic, &self.factor, s))
                .flat_map(|panel| (0..panel.width).map(move |j| lost(panel.column(j)[0])))
                .collect(),
        }
    }

    /// v ← (LDLᵀ)⁻¹v.
    pub fn solve(&mut self, vector: &mut [f64]) {
        match &self.symbolic {
            Symbolic::Simplicial(symbolic) => {
                substitution::by_columns(symbolic, &self.factor, vector)
            }
            Symbolic::Supernodal(symbolic) => {
                substitution::by_panels(symbolic, &self.factor, vector, &mut self.gathered);
            }
        }
    }
}
