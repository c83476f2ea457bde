//! A basis of [A I] with its LU factors.
//!
//! Variables 0..n are the columns of A; variable n + i is the unit column of row i.

use actipm_lp::{CscMatrix, sparse};
use actipm_native::{BasisFactor, FactorError, PackedColumns};

/// Below this, a pivot of a basis already in use means that it has become singular.
pub(crate) const SINGULAR_BELOW: f64 = 1e-11;
/// Factors with more than this many times the basis's rows are replaced at once.
const MAX_PADDED: f64 = 1.2;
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
    packed: PackedColumns,
    factor: BasisFactor,
    padding: Option<Padding>,
    /// The work of factors that were replaced.
    earlier_work: f64,
}

/// Factors of more candidates than rows are those of the basis and some unit columns in extra
/// rows. They serve until the next factorisation, which saves one.
struct Padding {
    /// The factors' column for each position, and the reverse.
    columns: Vec<usize>,
    positions: Vec<u32>,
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
        let padding = (size > m).then(|| {
            let columns: Vec<_> = (0..size).filter(|&k| variables[k] < n + m).collect();
            let mut positions = vec![NONBASIC; size];
            (0..).zip(&columns).for_each(|(position, &k)| positions[k] = position);
            Padding { columns, positions }
        });
        variables.retain(|&variable| variable < n + m);
        let positions = vec![NONBASIC; n + m];
        let mut basis =
            Self { a, variables, positions, packed, factor, padding, earlier_work: 0.0 };
        basis.index_positions();
        if size as f64 > MAX_PADDED * m as f64 {
            basis.refactor()?;
        }
        Ok(basis)
    }

    /// Rough nanoseconds spent in all factorisations and sparse solves.
    pub fn work(&self) -> f64 {
        self.earlier_work + self.factor.work()
    }

    fn factor_column(&self, position: usize) -> usize {
        self.padding.as_ref().map_or(position, |padding| padding.columns[position])
    }

    fn index_positions(&mut self) {
        (0..).zip(&self.variables).for_each(|(p, &variable)| self.positions[variable] = p);
    }

    /// Factors afresh. Columns that have become dependent give way to unit columns.
    pub fn refactor(&mut self) -> Result<(), FactorError> {
        if self.padding.take().is_some() {
            self.earlier_work = self.work();
            self.factor = BasisFactor::new(self.variables.len())?;
        }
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

    /// Sets `out` to the `(position, entry)` pairs of B⁻¹ times a column that may enter next.
    pub fn solve_entering(
        &mut self,
        entries: impl Iterator<Item = (usize, f64)>,
        out: &mut Vec<(usize, f64)>,
    ) -> Result<(), FactorError> {
        let solved = self.factor.entering(entries)?.entries();
        out.clear();
        match &self.padding {
            None => out.extend(solved),
            Some(Padding { positions, .. }) => {
                out.extend(solved.map(|(k, entry)| (positions[k] as usize, entry)))
            }
        }
        Ok(())
    }

    /// After [`Self::solve_entering`] for `variable`, puts it at `position`.
    pub fn enter(
        &mut self,
        variable: usize,
        position: usize,
        pivot: f64,
    ) -> Result<(), FactorError> {
        self.factor.mark_leaving(self.factor_column(position))?;
        self.exchange(variable, position, pivot)
    }

    /// Row `position` of B⁻¹.
    pub fn inverse_row(
        &mut self,
        position: usize,
    ) -> Result<impl Iterator<Item = (usize, f64)>, FactorError> {
        Ok(self.factor.leaving(self.factor_column(position))?.entries())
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
        let Some(padding) = &self.padding else { return self.factor.solve(vector) };
        let mut padded = vector.to_vec();
        padded.resize(padding.positions.len(), 0.0);
        self.factor.solve(&mut padded)?;
        vector.iter_mut().zip(&padding.columns).for_each(|(entry, &k)| *entry = padded[k]);
        Ok(())
    }

    /// v ← B⁻ᵀv.
    pub fn solve_transposed(&mut self, vector: &mut [f64]) -> Result<(), FactorError> {
        let Some(padding) = &self.padding else { return self.factor.solve_transposed(vector) };
        let mut padded = vec![0.0; padding.positions.len()];
        vector.iter().zip(&padding.columns).for_each(|(&entry, &k)| padded[k] = entry);
        self.factor.solve_transposed(&mut padded)?;
        vector.copy_from_slice(&padded[..vector.len()]);
        Ok(())
    }

    /// After both [`Self::solve_entering`] and [`Self::inverse_row`], puts `variable` at `position`.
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
