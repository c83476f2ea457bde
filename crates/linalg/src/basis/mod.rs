//! The LU factors of a simplex basis B, whose columns are replaced one at a time.
//!
//! A column of B is known by its *position*, which no factorisation or update changes. FTRAN
//! (v ← B⁻¹v) takes a vector by rows and gives one by positions; BTRAN (v ← B⁻ᵀv) goes the other
//! way. Each solve finds for itself whether to run sparse or dense, and allocates nothing.
//! Entries of a sparse result below 1e-14 are dropped, so B should be scaled.

mod buckets;
mod dense;
mod elimination;
mod factors;
mod kernel;
mod lines;
mod markowitz;
mod sweep;
mod vector;
mod work;

use elimination::Elimination;
use factors::Factors;
use kernel::Rule;
use lines::{Entry, NONE};
use sweep::Sweep;
pub use vector::WorkVector;

use crate::parameters::{DROPPED_BELOW, LEAST_PIVOT, MAX_UPDATES, PIVOT_ERRORS, THRESHOLDS};

/// A row and the column that is pivoted on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pivot {
    /// The row.
    pub row: usize,
    /// The column's position in the matrix that was factored.
    pub column: usize,
}

/// What [`BasisLu::factor_spanning`] put at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    /// The candidate of this number.
    Candidate(usize),
    /// The unit column of this row.
    Unit(usize),
}

/// Why the factors of a basis could not do what they were asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FactorError {
    /// A size or an index does not fit the matrix.
    #[error("a size or an index does not fit the basis")]
    OutOfRange,
    /// A call came before one that it depends on.
    #[error("the basis's factors were used before they were prepared")]
    NotPrepared,
    /// An update was refused.
    #[error(transparent)]
    Unstable(#[from] UnstableUpdate),
}

/// An update was refused, since it would make the factors singular or inaccurate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the update of the basis's factors is unstable")]
pub struct UnstableUpdate;

/// Sparse LU factors by Markowitz's rule, with Forrest-Tomlin updates.
#[derive(Clone, Debug)]
pub struct BasisLu {
    factors: Factors,
    elimination: Elimination,
    rule: Rule,
    sweep: Sweep,
    /// A solve's vector between its two triangles.
    half: Vec<Entry>,
    /// That of the entering column, if one is known.
    spike: Vec<Entry>,
    has_spike: bool,
    /// That of the leaving row, and its position.
    eta: Vec<Entry>,
    leaving: Option<usize>,
    /// The work of the last factorisation.
    factor_work: f64,
    is_inaccurate: bool,
}

impl Default for BasisLu {
    fn default() -> Self {
        Self::new()
    }
}

/// Empties a vector into a sweep, where `steps` says.
fn load(sweep: &mut Sweep, steps: &[u32], WorkVector { values, indices }: &mut WorkVector) {
    let taken = |&i: &u32| (steps[i as usize], std::mem::take(&mut values[i as usize]));
    sweep.load(indices.len(), indices.iter().map(taken));
    indices.clear();
}

fn load_dense(sweep: &mut Sweep, steps: &[u32], vector: &mut [f64]) {
    assert_eq!(vector.len(), steps.len(), "the vector has the basis's size");
    sweep.load(usize::MAX, steps.iter().copied().zip(vector.iter_mut().map(std::mem::take)));
}

/// Puts a solve's results into a vector that is zero.
fn filling(WorkVector { values, indices }: &mut WorkVector) -> impl FnMut(u32, f64) {
    let values = &mut values[..];
    move |i, value| {
        values[i as usize] = value;
        indices.push(i);
    }
}

impl BasisLu {
    /// Factors of the matrix with no rows. [`Self::factor`] sets the size, and may change it.
    pub fn new() -> Self {
        Self {
            factors: Factors::default(),
            elimination: Elimination::default(),
            rule: Rule { least_pivot: LEAST_PIVOT, threshold: THRESHOLDS[0] },
            sweep: Sweep::default(),
            half: Vec::new(),
            spike: Vec::new(),
            has_spike: false,
            eta: Vec::new(),
            leaving: None,
            factor_work: 0.0,
            is_inaccurate: false,
        }
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.factors.rows.len()
    }

    /// Factors the square matrix of these `columns`, each a list of `(row, value)` with no row
    /// twice. It never fails: a column that depends on the others is replaced by the unit column
    /// (+1) of a row that was left without a pivot, and those pairs are returned.
    ///
    /// # Panics
    /// If a row is not below the number of columns.
    pub fn factor<C>(&mut self, columns: impl IntoIterator<Item = C>) -> Vec<Pivot>
    where
        C: IntoIterator<Item = (usize, f64)>,
    {
        let size = self.take_in(columns);
        self.eliminate(size);
        let Factors { rows, columns, column_steps, .. } = &mut self.factors;
        let rank = columns.partition_point(|&column| column != NONE);
        let dependent =
            column_steps.iter_mut().enumerate().filter(|(_, step)| **step as usize >= size);
        let replace = |(step, (column, its_step)): (usize, (usize, &mut u32))| {
            (columns[step], *its_step) = (column as u32, step as u32);
            Pivot { row: rows[step] as usize, column }
        };
        (rank..size).zip(dependent).map(replace).collect()
    }

    /// Chooses a basis of `size` rows and factors it: as many of the `candidates` as are independent,
    /// and unit columns for the rows that they leave. Returns what stands at each position. Sparsity
    /// and stability decide between candidates, and then their order.
    ///
    /// # Panics
    /// If a row is not below `size`.
    pub fn factor_spanning<C>(
        &mut self,
        size: usize,
        candidates: impl IntoIterator<Item = C>,
    ) -> Vec<Member>
    where
        C: IntoIterator<Item = (usize, f64)>,
    {
        self.take_in(candidates);
        self.eliminate(size);
        let Factors { rows, columns, column_steps, .. } = &mut self.factors;
        let member = |(&row, &column): (&u32, &u32)| match column {
            NONE => Member::Unit(row as usize),
            _ => Member::Candidate(column as usize),
        };
        let members = rows.iter().zip(&*columns).map(member).collect();
        for order in [columns, column_steps] {
            order.clear();
            order.extend(0..size as u32);
        }
        members
    }

    /// Returns the number of columns.
    fn take_in<C>(&mut self, columns: impl IntoIterator<Item = C>) -> usize
    where
        C: IntoIterator<Item = (usize, f64)>,
    {
        let matrix = &mut self.elimination.columns;
        matrix.clear();
        for column in columns {
            let kept = column.into_iter().filter(|(_, value)| value.abs() > DROPPED_BELOW);
            matrix.push(kept.map(|(i, value)| Entry { index: i as u32, value }));
        }
        matrix.count()
    }

    fn eliminate(&mut self, size: usize) {
        self.factor_work =
            work::UNCACHED * self.elimination.run(&mut self.factors, size, self.rule);
        self.sweep.resize(size);
        self.sweep.work += self.factor_work;
        self.sweep.excess = 0.0;
        (self.has_spike, self.leaving, self.is_inaccurate) = (false, None, false);
    }

    /// The entries of L and U, with the diagonal.
    pub fn entries(&self) -> usize {
        let Factors { lower_rows, upper_columns, pivots, .. } = &self.factors;
        lower_rows.entries.len() + upper_columns.entries.len() + pivots.len()
    }

    /// From now on, a column counts as dependent if elimination leaves none of its entries above
    /// `least`. The default is 1e-10.
    pub fn set_least_pivot(&mut self, least: f64) {
        self.rule.least_pivot = least.max(DROPPED_BELOW);
    }

    /// Makes later factorisations more stable and less sparse. False if they are at the limit.
    pub fn tighten(&mut self) -> bool {
        let tighter = THRESHOLDS.into_iter().find(|&threshold| threshold > self.rule.threshold);
        tighter.inspect(|&threshold| self.rule.threshold = threshold).is_some()
    }

    /// v ← B⁻¹v.
    pub fn ftran(&mut self, vector: &mut WorkVector) {
        let Self { factors, sweep, half, .. } = self;
        load(sweep, &factors.row_steps, vector);
        factors.solve_lower(sweep, DROPPED_BELOW, half);
        factors.solve_upper(sweep, DROPPED_BELOW, half, filling(vector));
    }

    /// v ← B⁻ᵀv.
    pub fn btran(&mut self, vector: &mut WorkVector) {
        let Self { factors, sweep, half, .. } = self;
        load(sweep, &factors.column_steps, vector);
        factors.solve_upper_transposed(sweep, DROPPED_BELOW, half);
        factors.solve_lower_transposed(sweep, DROPPED_BELOW, half, filling(vector));
    }

    /// v ← B⁻¹v, dropping nothing.
    pub fn ftran_dense(&mut self, vector: &mut [f64]) {
        let Self { factors, sweep, half, .. } = self;
        load_dense(sweep, &factors.row_steps, vector);
        factors.solve_lower(sweep, 0.0, half);
        factors.solve_upper(sweep, 0.0, half, |k, value| vector[k as usize] = value);
    }

    /// v ← B⁻ᵀv, dropping nothing.
    pub fn btran_dense(&mut self, vector: &mut [f64]) {
        let Self { factors, sweep, half, .. } = self;
        load_dense(sweep, &factors.column_steps, vector);
        factors.solve_upper_transposed(sweep, 0.0, half);
        factors.solve_lower_transposed(sweep, 0.0, half, |i, value| vector[i as usize] = value);
    }

    /// As [`Self::ftran`], for the column that the next [`Self::update`] brings in. Other solves
    /// may come between.
    pub fn ftran_entering(&mut self, column: &mut WorkVector) {
        self.ftran(column);
        std::mem::swap(&mut self.spike, &mut self.half);
        self.has_spike = true;
    }

    /// As [`Self::ftran_entering`], at about half the cost and without the result.
    pub fn mark_entering(&mut self, column: impl IntoIterator<Item = (usize, f64)>) {
        let Self { factors, sweep, spike, .. } = self;
        sweep.load(0, column.into_iter().map(|(i, value)| (factors.row_steps[i], value)));
        factors.solve_lower(sweep, DROPPED_BELOW, spike);
        self.has_spike = true;
    }

    /// Overwrites `row` with row `position` of B⁻¹, and keeps what an update there needs.
    pub fn btran_leaving(&mut self, position: usize, row: &mut WorkVector) {
        self.mark_leaving(position);
        row.clear();
        self.factors.solve_lower_transposed(
            &mut self.sweep,
            DROPPED_BELOW,
            &self.eta,
            filling(row),
        );
    }

    fn mark_leaving(&mut self, position: usize) {
        let Self { factors, sweep, eta, .. } = self;
        sweep.load(1, [(factors.column_steps[position], 1.0)].into_iter());
        factors.solve_upper_transposed(sweep, DROPPED_BELOW, eta);
        self.leaving = Some(position);
    }

    /// Replaces the column at `position` by the last entering one. [`Self::btran_leaving`] need
    /// not have come first. `pivot` is the entering column's entry of the tableau at `position`,
    /// against which the new diagonal entry is checked.
    ///
    /// After an error the factors are still those of the old matrix: factor it or the new one.
    /// It is also an error if no column was named since the last update or factorisation.
    pub fn update(&mut self, position: usize, pivot: f64) -> Result<(), UnstableUpdate> {
        if !self.has_spike {
            return Err(UnstableUpdate);
        }
        if self.leaving != Some(position) {
            self.mark_leaving(position);
        }
        let entry = Factors::tableau_entry(&self.spike, &self.eta);
        let error = ((entry - pivot) / pivot).abs();
        let diagonal = entry * self.factors.pivots[self.factors.column_steps[position] as usize];
        if !(error <= PIVOT_ERRORS.1 && diagonal.abs() > DROPPED_BELOW && diagonal.is_finite()) {
            return Err(UnstableUpdate);
        }
        self.is_inaccurate |= error > PIVOT_ERRORS.0;
        self.factors.replace(position, &self.spike, &self.eta, entry);
        self.sweep.resize(self.factors.pivots.len());
        self.sweep.work += work::UPDATED * (self.spike.len() + self.eta.len()) as f64;
        (self.has_spike, self.leaving) = (false, None);
        Ok(())
    }

    /// The number of updates since the last factorisation.
    pub fn updates(&self) -> usize {
        self.factors.pivots.len() - self.size()
    }

    /// Whether fresh factors would now be cheaper or safer than more updates. This is advice:
    /// updates go on working. `other_work` is what the caller itself spends on each
    /// refactorisation (new values, new duals), in the nanoseconds of [`crate::cost`].
    pub fn should_refactor(&self, other_work: f64) -> bool {
        // While solves slow down steadily, the mean cost of an update is least once they have lost
        // as much as a factorisation costs.
        self.is_inaccurate
            || self.sweep.excess > self.factor_work + other_work
            || self.updates() >= MAX_UPDATES.0 + self.size() / MAX_UPDATES.1
    }

    /// All work so far, counted and not timed, in the nanoseconds of [`crate::cost`].
    pub fn work(&self) -> f64 {
        self.sweep.work
    }
}
