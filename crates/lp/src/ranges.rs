//! Warnings about numbers of extreme size, which are often a slip of units or a big M.

use std::fmt;

use crate::sparse::entries;
use crate::{Model, Variable};

/// A sum is checked to 10⁻⁹ of its terms, so from this ratio on an entry can go unnoticed.
const WIDE_ENTRIES: f64 = 1e9;
/// Entries this large, or as small as its inverse, are ones that other solvers refuse or drop.
const EXTREME_ENTRY: f64 = 1e9;
/// Higher, because penalties make ratios of 10⁹ common in energy models.
const WIDE_COSTS: f64 = 1e10;
const LARGE_BOUND: f64 = 1e10;

/// What is extreme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extreme {
    /// A row's entries differ by a factor of 10⁹ or more.
    WideRow,
    /// A column's entries do.
    WideColumn,
    /// A row that is not wide has an entry of 10⁹ or more.
    LargeRow,
    /// A row that is not wide has an entry of 10⁻⁹ or less.
    SmallRow,
    /// A column's cost is 10¹⁰ or more times the smallest that is not zero.
    WideCosts,
    /// A column or row has a finite bound of 10¹⁰ or more.
    LargeBound,
}

/// The worst case of one kind of extreme. Its `Display` is the message.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RangeWarning {
    /// The kind.
    pub extreme: Extreme,
    /// The row or column where it is worst.
    pub variable: Variable,
    /// The smallest magnitude concerned.
    pub smallest: f64,
    /// The largest magnitude concerned.
    pub largest: f64,
    /// How many rows or columns have this kind, that one included.
    pub count: usize,
    described: String,
}

/// The least and greatest of some magnitudes.
#[derive(Clone, Copy)]
struct Span {
    smallest: f64,
    largest: f64,
}

impl Span {
    const EMPTY: Self = Self { smallest: f64::INFINITY, largest: 0.0 };

    /// Passes over zero and infinity.
    fn with(self, value: f64) -> Self {
        let size = value.abs();
        if size == 0.0 || size.is_infinite() {
            return self;
        }
        Self { smallest: self.smallest.min(size), largest: self.largest.max(size) }
    }

    fn ratio(self) -> f64 {
        self.largest / self.smallest
    }
}

/// At most one warning for each kind of [`Extreme`]; none for most models.
pub fn range_warnings(model: &Model) -> Vec<RangeWarning> {
    let mut worst: Vec<(f64, RangeWarning)> = Vec::new();
    let mut note = |extreme, variable, span: Span| {
        let (size, threshold) = match extreme {
            Extreme::WideRow | Extreme::WideColumn => (span.ratio(), WIDE_ENTRIES),
            Extreme::LargeRow => (span.largest, EXTREME_ENTRY),
            Extreme::SmallRow => (span.smallest.recip(), EXTREME_ENTRY),
            Extreme::WideCosts => (span.ratio(), WIDE_COSTS),
            Extreme::LargeBound => (span.largest, LARGE_BOUND),
        };
        // 1 / 10⁻⁹ rounds to just under 10⁹.
        if size.next_up() < threshold {
            return false;
        }
        let (Span { smallest, largest }, described) = (span, String::new());
        let found = RangeWarning { extreme, variable, smallest, largest, count: 1, described };
        match worst.iter_mut().find(|(_, known)| known.extreme == extreme) {
            None => worst.push((size, found)),
            Some(known) if size > known.0 => {
                *known = (size, RangeWarning { count: known.1.count + 1, ..found });
            }
            Some((_, known)) => known.count += 1,
        }
        true
    };

    let least_cost = model.costs().iter().copied().fold(Span::EMPTY, Span::with).smallest;
    let mut rows = vec![Span::EMPTY; model.row_count()];
    for (j, &cost) in model.costs().iter().enumerate() {
        let mut column = Span::EMPTY;
        for (i, entry) in entries(model.matrix(), j) {
            (rows[i], column) = (rows[i].with(entry), column.with(entry));
        }
        note(Extreme::WideColumn, Variable::Column(j), column);
        note(Extreme::WideCosts, Variable::Column(j), Span::EMPTY.with(least_cost).with(cost));
    }
    for (i, &row) in rows.iter().enumerate() {
        if !note(Extreme::WideRow, Variable::Row(i), row) {
            note(Extreme::LargeRow, Variable::Row(i), row);
            note(Extreme::SmallRow, Variable::Row(i), row);
        }
    }
    let columns = (0..).map(Variable::Column).zip(model.column_bounds());
    for (variable, bounds) in columns.chain((0..).map(Variable::Row).zip(model.row_bounds())) {
        note(Extreme::LargeBound, variable, Span::EMPTY.with(bounds.lower).with(bounds.upper));
    }

    worst.sort_by_key(|(_, warning)| warning.extreme as u8);
    let named =
        |(_, it): (_, RangeWarning)| RangeWarning { described: model.describe(it.variable), ..it };
    worst.into_iter().map(named).collect()
}

impl fmt::Display for RangeWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { described, smallest, largest, count, .. } = self;
        write!(f, "{described} has ")?;
        match self.extreme {
            Extreme::WideRow | Extreme::WideColumn => {
                write!(f, "entries of very different sizes, from {smallest:.1e} to {largest:.1e}")
            }
            Extreme::LargeRow => write!(f, "very large entries, up to {largest:.1e}"),
            Extreme::SmallRow => write!(f, "very small entries, down to {smallest:.1e}"),
            Extreme::WideCosts => {
                write!(f, "a cost of size {largest:.1e}, where the smallest is {smallest:.1e}")
            }
            Extreme::LargeBound => write!(f, "a very large bound, of size {largest:.1e}"),
        }?;
        if *count > 1 { write!(f, " (the worst of {count})") } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sparse::ColumnBuilder;
    use crate::{Bounds, Names};

    fn messages(rows: [[f64; 2]; 2], costs: [f64; 2], upper: f64) -> Vec<String> {
        let mut matrix = ColumnBuilder::with_capacity(4);
        (0..2).for_each(|j| matrix.push(rows.map(|row| row[j]).into_iter().enumerate()));
        let bounds = vec![Bounds::NONNEGATIVE, Bounds::new(-1.0, upper)];
        let model = Model::new(matrix.finish(2), costs.into(), bounds, vec![Bounds::FREE; 2]);
        let names = Names::new(vec!["x".into(), "y".into()], vec!["a".into(), "b".into()]);
        let model = model.unwrap().with_names(names).unwrap();
        range_warnings(&model).iter().map(RangeWarning::to_string).collect()
    }

    #[test]
    fn ordinary_numbers_zeros_and_infinities_get_no_warning() {
        assert!(messages([[1e-4, 1e4], [0.0, -3.0]], [1e8, 0.0], 1e30).is_empty());
        assert!(messages([[0.0; 2]; 2], [0.0; 2], 1e9).is_empty());
    }

    #[test]
    fn each_extreme_is_named_with_its_sizes() {
        assert_eq!(
            messages([[1.0, -1e9], [2.0, 5e12]], [1.0, 1.0], 1.0),
            ["row b has entries of very different sizes, from 2.0e0 to 5.0e12 (the worst of 2)"]
        );
        assert_eq!(
            messages([[1e15, 0.0], [-1e-9, 2e-9]], [-1e12, 3.0], 1e18),
            [
                "column x has entries of very different sizes, from 1.0e-9 to 1.0e15",
                "row a has very large entries, up to 1.0e15",
                "row b has very small entries, down to 1.0e-9",
                "column x has a cost of size 1.0e12, where the smallest is 3.0e0",
                "column y has a very large bound, of size 1.0e18",
            ]
        );
    }
}
