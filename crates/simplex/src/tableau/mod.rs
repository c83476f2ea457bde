//! A factored basis B of [A I], and the rows and columns of the tableau B⁻¹[A I].

mod matrix;
mod price;
mod rows;

use actipm_linalg::{BasisLu, Member, WorkVector};
use actipm_lp::CscMatrix;

pub(crate) use self::matrix::Matrix;
use self::price::Price;
use crate::parameters::{LOPSIDED, PASSES_IN_REBUILD, SINGULAR_BELOW, work};

const NONBASIC: u32 = u32::MAX;

/// Whether a row or column of `more` entries is far denser than one of `fewer`.
pub(crate) fn is_lopsided(more: usize, fewer: usize) -> bool {
    more > LOPSIDED.0 * fewer + LOPSIDED.1
}

/// A factored basis of [A I], with one row and one column of B⁻¹[A I]. It owns a copy of A.
///
/// A basic variable has a *position*: its column of B, and its row of the tableau.
#[derive(Clone)]
pub struct Tableau {
    pub(crate) matrix: Matrix,
    pub(crate) factors: BasisLu,
    basic: Vec<usize>,
    positions: Vec<u32>,
    price: Price,
    /// The loaded row of B⁻¹, and the loaded column of the tableau.
    pub(crate) inverse_row: WorkVector,
    pub(crate) column: WorkVector,
    /// Whose column that is, while the factors are ready for it to enter.
    entering: Option<usize>,
    /// How many factorisations have found the basis singular.
    pub(crate) repairs: usize,
    work: f64,
}

impl Tableau {
    /// A largest set of `candidates` that factors with pivots of at least `min_pivot`, completed by
    /// logicals. With no candidates it is the slack basis.
    ///
    /// # Panics
    /// If a candidate is not a variable.
    pub fn spanning(a: &CscMatrix<f64>, candidates: &[usize], min_pivot: f64) -> Self {
        let (matrix, mut factors) = (Matrix::new(a), BasisLu::new());
        factors.set_least_pivot(min_pivot);
        let members =
            factors.factor_spanning(a.nrows(), candidates.iter().map(|&v| matrix.entries(v)));
        let variable = |member| match member {
            Member::Candidate(k) => candidates[k],
            Member::Unit(row) => a.ncols() + row,
        };
        let basic = members.into_iter().map(variable).collect();
        Self::assemble(matrix, basic, factors)
    }

    /// From factors made elsewhere, of the columns of the `basic` variables in that order.
    ///
    /// # Panics
    /// If there is not one of them for each row.
    pub fn from_factors(a: &CscMatrix<f64>, basic: Vec<usize>, factors: BasisLu) -> Self {
        assert!(basic.len() == a.nrows() && factors.size() == a.nrows(), "the basis is not square");
        Self::assemble(Matrix::new(a), basic, factors)
    }

    fn assemble(matrix: Matrix, basic: Vec<usize>, mut factors: BasisLu) -> Self {
        factors.set_least_pivot(SINGULAR_BELOW);
        let mut tableau = Self {
            inverse_row: WorkVector::new(basic.len()),
            column: WorkVector::new(basic.len()),
            positions: vec![NONBASIC; matrix.variable_count()],
            price: Price::default(),
            work: work::PASSES_IN_SET_UP * work::pass(&matrix),
            entering: None,
            repairs: 0,
            matrix,
            factors,
            basic,
        };
        tableau.index_positions();
        tableau
    }

    fn index_positions(&mut self) {
        (0..).zip(&self.basic).for_each(|(position, &v)| self.positions[v] = position);
    }

    /// The variable at each position.
    #[inline]
    pub fn basic(&self) -> &[usize] {
        &self.basic
    }

    /// A variable's position, if it is basic.
    #[inline]
    pub fn position(&self, variable: usize) -> Option<usize> {
        Some(self.positions[variable]).filter(|&it| it != NONBASIC).map(|it| it as usize)
    }

    /// The `(row, entry)` pairs of a variable's column of [A I].
    #[inline]
    pub fn entries(&self, variable: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.matrix.entries(variable)
    }

    /// Computes the row at `position`.
    pub fn load_row(&mut self, position: usize) {
        self.load_inverse_row(position);
        self.complete_row();
    }

    /// Computes only the row of B⁻¹ at `position`: BTRAN.
    pub fn load_inverse_row(&mut self, position: usize) {
        self.factors.btran_leaving(position, &mut self.inverse_row);
    }

    /// The `(row, entry)` pairs of the loaded row of B⁻¹.
    #[inline]
    pub fn inverse_row(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.inverse_row.entries()
    }

    /// Computes the row of the tableau from that: PRICE.
    pub(crate) fn complete_row(&mut self) {
        self.work += self.price.load(&self.matrix, &self.positions, &self.inverse_row);
        self.charge(work::ROW_ENTRY * self.row().len() as f64);
    }

    /// The `(variable, entry)` pairs of the nonbasic variables in the loaded row.
    #[inline]
    pub fn row(&self) -> &[(usize, f64)] {
        self.price.row()
    }

    /// Computes a variable's column.
    pub fn load_column(&mut self, variable: usize) {
        self.column.assign(self.matrix.entries(variable));
        self.factors.ftran_entering(&mut self.column);
        self.entering = Some(variable);
        self.charge(work::COLUMN_ENTRY * self.column.indices.len() as f64);
    }

    /// Computes the sum of these variables' columns, each times its weight, as the loaded column.
    pub fn load_combination(&mut self, weights: impl Iterator<Item = (usize, f64)>) {
        self.column.clear();
        for (variable, weight) in weights {
            self.matrix.entries(variable).for_each(|(i, entry)| self.column.add(i, weight * entry));
        }
        self.factors.ftran(&mut self.column);
        self.entering = None;
        self.charge(work::COLUMN_ENTRY * self.column.indices.len() as f64);
    }

    /// The entry of the loaded column at `position`.
    #[inline]
    pub fn column_entry(&self, position: usize) -> f64 {
        self.column.values[position]
    }

    /// The `(position, entry)` pairs of the loaded column.
    #[inline]
    pub fn column(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.column.entries()
    }

    /// Puts `variable` at `position`, after its column or else that row has been loaded. The basis
    /// is factored afresh when that is due, and logicals then take the positions of any columns that
    /// have become dependent.
    pub fn exchange(&mut self, variable: usize, position: usize) {
        let pivot = if self.entering.take() == Some(variable) {
            self.column.values[position]
        } else {
            self.factors.mark_entering(self.matrix.entries(variable));
            self.matrix.dot(variable, &self.inverse_row.values)
        };
        let leaving = std::mem::replace(&mut self.basic[position], variable);
        (self.positions[leaving], self.positions[variable]) = (NONBASIC, position as u32);
        if let Some(rows) = &mut self.price.rows {
            rows.set_basic(&self.matrix, variable, true);
            rows.set_basic(&self.matrix, leaving, false);
        }
        self.charge(work::EXCHANGE);
        let rebuild = PASSES_IN_REBUILD * work::pass(&self.matrix);
        if self.factors.update(position, pivot).is_err() || self.factors.should_refactor(rebuild) {
            self.refactor();
        }
    }

    pub(crate) fn set_basis(&mut self, basic: Vec<usize>) {
        self.basic = basic;
        self.positions.fill(NONBASIC);
        self.index_positions();
        self.price.forget_rows();
        self.refactor();
    }

    pub(crate) fn refactor(&mut self) {
        self.entering = None;
        let replaced = self.factors.factor(self.basic.iter().map(|&v| self.matrix.entries(v)));
        if replaced.is_empty() {
            return;
        }
        for unit in replaced {
            self.positions[self.basic[unit.column]] = NONBASIC;
            self.basic[unit.column] = self.matrix.column_count() + unit.row;
        }
        self.index_positions();
        self.price.forget_rows();
        self.factors.tighten();
        self.repairs += 1;
    }

    /// Whether there has been no update since the last factorisation.
    pub(crate) fn is_fresh(&self) -> bool {
        self.factors.updates() == 0
    }

    /// All work so far, in counted nanoseconds.
    pub fn work(&self) -> f64 {
        self.work + self.factors.work()
    }

    /// Counts work that its user has done.
    #[inline]
    pub fn charge(&mut self, nanoseconds: f64) {
        self.work += nanoseconds;
    }

    /// Counts the work of so many passes over the matrix.
    pub(crate) fn charge_passes(&mut self, passes: f64) {
        self.work += passes * work::pass(&self.matrix);
    }

    /// Appends a nonbasic column to A. Every logical's number grows by one.
    pub(crate) fn add_column(&mut self, entries: &[(usize, f64)]) {
        let n = self.matrix.column_count();
        self.matrix.add_column(entries);
        self.positions.insert(n, NONBASIC);
        self.basic.iter_mut().for_each(|v| *v += usize::from(*v >= n));
        self.entering = None;
        self.price.forget_rows();
    }

    /// Appends rows to A, whose logicals take the new positions.
    pub(crate) fn add_rows<'a>(&mut self, rows: impl ExactSizeIterator<Item = &'a [(usize, f64)]>) {
        self.matrix.add_rows(rows);
        self.basic.extend(self.positions.len()..self.matrix.variable_count());
        self.positions.resize(self.matrix.variable_count(), NONBASIC);
        self.index_positions();
        [self.inverse_row, self.column] = [(); 2].map(|()| WorkVector::new(self.basic.len()));
        self.price.forget_rows();
        self.charge_passes(2.0);
        self.refactor();
    }
}
