//! An earlier answer as the start for another model, matched to it by name.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::{Basis, BasisStatus, Bounds, Model, Names, Point, Solution, Variable};

/// What is known from an earlier solve. Its entries are in the order of its `names`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Start {
    /// The earlier model's names. Where it had none, entries are matched by position.
    pub names: Names,
    /// The optimal basis.
    pub basis: Option<Basis>,
    /// The optimum.
    pub point: Option<Point>,
    /// An iterate from the way there. It is well inside the bounds, and starts an IPM better.
    pub iterate: Option<Point>,
    /// Whether `point` and `basis` are where a solve was stopped, and no optimum. A solve then goes on from
    /// there, and does not first move the point away from the bounds.
    pub is_unfinished: bool,
}

/// How a model differs from the one that a [`Start`] is from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Differences {
    /// The columns and rows that both have.
    pub shared: usize,
    /// Those that only the new model has.
    pub new: Vec<Variable>,
    /// The names of the columns that only the start has.
    pub gone_columns: Vec<String>,
    /// The names of the rows that only the start has.
    pub gone_rows: Vec<String>,
}

impl Differences {
    /// Whether less than half of the new model is known to the start, which is then not used.
    pub fn is_unrelated(&self) -> bool {
        self.shared < self.new.len()
    }
}

/// For each new column or row, the old one of its name; and the old names that are left over. The
/// k-th of a repeated name is matched to the k-th.
fn places<'a>(
    old: impl DoubleEndedIterator<Item = Cow<'a, str>> + ExactSizeIterator + Clone,
    new: impl Iterator<Item = Cow<'a, str>> + Clone,
) -> (Vec<Option<usize>>, Vec<String>) {
    if old.clone().eq(new.clone()) {
        return ((0..old.len()).map(Some).collect(), Vec::new());
    }
    let mut unused: HashMap<_, Vec<_>> = HashMap::with_capacity(old.len());
    old.clone().enumerate().rev().for_each(|(k, name)| unused.entry(name).or_default().push(k));
    let places: Vec<_> = new.map(|name| unused.get_mut(&name)?.pop()).collect();
    let mut is_used = vec![false; old.len()];
    places.iter().flatten().for_each(|&k| is_used[k] = true);
    (places, old.zip(is_used).filter(|it| !it.1).map(|it| it.0.into_owned()).collect())
}

/// The `old` entry for each place, or else what `blank` gives for its index.
fn moved<T: Copy>(old: &[T], places: &[Option<usize>], blank: impl Fn(usize) -> T) -> Vec<T> {
    let entry = |(k, place): (usize, &Option<usize>)| {
        place.and_then(|place| old.get(place).copied()).unwrap_or_else(|| blank(k))
    };
    places.iter().enumerate().map(entry).collect()
}

impl Start {
    /// A start from whatever is known.
    pub fn new(names: Names, basis: Option<Basis>, point: Option<Point>) -> Self {
        Self { names, basis, point, iterate: None, is_unfinished: false }
    }

    /// The start with this iterate.
    #[must_use]
    pub fn with_iterate(self, iterate: Option<Point>) -> Self {
        Self { iterate, ..self }
    }

    /// The start, marked as where a solve was stopped.
    #[must_use]
    pub fn unfinished(self) -> Self {
        Self { is_unfinished: true, ..self }
    }

    /// The start that a `solution` of `model` makes.
    pub fn of_solution(model: &Model, solution: &Solution) -> Self {
        let point = Point::new(solution.values.clone(), solution.duals.clone());
        Self::new(model.names().clone(), Some(solution.basis.clone()), Some(point))
    }

    /// The columns and rows that it knows of.
    fn shape(&self) -> (usize, usize) {
        let of_basis = self.basis.as_ref().map(|it| (it.columns.len(), it.rows.len()));
        let of_point = self
            .point
            .iter()
            .chain(&self.iterate)
            .next()
            .map(|it| (it.values.len(), it.duals.len()));
        of_basis.or(of_point).unwrap_or_default()
    }

    /// The start in the order of `model`, without names. A new column rests at the bound nearest
    /// to zero, and a new row is basic.
    pub fn matched(&self, model: &Model) -> (Self, Differences) {
        let (n, m) = self.shape();
        let (columns, gone_columns) = places(
            (0..n).map(|j| self.names.column(j)),
            (0..model.column_count()).map(|j| model.column_name(j)),
        );
        let (rows, gone_rows) = places(
            (0..m).map(|i| self.names.row(i)),
            (0..model.row_count()).map(|i| model.row_name(i)),
        );
        let known = model.variables().zip(columns.iter().chain(&rows));
        let new: Vec<_> = known.filter(|it| it.1.is_none()).map(|it| it.0).collect();
        let bounds = model.column_bounds();
        let basis = self.basis.as_ref().map(|old| {
            let mut basis = Basis::new(
                moved(&old.columns, &columns, |_| BasisStatus::Free),
                moved(&old.rows, &rows, |_| BasisStatus::Basic),
            );
            for variable in model.variables() {
                basis[variable] = basis[variable].within(model.bounds(variable));
            }
            basis
        });
        let [point, iterate] = [&self.point, &self.iterate].map(|old| {
            let values = moved(&old.as_ref()?.values, &columns, |j| bounds[j].clamp(0.0));
            Some(Point::new(values, moved(&old.as_ref()?.duals, &rows, |_| 0.0)))
        });
        let shared = columns.len() + rows.len() - new.len();
        (
            Self {
                names: Names::default(),
                basis,
                point,
                iterate,
                is_unfinished: self.is_unfinished,
            },
            Differences { shared, new, gone_columns, gone_rows },
        )
    }
}

impl BasisStatus {
    /// This status, unless it asks for a bound that `bounds` lack.
    fn within(self, bounds: Bounds) -> Self {
        match self.value(bounds) {
            Some(value) if value.is_infinite() || self == Self::Free => Self::nearest(bounds, 0.0),
            _ => self,
        }
    }
}
