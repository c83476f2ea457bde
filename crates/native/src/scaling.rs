//! Powers of two that bring a model into the range of entries that HiGHS keeps.
//!
//! With diagonal R and C and a number σ, HiGHS gets the matrix RAC, the costs σCc, and the bounds
//! of C⁻¹x and RAx. Its x̂ and ŷ give x = Cx̂ and y = Rŷ/σ. No product rounds.

use actipm_lp::{Bounds, CscMatrix, Model, Variable};

use crate::HighsError;

/// HiGHS drops an entry of this size or less, and its option for that goes no lower.
pub(crate) const DROPPED_UP_TO: f64 = 1e-12;

/// log₂ of the smallest scaled entry: 2⁻³⁸ is still kept if rounding the exponents halves it.
const MIN_ENTRY: f64 = -38.0;
/// log₂ of the largest scaled entry: a comfortable limit, and then one just under 10¹⁵.
const MAX_ENTRIES: [f64; 2] = [12.0, 48.0];
/// log₂ of the largest scaled side or cost, safely under the 10²⁰ that means infinity.
const MAX_SIDE_OR_COST: f64 = 64.0;
const MAX_SWEEPS: usize = 100;
/// Balancing ends when no exponent moves by more than this.
const SETTLED: f64 = 0.05;

/// R, C and σ.
pub(crate) struct Scaling {
    pub rows: Vec<f64>,
    pub columns: Vec<f64>,
    pub objective: f64,
}

impl Scaling {
    /// Brings the entries of `model`, and its typical side and cost, near 1.
    pub fn of(model: &Model) -> Result<Self, HighsError> {
        let a = model.matrix();
        let logs: Vec<_> = a.triplet_iter().map(|(i, j, &value)| (i, j, log(value))).collect();
        let balanced = Exponents::balancing(&logs, a.nrows(), a.ncols());
        let fitted = MAX_ENTRIES.iter().find_map(|&max| balanced.clone().fitted(&logs, max));
        let mut exponents = fitted.ok_or_else(|| out_of_range(model))?;
        let objective = exponents.centre(model);
        let powers = |exponents: Vec<f64>| exponents.into_iter().map(power_of_two).collect();
        let (rows, columns) = (powers(exponents.rows), powers(exponents.columns));
        Ok(Self { rows, columns, objective: power_of_two(objective) })
    }

    /// The scaling that undoes this one.
    pub fn inverse(&self) -> Self {
        let inverse = |factors: &[f64]| factors.iter().map(|factor| factor.recip()).collect();
        let objective = self.objective.recip();
        Self { rows: inverse(&self.rows), columns: inverse(&self.columns), objective }
    }

    /// The scaled model without its names, unless a number would overflow or underflow.
    pub fn apply(&self, model: &Model) -> Result<Model, HighsError> {
        let scaled = self.multiply(model);
        let restored = scaled.as_ref().and_then(|scaled| self.inverse().multiply(scaled));
        let is_exact = restored.is_some_and(|it| {
            (it.matrix(), it.costs(), it.offset())
                == (model.matrix(), model.costs(), model.offset())
                && (it.column_bounds(), it.row_bounds())
                    == (model.column_bounds(), model.row_bounds())
        });
        scaled.filter(|_| is_exact).ok_or_else(|| out_of_range(model))
    }

    fn multiply(&self, model: &Model) -> Option<Model> {
        let mut matrix = model.matrix().clone();
        for (i, j, value) in matrix.triplet_iter_mut() {
            *value *= self.rows[i] * self.columns[j];
        }
        let costs = model.costs().iter().zip(&self.columns).map(|(c, f)| c * f * self.objective);
        let columns = model.column_bounds().iter().zip(&self.columns).map(|(b, &f)| b.divided(f));
        let rows = model.row_bounds().iter().zip(&self.rows).map(|(b, &f)| b.scaled(f));
        let scaled = Model::new(matrix, costs.collect(), columns.collect(), rows.collect()).ok()?;
        scaled.with_sense(model.sense()).with_offset(model.offset() * self.objective).ok()
    }
}

fn log(value: f64) -> f64 {
    value.abs().log2()
}

fn power_of_two(exponent: f64) -> f64 {
    2.0_f64.powi(exponent as i32)
}

/// Blames the entry that is furthest from 1.
fn out_of_range(model: &Model) -> HighsError {
    let distance = |entry: &(usize, usize, &f64)| log(*entry.2).abs();
    match model.matrix().triplet_iter().max_by(|a, b| distance(a).total_cmp(&distance(b))) {
        Some((i, j, &value)) => HighsError::OutOfRange {
            row: model.describe(Variable::Row(i)),
            column: model.describe(Variable::Column(j)),
            value,
        },
        None => HighsError::Call("take numbers that are this far apart"),
    }
}

/// The row, the column and log₂ of the size of an entry.
type LogEntry = (usize, usize, f64);

/// log₂ of R and C.
#[derive(Clone)]
struct Exponents {
    rows: Vec<f64>,
    columns: Vec<f64>,
}

impl Exponents {
    /// Curtis and Reid's scaling, by Gauss-Seidel: the least squares of log |rᵢaᵢⱼcⱼ|.
    fn balancing(logs: &[LogEntry], m: usize, n: usize) -> Self {
        let (mut rows, mut columns) = (vec![0.0; m], vec![0.0; n]);
        for _ in 0..MAX_SWEEPS {
            cancel_means(&mut rows, logs.iter().map(|&(i, j, log)| (i, log + columns[j])));
            let by_column = logs.iter().map(|&(i, j, log)| (j, log + rows[i]));
            if cancel_means(&mut columns, by_column) < SETTLED {
                break;
            }
        }
        Self { rows, columns }
    }

    /// Raises rows and lowers columns until all entries are in range, and rounds. The limits are
    /// difference constraints on log R and −log C, and this is Bellman and Ford's method.
    fn fitted(mut self, logs: &[LogEntry], max_entry: f64) -> Option<Self> {
        for _ in 0..MAX_SWEEPS {
            let mut moved = 0.0_f64;
            for &(i, j, log) in logs {
                let scaled = log + self.rows[i] + self.columns[j];
                let (deficit, excess) = (MIN_ENTRY - scaled, scaled - max_entry);
                self.rows[i] += deficit.max(0.0);
                self.columns[j] -= excess.max(0.0);
                moved = moved.max(deficit).max(excess);
            }
            if moved < SETTLED {
                self.rows.iter_mut().chain(&mut self.columns).for_each(|it| *it = it.round());
                return Some(self);
            }
        }
        None
    }

    /// Multiplying R by t and dividing C by t, on a block that shares no entry with the rest,
    /// changes only its sides and costs. This picks each t for the block's sides, then σ for the
    /// costs, and then t for the costs of each block that has no sides. Returns log₂ σ.
    fn centre(&mut self, model: &Model) -> f64 {
        let blocks = blocks(model.matrix());
        let (row_blocks, column_blocks) = blocks.split_at(model.row_count());
        let mut sides = vec![Vec::new(); blocks.len()];
        let logs = |bounds: Bounds| {
            [bounds.lower, bounds.upper].map(log).into_iter().filter(|log| log.is_finite())
        };
        for (i, &bounds) in model.row_bounds().iter().enumerate() {
            sides[row_blocks[i]].extend(logs(bounds).map(|log| log + self.rows[i]));
        }
        let mut costs = vec![Vec::new(); blocks.len()];
        for (j, (&bounds, &cost)) in model.column_bounds().iter().zip(model.costs()).enumerate() {
            sides[column_blocks[j]].extend(logs(bounds).map(|log| log - self.columns[j]));
            costs[column_blocks[j]].extend((cost != 0.0).then(|| log(cost) + self.columns[j]));
        }
        let shifts: Vec<_> = sides.into_iter().map(centring).collect();
        let settled = costs.iter().zip(&shifts).filter_map(|(costs, &shift)| Some((costs, shift?)));
        let settled = settled.flat_map(|(costs, shift)| costs.iter().map(move |log| log - shift));
        let objective = centring(settled.collect()).unwrap_or(0.0);
        let shift = |(shift, costs): (Option<f64>, _)| {
            shift.or_else(|| Some(objective - centring(costs)?)).unwrap_or(0.0)
        };
        let shifts: Vec<_> = shifts.into_iter().zip(costs).map(shift).collect();
        self.rows.iter_mut().zip(row_blocks).for_each(|(it, &block)| *it += shifts[block]);
        self.columns.iter_mut().zip(column_blocks).for_each(|(it, &block)| *it -= shifts[block]);
        objective
    }
}

/// Sets each exponent to minus the mean of its `logs`, and returns the largest change.
fn cancel_means(exponents: &mut [f64], logs: impl Iterator<Item = (usize, f64)>) -> f64 {
    let mut totals = vec![(0.0, 0.0); exponents.len()];
    logs.for_each(|(k, log)| totals[k] = (totals[k].0 + log, totals[k].1 + 1.0));
    let changes = exponents.iter_mut().zip(totals).map(|(exponent, (sum, count))| {
        let new = -sum / f64::max(count, 1.0);
        std::mem::replace(exponent, new) - new
    });
    actipm_lp::sparse::largest_magnitude(changes)
}

/// The whole number to add to `logs` to make their median 0, as far as their largest allows.
fn centring(mut logs: Vec<f64>) -> Option<f64> {
    logs.sort_by(f64::total_cmp);
    let (largest, median) = (logs.last()?, logs[(logs.len() - 1) / 2]);
    Some((-median).min(MAX_SIDE_OR_COST - largest).round())
}

/// A label for each row and then each column, which is the same where entries connect them.
fn blocks(a: &CscMatrix<f64>) -> Vec<usize> {
    fn root(parents: &mut [usize], mut node: usize) -> usize {
        while parents[node] != node {
            parents[node] = parents[parents[node]];
            node = parents[node];
        }
        node
    }
    let mut parents: Vec<_> = (0..a.nrows() + a.ncols()).collect();
    for (i, j, _) in a.triplet_iter() {
        let (row, column) = (root(&mut parents, i), root(&mut parents, a.nrows() + j));
        parents[column] = row;
    }
    (0..parents.len()).map(|node| root(&mut parents, node)).collect()
}
