//! Sparse LU factors of a basis with Forrest-Tomlin updates: BASICLU, which HiGHS bundles.
//!
//! `highs-sys` links it but declares none of it, so the declarations here follow `basiclu.h`
//! of the pinned release. BASICLU checks indices and the order of calls itself.

use std::ffi::{c_char, c_int};
use std::ptr::{null, null_mut};

use actipm_linalg::{FactorError, Pivot, UnstableUpdate};

#[repr(C)]
struct Object {
    istore: *mut c_int,
    xstore: *mut f64,
    index_arrays: [*mut c_int; 3],
    value_arrays: [*mut f64; 3],
    lhs: *mut f64,
    lhs_pattern: *mut c_int,
    lhs_count: c_int,
    realloc_factor: f64,
}

unsafe extern "C" {
    fn basiclu_obj_initialize(lu: *mut Object, size: c_int) -> c_int;
    fn basiclu_obj_free(lu: *mut Object);
    fn basiclu_obj_factorize(
        lu: *mut Object,
        begin: *const c_int,
        end: *const c_int,
        rows: *const c_int,
        values: *const f64,
    ) -> c_int;
    fn basiclu_obj_get_factors(
        lu: *mut Object,
        row_order: *mut c_int,
        column_order: *mut c_int,
        l_offsets: *mut c_int,
        l_rows: *mut c_int,
        l_values: *mut f64,
        u_offsets: *mut c_int,
        u_rows: *mut c_int,
        u_values: *mut f64,
    ) -> c_int;
    fn basiclu_obj_solve_dense(
        lu: *mut Object,
        rhs: *const f64,
        lhs: *mut f64,
        side: c_char,
    ) -> c_int;
    fn basiclu_obj_solve_for_update(
        lu: *mut Object,
        count: c_int,
        rows: *const c_int,
        values: *const f64,
        side: c_char,
        want_solution: c_int,
    ) -> c_int;
    fn basiclu_obj_update(lu: *mut Object, pivot: f64) -> c_int;
}

const PLAIN: c_char = b'N' as c_char;
const TRANSPOSED: c_char = b'T' as c_char;
const SINGULAR: c_int = 2;
/// Where the workspaces start in BASICLU's store of reals.
const FIRST_WORKSPACE: usize = 512;

/// Updates may cost this many times what BASICLU reckons for fresh factors, which is too little.
const MAX_UPDATE_COST: f64 = 2.0;
/// Rough costs in nanoseconds: of a factorisation's rows and entries, of its flops, and of a solve's.
const NS_PER_ENTRY: f64 = 100.0;
const NS_PER_FACTOR_FLOP: f64 = 6.0;
const NS_PER_SOLVE_FLOP: f64 = 5.0;

/// Positions in BASICLU's array of parameters and statistics.
#[derive(Clone, Copy)]
enum Slot {
    DropTolerance = 4,
    AbsolutePivotTolerance = 5,
    RemoveColumns = 13,
    SearchRows = 14,
    ForrestTomlinUpdates = 71,
    UpdateCost = 81,
    FlopsInL = 88,
    FlopsInU = 89,
    FlopsInUpdates = 90,
    Entries = 100,
    Rank = 101,
    FactorFlops = 107,
    PivotError = 120,
}

const INVALID_ARGUMENT: FactorError = FactorError::OutOfRange;

fn checked(status: c_int) -> Result<(), FactorError> {
    match status {
        0 => Ok(()),
        -2 => Err(FactorError::NotPrepared),
        -6 | -5 => Err(UnstableUpdate.into()),
        _ => Err(INVALID_ARGUMENT),
    }
}

/// Sparse columns in the layout BASICLU reads.
#[derive(Clone, Debug)]
pub struct PackedColumns {
    offsets: Vec<c_int>,
    rows: Vec<c_int>,
    values: Vec<f64>,
}

impl Default for PackedColumns {
    fn default() -> Self {
        Self { offsets: vec![0], rows: Vec::new(), values: Vec::new() }
    }
}

impl PackedColumns {
    /// Removes all columns, keeping the memory.
    pub fn clear(&mut self) {
        self.offsets.truncate(1);
        self.rows.clear();
        self.values.clear();
    }

    /// Appends a column.
    ///
    /// # Panics
    /// Past 2³¹ entries.
    pub fn push(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        for (row, value) in entries {
            self.rows.push(row as c_int);
            self.values.push(value);
        }
        self.offsets.push(self.rows.len().try_into().expect("a basis has under 2³¹ entries"));
    }
}

/// The result of a sparse solve, valid until the next one.
#[derive(Clone, Copy)]
pub struct SparseView<'a> {
    pattern: &'a [c_int],
    dense: &'a [f64],
}

impl<'a> SparseView<'a> {
    /// The nonzeros, in no order.
    pub fn entries(self) -> impl Iterator<Item = (usize, f64)> + Clone + 'a {
        self.pattern.iter().map(|&i| (i as usize, self.dense[i as usize]))
    }
}

/// The LU factors of a square matrix whose columns are replaced one at a time.
pub struct BasisFactor {
    object: Object,
    size: usize,
    column: PackedColumns,
    /// The work before the solves with the present factors.
    earlier_work: f64,
}

impl BasisFactor {
    /// Room for a matrix of `size` ≥ 1 rows.
    pub fn new(size: usize) -> Result<Self, FactorError> {
        // BASICLU sizes its integer store as 21 · size in 32 bits.
        if size == 0 || size > (c_int::MAX / 32) as usize {
            return Err(INVALID_ARGUMENT);
        }
        let mut object = Object {
            istore: null_mut(),
            xstore: null_mut(),
            index_arrays: [null_mut(); 3],
            value_arrays: [null_mut(); 3],
            lhs: null_mut(),
            lhs_pattern: null_mut(),
            lhs_count: 0,
            realloc_factor: 0.0,
        };
        // SAFETY: `Object` has the layout of `basiclu_object`, and holds no pointer to itself.
        checked(unsafe { basiclu_obj_initialize(&mut object, size as c_int) })?;
        // BASICLU needs its first workspace to be zero, but clears it as if its entries were 32-bit
        // integers. The other half would keep what `malloc` left, and spoil a dense factor.
        // SAFETY: the store has 1024 + 4 · size entries.
        unsafe { object.xstore.add(FIRST_WORKSPACE).write_bytes(0, size) };
        let mut factor = Self { object, size, column: PackedColumns::default(), earlier_work: 0.0 };
        factor.set(Slot::DropTolerance, 1e-14);
        factor.set(Slot::RemoveColumns, 1.0);
        factor.set(Slot::SearchRows, 0.0);
        Ok(factor)
    }

    fn set(&mut self, slot: Slot, value: f64) {
        // SAFETY: the store is allocated, with at least 1024 entries.
        unsafe { *self.object.xstore.add(slot as usize) = value }
    }

    fn get(&self, slot: Slot) -> f64 {
        // SAFETY: as in `set`.
        unsafe { *self.object.xstore.add(slot as usize) }
    }

    /// Factors `matrix`. A column whose remaining entries are all below `least_pivot` is replaced
    /// by the unit column of a row that was left without a pivot; those pairs are returned.
    pub fn factor(
        &mut self,
        matrix: &PackedColumns,
        least_pivot: f64,
    ) -> Result<Vec<Pivot>, FactorError> {
        self.set(Slot::AbsolutePivotTolerance, least_pivot);
        if matrix.offsets.len() != self.size + 1 {
            return Err(INVALID_ARGUMENT);
        }
        self.earlier_work = self.work();
        let (begin, end) = (matrix.offsets.as_ptr(), matrix.offsets[1..].as_ptr());
        // SAFETY: there are `size` columns, whose offsets `PackedColumns` keeps within its arrays.
        let status = unsafe {
            basiclu_obj_factorize(
                &mut self.object,
                begin,
                end,
                matrix.rows.as_ptr(),
                matrix.values.as_ptr(),
            )
        };
        self.earlier_work += NS_PER_ENTRY * (self.size as f64 + self.get(Slot::Entries))
            + NS_PER_FACTOR_FLOP * self.get(Slot::FactorFlops);
        // The same tolerance would refuse updates, whose pivots the caller has already judged.
        self.set(Slot::AbsolutePivotTolerance, 1e-14);
        if status != SINGULAR {
            return checked(status).map(|()| Vec::new());
        }
        let (mut rows, mut columns) = (vec![0; self.size], vec![0; self.size]);
        let (r, c) = (rows.as_mut_ptr(), columns.as_mut_ptr());
        let (no_index, no_value) = (null_mut(), null_mut());
        // SAFETY: both orders have `size` entries, and BASICLU skips the null arrays.
        checked(unsafe {
            basiclu_obj_get_factors(
                &mut self.object,
                r,
                c,
                no_index,
                no_index,
                no_value,
                no_index,
                no_index,
                no_value,
            )
        })?;
        let replaced = rows.into_iter().zip(columns).skip(self.get(Slot::Rank) as usize);
        Ok(replaced.map(|(i, j)| Pivot { row: i as usize, column: j as usize }).collect())
    }

    /// v ← B⁻¹v.
    pub fn solve(&mut self, vector: &mut [f64]) -> Result<(), FactorError> {
        self.solve_dense(vector, PLAIN)
    }

    /// v ← B⁻ᵀv.
    pub fn solve_transposed(&mut self, vector: &mut [f64]) -> Result<(), FactorError> {
        self.solve_dense(vector, TRANSPOSED)
    }

    fn solve_dense(&mut self, vector: &mut [f64], side: c_char) -> Result<(), FactorError> {
        if vector.len() != self.size {
            return Err(INVALID_ARGUMENT);
        }
        let data = vector.as_mut_ptr();
        // SAFETY: the vector has `size` entries, and BASICLU lets the two sides coincide.
        checked(unsafe { basiclu_obj_solve_dense(&mut self.object, data, data, side) })
    }

    /// B⁻¹a for a column a that may enter next.
    pub fn entering(
        &mut self,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) -> Result<SparseView<'_>, FactorError> {
        self.prepare_entering(entries, 1)?;
        Ok(self.result())
    }

    /// As [`Self::entering`], at about half the cost and without the column.
    pub fn mark_entering(
        &mut self,
        entries: impl IntoIterator<Item = (usize, f64)>,
    ) -> Result<(), FactorError> {
        self.prepare_entering(entries, 0)
    }

    fn prepare_entering(
        &mut self,
        entries: impl IntoIterator<Item = (usize, f64)>,
        want_column: c_int,
    ) -> Result<(), FactorError> {
        self.column.clear();
        self.column.push(entries);
        let PackedColumns { offsets, rows, values } = &self.column;
        // SAFETY: both arrays have `offsets[1]` entries.
        checked(unsafe {
            basiclu_obj_solve_for_update(
                &mut self.object,
                offsets[1],
                rows.as_ptr(),
                values.as_ptr(),
                PLAIN,
                want_column,
            )
        })
    }

    /// Row `position` of B⁻¹, for a column that may leave next.
    pub fn leaving(&mut self, position: usize) -> Result<SparseView<'_>, FactorError> {
        self.prepare_leaving(position, 1)?;
        Ok(self.result())
    }

    /// As [`Self::leaving`], at about half the cost and without the row.
    pub fn mark_leaving(&mut self, position: usize) -> Result<(), FactorError> {
        self.prepare_leaving(position, 0)
    }

    fn prepare_leaving(&mut self, position: usize, want_row: c_int) -> Result<(), FactorError> {
        let position = c_int::try_from(position).map_err(|_| INVALID_ARGUMENT)?;
        // SAFETY: a transposed solve reads the one index and no values.
        checked(unsafe {
            basiclu_obj_solve_for_update(
                &mut self.object,
                0,
                &position,
                null(),
                TRANSPOSED,
                want_row,
            )
        })
    }

    fn result(&self) -> SparseView<'_> {
        let Object { lhs, lhs_pattern, lhs_count, .. } = self.object;
        // SAFETY: `lhs` has `size` initialised entries and the last solve wrote `lhs_count`
        // indices; the borrow of `self` keeps both from changing.
        unsafe {
            SparseView {
                pattern: std::slice::from_raw_parts(lhs_pattern, lhs_count as usize),
                dense: std::slice::from_raw_parts(lhs, self.size),
            }
        }
    }

    /// Replaces the last leaving column by the last entering one; `pivot` is their entry of the
    /// tableau. After an error the factors are those of the old matrix.
    pub fn update(&mut self, pivot: f64) -> Result<(), FactorError> {
        // SAFETY: the object is initialised.
        checked(unsafe { basiclu_obj_update(&mut self.object, pivot) })
    }

    /// The time of all factorisations and solves so far, in rough nanoseconds, from their counts.
    pub fn work(&self) -> f64 {
        let flops =
            [Slot::FlopsInL, Slot::FlopsInU, Slot::FlopsInUpdates].map(|slot| self.get(slot));
        self.earlier_work + NS_PER_SOLVE_FLOP * flops.iter().sum::<f64>()
    }

    /// Whether fresh factors would now be cheaper or safer than more updates.
    pub fn is_stale(&self) -> bool {
        self.get(Slot::ForrestTomlinUpdates) >= self.size as f64
            || self.get(Slot::UpdateCost) > MAX_UPDATE_COST
            || self.get(Slot::PivotError) > 1e-8
    }
}

impl Drop for BasisFactor {
    fn drop(&mut self) {
        // SAFETY: the object was initialised, and is freed once.
        unsafe { basiclu_obj_free(&mut self.object) }
    }
}
