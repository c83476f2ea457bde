//! A basis of [A I] with its LU factors.
//!
//! Variables 0..n are the columns of A; variable n + i is the unit column of row i.

use actipm_linalg::{BasisLu, FactorError, Member, WorkVector};
use actipm_lp::{CscMatrix, sparse};

/// Below this, a pivot of a basis already in use means that it has become singular.
pub(crate) const SINGULAR_BELOW: f64 = 1e-11;
const NONBASIC: u32 = u32::MAX;

/// The entries of a variable's column in [A I].
#[inline]
pub(crate) fn column(
    a: &CscMatrix<f64>,
    variable: usize,
) -> impl Iterator<Item = (usize, f64)> + '_ {
    // A unit column is that of row zero, shifted, so that both kinds are one plain loop.
    let ((rows, values), shift) = match variable.checked_sub(a.ncols()) {
        None => (sparse::column(a, variable), 0),
        Some(row) => ((&[0][..], &[1.0][..]), row),
    };
    rows.iter().zip(values).map(move |(&i, &entry)| (i + shift, entry))
}

pub(crate) struct FactoredBasis<'a> {
    a: &'a CscMatrix<f64>,
    /// The variable at each position.
    variables: Vec<usize>,
    positions: Vec<u32>,
    factor: BasisLu,
    vector: WorkVector,
}

impl<'a> FactoredBasis<'a> {
    /// A largest set of `candidates` that factors with pivots of at least `min_pivot`, completed
    /// by unit columns.
    pub fn spanning(
        a: &'a CscMatrix<f64>,
        candidates: &[usize],
        min_pivot: f64,
    ) -> Result<Self, FactorError> {
        let (m, n) = (a.nrows(), a.ncols());
        let mut factor = BasisLu::new();
        factor.set_least_pivot(min_pivot);
        let members = factor.factor_spanning(m, candidates.iter().map(|&v| column(a, v)));
        factor.set_least_pivot(SINGULAR_BELOW);
        let variable = |member| match member {
            Member::Candidate(k) => candidates[k],
            Member::Unit(i) => n + i,
        };
        let (variables, positions) =
            (members.into_iter().map(variable).collect(), vec![NONBASIC; n + m]);
        let mut basis = Self { a, variables, positions, factor, vector: WorkVector::new(m) };
        basis.index_positions();
        Ok(basis)
    }

    /// Rough nanoseconds spent in all factorisations and solves.
    pub fn work(&self) -> f64 {
        self.factor.work()
    }

    fn index_positions(&mut self) {
        (0..).zip(&self.variables).for_each(|(p, &variable)| self.positions[variable] = p);
    }

    /// Factors afresh. Columns that have become dependent give way to unit columns.
    fn refactor(&mut self) {
        let replaced = self.factor.factor(self.variables.iter().map(|&v| column(self.a, v)));
        for unit in &replaced {
            self.positions[self.variables[unit.column]] = NONBASIC;
            self.variables[unit.column] = self.a.ncols() + unit.row;
        }
        if !replaced.is_empty() {
            self.index_positions();
        }
    }

    pub fn variables(&self) -> &[usize] {
        &self.variables
    }

    #[inline]
    pub fn position(&self, variable: usize) -> Option<usize> {
        Some(self.positions[variable]).filter(|&p| p != NONBASIC).map(|p| p as usize)
    }

    /// Sets `out` to the `(position, entry)` pairs of B⁻¹ times a column that may enter next.
    pub fn solve_entering(
        &mut self,
        entries: impl Iterator<Item = (usize, f64)>,
        out: &mut Vec<(usize, f64)>,
    ) -> Result<(), FactorError> {
        self.vector.assign(entries);
        self.factor.ftran_entering(&mut self.vector);
        out.clear();
        out.extend(self.vector.entries());
        Ok(())
    }

    /// Row `position` of B⁻¹.
    pub fn inverse_row(
        &mut self,
        position: usize,
    ) -> Result<impl Iterator<Item = (usize, f64)>, FactorError> {
        self.factor.btran_leaving(position, &mut self.vector);
        Ok(self.vector.entries())
    }

    /// After [`Self::inverse_row`] of `position`, puts `variable` there.
    pub fn leave(
        &mut self,
        variable: usize,
        position: usize,
        pivot: f64,
    ) -> Result<(), FactorError> {
        self.factor.mark_entering(column(self.a, variable));
        self.exchange(variable, position, pivot)
    }

    /// v ← B⁻¹v.
    pub fn solve(&mut self, vector: &mut [f64]) -> Result<(), FactorError> {
        self.factor.ftran_dense(vector);
        Ok(())
    }

    /// v ← B⁻ᵀv.
    pub fn solve_transposed(&mut self, vector: &mut [f64]) -> Result<(), FactorError> {
        self.factor.btran_dense(vector);
        Ok(())
    }

    /// After [`Self::solve_entering`] for `variable`, puts it at `position`.
    pub fn exchange(
        &mut self,
        variable: usize,
        position: usize,
        pivot: f64,
    ) -> Result<(), FactorError> {
        self.positions[std::mem::replace(&mut self.variables[position], variable)] = NONBASIC;
        self.positions[variable] = position as u32;
        if self.factor.update(position, pivot).is_err() || self.factor.should_refactor(0.0) {
            self.refactor();
        }
        Ok(())
    }
}
