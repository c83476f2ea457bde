//! Which rows, or which columns, are in the working set, and the smaller model that they make.

use actipm_lp::sparse::{ColumnBuilder, entries};
use actipm_lp::{Basis, BasisStatus, Bounds, Model, Point, Variable};

use crate::parameters::working_set::{LEAST_NONZEROS, TALL, WIDE};

/// What a model has far more of than an optimum needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Rows,
    Columns,
}

impl Axis {
    /// How many rows, or columns, `model` has.
    pub fn count(self, model: &Model) -> usize {
        if self == Self::Rows { model.row_count() } else { model.column_count() }
    }

    pub fn other(self) -> Self {
        if self == Self::Rows { Self::Columns } else { Self::Rows }
    }

    pub fn variable(self, k: usize) -> Variable {
        if self == Self::Rows { Variable::Row(k) } else { Variable::Column(k) }
    }

    /// Whether row or column `k` may be left out: an inequality, or a column that can rest at zero and has no
    /// entry in Q.
    pub fn is_optional(self, model: &Model, k: usize) -> bool {
        let Bounds { lower, upper } = model.bounds(self.variable(k));
        match self {
            Self::Rows => lower < upper,
            Self::Columns => {
                (lower == 0.0 || upper == 0.0)
                    && lower <= upper
                    && model.hessian().is_none_or(|q| q.col(k).nnz() == 0)
            }
        }
    }

    /// The axis on which more can be left out of `model`, and whether that is enough for a working set to pay.
    pub fn of(model: &Model) -> (Self, bool) {
        let (m, n) = (model.row_count(), model.column_count());
        let (axis, ratio) = if m as f64 / TALL >= n as f64 / WIDE {
            (Self::Rows, TALL)
        } else {
            (Self::Columns, WIDE)
        };
        let least = ratio * axis.other().count(model) as f64;
        let optional = || (0..axis.count(model)).filter(|&k| axis.is_optional(model, k)).count();
        let is_large = model.matrix().nnz() >= LEAST_NONZEROS && axis.count(model) as f64 >= least;
        (axis, is_large && optional() as f64 >= least)
    }
}

pub struct Members {
    pub axis: Axis,
    /// In their order in the smaller model.
    pub list: Vec<usize>,
    is_member: Vec<bool>,
    /// One that has been dropped is never dropped again, so the rounds cannot cycle.
    was_dropped: Vec<bool>,
}

impl Members {
    /// Those that `model` cannot do without, and the `wanted` ones.
    pub fn new(axis: Axis, model: &Model, wanted: impl Fn(usize) -> bool) -> Self {
        let is_member: Vec<_> =
            (0..axis.count(model)).map(|k| !axis.is_optional(model, k) || wanted(k)).collect();
        let list = (0..is_member.len()).filter(|&k| is_member[k]).collect();
        Self { axis, list, was_dropped: vec![false; is_member.len()], is_member }
    }

    /// Readies them for a changed `model` of the same shape.
    pub fn renew(&mut self, model: &Model) {
        let needed = (0..self.is_member.len())
            .filter(|&k| !self.is_member[k] && !self.axis.is_optional(model, k));
        self.add(needed.collect());
        self.was_dropped.fill(false);
    }

    #[inline]
    pub fn contains(&self, k: usize) -> bool {
        self.is_member[k]
    }

    /// Appends those of `new` that are no members yet.
    pub fn add(&mut self, mut new: Vec<usize>) {
        new.sort_unstable();
        new.retain(|&k| !std::mem::replace(&mut self.is_member[k], true));
        self.list.extend(new);
    }

    /// Whether the member at this `place` may be dropped.
    pub fn may_drop(&self, model: &Model, place: usize) -> bool {
        !self.was_dropped[self.list[place]] && self.axis.is_optional(model, self.list[place])
    }

    /// Drops each member whose entry in `is_kept` is false.
    pub fn retain(&mut self, is_kept: &[bool]) {
        for (&k, &is_kept) in self.list.iter().zip(is_kept) {
            (self.is_member[k], self.was_dropped[k]) = (is_kept, self.was_dropped[k] || !is_kept);
        }
        self.list.retain(|&k| self.is_member[k]);
    }

    /// The members' entries of `all`.
    pub fn gathered<T: Copy>(&self, all: &[T]) -> Vec<T> {
        self.list.iter().map(|&k| all[k]).collect()
    }

    /// A vector along this `axis` of the smaller model as one of the whole, with zeros on what is left out.
    pub fn spread(&self, axis: Axis, vector: Vec<f64>) -> Vec<f64> {
        if axis != self.axis {
            return vector;
        }
        let mut all = vec![0.0; self.is_member.len()];
        self.list.iter().zip(vector).for_each(|(&k, entry)| all[k] = entry);
        all
    }

    pub fn spread_point(&self, point: Point) -> Point {
        Point::new(self.spread(Axis::Columns, point.values), self.spread(Axis::Rows, point.duals))
    }

    /// A basis of the smaller model as one of the whole `model`. A row that is left out is basic.
    pub fn spread_basis(&self, model: &Model, basis: Basis) -> Basis {
        let mut whole = basis;
        let (own, mut all) = match self.axis {
            Axis::Rows => (&mut whole.rows, vec![BasisStatus::Basic; model.row_count()]),
            Axis::Columns => (
                &mut whole.columns,
                model.column_bounds().iter().map(|&it| BasisStatus::nearest(it, 0.0)).collect(),
            ),
        };
        self.list.iter().zip(&*own).for_each(|(&k, &status)| all[k] = status);
        *own = all;
        whole
    }

    /// `model` with only these rows, or these columns, and with no names.
    pub fn restricted(&self, model: &Model) -> Option<Model> {
        let (a, mut matrix) = (model.matrix(), ColumnBuilder::with_capacity(0));
        let mut places: Vec<_> = self.list.iter().copied().zip(0..).collect();
        places.sort_unstable();
        let place = |k: usize| places[places.partition_point(|it| it.0 < k)].1;
        // Appends the members' entries of column j.
        let push = |matrix: &mut ColumnBuilder, all, j| {
            let kept = entries(all, j).filter(|it| self.is_member[it.0]);
            let mut column: Vec<(usize, f64)> = kept.map(|(k, entry)| (place(k), entry)).collect();
            column.sort_unstable_by_key(|it| it.0);
            matrix.push(column);
        };
        let (costs, columns, rows) = (model.costs(), model.column_bounds(), model.row_bounds());
        let small = match self.axis {
            Axis::Rows => {
                (0..a.ncols()).for_each(|j| push(&mut matrix, a, j));
                Model::new(
                    matrix.finish(places.len()),
                    costs.to_vec(),
                    columns.to_vec(),
                    self.gathered(rows),
                )
                .ok()?
                .with_hessian_of(model)
            }
            Axis::Columns => {
                self.list.iter().for_each(|&j| matrix.push(entries(a, j)));
                let linear = Model::new(
                    matrix.finish(a.nrows()),
                    self.gathered(costs),
                    self.gathered(columns),
                    rows.to_vec(),
                )
                .ok()?;
                let Some(q) = model.hessian() else {
                    return linear.with_sense(model.sense()).with_offset(model.offset()).ok();
                };
                let mut hessian = ColumnBuilder::with_capacity(q.nnz());
                self.list.iter().for_each(|&j| push(&mut hessian, q, j));
                linear.with_symmetric_hessian(hessian.finish(places.len())).ok()?
            }
        };
        small.with_sense(model.sense()).with_offset(model.offset()).ok()
    }
}
