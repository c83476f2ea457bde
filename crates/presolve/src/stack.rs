//! The postsolve stack: the reductions, in the order in which they were made.

use actipm_lp::{BasisStatus, Bounds, Side};

/// Which sides of an interval another one tightened, or implies.
#[derive(Clone, Copy)]
pub(crate) struct Tightened {
    pub lower: bool,
    pub upper: bool,
}

/// A row or a column as it was, kept in the stack.
#[derive(Clone, Copy)]
pub(crate) struct Stored(usize, usize);

/// Why a column was fixed.
#[derive(Clone, Copy)]
pub(crate) enum Cause {
    /// Its bounds meet.
    Equal,
    /// A row holds it at this bound.
    Forced(Side),
    /// Its reduced cost never points away from this bound.
    Dominated(Side),
    /// It is free, in no row and without cost.
    Idle,
    /// It is in no row, and its gradient vanishes at this value, between its bounds.
    Stationary(f64),
}

/// How a column presses against a row.
#[derive(Clone, Copy)]
pub(crate) enum Pressure {
    /// With a cost, so that the row is active at every optimum.
    Strict,
    /// With none.
    Weak,
}

/// A row that went with a forcing column, whose `entry` it has.
pub(crate) struct ReleasedRow {
    pub row: usize,
    pub entry: f64,
    /// The row's only bound, which may be infinite too.
    pub limit: f64,
    pub others: Stored,
}

pub(crate) enum Reduction {
    FixedColumn {
        column: usize,
        value: f64,
        cause: Cause,
        cost: f64,
        /// Its entries in Q, which with x add to the cost.
        curvature: Stored,
        entries: Stored,
    },
    SingletonRow {
        row: usize,
        column: usize,
        entry: f64,
        moved: Tightened,
    },
    ForcingRow {
        row: usize,
        side: Side,
        entries: Stored,
    },
    /// The column's `bound` and its rows all stop it on this `side`, and nothing does on the other.
    ForcingColumn {
        column: usize,
        side: Side,
        bound: f64,
        unit: f64,
        rows: Box<[ReleasedRow]>,
    },
    /// The row alone stopped the column on its way `towards` that side, and became an equation.
    BoundRow {
        row: usize,
        side: Side,
        column: usize,
        towards: Side,
        pressure: Pressure,
    },
    SlackColumn {
        row: usize,
        column: usize,
        entry: f64,
        cost: f64,
        bounds: Bounds,
        row_bounds: Bounds,
        others: Stored,
    },
    MovedBounds {
        row: usize,
        column: usize,
        entry: f64,
        partner: usize,
        partner_entry: f64,
        moved: Tightened,
    },
    Substituted {
        row: usize,
        column: usize,
        entry: f64,
        rhs: f64,
        cost: f64,
        others: Stored,
        uses: Stored,
    },
    ParallelRow {
        kept: usize,
        row: usize,
        ratio: f64,
        moved: Tightened,
    },
    ParallelColumn {
        kept: usize,
        column: usize,
        ratio: f64,
        kept_bounds: Bounds,
        bounds: Bounds,
    },
}

#[derive(Default)]
pub(crate) struct PostsolveStack {
    pub reductions: Vec<Reduction>,
    entries: Vec<(usize, f64)>,
}

impl Tightened {
    /// The side at which a variable is nonbasic, if that side came from the other interval.
    pub fn holding(self, status: BasisStatus) -> Option<Side> {
        Side::of(status).filter(|&side| self.has(side))
    }

    pub fn has(self, side: Side) -> bool {
        if side == Side::Lower { self.lower } else { self.upper }
    }
}

impl PostsolveStack {
    pub fn push(&mut self, reduction: Reduction) {
        self.reductions.push(reduction);
    }

    pub fn store(&mut self, line: impl Iterator<Item = (usize, f64)>) -> Stored {
        let start = self.entries.len();
        self.entries.extend(line);
        Stored(start, self.entries.len())
    }

    pub fn stored(&self, Stored(start, end): Stored) -> &[(usize, f64)] {
        &self.entries[start..end]
    }

    pub fn dot(&self, line: Stored, vector: &[f64]) -> f64 {
        self.stored(line).iter().map(|&(k, entry)| entry * vector[k]).sum()
    }
}
