//! A simplex basis in a model's own terms.

use std::ops::{Index, IndexMut};

use crate::{Bounds, Variable};

/// Where a column, or a row's activity, stands in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BasisStatus {
    /// In the basis.
    Basic,
    /// Nonbasic at its lower bound.
    AtLower,
    /// Nonbasic at its upper bound.
    AtUpper,
    /// Nonbasic at zero, having no bound.
    Free,
}

impl BasisStatus {
    /// The nonbasic status at the finite bound nearest to `value`.
    pub fn nearest(bounds: Bounds, value: f64) -> Self {
        if bounds.is_free() {
            Self::Free
        } else if value - bounds.lower <= bounds.upper - value {
            Self::AtLower
        } else {
            Self::AtUpper
        }
    }

    /// The value a nonbasic variable takes; `None` for a basic one.
    #[inline]
    pub fn value(self, bounds: Bounds) -> Option<f64> {
        match self {
            Self::Basic => None,
            Self::AtLower => Some(bounds.lower),
            Self::AtUpper => Some(bounds.upper),
            Self::Free => Some(0.0),
        }
    }
}

/// One of a variable's two bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The lower bound.
    Lower,
    /// The upper bound.
    Upper,
}

impl Side {
    /// The bound at which a variable of this status is held, if any.
    #[inline]
    pub fn of(status: BasisStatus) -> Option<Self> {
        match status {
            BasisStatus::AtLower => Some(Self::Lower),
            BasisStatus::AtUpper => Some(Self::Upper),
            BasisStatus::Basic | BasisStatus::Free => None,
        }
    }

    /// The status of a variable held at this bound.
    #[inline]
    pub fn status(self) -> BasisStatus {
        match self {
            Self::Lower => BasisStatus::AtLower,
            Self::Upper => BasisStatus::AtUpper,
        }
    }

    /// The sign of a step from this bound into the interval.
    #[doc(hidden)]
    #[inline]
    pub fn inwards(self) -> f64 {
        if self == Self::Lower { 1.0 } else { -1.0 }
    }

    /// The other side if `condition` holds, as for a multiple with a negative factor.
    #[must_use]
    #[inline]
    pub fn flipped_if(self, condition: bool) -> Self {
        if (self == Self::Lower) == condition { Self::Upper } else { Self::Lower }
    }
}

/// The status of every column and row. A valid basis has as many basic entries as rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Basis {
    /// One status a column.
    pub columns: Vec<BasisStatus>,
    /// One status a row.
    pub rows: Vec<BasisStatus>,
}

impl Basis {
    /// A basis from its statuses.
    pub fn new(columns: Vec<BasisStatus>, rows: Vec<BasisStatus>) -> Self {
        Self { columns, rows }
    }

    /// How many columns and rows are basic.
    pub fn basic_count(&self) -> usize {
        let all = self.columns.iter().chain(&self.rows);
        all.filter(|&&status| status == BasisStatus::Basic).count()
    }
}

impl Index<Variable> for Basis {
    type Output = BasisStatus;

    #[inline]
    fn index(&self, variable: Variable) -> &BasisStatus {
        match variable {
            Variable::Column(j) => &self.columns[j],
            Variable::Row(i) => &self.rows[i],
        }
    }
}

impl IndexMut<Variable> for Basis {
    fn index_mut(&mut self, variable: Variable) -> &mut BasisStatus {
        match variable {
            Variable::Column(j) => &mut self.columns[j],
            Variable::Row(i) => &mut self.rows[i],
        }
    }
}
