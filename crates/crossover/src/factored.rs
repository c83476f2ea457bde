//! A basis of [A I] with its LU factors.
//!
//! Variables 0..n are the columns of A; variable n + i is the unit column of row i.

use actipm_lp::CscMatrix;
use actipm_lp::sparse::entries;
use actipm_native::{BasisFactor, FactorError, PackedColumns, SparseView};

/// Below this, a pivot of a basis already in use means that it has become singular.
pub(crate) const SINGULAR_BELOW: f64 = 1e-11;
const NONBASIC: u32 = u32::MAX;

/// The entries of a variable's column in [A I].
pub(crate) fn column(
    a: &CscMatrix<f64>,
    variable: usize,
) -> impl Iterator<Item = (usize, f64)> + '_ {
    let structural = (variable < a.ncols()).then(|| entries(a, variable));
    structural.into_iter().flatten().chain(variable.checked_sub(a.ncols()).map(|row| (row, 1.0)))
}

pub(crate) struct FactoredBasis<'a> {
    a: &'a CscMatrix<f64>,
    /// The variable at each position.
    variables: Vec<usize>,
    positions: Vec<u32>,
    packed: PackedColumns,
    factor: BasisFactor,
}

impl<'a> FactoredBasis<'a> {
    /// A largest set of `candidates` that factors with pivots of at least `min_pivot`, completed
    /// by unit columns. A has at least one row.
    pub fn spanning(
        a: &'a CscMatrix<f64>,
        candidates: &[usize],
        min_pivot: f64,
    ) -> Result<Self, FactorError> {
        let (m, n) = (a.nrows(), a.ncols());
        // Empty rows or columns make the matrix square; the factorisation leaves them unpivoted.
        let size = m.max(candidates.len());
        let mut packed = PackedColumns::default();
        candidates.iter().for_each(|&variable| packed.push(column(a, variable)));
        (candidates.len()..size).for_each(|_| packed.push([]));
        let mut factor = BasisFactor::new(size)?;
        let mut variables = candidates.to_vec();
        variables.resize(size, 0);
        for unit in factor.factor(&packed, min_pivot)? {
            variables[unit.column] = n + unit.row;
        }
        variables.retain(|&variable| variable < n + m);
        let mut basis = Self { a, variables, positions: vec![NONBASIC; n + m], packed, factor };
        if size > m {
            basis.factor = BasisFactor::new(m)?;
            basis.refactor()?;
        }
        basis.index_positions();
        Ok(basis)
    }

    fn index_positions(&mut self) {
        (0..).zip(&self.variables).for_each(|(p, &variable)| self.positions[variable] = p);
    }

    /// Factors afresh. Columns that have become dependent give way to unit columns.
    pub fn refactor(&mut self) -> Result<(), FactorError> {
        self.packed.clear();
        self.variables.iter().for_each(|&variable| self.packed.push(column(self.a, variable)));
        let replaced = self.factor.factor(&self.packed, SINGULAR_BELOW)?;
        for unit in &replaced {
            self.positions[self.variables[unit.column]] = NONBASIC;
            self.variables[unit.column] = self.a.ncols() + unit.row;
        }
        if !replaced.is_empty() {
            self.index_positions();
        }
        Ok(())
    }

    pub fn variables(&self) -> &[usize] {
        &self.variables
    }

    #[inline]
    pub fn position(&self, variable: usize) -> Option<usize> {
        Some(self.positions[variable]).filter(|&p| p != NONBASIC).map(|p| p as usize)
    }

    /// B⁻¹ times the variable's column, and the variable at each position.
    pub fn tableau_column(
        &mut self,
        variable: usize,
    ) -> Result<(SparseView<'_>, &[usize]), FactorError> {
        Ok((self.factor.entering(column(self.a, variable))?, &self.variables))
    }

    /// After [`Self::tableau_column`] of `variable`, puts it at `position`.
    pub fn enter(
        &mut self,
        variable: usize,
        position: usize,
        pivot: f64,
    ) -> Result<(), FactorError> {
        self.factor.mark_leaving(position)?;
        self.exchange(variable, position, pivot)
    }

    /// Row `position` of B⁻¹.
    pub fn inverse_row(&mut self, position: usize) -> Result<SparseView<'_>, FactorError> {
        self.factor.leaving(position)
    }

    /// After [`Self::inverse_row`] of `position`, puts `variable` there.
    pub fn leave(
        &mut self,
        variable: usize,
        position: usize,
        pivot: f64,
    ) -> Result<(), FactorError> {
        self.factor.mark_entering(column(self.a, variable))?;
        self.exchange(variable, position, pivot)
    }

    /// v ← B⁻¹v.
    pub fn solve(&mut self, vector: &mut [f64]) -> Result<(), FactorError> {
        self.factor.solve(vector)
    }

    /// v ← B⁻ᵀv.
    pub fn solve_transposed(&mut self, vector: &mut [f64]) -> Result<(), FactorError> {
        self.factor.solve_transposed(vector)
    }

    /// After both [`Self::tableau_column`] and [`Self::inverse_row`], puts `variable` at `position`.
    pub fn exchange(
        &mut self,
        variable: usize,
        position: usize,
        pivot: f64,
    ) -> Result<(), FactorError> {
        self.positions[std::mem::replace(&mut self.variables[position], variable)] = NONBASIC;
        self.positions[variable] = position as u32;
        match self.factor.update(pivot) {
            Ok(()) if !self.factor.is_stale() => Ok(()),
            _ => self.refactor(),
        }
    }
}
