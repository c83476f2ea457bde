//! Models and bases, into HiGHS and out of it.

use std::ffi::{CStr, CString, c_char, c_void};
use std::path::Path;
use std::ptr::null_mut;

use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Basis, BasisStatus, Bounds, Model, Names, Sense};
use highs_sys::*;

use crate::instance::checked;
use crate::scaling::{DROPPED_UP_TO, Scaling};
use crate::{Highs, HighsError};

type NameGetter = unsafe extern "C" fn(*const c_void, HighsInt, *mut c_char) -> HighsInt;

fn narrow(count: usize) -> Result<HighsInt, HighsError> {
    count.try_into().map_err(|_| HighsError::Call("index a model of this size"))
}

fn sides(bounds: &[Bounds]) -> (Vec<f64>, Vec<f64>) {
    bounds.iter().map(|bounds| (bounds.lower, bounds.upper)).unzip()
}

fn joined(lower: Vec<f64>, upper: Vec<f64>) -> Vec<Bounds> {
    lower.into_iter().zip(upper).map(|(lower, upper)| Bounds::new(lower, upper)).collect()
}

fn path_text(path: &Path) -> Result<&str, HighsError> {
    path.to_str().ok_or(HighsError::Call("take a path that is not UTF-8"))
}

/// HiGHS's code for each status.
const STATUS_CODES: [(BasisStatus, HighsInt); 4] = [
    (BasisStatus::AtLower, kHighsBasisStatusLower),
    (BasisStatus::Basic, kHighsBasisStatusBasic),
    (BasisStatus::AtUpper, kHighsBasisStatusUpper),
    (BasisStatus::Free, kHighsBasisStatusZero),
];

/// Whether HiGHS's default options keep every number of `model`, and its tolerance of 10⁻⁷ does
/// not swallow a row, as it may if half of the row's entries are within ten times that.
fn suits_defaults(model: &Model) -> bool {
    let mut tallies = vec![(0, 0); model.row_count()];
    for (i, _, value) in model.matrix().triplet_iter() {
        tallies[i] = (tallies[i].0 + usize::from(value.abs() < 1e-6), tallies[i].1 + 1);
    }
    tallies.into_iter().all(|(faint, all)| faint == 0 || 2 * faint < all)
        && model.matrix().values().iter().all(|value| 1e-9 < value.abs() && value.abs() < 1e15)
        && model.costs().iter().all(|cost| cost.abs() < 1e20)
}

/// What comes back from a run is read as a vertex, which the optimum of a QP need not be.
fn refuse_hessian(model: &Model) -> Result<(), HighsError> {
    if model.is_quadratic() { Err(HighsError::Quadratic) } else { Ok(()) }
}

/// The row and the value of each entry, column by column.
fn columns<'a>(
    starts: &'a [HighsInt],
    rows: &'a [HighsInt],
    values: &'a [f64],
) -> impl Iterator<Item = Vec<(usize, f64)>> + 'a {
    starts.windows(2).map(|span| {
        let places = span[0] as usize..span[1] as usize;
        let mut column: Vec<_> = places.map(|k| (rows[k] as usize, values[k])).collect();
        column.sort_by_key(|&(row, _)| row);
        column
    })
}

impl Highs {
    /// An instance that holds `model`, without its names.
    ///
    /// HiGHS gets the model as it is, unless it would drop an entry (of 10⁻¹² or less). Then it
    /// gets the model scaled by powers of two. Its tolerances apply to that one, and all that
    /// comes back is in the units of `model`.
    ///
    /// # Errors
    /// [`HighsError::OutOfRange`] if no such scaling is found, and [`HighsError::Quadratic`] for a QP.
    pub fn new(model: &Model) -> Result<Self, HighsError> {
        refuse_hessian(model)?;
        match model.matrix().values().iter().all(|value| value.abs() > DROPPED_UP_TO) {
            true => Self::unscaled(model),
            false => Self::scaled(model),
        }
    }

    /// An instance that holds `model` as `build` formulates it, say with good_lp.
    ///
    /// The `highs` crate passes a model before any option can be set. So where the defaults would
    /// lose a number or a row, `build` is not called and the model is scaled as in [`Self::new`].
    pub fn built_by(
        model: &Model,
        build: impl FnOnce() -> Result<highs::Model, HighsError>,
    ) -> Result<Self, HighsError> {
        refuse_hessian(model)?;
        match suits_defaults(model) {
            true => Self::wrap(build()?),
            false => Self::scaled(model).or_else(|_| Self::new(model)),
        }
    }

    fn scaled(model: &Model) -> Result<Self, HighsError> {
        let scaling = Scaling::of(model)?;
        let mut highs = Self::unscaled(&scaling.apply(model)?)?;
        highs.scaling = Some(scaling);
        Ok(highs)
    }

    fn unscaled(model: &Model) -> Result<Self, HighsError> {
        let a = model.matrix();
        let (m, n, nonzeros) = (narrow(a.nrows())?, narrow(a.ncols())?, narrow(a.nnz())?);
        let starts: Vec<_> = a.col_offsets().iter().map(|&k| k as HighsInt).collect();
        let rows: Vec<_> = a.row_indices().iter().map(|&i| i as HighsInt).collect();
        let (column_lower, column_upper) = sides(model.column_bounds());
        let (row_lower, row_upper) = sides(model.row_bounds());
        let mut highs = Self::empty()?;
        // By default HiGHS drops entries under 10⁻⁹, refuses those over 10¹⁵, and takes a cost
        // of 10²⁰ as infinite: each would make it solve another model.
        highs.set("small_matrix_value", DROPPED_UP_TO)?;
        highs.set("large_matrix_value", f64::INFINITY)?;
        highs.set("infinite_cost", f64::INFINITY)?;
        // SAFETY: each array has the length that m, n and `nonzeros` imply; HiGHS copies them.
        let status = unsafe {
            Highs_passLp(
                highs.pointer(),
                n,
                m,
                nonzeros,
                MATRIX_FORMAT_COLUMN_WISE,
                model.sense().sign() as HighsInt,
                model.offset(),
                model.costs().as_ptr(),
                column_lower.as_ptr(),
                column_upper.as_ptr(),
                row_lower.as_ptr(),
                row_upper.as_ptr(),
                starts.as_ptr(),
                rows.as_ptr(),
                a.values().as_ptr(),
            )
        };
        checked(status, "take the model").map(|()| highs)
    }

    /// An instance that holds the continuous relaxation of an uncompressed file, by HiGHS's own reader.
    /// It is for comparing readers, and drops entries up to 10⁻⁹ as HiGHS does for its users.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, HighsError> {
        let size = path.as_ref().metadata().map_err(|_| HighsError::Call("open the file"))?.len();
        let path = CString::new(path_text(path.as_ref())?)
            .map_err(|_| HighsError::Call("take a path with a NUL"))?;
        let mut highs = Self::empty()?;
        highs.longest_name += size as usize;
        // SAFETY: the instance is live and the path is terminated.
        checked(unsafe { Highs_readModel(highs.pointer(), path.as_ptr()) }, "read the file")?;
        highs.set("solve_relaxation", true).map(|()| highs)
    }

    /// The model this instance holds.
    pub fn model(&mut self) -> Result<Model, HighsError> {
        let (m, n) = self.shape();
        // SAFETY: the instance is live.
        let [nonzeros, products] =
            unsafe { [Highs_getNumNz(self.pointer()), Highs_getHessianNumNz(self.pointer())] }
                .map(|count| count as usize);
        let [mut costs, mut column_lower, mut column_upper] = [(); 3].map(|()| vec![0.0; n]);
        let [mut row_lower, mut row_upper] = [(); 2].map(|()| vec![0.0; m]);
        let (mut starts, mut rows) = (vec![nonzeros as HighsInt; n + 1], vec![0; nonzeros]);
        let mut values = vec![0.0; nonzeros];
        let (mut q_starts, mut q_rows) = (vec![products as HighsInt; n + 1], vec![0; products]);
        let (mut q_values, mut offset) = (vec![0.0; products], 0.0);
        let [mut columns_out, mut rows_out, mut nonzeros_out, mut products_out, mut sense] = [0; 5];
        // SAFETY: each array has the length HiGHS has just reported; it skips null integrality.
        let status = unsafe {
            Highs_getModel(
                self.pointer(),
                MATRIX_FORMAT_COLUMN_WISE,
                kHighsHessianFormatTriangular,
                &mut columns_out,
                &mut rows_out,
                &mut nonzeros_out,
                &mut products_out,
                &mut sense,
                &mut offset,
                costs.as_mut_ptr(),
                column_lower.as_mut_ptr(),
                column_upper.as_mut_ptr(),
                row_lower.as_mut_ptr(),
                row_upper.as_mut_ptr(),
                starts.as_mut_ptr(),
                rows.as_mut_ptr(),
                values.as_mut_ptr(),
                q_starts.as_mut_ptr(),
                q_rows.as_mut_ptr(),
                q_values.as_mut_ptr(),
                null_mut(),
            )
        };
        checked(status, "give its model")?;
        let mut matrix = ColumnBuilder::with_capacity(nonzeros);
        columns(&starts, &rows, &values).for_each(|column| matrix.push(column));
        let triangle = columns(&q_starts, &q_rows, &q_values).enumerate();
        let triangle: Vec<_> = triangle
            .flat_map(|(j, it)| it.into_iter().map(move |(i, value)| (i, j, value)))
            .collect();
        let names = Names::new(self.names(n, Highs_getColName), self.names(m, Highs_getRowName));
        let (columns, rows) = (joined(column_lower, column_upper), joined(row_lower, row_upper));
        let sense = if sense < 0 { Sense::Maximize } else { Sense::Minimize };
        let model = Model::new(matrix.finish(m), costs, columns, rows)?;
        let mut model = model.with_sense(sense).with_offset(offset)?;
        model.set_hessian_entries(&triangle)?;
        if let Some(scaling) = &self.scaling {
            model = scaling.inverse().apply(&model)?;
        }
        Ok(model.with_names(names)?)
    }

    fn names(&mut self, count: usize, get: NameGetter) -> Vec<String> {
        let mut buffer = vec![0u8; self.longest_name + 1];
        let names = (0..count as HighsInt).map(|index| {
            // SAFETY: the index is in range, and the buffer holds the longest name.
            let status = unsafe { get(self.pointer(), index, buffer.as_mut_ptr().cast()) };
            let name = CStr::from_bytes_until_nul(&buffer).ok().filter(|_| status == STATUS_OK)?;
            Some(name.to_string_lossy().into_owned())
        });
        names.collect::<Option<_>>().unwrap_or_default()
    }

    /// Starts the next run from `basis`. HiGHS completes a short or singular one with rows.
    pub fn set_basis(&mut self, basis: &Basis) -> Result<&mut Self, HighsError> {
        if (basis.rows.len(), basis.columns.len()) != self.shape() {
            return Err(HighsError::Call("take a basis of another model's size"));
        }
        let [columns, rows] = [&basis.columns, &basis.rows].map(|statuses| {
            let code =
                |status| STATUS_CODES.iter().find(|pair| pair.0 == status).map(|pair| pair.1);
            statuses.iter().filter_map(|&status| code(status)).collect::<Vec<_>>()
        });
        // SAFETY: the arrays hold one code for each column and row, as checked above.
        let status = unsafe { Highs_setBasis(self.pointer(), columns.as_ptr(), rows.as_ptr()) };
        checked(status, "take the basis").map(|()| self)
    }

    /// Starts the next run from a file in HiGHS's basis format; that run fails if it is bad.
    pub fn read_basis(&mut self, path: impl AsRef<Path>) -> Result<&mut Self, HighsError> {
        self.set("read_basis_file", path_text(path.as_ref())?).map(|()| self)
    }

    /// The basis that was set, as HiGHS repaired it, or that the last run ended with.
    pub fn basis(&mut self) -> Basis {
        let (m, n) = self.shape();
        let (mut columns, mut rows) = (vec![0; n], vec![0; m]);
        // SAFETY: HiGHS writes at most one status for each column and row.
        unsafe { Highs_getBasis(self.pointer(), columns.as_mut_ptr(), rows.as_mut_ptr()) };
        let [columns, rows] = [columns, rows].map(|codes| {
            let status = |code| STATUS_CODES.iter().find(|pair| pair.1 == code).map(|pair| pair.0);
            codes.into_iter().map(|code| status(code).unwrap_or(BasisStatus::AtLower)).collect()
        });
        Basis::new(columns, rows)
    }
}
