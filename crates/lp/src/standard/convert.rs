//! The four steps that bring a model to the paper's standard form, in the order of LIPSOL's
//! preprocessing, which the paper used. Any other order changes the iterates.

use nalgebra::DVector;

use super::{Origin, StandardForm, Standardized};
use crate::sparse::{ColumnBuilder, entries};
use crate::{Basis, BasisStatus, Bounds, Certificate, Model, Side, Variable};

/// Relative slack in the feasibility of what the conversion removes.
const SLACK: f64 = 1e-9;

/// The conversion met plain evidence that the model has no optimum, or none that the form can hold.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoOptimum {
    /// The named column or row cannot be within its bounds.
    #[error("the model is infeasible: {0} cannot be within its bounds")]
    Infeasible(String),
    /// The named column is in no row and improves the objective without limit.
    #[error("the model is unbounded or infeasible: {0} improves the objective without limit")]
    UnboundedColumn(String),
    /// The model is a quadratic program, which the form cannot hold.
    #[error(
        "the paper's method and its standard form are for linear programs, but the objective is quadratic"
    )]
    Quadratic,
}

/// A column on its way: the model's variable is `base + direction · x`.
struct Column {
    origin: Origin,
    entries: Vec<(usize, f64)>,
    cost: f64,
    bounds: Bounds,
    base: f64,
    direction: f64,
}

impl Column {
    fn variable(&self) -> Variable {
        match self.origin {
            Origin::Bound(variable, _) => variable,
            Origin::FreePart(j) => Variable::Column(j),
        }
    }
}

struct Conversion<'a> {
    model: &'a Model,
    columns: Vec<Column>,
    /// `None` once a row is dropped.
    rhs: Vec<Option<f64>>,
    /// The absolute total of what went into each right-hand side.
    rhs_terms: Vec<f64>,
    template: Basis,
    settled: Vec<(Variable, f64)>,
    offset: f64,
}

impl Standardized {
    /// Converts `model`. Dependent rows stay; see [`Self::drop_rows`].
    pub fn new(model: &Model) -> Result<Self, NoOptimum> {
        if model.is_quadratic() {
            return Err(NoOptimum::Quadratic);
        }
        let mut conversion = Conversion::with_slacks(model);
        if let Some(Certificate::CrossedBounds(variable)) = Certificate::crossed_bounds(model) {
            return Err(conversion.infeasible(variable));
        }
        conversion.substitute(|_, column| {
            column.bounds.is_fixed().then_some((column.bounds.lower, BasisStatus::AtLower))
        });
        conversion.drop_empty_rows()?;
        conversion.drop_empty_columns()?;
        conversion.solve_singleton_rows()?;
        conversion.drop_empty_rows()?;
        Ok(conversion.finish())
    }
}

impl<'a> Conversion<'a> {
    fn with_slacks(model: &'a Model) -> Self {
        let sign = model.sense().sign();
        let row_bounds = model.row_bounds();
        let mut template = Basis::new(
            vec![BasisStatus::Basic; model.column_count()],
            vec![BasisStatus::Basic; model.row_count()],
        );
        let mut columns = Vec::new();
        for (j, &bounds) in model.column_bounds().iter().enumerate() {
            let mut push = |origin, direction: f64, bounds| {
                let bounded = entries(model.matrix(), j).filter(|&(i, _)| !row_bounds[i].is_free());
                let entries = bounded.map(|(i, a)| (i, direction * a)).collect();
                let cost = direction * sign * model.costs()[j];
                columns.push(Column { origin, entries, cost, bounds, base: 0.0, direction });
            };
            if bounds.is_free() {
                template.columns[j] = BasisStatus::Free;
                push(Origin::FreePart(j), 1.0, Bounds::NONNEGATIVE);
                push(Origin::FreePart(j), -1.0, Bounds::NONNEGATIVE);
            } else if bounds.lower.is_finite() {
                push(Origin::Bound(Variable::Column(j), Side::Lower), 1.0, bounds);
            } else {
                push(Origin::Bound(Variable::Column(j), Side::Upper), -1.0, bounds.scaled(-1.0));
            }
        }
        let mut rhs = vec![None; model.row_count()];
        for (i, bounds) in row_bounds.iter().enumerate().filter(|(_, b)| !b.is_free()) {
            let (side, base, direction) = match bounds.lower.is_finite() {
                true => (Side::Lower, bounds.lower, 1.0),
                false => (Side::Upper, bounds.upper, -1.0),
            };
            rhs[i] = Some(base);
            if bounds.is_fixed() {
                template.rows[i] = BasisStatus::AtLower;
                continue;
            }
            columns.push(Column {
                origin: Origin::Bound(Variable::Row(i), side),
                entries: vec![(i, -direction)],
                cost: 0.0,
                bounds: Bounds::new(0.0, bounds.upper - bounds.lower),
                base,
                direction,
            });
        }
        let rhs_terms = rhs.iter().map(|b| b.unwrap_or(0.0).abs()).collect();
        let offset = sign * model.offset();
        Self { model, columns, rhs, rhs_terms, template, settled: Vec::new(), offset }
    }

    fn infeasible(&self, variable: Variable) -> NoOptimum {
        NoOptimum::Infeasible(self.model.describe(variable))
    }

    /// Moves `value` times the column to the right-hand side and the constant.
    fn shift(&mut self, column: &Column, value: f64) {
        self.offset += column.cost * value;
        for &(i, a) in &column.entries {
            self.rhs[i] = self.rhs[i].map(|b| b - a * value);
            self.rhs_terms[i] += (a * value).abs();
        }
    }

    /// Removes each column to which `choose` gives a value and a status.
    fn substitute(&mut self, choose: impl Fn(usize, &Column) -> Option<(f64, BasisStatus)>) {
        for (k, column) in std::mem::take(&mut self.columns).into_iter().enumerate() {
            let Some((value, status)) = choose(k, &column) else {
                self.columns.push(column);
                continue;
            };
            self.shift(&column, value);
            let settled = (column.variable(), column.base + column.direction * value);
            // The two parts of a free column leave together, and are listed once.
            if self.settled.last() != Some(&settled) {
                self.template[settled.0] = status;
                self.settled.push(settled);
            }
        }
    }

    fn row_lengths(&self) -> Vec<usize> {
        let mut lengths = vec![0; self.rhs.len()];
        self.columns.iter().flat_map(|c| &c.entries).for_each(|&(i, _)| lengths[i] += 1);
        lengths
    }

    fn drop_empty_rows(&mut self) -> Result<(), NoOptimum> {
        for (i, length) in self.row_lengths().into_iter().enumerate() {
            if let Some(b) = self.rhs[i].take_if(|_| length == 0) {
                if b.abs() > SLACK * (1.0 + self.rhs_terms[i]) {
                    return Err(self.infeasible(Variable::Row(i)));
                }
                self.template.rows[i] = BasisStatus::Basic;
            }
        }
        Ok(())
    }

    fn drop_empty_columns(&mut self) -> Result<(), NoOptimum> {
        let endless = |c: &&Column| c.cost < 0.0 && c.bounds.upper == f64::INFINITY;
        if let Some(column) = self.columns.iter().filter(|c| c.entries.is_empty()).find(endless) {
            return Err(NoOptimum::UnboundedColumn(self.model.describe(column.variable())));
        }
        self.substitute(|_, column| {
            column.entries.is_empty().then(|| match column.origin {
                Origin::FreePart(_) => (0.0, BasisStatus::Free),
                Origin::Bound(..) if column.cost < 0.0 => {
                    (column.bounds.upper, BasisStatus::AtUpper)
                }
                Origin::Bound(_, side) => (column.bounds.lower, side.status()),
            })
        });
        Ok(())
    }

    /// One pass, and only if singleton rows number at least max(1, 1% of the rows).
    fn solve_singleton_rows(&mut self) -> Result<(), NoOptimum> {
        let lengths = self.row_lengths();
        let singletons = lengths.iter().filter(|&&length| length == 1).count();
        if (singletons as f64) < (0.01 * self.rhs.iter().flatten().count() as f64).max(1.0) {
            return Ok(());
        }
        let mut values = vec![None; self.columns.len()];
        for (column, solved) in self.columns.iter().zip(&mut values) {
            // A second singleton row of the same column ends empty, and is checked as such.
            let Some(&(i, a)) = column.entries.iter().find(|&&(i, _)| lengths[i] == 1) else {
                continue;
            };
            let value = self.rhs[i].take().unwrap_or(0.0) / a;
            if column.bounds.violation(value) > SLACK * (1.0 + self.rhs_terms[i] / a.abs()) {
                return Err(self.infeasible(Variable::Row(i)));
            }
            *solved = Some((value, BasisStatus::Basic));
        }
        self.substitute(|k, _| values[k]);
        Ok(())
    }

    /// Shifts lower bounds to zero, and gives each upper bound a row and a slack.
    fn finish(mut self) -> Standardized {
        let columns = std::mem::take(&mut self.columns);
        columns.iter().for_each(|column| self.shift(column, column.bounds.lower));
        let model_rows: Vec<_> = (0..self.rhs.len()).filter(|&i| self.rhs[i].is_some()).collect();
        let mut new_row = vec![0; self.rhs.len()];
        model_rows.iter().enumerate().for_each(|(new, &i)| new_row[i] = new);
        let mut rhs: Vec<_> = self.rhs.iter().flatten().copied().collect();
        let mut origins: Vec<_> = columns.iter().map(|column| column.origin).collect();
        let mut matrix = ColumnBuilder::with_capacity(self.model.matrix().nnz());
        for column in &columns {
            let bound_row = column.bounds.upper.is_finite().then(|| {
                origins.push(Origin::Bound(column.variable(), Side::Upper));
                rhs.push(column.bounds.upper - column.bounds.lower);
                (rhs.len() - 1, 1.0)
            });
            matrix.push(column.entries.iter().map(|&(i, a)| (new_row[i], a)).chain(bound_row));
        }
        (model_rows.len()..rhs.len()).for_each(|row| matrix.push([(row, 1.0)]));
        let mut costs: Vec<_> = columns.iter().map(|column| column.cost).collect();
        costs.resize(origins.len(), 0.0);
        let form = StandardForm {
            matrix: matrix.finish(rhs.len()),
            rhs: DVector::from_vec(rhs),
            costs: DVector::from_vec(costs),
        };
        let Self { template, settled, offset, .. } = self;
        Standardized { form, origins, model_rows, template, settled, offset }
    }
}
