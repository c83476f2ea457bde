//! Released items that the solver does not use: an earlier interface to [`BasisLu`].

#![allow(deprecated, reason = "this is the deprecated item")]

use actipm_linalg::{BasisLu, FactorError, Pivot, WorkVector};

/// The most rows that [`BasisFactor::new`] accepts.
const MAX_SIZE: usize = i32::MAX as usize / 32;

/// Sparse columns, one after another.
#[derive(Clone, Debug, Default)]
pub struct PackedColumns {
    ends: Vec<usize>,
    entries: Vec<(usize, f64)>,
}

impl PackedColumns {
    /// Removes all columns, keeping the memory.
    pub fn clear(&mut self) {
        self.ends.clear();
        self.entries.clear();
    }

    /// Appends a column.
    pub fn push(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.entries.extend(entries);
        self.ends.push(self.entries.len());
    }

    fn columns(&self) -> impl Iterator<Item = impl Iterator<Item = (usize, f64)>> {
        let starts = [0].iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| self.entries[start..end].iter().copied())
    }

    /// Whether it is square of this `size`, with no row twice in a column.
    fn fits(&self, size: usize) -> bool {
        let mut last = vec![usize::MAX; size];
        let mut is_new =
            |i: usize, j| last.get_mut(i).is_some_and(|it| std::mem::replace(it, j) != j);
        self.ends.len() == size
            && self.columns().enumerate().all(|(j, mut column)| column.all(|(i, _)| is_new(i, j)))
    }
}

/// The result of a sparse solve, valid until the next one.
#[derive(Clone, Copy)]
pub struct SparseView<'a>(&'a WorkVector);

impl<'a> SparseView<'a> {
    /// The nonzeros, in no order.
    pub fn entries(self) -> impl Iterator<Item = (usize, f64)> + Clone + 'a {
        self.0.entries()
    }
}

/// The LU factors of a square matrix whose columns are replaced one at a time: a [`BasisLu`] that
/// checks sizes, indices and the order of calls.
#[deprecated(note = "use `actipm_linalg::BasisLu`")]
pub struct BasisFactor {
    lu: BasisLu,
    vector: WorkVector,
    has_entering: bool,
    leaving: Option<usize>,
}

impl BasisFactor {
    /// Room for a matrix of `size` ≥ 1 rows.
    pub fn new(size: usize) -> Result<Self, FactorError> {
        if size == 0 || size > MAX_SIZE {
            return Err(FactorError::OutOfRange);
        }
        Ok(Self {
            lu: BasisLu::new(),
            vector: WorkVector::new(size),
            has_entering: false,
            leaving: None,
        })
    }

    fn size(&self) -> usize {
        self.vector.values.len()
    }

    /// Whether there are factors, and the call's arguments are `in_range`.
    fn check(&self, in_range: bool) -> Result<(), FactorError> {
        match (self.lu.size() == self.size(), in_range) {
            (false, _) => Err(FactorError::NotPrepared),
            (_, false) => Err(FactorError::OutOfRange),
            _ => Ok(()),
        }
    }

    /// Factors `matrix`. A column whose remaining entries are all below `least_pivot` is replaced
    /// by the unit column of a row that was left without a pivot; those pairs are returned.
    pub fn factor(
        &mut self,
        matrix: &PackedColumns,
        least_pivot: f64,
    ) -> Result<Vec<Pivot>, FactorError> {
        if !matrix.fits(self.size()) {
            return Err(FactorError::OutOfRange);
        }
        (self.has_entering, self.leaving) = (false, None);
        self.lu.set_least_pivot(least_pivot);
        Ok(self.lu.factor(matrix.columns()))
    }

    /// v ← B⁻¹v.
    pub fn solve(&mut self, vector: &mut [f64]) -> Result<(), FactorError> {
        self.check(vector.len() == self.size()).map(|()| self.lu.ftran_dense(vector))
    }

    /// v ← B⁻ᵀv.
    pub fn solve_transposed(&mut self, vector: &mut [f64]) -> Result<(), FactorError> {
        self.check(vector.len() == self.size()).map(|()| self.lu.btran_dense(vector))
    }

    /// B⁻¹a for a column a that may enter next.
    pub fn entering(
        &mut self,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) -> Result<SparseView<'_>, FactorError> {
        self.load_entering(entries)?;
        self.lu.ftran_entering(&mut self.vector);
        Ok(SparseView(&self.vector))
    }

    /// As [`Self::entering`], at about half the cost and without the column.
    pub fn mark_entering(
        &mut self,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) -> Result<(), FactorError> {
        self.load_entering(entries).map(|()| self.lu.mark_entering(self.vector.entries()))
    }

    fn load_entering(
        &mut self,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) -> Result<(), FactorError> {
        let (size, mut in_range) = (self.size(), true);
        self.vector.assign(entries.into_iter().filter(|&(i, _)| {
            in_range &= i < size;
            in_range
        }));
        self.check(in_range).map(|()| self.has_entering = true)
    }

    /// Row `position` of B⁻¹, for a column that may leave next.
    pub fn leaving(&mut self, position: usize) -> Result<SparseView<'_>, FactorError> {
        self.mark_leaving(position)?;
        self.lu.btran_leaving(position, &mut self.vector);
        Ok(SparseView(&self.vector))
    }

    /// As [`Self::leaving`], without the row.
    pub fn mark_leaving(&mut self, position: usize) -> Result<(), FactorError> {
        self.check(position < self.size()).map(|()| self.leaving = Some(position))
    }

    /// Replaces the last leaving column by the last entering one; `pivot` is their entry of the
    /// tableau. After an error the factors are those of the old matrix.
    pub fn update(&mut self, pivot: f64) -> Result<(), FactorError> {
        let position =
            self.leaving.filter(|_| self.has_entering).ok_or(FactorError::NotPrepared)?;
        self.lu.update(position, pivot)?;
        (self.has_entering, self.leaving) = (false, None);
        Ok(())
    }

    /// The time of all factorisations and solves so far, in rough nanoseconds, from their counts.
    pub fn work(&self) -> f64 {
        self.lu.work()
    }

    /// Whether fresh factors would now be cheaper or safer than more updates.
    pub fn is_stale(&self) -> bool {
        self.lu.should_refactor(0.0)
    }
}
