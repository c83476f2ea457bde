//! The record of reductions, and its undoing. Each step turns an optimal basic solution of the
//! model after it into one of the model before it.

use actipm_lp::{Basis, BasisStatus, Bounds, Model, Side, Solution};

/// Which sides of an interval another one tightened.
#[derive(Clone, Copy)]
pub(crate) struct Tightened {
    pub lower: bool,
    pub upper: bool,
}

/// A row or a column as it was, kept in the trail.
#[derive(Clone, Copy)]
pub(crate) struct Stored(usize, usize);

pub(crate) enum Step {
    FixedColumn {
        column: usize,
        value: f64,
        status: Option<BasisStatus>,
        cost: f64,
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
    BoundRow {
        row: usize,
        side: Side,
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
pub(crate) struct Trail {
    steps: Vec<Step>,
    entries: Vec<(usize, f64)>,
}

/// Values, duals, reduced costs and statuses, by the original indices. A nonbasic variable that
/// is fixed in the model of the moment has the side that its dual's sign asks for.
struct State {
    x: Vec<f64>,
    y: Vec<f64>,
    z: Vec<f64>,
    basis: Basis,
}

fn side_for(dual: f64) -> BasisStatus {
    if dual < 0.0 { BasisStatus::AtUpper } else { BasisStatus::AtLower }
}

impl Tightened {
    /// The side at which a variable is nonbasic, if that side came from the other interval.
    fn holding(self, status: BasisStatus) -> Option<Side> {
        Side::of(status).filter(|&side| if side == Side::Lower { self.lower } else { self.upper })
    }
}

impl Trail {
    pub fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    pub fn store(&mut self, line: impl Iterator<Item = (usize, f64)>) -> Stored {
        let start = self.entries.len();
        self.entries.extend(line);
        Stored(start, self.entries.len())
    }

    pub fn stored(&self, Stored(start, end): Stored) -> &[(usize, f64)] {
        &self.entries[start..end]
    }

    fn dot(&self, line: Stored, vector: &[f64]) -> f64 {
        self.stored(line).iter().map(|&(k, entry)| entry * vector[k]).sum()
    }

    pub fn undo(
        &self,
        original: &Model,
        rows: &[usize],
        columns: &[usize],
        reduced: &Solution,
    ) -> Solution {
        let (m, n) = (original.row_count(), original.column_count());
        let basis = Basis::new(vec![BasisStatus::Basic; n], vec![BasisStatus::Basic; m]);
        let mut state = State { x: vec![0.0; n], y: vec![0.0; m], z: vec![0.0; n], basis };
        for (k, &j) in columns.iter().enumerate() {
            (state.x[j], state.z[j]) = (reduced.values[k], reduced.reduced_costs[k]);
            state.basis.columns[j] = reduced.basis.columns[k];
        }
        for (k, &i) in rows.iter().enumerate() {
            (state.y[i], state.basis.rows[i]) = (reduced.duals[k], reduced.basis.rows[k]);
        }
        self.steps.iter().rev().for_each(|step| self.undo_step(step, &mut state));
        let State { mut x, mut y, basis, .. } = state;
        for ((value, status), &bounds) in
            x.iter_mut().zip(&basis.columns).zip(original.column_bounds())
        {
            *value = status.value(bounds).filter(|bound| bound.is_finite()).unwrap_or(*value);
        }
        y.iter_mut().for_each(|dual| *dual *= original.sense().sign());
        Solution::new(original, x, y, basis)
    }

    fn undo_step(&self, step: &Step, state: &mut State) {
        let State { x, y, z, basis } = state;
        match *step {
            Step::FixedColumn { column, value, status, cost, entries } => {
                (x[column], z[column]) = (value, cost - self.dot(entries, y));
                basis.columns[column] = status.unwrap_or(side_for(z[column]));
            }
            Step::SingletonRow { row, column, entry, moved } => {
                if let Some(side) = moved.holding(basis.columns[column]) {
                    y[row] = std::mem::take(&mut z[column]) / entry;
                    basis.rows[row] = side.flipped_if(entry < 0.0).status();
                    basis.columns[column] = BasisStatus::Basic;
                }
            }
            Step::ForcingRow { row, side, entries } => {
                // The least dual of the row's sign that gives every reduced cost its right sign.
                let sign = if side == Side::Lower { 1.0 } else { -1.0 };
                let needs = self.stored(entries).iter().map(|&(j, entry)| (j, sign * z[j] / entry));
                if let Some((j, need)) =
                    needs.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|most| most.1 > 0.0)
                {
                    y[row] = sign * need;
                    self.stored(entries).iter().for_each(|&(k, entry)| z[k] -= entry * y[row]);
                    (basis.rows[row], basis.columns[j]) = (side.status(), BasisStatus::Basic);
                }
            }
            Step::BoundRow { row, side } => {
                if basis.rows[row] != BasisStatus::Basic {
                    basis.rows[row] = side.status();
                }
            }
            Step::SlackColumn { row, column, entry, cost, bounds, row_bounds, others } => {
                // The row's other terms are `activity − entry · x`, a sum of two variables.
                let parts = split(self.dot(others, x), basis.rows[row], row_bounds, bounds, -entry);
                (x[column], z[column]) = (parts.second, -entry * y[row]);
                y[row] += cost / entry;
                (basis.rows[row], basis.columns[column]) = parts.statuses;
                if row_bounds.is_fixed() && basis.rows[row] != BasisStatus::Basic {
                    basis.rows[row] = side_for(y[row]);
                }
            }
            Step::MovedBounds { row, column, entry, partner, partner_entry, moved } => {
                if let Some(side) = moved.holding(basis.columns[partner]) {
                    let change = std::mem::take(&mut z[partner]) / partner_entry;
                    (y[row], z[column]) = (y[row] + change, -entry * change);
                    basis.columns[column] = side.flipped_if(entry * partner_entry > 0.0).status();
                    (basis.columns[partner], basis.rows[row]) =
                        (BasisStatus::Basic, side_for(y[row]));
                }
            }
            Step::Substituted { row, column, entry, rhs, cost, others, uses } => {
                x[column] = (rhs - self.dot(others, x)) / entry;
                y[row] = (cost - self.dot(uses, y)) / entry;
                basis.rows[row] = side_for(y[row]);
            }
            Step::ParallelRow { kept, row, ratio, moved } => {
                if let Some(side) = moved.holding(basis.rows[kept]) {
                    y[row] = std::mem::take(&mut y[kept]) / ratio;
                    (basis.rows[row], basis.rows[kept]) =
                        (side.flipped_if(ratio < 0.0).status(), BasisStatus::Basic);
                }
            }
            Step::ParallelColumn { kept, column, ratio, kept_bounds, bounds } => {
                let parts = split(x[kept], basis.columns[kept], kept_bounds, bounds, ratio);
                (x[kept], x[column], z[column]) =
                    (x[kept] - ratio * parts.second, parts.second, ratio * z[kept]);
                (basis.columns[kept], basis.columns[column]) = parts.statuses;
            }
        }
    }
}

struct Parts {
    second: f64,
    statuses: (BasisStatus, BasisStatus),
}

/// Splits a variable `sum = u + ratio · v` of the given status into u within `first` and v
/// within `second`, with as many of them basic as `sum` was.
fn split(sum: f64, status: BasisStatus, first: Bounds, second: Bounds, ratio: f64) -> Parts {
    let at = |status: BasisStatus, bounds| status.value(bounds).unwrap_or(0.0);
    if let Some(side) = Side::of(status) {
        let status_of_second = side.flipped_if(ratio < 0.0).status();
        return Parts {
            second: at(status_of_second, second),
            statuses: (status, status_of_second),
        };
    }
    // v at a bound if u can take up the rest; otherwise, and always for a fixed u, the reverse.
    let resting = BasisStatus::nearest(second, 0.0);
    let rest = sum - ratio * at(resting, second);
    if first.violation(rest) == 0.0 && !first.is_fixed() {
        return Parts { second: at(resting, second), statuses: (status, resting) };
    }
    let status_of_first = BasisStatus::nearest(first, rest);
    Parts {
        second: (sum - at(status_of_first, first)) / ratio,
        statuses: (status_of_first, status),
    }
}
